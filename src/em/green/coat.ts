import type { Dielectric, Stack } from '../../pdk/pdk.js';

/** The conformal slabs together. */
export interface Coat {
  thicknessNm: number;
  /** As they lie on the highest metal, with the innermost reaching down its sides. */
  overMetal: Dielectric[];
}

/** Undefined unless metal stands above the flat slabs. */
export function coatOf({ dielectrics, layers }: Stack): Coat | undefined {
  const slabs = dielectrics.filter(({ isConformal }) => isConformal);
  const topsNm = layers.flatMap((layer) => (layer.kind === 'metal' ? layer.zBottomNm + layer.thicknessNm : []));
  const riseNm = Math.max(...topsNm) - (slabs[0]?.zBottomNm ?? Infinity);
  if (riseNm <= 0) return undefined;
  return {
    thicknessNm: slabs.reduce((sum, { thicknessNm }) => sum + thicknessNm, 0),
    overMetal: slabs.map((slab, index) =>
      index === 0
        ? { ...slab, thicknessNm: slab.thicknessNm + riseNm }
        : { ...slab, zBottomNm: slab.zBottomNm + riseNm },
    ),
  };
}

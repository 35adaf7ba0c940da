import type { Stack } from '../../pdk/pdk.js';
import type { Medium } from './model.js';

export const VACUUM_F_PER_M = 8.8541878128e-12;

/**
 * Layers add side by side for a field along them, and in series for one across them, so their faces need no mesh lines.
 * A loss tangent becomes the conductivity that it has at the given frequency.
 */
export function mediaOf({ dielectrics }: Stack, zLinesNm: number[], frequencyHz: number): Medium[] {
  const siemensPerUnit = 2 * Math.PI * frequencyHz * VACUUM_F_PER_M;
  return zLinesNm.slice(1).flatMap((topNm, index): Medium[] => {
    const bottomNm = zLinesNm[index];
    const along = { real: 1, loss: 0 };
    const inverse = { real: 1, loss: 0 };
    for (const { zBottomNm, thicknessNm, permittivity, lossTangent, conductivitySPerM } of dielectrics) {
      const share = (Math.min(topNm, zBottomNm + thicknessNm) - Math.max(bottomNm, zBottomNm)) / (topNm - bottomNm);
      if (share <= 0) continue;
      const loss = permittivity * lossTangent + conductivitySPerM / siemensPerUnit;
      along.real += share * (permittivity - 1);
      along.loss += share * loss;
      inverse.real += share * (permittivity / (permittivity ** 2 + loss ** 2) - 1);
      inverse.loss += (share * loss) / (permittivity ** 2 + loss ** 2);
    }
    if (along.real === 1 && along.loss === 0) return [];
    const norm = inverse.real ** 2 + inverse.loss ** 2;
    return [
      {
        zNm: [bottomNm, topNm],
        permittivity: [along.real, along.real, inverse.real / norm],
        conductivitySPerM: [
          along.loss * siemensPerUnit,
          along.loss * siemensPerUnit,
          (inverse.loss / norm) * siemensPerUnit,
        ],
      },
    ];
  });
}

import { grow } from '../../geometry/shapes.js';
import type { Dielectric, Stack } from '../../pdk/pdk.js';
import { boxOf, type Coat, type Medium } from './model.js';
import { rectOfLines } from './raster.js';
import type { MeshedLevel } from './sheets.js';

export const VACUUM_F_PER_M = 8.8541878128e-12;

/** The lower and the upper half of each layer of cells. A loss tangent is exact at the given frequency. */
export function mediaOf({ dielectrics }: Stack, zLinesNm: number[], frequencyHz: number): Medium[] {
  const siemensPerUnit = 2 * Math.PI * frequencyHz * VACUUM_F_PER_M;
  return lowerShares(zLinesNm).flatMap((share, cell) => {
    const [bottomNm, topNm] = [zLinesNm[cell], zLinesNm[cell + 1]];
    const { along, across } = meanPermittivity(dielectrics, bottomNm, topNm, siemensPerUnit);
    const half = (zNm: [number, number], stretch: number): Medium => ({
      zNm,
      permittivity: [stretch * along.real, stretch * along.real, across.real],
      conductivitySPerM: [
        stretch * along.loss * siemensPerUnit,
        stretch * along.loss * siemensPerUnit,
        across.loss * siemensPerUnit,
      ],
      permeability: [1, 1, 1 / stretch],
    });
    const middleNm = (bottomNm + topNm) / 2;
    return [half([bottomNm, middleNm], 2 * share), half([middleNm, topNm], 2 - 2 * share)];
  });
}

/** Beside the metal these slabs are among the media. openEMS samples the rest at the quarters of its cells. */
export function coatsOf({ dielectrics }: Stack, levels: MeshedLevel[], frequencyHz: number): Coat[] {
  const slabs = dielectrics.filter(({ isConformal }) => isConformal);
  return slabs.map(({ zBottomNm, thicknessNm, permittivity, lossTangent, conductivitySPerM }) => {
    const floorNm = slabs[0].zBottomNm;
    const reachNm = zBottomNm + thicknessNm - floorNm;
    const boxes = levels
      .filter(({ zTopNm }) => zTopNm > floorNm)
      .flatMap(({ raster, zTopNm }) =>
        raster.rects().map((rect) => boxOf(grow(rectOfLines(raster.grid, rect), reachNm), zBottomNm, zTopNm + reachNm)),
      );
    const lossSPerM = 2 * Math.PI * frequencyHz * VACUUM_F_PER_M * permittivity * lossTangent;
    return { permittivity, conductivitySPerM: conductivitySPerM + lossSPerM, boxes };
  });
}

/**
 * The share of each cell that belongs to its lower line. openEMS takes half. Where cells grow by a ratio q, that
 * overstates capacitance and understates inductance by √cosh(½ ln q), which is 3 % for q = 2. A cell that is split in
 * the ratio 1 : √q has no such bias, so each half is given the medium of a thinner or a thicker slab.
 */
function lowerShares(linesNm: number[]): number[] {
  const sizes = linesNm.slice(1).map((line, cell) => line - linesNm[cell]);
  return sizes.map((size, cell) => {
    const growth = Math.sqrt((sizes[cell + 1] ?? size) / (sizes[cell - 1] ?? size));
    return 1 / (1 + Math.sqrt(growth));
  });
}

/** Layers add side by side for a field along them, and in series for one across them, so their faces need no mesh lines. */
function meanPermittivity(
  dielectrics: readonly Dielectric[],
  bottomNm: number,
  topNm: number,
  siemensPerUnit: number,
): Record<'along' | 'across', { real: number; loss: number }> {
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
  const norm = inverse.real ** 2 + inverse.loss ** 2;
  return { along, across: { real: inverse.real / norm, loss: inverse.loss / norm } };
}

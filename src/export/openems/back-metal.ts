// The metal on the die's back, and the plated holes that reach it.
import { shrink } from '../../geometry/booleans.js';
import type { Region } from '../../geometry/polygons.js';
import { backViaOf } from '../../pdk/pdk.js';
import type { Masks } from '../../verify/masks.js';
import { insetNm } from './levels.js';
import { boxOf, type FullWaveModel, MeshTooCoarse, type Sheet } from './model.js';
import { Raster, runRect } from './raster.js';
import { type MeshedLevel, oneSided, wallsOf } from './sheets.js';
import { levelOf } from './uprights.js';

/** Drawn back, as all metal is. */
export function holesOf(masks: Masks, cellNm: number): Region {
  const via = backViaOf(masks.pdk);
  return via ? shrink(masks.region(via.name), insetNm(cellNm)) : [];
}

/** The holes' walls are plated like the back. */
export function backSheets(
  masks: Masks,
  levels: MeshedLevel[],
  linesNm: FullWaveModel['linesNm'],
  cellNm: number,
): Sheet[] {
  const { backMetal, dielectrics } = masks.pdk;
  if (!backMetal) return [];
  const { x, y } = linesNm;
  const backNm = dielectrics[0].zBottomNm;
  const boxes = [boxOf({ x0: x[0], y0: y[0], x1: x[x.length - 1], y1: y[y.length - 1] }, backNm)];
  const via = backViaOf(masks.pdk);
  if (via && masks.region(via.name).length > 0) {
    const raster = new Raster(linesNm).paint(holesOf(masks, cellNm));
    if (raster.topology().pieces !== masks.region(via.name).length) throw new MeshTooCoarse(`the holes on ${via.name}`);
    const topNm = levelOf(levels, via.above).zBottomNm;
    boxes.push(...wallsOf(raster).map((wall) => boxOf(runRect(linesNm, wall), backNm, topNm)));
  }
  return [{ name: 'back metal', ...oneSided(backMetal, 1), priority: 9, boxes }];
}

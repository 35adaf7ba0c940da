import { groupBy } from '../../geometry/groups.js';
import { grow } from '../../geometry/shapes.js';
import type { BackMetal } from '../../pdk/pdk.js';
import type { Level } from './levels.js';
import { type Box, boxOf, type Sheet } from './model.js';
import { ACROSS, cellsBeside, type Raster, type Run, rectOfLines, runRect, runsAlong } from './raster.js';

/** A level on the mesh. Bit n of a cell is the level's metal n. */
export interface MeshedLevel extends Level {
  raster: Raster;
}

const M_PER_NM = 1e-9;
/** Rims whose widths differ by less than this share one material. */
const RIM_STEP = 0.05;

export function sheetsOf(level: MeshedLevel, zLinesNm: number[]): Sheet[] {
  return level.zTopNm > level.zBottomNm ? hollowBar(level, zLinesNm) : flatSheets(level);
}

/** Metals that lie on each other conduct side by side. */
function flatSheets({ raster, metals, zBottomNm }: MeshedLevel): Sheet[] {
  return [...groupBy(raster.rects(), ({ value }) => value)].map(([bits, rects]) => {
    const layers = metals.filter((_, index) => bits & (1 << index)).map(({ layer }) => layer);
    const thicknessNm = layers.reduce((sum, layer) => sum + layer.thicknessNm, 0);
    return {
      name: layers.map(({ name }) => name).join('+'),
      conductivitySPerM: layers.reduce((sum, it) => sum + it.conductivitySPerM * it.thicknessNm, 0) / thicknessNm,
      thicknessM: thicknessNm * M_PER_NM,
      priority: 10 + bits,
      boxes: rects.map((rect) => boxOf(rectOfLines(raster.grid, rect), zBottomNm)),
    };
  });
}

export function wallsOf(raster: Raster): Run[] {
  return (['x', 'y'] as const).flatMap((along) =>
    runsAlong(raster.grid, along, (line, step) => {
      const [before, after] = raster.beside(along, line, step);
      return after - before;
    }),
  );
}

/** No affordable cell resolves the skin depth, so thick metal is a box whose faces have its surface impedance. */
function hollowBar({ raster, metals, zBottomNm, zTopNm }: MeshedLevel, zLinesNm: number[]): Sheet[] {
  const { grid } = raster;
  const { layer } = metals[0];
  const walls = wallsOf(raster);
  const onBothFaces = (box: (zNm: number) => Box): Box[] => [box(zBottomNm), box(zTopNm)];
  const faces = [
    ...raster.rects().flatMap((rect) => onBothFaces((zNm) => boxOf(rectOfLines(grid, rect), zNm))),
    ...walls.map((wall) => boxOf(runRect(grid, wall), zBottomNm, zTopNm)),
  ];
  // A mesh edge on a rim stands for half a cell of face and half a cell of wall. openEMS gives it half of its dual cell.
  const wallCellNm = cellsBeside(zLinesNm, zLinesNm.indexOf(zBottomNm))[1];
  const rimSteps = ({ along, line, value }: Run): number => {
    const [before, after] = cellsBeside(grid[ACROSS[along]], line);
    return Math.round(((value > 0 ? after : before) + wallCellNm) / ((before + after) / 2) / RIM_STEP);
  };
  const rims = [...groupBy(walls, rimSteps)].map(([steps, some]) => ({
    name: `${layer.name} rim ${steps}`,
    ...oneSided(layer, steps * RIM_STEP),
    priority: 30,
    boxes: some.flatMap((wall) => onBothFaces((zNm) => boxOf(grow(runRect(grid, wall), 1), zNm))),
  }));
  return [{ name: layer.name, ...oneSided(layer, 1), priority: 20, boxes: faces }, ...rims];
}

/**
 * A sheet's impedance is (γ/2σ)·coth(γt/2). With a quarter of σ and twice t it is that of one face of the metal.
 * `widthRatio` divides it at every frequency.
 */
export function oneSided(layer: BackMetal, widthRatio: number): Pick<Sheet, 'conductivitySPerM' | 'thicknessM'> {
  return {
    conductivitySPerM: (layer.conductivitySPerM * widthRatio ** 2) / 4,
    thicknessM: (2 * layer.thicknessNm * M_PER_NM) / widthRatio,
  };
}

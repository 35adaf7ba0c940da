import { UnmetError } from '../../base/errors.js';
import { formatPlace } from '../../base/format.js';
import { fracture, mergePolygons, mergeRects, shrink, subtract } from '../../geometry/booleans.js';
import type { Region } from '../../geometry/polygons.js';
import { boundsOfRects, grow, rectCentre } from '../../geometry/shapes.js';
import { type MetalLayer, metalNamed, viasBetweenPlates } from '../../pdk/pdk.js';
import type { Masks } from '../../verify/masks.js';
import type { DrawnConductors } from './conductors.js';

/** Metal at one height of the mesh: a sheet, or a hollow bar when the top is above the bottom. */
export interface Level {
  zBottomNm: number;
  zTopNm: number;
  /** With their polygons, already drawn back. */
  metals: { layer: MetalLayer; region: Region }[];
  /** Of the metal as drawn, which the mesh must keep. */
  pieces: number;
  holes: number;
}

/**
 * On a Yee mesh a conductor acts larger than it is drawn. By the lattice Green's function, a bar of one cell by one
 * has an equivalent radius of 0.718 cells, against a true 0.590: as if each face stood 0.11 cells further out.
 */
const INSET_SHARE = 0.1;
/** Metal thinner than this share of a cell is a sheet, and plates closer than this share one plane. */
const THIN_SHARE = 0.6;

export function insetNm(cellNm: number): number {
  return Math.round(INSET_SHARE * cellNm);
}

/** From the bottom up. A plate layer is left out, and so are top plates that would share their bottom plates' plane. */
export function levelsOf(masks: Masks, { regionOf }: DrawnConductors, plates: Region, cellNm: number): Level[] {
  const [top, bottom] = [masks.pdk.roles.topPlate, masks.pdk.roles.bottomPlate].map((it) => metalNamed(masks.pdk, it));
  const isThin = (layer: MetalLayer): boolean => layer.thicknessNm < THIN_SHARE * cellNm;
  const areClose = isThin(top) && isThin(bottom) && middleNm(top) - middleNm(bottom) < THIN_SHARE * cellNm;
  const collapses = top.isPlate || (areClose && !masks.pdk.capacitor.opening);
  if (collapses && !top.isPlate) refuseBareCrossings(masks, plates);
  const kept = (layer: MetalLayer): Region =>
    collapses && layer === top ? subtract(masks.region(top.name), plates) : regionOf(layer.name);
  return masks
    .layersOfKind('metal')
    .filter((layer) => !(collapses && layer === top))
    .map((layer) => {
      const members = collapses && layer === bottom ? [bottom, top] : [layer];
      // The underside stays in place, since it faces the metal below across a narrow gap.
      return {
        zBottomNm: isThin(layer) ? middleNm(layer) : layer.zBottomNm,
        zTopNm: isThin(layer) ? middleNm(layer) : layer.zBottomNm + layer.thicknessNm - 2 * insetNm(cellNm),
        metals: members.map((it) => ({
          layer: it,
          region: drawnBack(kept(it), Math.round(insetNm(cellNm) - it.widthBiasNm / 2)),
        })),
        ...topologyOf(members.map(kept)),
      };
    })
    .filter(({ pieces }) => pieces > 0)
    .sort((a, b) => a.zBottomNm - b.zBottomNm);
}

/** A negative distance moves the edges outward, by drawing back the space around the metal. */
function drawnBack(region: Region, distanceNm: number): Region {
  if (distanceNm >= 0 || region.length === 0) return shrink(region, Math.max(1, distanceNm));
  const bounds = boundsOfRects(region.map((shape) => shape.bounds));
  const space = subtract(mergeRects([grow(bounds, -4 * distanceNm)]), region);
  return subtract(mergeRects([grow(bounds, -2 * distanceNm)]), shrink(space, -distanceNm));
}

function topologyOf(regions: Region[]): Pick<Level, 'pieces' | 'holes'> {
  const shapes = mergePolygons(regions.flat().flatMap((shape) => fracture(shape)));
  return { pieces: shapes.length, holes: shapes.reduce((sum, { holes }) => sum + holes.length, 0) };
}

function middleNm({ zBottomNm, thicknessNm }: MetalLayer): number {
  return Math.round(zBottomNm + thicknessNm / 2);
}

function refuseBareCrossings(masks: Masks, plates: Region): void {
  const { topPlate, bottomPlate } = masks.pdk.roles;
  const cuts = viasBetweenPlates(masks.pdk).map(({ name }) => masks.index(name));
  const bare = subtract(masks.overlap(topPlate, bottomPlate), plates).find((it) =>
    cuts.every((index) => index.touching(it).length === 0),
  );
  if (!bare) return;
  throw new UnmetError(
    `${topPlate} lies over ${bottomPlate} at ${formatPlace(rectCentre(bare.bounds))}, with no via and no capacitor marker. The model would join them.`,
  );
}

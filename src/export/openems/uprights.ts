import { UnmetError } from '../../base/errors.js';
import { formatPlace } from '../../base/format.js';
import { fracture, mergeRects } from '../../geometry/booleans.js';
import { type Region, shapeContains } from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import {
  boundsOfPoints,
  boundsOfRects,
  containsPoint,
  grow,
  type Rect,
  rectCentre,
  rectCorners,
} from '../../geometry/shapes.js';
import { equivalentCuts, type ViaLayer } from '../../pdk/pdk.js';
import type { Device } from '../../verify/lvs/netlist.js';
import { nounOf } from '../../verify/lvs/netlist.js';
import type { Masks } from '../../verify/masks.js';
import type { DrawnConductors } from './conductors.js';
import { VACUUM_F_PER_M } from './media.js';
import { boxOf, type Lumped, type Medium, MeshTooCoarse } from './model.js';
import { linesOfRect, rectOfLines } from './raster.js';
import type { MeshedLevel } from './sheets.js';

interface ViaArray {
  via: ViaLayer;
  bounds: Rect;
  cuts: number;
}

export function levelOf(levels: MeshedLevel[], metal: string): MeshedLevel {
  const level = levels.find(({ metals }) => metals.some(({ layer }) => layer.name === metal));
  if (!level) throw new UnmetError(`Nothing is drawn on ${metal}, where a via or a film needs it. Run ipd check.`);
  return level;
}

export function deviceName(device: Device): string {
  return device.names[0] ?? `the ${nounOf(device)} at ${formatPlace(device.at)}`;
}

/**
 * What stands between two levels. An array of cuts is one resistor. Where a capacitor's plates share a plane, the
 * capacitance takes the place of the vias that came down to the top plate.
 */
export function uprights(
  masks: Masks,
  { regionOf }: DrawnConductors,
  levels: MeshedLevel[],
  capacitors: Device[],
  media: Medium[],
  cellNm: number,
): Lumped[] {
  const { topPlate, bottomPlate } = masks.pdk.roles;
  const arrays = masks.layersOfKind('via').flatMap((via) => {
    const floors = [via.below, via.stopsOn ?? via.below].map((metal) => masks.index(metal));
    // A seal ring's lowest cuts stand on the substrate.
    const cuts = regionOf(via.name).filter((cut) => floors.some((floor) => floor.touching(cut).length > 0));
    return viaArrays(via, cuts, cellNm);
  });
  const taken = new Set<ViaArray>();
  const lumped = capacitors.flatMap((device): Lumped[] => {
    const [lower, upper] = [levelOf(levels, bottomPlate), levelOf(levels, topPlate)];
    const name = deviceName(device);
    const valueF = device.value as number;
    if (lower !== upper) return [{ ...upright(name, device.shape.bounds, lower, upper), capacitanceF: valueF }];
    const own = arrays.filter(
      ({ via, bounds }) =>
        [via.below, via.stopsOn].includes(topPlate) && shapeContains(device.shape, rectCentre(bounds)),
    );
    if (own.length === 0)
      throw new UnmetError(`No via comes down to the top plate of ${name}, so it cannot be lumped.`);
    const above = levelOf(levels, own[0].via.above);
    const bounds = boundsOfRects(own.map((array) => array.bounds));
    const addedF = valueF - exposedCapacitanceF(device, bounds, lower, above, media);
    for (const array of own) taken.add(array);
    return [{ ...upright(name, bounds, lower, above), capacitanceF: addedF }];
  });
  for (const array of arrays) {
    const { via, bounds, cuts } = array;
    const [lower, upper] = [levelOf(levels, via.below), levelOf(levels, via.above)];
    if (lower === upper || taken.has(array)) continue;
    const name = `${via.name} at ${formatPlace(rectCentre(bounds))}`;
    lumped.push({ ...upright(name, bounds, lower, upper), resistanceOhm: via.resistancePerCutOhm / cuts });
  }
  return lumped;
}

/** Cuts that are nearer than this share of a cell may fall on the same mesh edge, where one resistor would hide another. */
const SAME_EDGE_SHARE = 0.6;

function viaArrays(via: ViaLayer, region: Region, cellNm: number): ViaArray[] {
  const rings = region.filter(({ holes }) => holes.length > 0);
  const cuts = new RegionIndex(region.filter(({ holes }) => holes.length === 0));
  const reachNm = Math.round(Math.max(0.75 * via.minSpaceNm, (SAME_EDGE_SHARE * cellNm) / 2));
  const arrays = mergeRects(cuts.items.map(({ bounds }) => grow(bounds, reachNm))).map((clump) => {
    const members = cuts.near(clump.bounds).filter((cut) => shapeContains(clump, rectCentre(cut.bounds)));
    return {
      via,
      bounds: grow(clump.bounds, -reachNm),
      cuts: equivalentCuts(
        via,
        members.map(({ bounds }) => bounds),
      ),
    };
  });
  const bars = rings.flatMap((ring) => fracture(ring, 4)).map(boundsOfPoints);
  return [
    ...arrays,
    ...bars.map((bounds) => ({ via, bounds, cuts: equivalentCuts({ ...via, isOpening: true }, [bounds]) })),
  ];
}

function upright(name: string, bounds: Rect, lower: MeshedLevel, upper: MeshedLevel): Lumped {
  const { grid } = lower.raster;
  const lines = linesOfRect(grid, bounds);
  const lands = (rect: Rect): boolean =>
    rectCorners(rect).every(({ x, y }) => lower.raster.touches(x, y) && upper.raster.touches(x, y));
  const footprint = [lines, grow(lines, -1)].find((rect) => rect.x0 <= rect.x1 && rect.y0 <= rect.y1 && lands(rect));
  if (!footprint) throw new MeshTooCoarse(name);
  return { name, along: 'z', box: boxOf(rectOfLines(grid, footprint), lower.zTopNm, upper.zBottomNm) };
}

/** Without the top plate, metal above it sees the bottom plate. The mesh holds that much of the capacitance already. */
function exposedCapacitanceF(
  device: Device,
  cuts: Rect,
  lower: MeshedLevel,
  above: MeshedLevel,
  media: Medium[],
): number {
  const { grid } = above.raster;
  const plate = linesOfRect(grid, device.shape.bounds);
  const replaced = linesOfRect(grid, cuts);
  let areaNm2 = 0;
  for (let i = plate.x0; i <= plate.x1; i++) {
    for (let j = plate.y0; j <= plate.y1; j++) {
      if (!above.raster.touches(i, j) || containsPoint(replaced, { x: i, y: j })) continue;
      areaNm2 += ((grid.x[i + 1] - grid.x[i - 1]) * (grid.y[j + 1] - grid.y[j - 1])) / 4;
    }
  }
  const vacuumGapNm = media
    .filter(({ zNm }) => zNm[0] >= lower.zTopNm && zNm[1] <= above.zBottomNm)
    .reduce((sum, { zNm, permittivity }) => sum + (zNm[1] - zNm[0]) / permittivity[2], 0);
  return vacuumGapNm > 0 ? (VACUUM_F_PER_M * 1e-9 * areaNm2) / vacuumGapNm : 0;
}

import { UnmetError } from '../../base/errors.js';
import { formatPlace } from '../../base/format.js';
import { mergeRects } from '../../geometry/booleans.js';
import { shapeContains } from '../../geometry/polygons.js';
import { containsPoint, grow, type Rect, rectCentre, rectCorners } from '../../geometry/shapes.js';
import type { ViaLayer } from '../../pdk/pdk.js';
import type { Device } from '../../verify/lvs/netlist.js';
import { nounOf } from '../../verify/lvs/netlist.js';
import type { Masks } from '../../verify/masks.js';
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
export function uprights(masks: Masks, levels: MeshedLevel[], capacitors: Device[], media: Medium[]): Lumped[] {
  const { topPlate, bottomPlate } = masks.pdk.roles;
  const arrays = masks.layersOfKind('via').flatMap((via) => viaArrays(masks, via));
  const taken = new Set<ViaArray>();
  const lumped = capacitors.flatMap((device): Lumped[] => {
    const [lower, upper] = [levelOf(levels, bottomPlate), levelOf(levels, topPlate)];
    const name = deviceName(device);
    const valueF = device.value as number;
    if (lower !== upper) return [{ ...upright(name, device.shape.bounds, lower, upper), capacitanceF: valueF }];
    const own = arrays.filter(
      ({ via, bounds }) => via.below === topPlate && shapeContains(device.shape, rectCentre(bounds)),
    );
    if (own.length === 0)
      throw new UnmetError(`No via comes down to the top plate of ${name}, so it cannot be lumped.`);
    const above = levelOf(levels, own[0].via.above);
    const cuts = own.reduce((sum, array) => sum + array.cuts, 0);
    const addedF = valueF - exposedCapacitanceF(device, own, lower, above, media);
    for (const array of own) taken.add(array);
    return own.map((it) => ({ ...upright(name, it.bounds, lower, above), capacitanceF: (addedF * it.cuts) / cuts }));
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

function viaArrays(masks: Masks, via: ViaLayer): ViaArray[] {
  const cuts = masks.index(via.name);
  const reachNm = Math.round(0.75 * via.minSpaceNm);
  return mergeRects(cuts.items.map(({ bounds }) => grow(bounds, reachNm))).map((clump) => ({
    via,
    bounds: grow(clump.bounds, -reachNm),
    cuts: cuts.near(clump.bounds).filter((cut) => shapeContains(clump, rectCentre(cut.bounds))).length,
  }));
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
  own: ViaArray[],
  lower: MeshedLevel,
  above: MeshedLevel,
  media: Medium[],
): number {
  const { grid } = above.raster;
  const plate = linesOfRect(grid, device.shape.bounds);
  const replaced = own.map(({ bounds }) => linesOfRect(grid, bounds));
  let areaNm2 = 0;
  for (let i = plate.x0; i <= plate.x1; i++) {
    for (let j = plate.y0; j <= plate.y1; j++) {
      if (!above.raster.touches(i, j) || replaced.some((rect) => containsPoint(rect, { x: i, y: j }))) continue;
      areaNm2 += ((grid.x[i + 1] - grid.x[i - 1]) * (grid.y[j + 1] - grid.y[j - 1])) / 4;
    }
  }
  const vacuumGapNm = media
    .filter(({ zNm }) => zNm[0] >= lower.zTopNm && zNm[1] <= above.zBottomNm)
    .reduce((sum, { zNm, permittivity }) => sum + (zNm[1] - zNm[0]) / permittivity[2], 0);
  return vacuumGapNm > 0 ? (VACUUM_F_PER_M * 1e-9 * areaNm2) / vacuumGapNm : 0;
}

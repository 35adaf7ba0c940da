import type { Device as PartDevice } from '../../devices/device.js';
import type { Dimensions } from '../../devices/dimensions.js';
import { boundsOfRects, rectCentre } from '../../geometry/shapes.js';
import { ORIENTATIONS, type Placement, placePoint, unplaceRect } from '../../geometry/transform.js';
import type { Pdk } from '../../pdk/pdk.js';
import { coilLines } from './coil-lines.js';
import type { Device } from './netlist.js';

/** A device's cell, by its placement and dimensions, that would give a part's polygons. */
export interface PartGeometry {
  placement: Placement;
  dimensions: Dimensions;
}

/** One for each orientation that the polygons allow. None when they are not those of the device's own cell. */
export function partGeometries(device: Device, definition: PartDevice, pdk: Pdk): PartGeometry[] {
  const { shape, pins, coil, members } = device;
  if (members) return device.kind === 'plates' ? arrayGeometries(members, definition, pdk) : [];
  const lines = coil && coilLines(coil, pdk);
  return ORIENTATIONS.flatMap((orientation) => {
    const turned = { ...orientation, origin: { x: 0, y: 0 } };
    const readings = definition.readGeometry?.(
      { shape, pins, lines, turned, bounds: unplaceRect(turned, shape.bounds) },
      pdk,
    );
    return (readings ?? [])
      .filter((reading) => reading !== undefined)
      .map(({ origin, dimensions }) => ({
        placement: { ...orientation, origin: placePoint(turned, origin) },
        dimensions,
      }));
  });
}

/** Equal plates have the dimensions of one, and their origin in the middle of them all. */
function arrayGeometries(members: Device[], definition: PartDevice, pdk: Pdk): PartGeometry[] {
  const each = members.map((member) => partGeometries(member, definition, pdk));
  const sizes = new Set(each.map((geometries) => JSON.stringify(geometries.map(({ dimensions }) => dimensions))));
  const origin = rectCentre(boundsOfRects(members.map(({ shape }) => shape.bounds)));
  return sizes.size > 1 ? [] : each[0].map((it) => ({ ...it, placement: { ...it.placement, origin } }));
}

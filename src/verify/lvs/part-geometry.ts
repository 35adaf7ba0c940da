import type { Device as PartDevice } from '../../devices/device.js';
import type { Dimensions } from '../../devices/dimensions.js';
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
export function partGeometries({ shape, pins, coil }: Device, definition: PartDevice, pdk: Pdk): PartGeometry[] {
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

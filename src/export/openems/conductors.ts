// What the model takes for metal, via and film.
import { fracture, mergePolygons } from '../../geometry/booleans.js';
import type { Region } from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { layerOfKind, resistorKinds } from '../../pdk/pdk.js';
import type { Device } from '../../verify/lvs/netlist.js';
import type { Masks } from '../../verify/masks.js';

/** A resistor's film, and the metal in whose plane it is laid. */
export interface Film {
  device: Device;
  region: Region;
  metal: string;
}

export interface DrawnConductors {
  films: Film[];
  /** Of a metal or a via. */
  regionOf(layer: string): Region;
}

/** Heads that carry contacts are far smaller than a cell, and their resistance is in the resistor's. They count as film. */
export function conductorsIn(masks: Masks, devices: Device[]): DrawnConductors {
  const { pdk } = masks;
  const resistors = devices
    .filter(({ kind }) => kind === 'film')
    .map((device) => {
      const body = masks.layersOfKind('film').flatMap(({ name }) => masks.index(name).touching(device.shape));
      const contact = resistorKinds(pdk).find(({ name }) => name === device.resistorKind)?.contact;
      const via = contact && layerOfKind(pdk, 'via', contact.via);
      const heads = via ? body.flatMap((shape) => masks.index(via.below).touching(shape)) : [];
      return { device, body, via, heads };
    });
  const regionOf = (layer: string): Region => {
    const own = resistors.filter(({ via }) => via?.below === layer || via?.name === layer);
    if (own.length === 0) return masks.region(layer);
    const heads = new RegionIndex(own.flatMap(({ heads }) => heads));
    return masks.region(layer).filter((shape) => heads.touching(shape).length === 0);
  };
  const films = resistors.map(({ device, body, via, heads }) => ({
    device,
    region: via ? mergePolygons([...body, ...heads].flatMap((shape) => fracture(shape))) : body,
    metal: via?.above ?? device.pins[0].layer,
  }));
  return { films, regionOf };
}

import { intersect, subtract } from '../../geometry/booleans.js';
import type { Shape } from '../../geometry/polygons.js';
import { kindsOfFilm } from '../../pdk/device-layers.js';
import type { FilmLayer, ResistorKind } from '../../pdk/pdk.js';
import type { Masks } from '../masks.js';

/**
 * The kind whose companions all cover a body, while no other kind's lie on it. If there is none, the reason, which
 * completes a sentence that starts with the part's name.
 */
export function kindOfBody(masks: Masks, film: FilmLayer, body: Shape): ResistorKind | string {
  const kinds = kindsOfFilm(masks.pdk, film);
  const near = (layer: string): Shape[] => masks.index(layer).near(body.bounds);
  const layers = [...new Set(kinds.flatMap(({ companions }) => companions.map(({ layer }) => layer)))];
  const faultsAs = ({ companions }: ResistorKind): string[] =>
    layers.flatMap((layer) => {
      if (companions.some((companion) => companion.layer === layer))
        return subtract([body], near(layer)).length > 0 ? [`${layer} does not cover it`] : [];
      return intersect([body], near(layer)).length > 0 ? [`${layer} lies on it`] : [];
    });
  const [{ kind, faults }] = kinds
    .map((each) => ({ kind: each, faults: faultsAs(each) }))
    .sort((a, b) => a.faults.length - b.faults.length);
  return faults.length === 0 ? kind : `is no kind of resistor: it would be ${kind.name}, but ${faults.join(' and ')}`;
}

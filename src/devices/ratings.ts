// What parts, wires and vias must withstand, against the limits of the process.

import { groupBy } from '../geometry/groups.js';
import { boundsOfRects, type Point, type Rect, rectCentre } from '../geometry/shapes.js';
import type { Conductors } from '../layout/conductors.js';
import { madeWidthNm } from '../pdk/made-size.js';
import { type BackViaLayer, equivalentCuts, layerNamed, type Pdk, type ViaLayer } from '../pdk/pdk.js';

/** Sizes are chosen for this many times the schematic's stress, as the wiring and tuning change it. */
export const SIZING_MARGIN = 1.2;

/** Across each branch of a part, with RF and DC together. */
export interface Stress {
  peakV: number[];
  rmsV: number[];
}

export interface Rating {
  /** Peak voltage in V, heat in W, or r.m.s. current in A. */
  quantity: 'voltage' | 'heat' | 'current';
  value: number;
  /** Absent when the process states none. */
  limit?: number;
  /** For a current: where it flows, with a wire's made width or a via's number of cuts. */
  layer?: string;
  widthUm?: number;
  cuts?: number;
}

/** 1 at the limit, and 0 without one. */
export function useOf({ value, limit = Infinity }: Rating): number {
  return value / limit;
}

export function wireRating(pdk: Pdk, layer: string, madeNm: number, currentA: number): Rating {
  const conductor = layerNamed(pdk, layer);
  const perM = 'maxCurrentAPerM' in conductor ? conductor.maxCurrentAPerM : undefined;
  return {
    quantity: 'current',
    value: currentA,
    limit: perM && perM * madeNm * 1e-9,
    layer,
    widthUm: Math.round(madeNm) / 1000,
  };
}

/** The cuts are taken to share the current evenly. */
export function viaRating(pdk: Pdk, layer: string, cuts: readonly Rect[], currentA: number): Rating {
  const via = layerNamed(pdk, layer) as ViaLayer | BackViaLayer;
  const limit = via.maxCurrentA && via.maxCurrentA * (via.kind === 'via' ? equivalentCuts(via, cuts) : cuts.length);
  return { quantity: 'current', value: currentA, limit, layer, cuts: cuts.length };
}

/** With one current in every wire, film and via. */
export function conductorRatings(
  pdk: Pdk,
  { wires, resistances, vias }: Conductors,
  currentA: number,
): (Rating & { at: Point })[] {
  return [
    ...wires.map(({ layer, widthNm, points }) => ({
      ...wireRating(pdk, layer, madeWidthNm(pdk, layer, widthNm), currentA),
      at: points[0],
    })),
    ...resistances.map(({ body }) => ({ ...wireRating(pdk, body.layer, body.widthNm, currentA), at: body.points[0] })),
    ...vias.flatMap(({ cuts }) =>
      [...groupBy(cuts, ({ layer }) => layer)].map(([layer, own]) => ({
        ...viaRating(
          pdk,
          layer,
          own.map(({ rect }) => rect),
          currentA,
        ),
        at: rectCentre(boundsOfRects(own.map(({ rect }) => rect))),
      })),
    ),
  ];
}

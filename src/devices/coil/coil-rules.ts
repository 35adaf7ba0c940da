// The sizes of traces and spaces among which coils are chosen, from the PDK's rules.

import * as portable from '../../base/portable-math.js';
import { snapDown, snapUp } from '../../geometry/shapes.js';
import { spanOf } from '../../pdk/metal-span.js';
import { metalNamed, metalsBetween, type Pdk, viaEnds, viasBetween } from '../../pdk/pdk.js';
import { wideSpaceNm } from '../../pdk/rules.js';
import { landingForCutsNm } from '../via-stack.js';
import { type WiringRules, wiringRules } from '../wiring-rules.js';

/** With a least width under this, the rules no longer tell how wide a good trace is. */
const FINE_WIDTH_NM = 4000;
/** On such a process, Q at a few GHz gains little from a wider one. */
const WIDEST_FINE_TRACE_NM = 28_000;
/** A diagonal is drawn a little wider than its trace. */
const WIDENING_STEPS = 2;

/** The wiring's, but on the coils' metal, with room for two cuts at every via, and no trace so wide as to need slits. */
export function coilRules(pdk: Pdk): WiringRules {
  const rules = wiringRules(pdk);
  const { lowLayer, stepNm } = rules;
  const topLayer = pdk.roles.coil;
  const metals = spanOf(pdk, [lowLayer, topLayer, ...(pdk.straps?.coil ?? [])]);
  const unslitNm = (pdk.finishing?.slits ?? [])
    .filter(({ layer, exempt }) => metals.includes(layer) && !exempt.includes(pdk.roles.coilMarker))
    .map(({ maxMetalWidthNm }) => snapDown(maxMetalWidthNm - WIDENING_STEPS * stepNm, stepNm));
  return {
    ...rules,
    topLayer,
    via: viaEnds(pdk, lowLayer, topLayer),
    wireNm: Math.max(rules.wireNm, landingForCutsNm(pdk, lowLayer, topLayer, 2)),
    widestNm: Math.min(rules.widestNm, ...unslitNm),
  };
}

/** The least space between turns that carry vias. Rules for wiring alone do not hold inside a coil's marker. */
export function turnSpaceNm(pdk: Pdk): number {
  const { lowLayer, topLayer, stepNm, spaceNm } = coilRules(pdk);
  if (pdk.straps?.coil || pdk.straps?.underpass) return spaceNm;
  const spacesNm = [
    ...metalsBetween(pdk, lowLayer, topLayer).flatMap((name) => [
      metalNamed(pdk, name).minSpaceNm,
      wideSpaceNm(pdk, name, 'coil'),
    ]),
    ...viasBetween(pdk, lowLayer, topLayer).map((via) => via.minSpaceNm - 2 * via.enclosureNm),
  ];
  return snapUp(Math.max(...spacesNm), stepNm);
}

/** The thin, finely drawn metal of an integrated circuit, on which good traces are many times the least width. */
export function isFineProcess(pdk: Pdk): boolean {
  return pdk.version !== undefined && metalNamed(pdk, pdk.roles.coil).minWidthNm < FINE_WIDTH_NM;
}

/** Rising multiples of the least trace. On a fine process they are spread further apart, to reach good widths. */
export function traceChoicesNm(pdk: Pdk, rules: WiringRules, leastNm: number, times: readonly number[]): number[] {
  const mostTimes = Math.min(WIDEST_FINE_TRACE_NM, rules.widestNm - rules.stepNm) / leastNm;
  const power = isFineProcess(pdk) ? portable.log(mostTimes) / portable.log(times[times.length - 1]) : 1;
  return times
    .map((factor) => snapUp((power > 1 ? portable.pow(factor, power) : factor) * leastNm, rules.stepNm))
    .filter((traceNm) => traceNm <= rules.widestNm);
}

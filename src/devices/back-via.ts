import { type Point, rectAround, snapDown, snapUp } from '../geometry/shapes.js';
import type { ViaStack } from '../layout/conductors.js';
import { widestUnslitNm } from '../pdk/clearances.js';
import { BACK_METAL, type BackViaLayer, backViaOf, type Pdk } from '../pdk/pdk.js';
import { landingForCutsNm, viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

/** The side of the smallest landing of a through-substrate via that leads on up to `top`. */
export function backViaLandingNm(pdk: Pdk, top: string): number {
  const { name, sizeNm, enclosureNm, above } = backViaOf(pdk) as BackViaLayer;
  const { stepNm, spaceNm } = wiringRules(pdk);
  // All else keeps a space from the landing, so a landing that is large enough keeps it from the hole as well.
  const marginsNm = (pdk.rules ?? [])
    .filter(
      ({ check, layer, other, for: each = [] }) =>
        check === 'minSpace' && other !== undefined && [layer, other, ...each].includes(name),
    )
    .map(({ limitNm = 0 }) => limitNm - spaceNm);
  const marginNm = Math.max(enclosureNm, ...marginsNm);
  return Math.max(snapUp(snapUp(sizeNm, stepNm) + 2 * marginNm, stepNm), landingForCutsNm(pdk, above, top, 1));
}

/** The least distance between the centres of two through-substrate vias, along x or y. */
export function backViaPitchNm(pdk: Pdk): number {
  const { sizeNm, minSpaceNm } = backViaOf(pdk) as BackViaLayer;
  return snapUp(sizeNm, 2 * pdk.gridNm) + minSpaceNm;
}

/** The hole from the back metal, and the stack that stands on it if `top` is a higher metal than the hole ends on. */
export function backViaStacks(pdk: Pdk, top: string, at: Point, widthNm: number, heightNm: number): ViaStack[] {
  const { name, sizeNm, above } = backViaOf(pdk) as BackViaLayer;
  const [x0, y0] = [at.x, at.y].map((centreNm) => centreNm - snapDown(sizeNm / 2, pdk.gridNm));
  const cuts = [{ layer: name, rect: { x0, y0, x1: x0 + sizeNm, y1: y0 + sizeNm } }];
  const hole = { bottom: BACK_METAL, top: above, at, landing: rectAround(at, widthNm, heightNm), cuts };
  if (top === above) return [hole];
  // Cuts leave no room for slits, so the stack is no wider than metal may be without them.
  const mostNm = snapDown(widestUnslitNm(pdk, top), 2 * pdk.gridNm);
  return [hole, viaStack(pdk, above, top, at, Math.min(widthNm, mostNm), Math.min(heightNm, mostNm))];
}

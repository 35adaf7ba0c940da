import { drawRings } from '../rings/draw-rings.js';
import { ringsAsRectangles } from '../rings/estimate-rings.js';
import { planRings, type RingForm, type RingShape, roundness } from '../rings/ring-plan.js';
import type { CoilKind, CoilShape } from './winding.js';

/** One winding that is its own mirror image in the x axis, with both leads in the west. It has whole turns. */
export function symmetricCoil(isOctagon: boolean, isTapped: boolean): CoilKind {
  const form: RingForm = { isOctagon, tapped: [isTapped] };
  return {
    type: 'inductor',
    fewestQuarterTurns: 4,
    mostQuarterTurns: 40,
    hasWholeTurns: true,
    holdsLanding: true,
    wind(rules, shape) {
      const rings = ringShape(shape);
      const plan = planRings(rules, form, rings);
      return { ...ringsAsRectangles(rules, rings, plan)[0], ...(isOctagon && { roundness: roundness(plan) }) };
    },
    draw: (pdk, rules, shape) => drawRings(pdk, rules, form, ringShape(shape)),
    smallestNm: (rules, shape) => planRings(rules, form, ringShape({ ...shape, widthNm: 0, heightNm: 0 })).shortfallNm,
  };
}

function ringShape({ widthNm, heightNm, traceNm, spaceNm, quarterTurns }: CoilShape): RingShape {
  return { style: 'interleaved', widthNm, heightNm, traceNm, spaceNm, turns: [quarterTurns / 4], offsetsNm: [0] };
}

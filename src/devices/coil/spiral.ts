import { type Point, snapUp, stepToward } from '../../geometry/shapes.js';
import type { WiringRules } from '../wiring-rules.js';
import {
  type CoilKind,
  type CoilShape,
  leadEnd,
  ontoSide,
  overhangNm,
  underpassWidthNm,
  WINDING_SIDES,
  type Winding,
} from './winding.js';

const UNDERPASS_TIMES_TRACE = 1.5;

/**
 * A rectangular spiral that starts in the middle of its west side and ends in the middle of a side. Both leads lie on
 * the coil's axes, so resizing it moves no wire sideways. Up to one turn needs no underpass.
 */
export const SPIRAL: CoilKind = { type: 'inductor', fewestQuarterTurns: 1, mostQuarterTurns: 48, wind, smallestNm };

function wind(rules: WiringRules, shape: CoilShape): Winding {
  const { traceNm, quarterTurns } = shape;
  const centre = { x: 0, y: 0 };
  const start = leadEnd(rules, shape, 'west', centre);
  const points: Point[] = [start];
  for (let side = 0; side <= quarterTurns; side++) {
    const insetNm = quarterTurns === 4 ? 0 : Math.floor(side / 4) * (traceNm + shape.spaceNm);
    points.push(ontoSide(shape, WINDING_SIDES[side % 4], insetNm, points[side]));
  }
  const exit = WINDING_SIDES[quarterTurns % 4];
  const corner = points[points.length - 1];
  const alongY = exit === 'west' || exit === 'east';
  const innerEnd = alongY ? { x: corner.x, y: endOffsetNm(rules, shape) } : { x: 0, y: corner.y };
  points.push(innerEnd);
  const end = leadEnd(rules, shape, exit, innerEnd);
  const overNm = overhangNm(rules);
  const first = { name: 'A', layer: rules.topLayer, at: start, sides: ['west' as const] };
  if (quarterTurns <= 4) {
    return {
      coils: [{ layer: rules.topLayer, widthNm: traceNm, points: [...points, end], extensionsNm: [overNm, overNm] }],
      terminals: [first, { name: 'B', layer: rules.topLayer, at: end, sides: [exit] }],
    };
  }
  // A landing wider than the trace grows inward, away from the next turn.
  const acrossNm = Math.max(traceNm, rules.landingNm);
  const via = stepToward(innerEnd, exit, (traceNm - acrossNm) / 2);
  if (acrossNm > traceNm) points.push(via);
  const widthNm = spiralUnderpassNm(rules, traceNm);
  return {
    coils: [{ layer: rules.topLayer, widthNm: traceNm, points, extensionsNm: [overNm, 0] }],
    underpass: {
      wire: { layer: rules.lowLayer, widthNm, points: [via, end], extensionsNm: [0, overNm] },
      landingWidthNm: alongY ? acrossNm : widthNm,
      landingHeightNm: alongY ? widthNm : acrossNm,
    },
    terminals: [first, { name: 'B', layer: rules.lowLayer, at: end, sides: [exit] }],
  };
}

export function spiralUnderpassNm(rules: WiringRules, traceNm: number): number {
  return underpassWidthNm(rules, traceNm, UNDERPASS_TIMES_TRACE);
}

/** Whole turns end on the side where they start, a whole number of routing tracks short of the first lead. */
function endOffsetNm(rules: WiringRules, { quarterTurns, traceNm }: CoilShape): number {
  if (quarterTurns % 4 !== 0) return 0;
  return quarterTurns === 4 ? snapUp(traceNm + rules.spaceNm, rules.pitchNm) : rules.pitchNm;
}

function smallestNm(rules: WiringRules, shape: CoilShape): [number, number] {
  const { traceNm, spaceNm, quarterTurns } = shape;
  const leadNm = quarterTurns <= 4 ? traceNm : spiralUnderpassNm(rules, traceNm);
  const clearNm = Math.max(leadNm, rules.wireNm) / 2 + rules.spaceNm + Math.max(0, rules.landingNm - traceNm);
  const woundNm = (firstSide: number): number =>
    traceNm + (quarterTurns <= 4 ? 0 : Math.floor((quarterTurns - firstSide) / 4) * (traceNm + spaceNm));
  const northNm = woundNm(3) + endOffsetNm(rules, shape);
  return [2 * (woundNm(0) + clearNm), 2 * (Math.max(woundNm(1), northNm) + clearNm)];
}

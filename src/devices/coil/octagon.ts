import { chamfered, chamferStepNm, regularChamferNm } from '../../geometry/diagonals.js';
import { snapUp } from '../../geometry/shapes.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { WiringRules } from '../wiring-rules.js';
import { SPIRAL, spiralUnderpassNm } from './spiral.js';
import {
  type CoilDrawing,
  type CoilKind,
  type CoilShape,
  chamferedShare,
  drawSpirals,
  type Winding,
} from './winding.js';

/** The side of a regular octagon over its width, tan 22.5°. */
const SIDE_PER_WIDTH = Math.SQRT2 - 1;

/** The rectangular spiral with its corners cut, to a regular octagon when width and height are equal. */
export const OCTAGONAL_SPIRAL: CoilKind = { ...SPIRAL, holdsLanding: true, wind, draw, smallestNm };

function outerChamferNm(rules: WiringRules, { widthNm, heightNm, traceNm }: CoilShape): number {
  return regularChamferNm(Math.min(widthNm, heightNm) - traceNm, rules.stepNm / 2);
}

function wind(rules: WiringRules, shape: CoilShape): Winding {
  const winding = SPIRAL.wind(rules, shape);
  const { coils, underpass, terminals } = winding;
  const lengthShare = chamferedShare(
    2 * outerChamferNm(rules, shape),
    shape.widthNm + shape.heightNm - 2 * shape.traceNm,
  );
  if (!underpass || shape.quarterTurns % 4 !== 0) return { ...winding, lengthShare };
  // The inner side is too short to end a track north of the first lead, so the underpass runs on to the track south of it.
  const [via, end] = underpass.wire.points;
  const points = [
    { x: via.x, y: 0 },
    { x: via.x, y: -via.y },
    { x: end.x, y: -via.y },
  ];
  return {
    coils: [{ ...coils[0], points: coils[0].points.with(-1, points[0]) }],
    underpass: { ...underpass, wire: { ...underpass.wire, points } },
    terminals: [terminals[0], { ...terminals[1], at: points[2] }],
    lengthShare,
  };
}

function draw(pdk: Pdk, rules: WiringRules, shape: CoilShape): CoilDrawing {
  const { traceNm, spaceNm, quarterTurns, heightNm } = shape;
  const drawing = drawSpirals(pdk, rules, shape, wind(rules, shape));
  const [coil, ...others] = drawing.conductors.wires;
  const stepNm = chamferStepNm(traceNm, spaceNm, pdk.gridNm);
  // Points 0 and 1 are the lead's.
  const points = chamfered(coil.points, (point) => {
    const corner = point - 2;
    if (corner < 0 || corner >= quarterTurns) return 0;
    const chamferNm = outerChamferNm(rules, shape) - Math.floor(corner / 4) * stepNm;
    const isBeforeLead = quarterTurns === 4 && corner === 3;
    return isBeforeLead ? Math.min(chamferNm, (heightNm - 3 * traceNm) / 2 - drawing.terminals[1].at.y) : chamferNm;
  });
  return { ...drawing, conductors: { ...drawing.conductors, wires: [{ ...coil, points }, ...others] } };
}

/** The innermost side holds the via's landing, and every turn an opening. */
function smallestNm(rules: WiringRules, shape: CoilShape): [number, number] {
  const { traceNm, spaceNm, quarterTurns } = shape;
  const insetNm = quarterTurns <= 4 ? 0 : Math.floor(quarterTurns / 4) * (traceNm + spaceNm);
  const sideNm = quarterTurns <= 4 ? 1.5 * traceNm : spiralUnderpassNm(rules, traceNm);
  // Snapping takes a few grid steps from the side of each turn.
  const snappingNm = (2 + quarterTurns) * 2 * rules.stepNm;
  // A landing in the north lies beside the diagonal by which the turn before it steps inward.
  const stepInNm = quarterTurns > 4 && quarterTurns % 4 === 3 ? 2 * rules.spaceNm + 1.6 * traceNm : 0;
  const outerNm = snapUp((sideNm + stepInNm) / SIDE_PER_WIDTH + traceNm + 2 * insetNm + snappingNm, rules.stepNm);
  const [widthNm, heightNm] = quarterTurns <= 4 ? SPIRAL.smallestNm(rules, shape) : [0, 0];
  return [Math.max(outerNm, widthNm), Math.max(outerNm, heightNm)];
}

import { seriesImpedance } from '../../em/inductance.js';
import { snap, snapDown, snapUp } from '../../geometry/shapes.js';
import type { Cell, EvenOdd } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { CellRequest } from '../request.js';
import { type CoilProblem, guessModesH, leversOf, modesOf, solveShape } from './coil-search.js';
import { problemOf, targetsOf } from './estimate.js';
import { type CoilShape, drawWinding, shapeOfCell } from './winding.js';

export const TOLERANCE = 0.02;
/** The sizer aims far inside the tolerance, so that tuning can ask for small changes. */
const AIM = 0.001;
const MOST_SOLVES = 6;

export interface Measured {
  shape: CoilShape;
  cell: Cell;
  modesH: number[];
}

export function modesOfCell({ achieved, skewH }: Cell): number[] {
  return targetsOf(achieved, skewH);
}

export function onGrid({ kind, rules }: CoilProblem, shape: CoilShape): CoilShape {
  const near = (lengthNm: number): number => snap(lengthNm, rules.stepNm);
  const snapped = {
    ...shape,
    traceNm: near(shape.traceNm),
    spaceNm: near(shape.spaceNm),
    shiftNm: near(shape.shiftNm),
  };
  const [widthNm, heightNm] = kind.smallestNm(rules, snapped).map((leastNm) => snapUp(leastNm, rules.stepNm));
  return {
    ...snapped,
    widthNm: Math.max(near(shape.widthNm), widthNm),
    heightNm: Math.max(near(shape.heightNm), heightNm),
  };
}

/** An inductor is sized between its ends, with a tap left open. */
export function withoutTap(cell: Cell): Cell {
  return cell.type === 'inductor' ? { ...cell, terminals: cell.terminals.slice(0, 2) } : cell;
}

export function measureCoil(pdk: Pdk, problem: CoilProblem, unsnapped: CoilShape, frequencyHz: number): Measured {
  const shape = onGrid(problem, unsnapped);
  const drawn = drawWinding(pdk, problem.rules, problem.kind, shape, 0);
  const { terminals } = withoutTap(drawn);
  const ports = terminals.slice(0, -1).map((plus) => ({ plus, minus: terminals[terminals.length - 1] }));
  const { inductanceH, resistanceOhm } = seriesImpedance(pdk, drawn.conductors, ports, frequencyHz);
  const modesH = modesOf(inductanceH);
  const seriesQ = (2 * Math.PI * frequencyHz * modesH[0]) / modesOf(resistanceOhm)[0];
  const values =
    ports.length === 1
      ? { achieved: modesH[0] }
      : { achieved: { even: modesH[0], odd: modesH[1] } as EvenOdd, skewH: modesH[2] };
  return { shape, modesH, cell: { ...drawn, ...values, seriesQ } };
}

/** Space mapping: the closed forms are solved for targets corrected by their error at the last solved shape. */
export function sizeCoil(
  pdk: Pdk,
  problem: CoilProblem,
  request: CellRequest,
  start: CoilShape,
  targetsH: number[],
  knownH?: number[],
): Measured | undefined {
  let best: Measured | undefined;
  let last = knownH ? { shape: start, modesH: knownH } : undefined;
  for (let solves = 0; solves < MOST_SOLVES; solves++) {
    const shape = nextShape(problem, last?.shape ?? start, targetsH, last?.modesH);
    if (!shape) break;
    const measured = measureCoil(pdk, problem, shape, request.frequencyHz);
    const stuck = best && missOf(measured, targetsH) >= missOf(best, targetsH) && solves > 1;
    if (!best || missOf(measured, targetsH) < missOf(best, targetsH)) best = measured;
    if (stuck || missOf(best, targetsH) < AIM) break;
    last = measured;
  }
  const allowed = leversOf(problem).length < Math.min(targetsH.length, 2) ? TOLERANCE : TOLERANCE / 4;
  return best && valueMiss(best.modesH, targetsH) <= allowed ? best : undefined;
}

function nextShape(
  problem: CoilProblem,
  from: CoilShape,
  targetsH: number[],
  measuredH?: number[],
): CoilShape | undefined {
  const guessedH = guessModesH(problem, from);
  const correctedH = targetsH
    .slice(0, 2)
    .map((targetH, mode) => (measuredH ? (targetH * guessedH[mode]) / measuredH[mode] : targetH));
  let start = from;
  if (targetsH.length > 2) {
    const { slopeHPerNm, reachNm } = skewLever(problem, from);
    const shiftNm = from.shiftNm + (targetsH[2] - (measuredH ?? guessedH)[2]) / slopeHPerNm;
    start = { ...from, shiftNm: Math.max(-reachNm, Math.min(reachNm, shiftNm)) };
  }
  return solveShape(problem, start, correctedH, AIM / 10);
}

function skewLever(problem: CoilProblem, shape: CoilShape): { slopeHPerNm: number; reachNm: number } {
  const probeNm = 1000;
  const [beforeH, afterH] = [0, probeNm].map(
    (stepNm) => guessModesH(problem, { ...shape, shiftNm: shape.shiftNm + stepNm })[2],
  );
  const reachNm = Math.max(0, snapDown(0.9 * (shape.widthNm / 2 - 2 * shape.traceNm), problem.rules.stepNm));
  return { slopeHPerNm: (afterH - beforeH) / probeNm, reachNm };
}

/** How far L11 − L22 of a drawn common inductor can be moved by sliding it along its leads. */
export function skewRangeH(pdk: Pdk, cell: Cell, frequencyHz: number): { min: number; max: number } {
  const shape = shapeOfCell(cell);
  const { slopeHPerNm, reachNm } = skewLever(problemOf(pdk, { type: cell.type, frequencyHz, dimensions: {} }), shape);
  const [min, max] = [-reachNm, reachNm]
    .map((shiftNm) => (shiftNm - shape.shiftNm) * slopeHPerNm)
    .sort((a, b) => a - b);
  return { min, max };
}

/** Odd over even inductance of a common inductor like this one, with its turns as close as they can be. */
export function leastOddEvenRatio(pdk: Pdk, cell: Cell, frequencyHz: number): number {
  const problem = problemOf(pdk, { type: cell.type, frequencyHz, dimensions: {} });
  const shape = shapeOfCell(cell);
  const ratioOf = ([evenH, oddH]: number[]): number => oddH / evenH;
  const closest = ratioOf(guessModesH(problem, { ...shape, spaceNm: problem.leastSpaceNm }));
  return (closest * ratioOf(modesOfCell(cell))) / ratioOf(guessModesH(problem, shape));
}

function valueMiss(modesH: number[], targetsH: number[]): number {
  return Math.max(...targetsH.slice(0, 2).map((targetH, mode) => Math.abs(modesH[mode] / targetH - 1)));
}

function missOf({ modesH }: Measured, targetsH: number[]): number {
  const skewMiss = targetsH.length > 2 ? Math.abs(modesH[2] - targetsH[2]) / targetsH[0] : 0;
  // The skew's range is limited, so it must not outweigh the values themselves.
  return valueMiss(modesH, targetsH) + Math.min(skewMiss, 2 * AIM);
}

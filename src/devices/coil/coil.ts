import { InputError, UnmetError } from '../../base/errors.js';
import { formatLength, formatQuantity } from '../../base/format.js';
import { snapUp } from '../../geometry/shapes.js';
import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast } from '../request.js';
import {
  type Candidate,
  type CoilProblem,
  findCandidates,
  footprintNm2,
  isDrawable,
  leversOf,
  reachH,
  sizeLever,
  startingShapes,
} from './coil-search.js';
import { type Measured, measureCoil, modesOfCell, sizeCoil, TOLERANCE } from './coil-sizing.js';
import { problemOf, rankCandidates, targetsOf } from './estimate.js';
import { shapeOfCell } from './winding.js';

const MOST_CANDIDATES = 12;

/** A spiral or a common inductor: closed forms rank the shapes, and the field solver sizes the best. */
export function coil(pdk: Pdk, request: CellRequest): Cell {
  const problem = problemOf(pdk, request);
  checkFixedDimensions(problem);
  const { value, like } = request;
  if (value === undefined || (leversOf(problem).length === 0 && request.dimensions.turns !== undefined)) {
    return fixedCoil(pdk, problem, request);
  }
  const targetsH = targetsOf(value, request.skewH);
  const resized = like && sizeCoil(pdk, problem, request, shapeOfCell(like), targetsH, modesOfCell(like));
  if (resized && meetsLimits(problem, resized)) return resized.cell;
  if (request.resizeOnly) throw new UnmetError('the value needs other turns or another trace');
  const found =
    request.dimensions.minQ === undefined
      ? bestCoil(pdk, problem, request, targetsH)
      : smallestWithQ(pdk, problem, request, targetsH);
  if (found) return found.cell;
  if (request.exit !== undefined) return coil(pdk, { ...request, exit: undefined, like: undefined });
  throw explainMiss(problem, targetsH);
}

function checkFixedDimensions(problem: CoilProblem): void {
  const { fixed, kind, rules } = problem;
  requireAtLeast('trace', fixed.traceNm, problem.leastTraceNm);
  requireAtLeast('space', fixed.spaceNm, problem.leastSpaceNm);
  if (fixed.turns !== undefined && !(Number.isInteger(4 * fixed.turns) && fixed.turns > 0)) {
    throw new InputError(`turns must be a positive multiple of 0.25, not ${fixed.turns}`);
  }
  const tightest = startingShapes(problem).next().value?.[0];
  if (!tightest || isDrawable(problem, tightest)) return;
  const [widthNm, heightNm] = kind.smallestNm(rules, tightest).map((lengthNm) => snapUp(lengthNm, rules.stepNm));
  throw new UnmetError(
    `${tightest.quarterTurns / 4} turns of ${formatLength(tightest.traceNm)} leave no inner opening at this size: ` +
      `the smallest that works is ${widthNm / 1000} × ${formatLength(heightNm)}`,
  );
}

function fixedCoil(pdk: Pdk, problem: CoilProblem, request: CellRequest): Cell {
  const { widthNm, heightNm, aspect = 1, traceNm, turns } = request.dimensions;
  const outerNm = widthNm ?? (heightNm && heightNm * aspect);
  if (!outerNm || traceNm === undefined || turns === undefined)
    throw new InputError('a coil needs a value, or a width, trace and turns');
  const sized = { ...problem, fixed: { ...problem.fixed, widthNm: outerNm, heightNm: heightNm ?? outerNm / aspect } };
  checkFixedDimensions(sized);
  const spaceNm = request.dimensions.spaceNm ?? problem.leastSpaceNm;
  const shape = {
    widthNm: outerNm,
    heightNm: sized.fixed.heightNm,
    traceNm,
    spaceNm,
    quarterTurns: 4 * turns,
    shiftNm: 0,
  };
  const { cell, modesH } = measureCoil(pdk, problem, shape, request.frequencyHz);
  const targetsH = request.value === undefined ? [] : targetsOf(request.value).slice(0, 2);
  for (const [mode, targetH] of targetsH.entries()) requireAgreement(targetH, modesH[mode], TOLERANCE, 'H');
  return cell;
}

function meetsLimits({ rules, fixed }: CoilProblem, { shape, cell }: Measured): boolean {
  return footprintNm2(rules, shape) <= (fixed.maxAreaNm2 ?? Infinity) && (cell.q ?? 0) >= (fixed.minQ ?? 0);
}

function rankedFor(problem: CoilProblem, request: CellRequest, targetsH: number[]): Candidate[] {
  const leaves = ({ shape }: Candidate): boolean =>
    request.exit === undefined || shape.quarterTurns % 4 === request.exit;
  return rankCandidates(findCandidates(problem, targetsH).filter(leaves), request);
}

function bestCoil(pdk: Pdk, problem: CoilProblem, request: CellRequest, targetsH: number[]): Measured | undefined {
  // Within a fixed area the closed forms cannot tell the best few apart, so the solver does.
  const wanted = request.dimensions.maxAreaNm2 === undefined ? 1 : 3;
  const found: Measured[] = [];
  // The closed forms may put a shape that works just past a limit; targets a little to either side bring it in.
  for (const nudge of [1, 1.08, 0.92]) {
    const nudgedH = targetsH.map((targetH, mode) =>
      mode === Math.min(1, targetsH.length - 1) ? targetH * nudge : targetH,
    );
    for (const { shape } of rankedFor(problem, request, nudgedH).slice(0, MOST_CANDIDATES)) {
      const knownH = nudge === 1 ? undefined : measureCoil(pdk, problem, shape, request.frequencyHz).modesH;
      const sized = sizeCoil(pdk, problem, request, shape, targetsH, knownH);
      if (sized && meetsLimits(problem, sized) && found.push(sized) === wanted) break;
    }
    if (found.length > 0) break;
  }
  return found.sort((a, b) => (b.cell.q ?? 0) - (a.cell.q ?? 0))[0];
}

function smallestWithQ(pdk: Pdk, problem: CoilProblem, request: CellRequest, targetsH: number[]): Measured | undefined {
  const minQ = request.dimensions.minQ ?? 0;
  const byArea = rankedFor(problem, request, targetsH);
  const bestGuess = Math.max(...byArea.map((candidate) => candidate.q));
  let neededGuess = Math.min(0.85 * minQ, bestGuess);
  let bestQ = 0;
  for (const { shape, q } of byArea) {
    const sized = q >= neededGuess ? sizeCoil(pdk, problem, request, shape, targetsH) : undefined;
    if (!sized) continue;
    if (meetsLimits(problem, sized)) return sized;
    bestQ = Math.max(bestQ, sized.cell.q ?? 0);
    neededGuess = Math.min(bestGuess, Math.max(1.003 * q, (0.985 * minQ * q) / (sized.cell.q ?? minQ)));
  }
  if (bestQ === 0 || request.exit !== undefined) return undefined;
  throw new UnmetError(
    `a Q of ${minQ} is out of reach at ${formatQuantity(request.frequencyHz, 'Hz')}: the best is ${bestQ.toFixed(1)}`,
  );
}

function explainMiss(problem: CoilProblem, targetsH: number[]): UnmetError {
  const { fixed } = problem;
  const anyFixed = Object.keys(fixed).length > 0;
  const range = reachH(problem);
  if (targetsH[0] < range[0] || targetsH[0] > range[1]) return outOfReach(targetsH[0], range, 'H', anyFixed);
  const areasNm2 = findCandidates(problem, targetsH).map((candidate) => candidate.areaNm2);
  if (fixed.maxAreaNm2 !== undefined && areasNm2.length > 0) {
    const leastMm2 = (1.05 * Math.min(...areasNm2) * 1e-12).toPrecision(2);
    return new UnmetError(
      `${formatQuantity(targetsH[0], 'H')} does not fit in the given area: it needs about ${leastMm2} mm²`,
    );
  }
  if (targetsH.length === 1 || !sizeLever(fixed)) return outOfReach(targetsH[0], range, 'H', anyFixed);
  const oddsH = Array.from({ length: 45 }, (_, step) => 0.02 * (step + 2) * targetsH[0]).filter(
    (oddH) => findCandidates(problem, [targetsH[0], oddH]).length > 0,
  );
  const reach =
    oddsH.length === 0
      ? 'no odd value'
      : `about ${formatQuantity(oddsH[0], 'H', 2)} to ${formatQuantity(oddsH[oddsH.length - 1], 'H', 2)}`;
  return new UnmetError(
    `an odd value of ${formatQuantity(targetsH[1], 'H')} is out of reach: with an even value of ${formatQuantity(targetsH[0], 'H')} this cell reaches ${reach}`,
  );
}

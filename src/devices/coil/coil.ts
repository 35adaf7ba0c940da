import { InputError, UnmetError } from '../../base/errors.js';
import { formatLength, formatQuantity } from '../../base/format.js';
import { coilQ } from '../../em/coil-figures.js';
import { rectArea, snapUp } from '../../geometry/shapes.js';
import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast, requireAtMost } from '../request.js';
import {
  type Candidate,
  type CoilProblem,
  findCandidates,
  footprintNm2,
  isDrawable,
  leversOf,
  listedValuesH,
  reachH,
  sizeLever,
  startingShapes,
} from './coil-search.js';
import { type Measured, measureCoil, modesOfCell, sizeCoil, TOLERANCE, withoutTap } from './coil-sizing.js';
import { candidatesFor, problemOf, rankCandidates, targetsOf } from './estimate.js';
import { rankByQ, reachingQ } from './q-search.js';
import { type CoilShape, shapeOfCell } from './winding.js';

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
  const resized =
    like &&
    sizeCoil(pdk, keepingAspect(problem, shapeOfCell(like)), request, shapeOfCell(like), targetsH, modesOfCell(like));
  if (resized && fitsArea(problem, resized) && hasMinQ(pdk, request, resized.cell)) return resized.cell;
  if (request.resizeOnly) throw new UnmetError('the value needs other turns or another trace');
  const found =
    request.dimensions.minQ === undefined
      ? bestCoil(pdk, problem, request, targetsH)
      : smallestWithQ(pdk, problem, request, targetsH);
  if (found) return found.cell;
  if (request.exit !== undefined) return coil(pdk, { ...request, exit: undefined, like: undefined });
  throw explainMiss(problem, targetsH);
}

function keepingAspect(problem: CoilProblem, { widthNm, heightNm }: CoilShape): CoilProblem {
  const { fixed } = problem;
  const isFree = (fixed.widthNm ?? fixed.heightNm ?? fixed.aspect) === undefined;
  return isFree ? { ...problem, fixed: { ...fixed, aspect: widthNm / heightNm } } : problem;
}

/** The coil that has these stored dimensions. */
export function storedCoil(pdk: Pdk, request: CellRequest, shape: CoilShape): Cell {
  const problem = problemOf(pdk, request);
  if (problem.kind.holdsLanding) {
    const { traceNm, spaceNm, quarterTurns } = shape;
    checkFixedDimensions({ ...problem, fixed: { traceNm, spaceNm, turns: quarterTurns / 4 } });
  }
  return measureCoil(pdk, problem, shape, request.frequencyHz).cell;
}

function checkFixedDimensions(problem: CoilProblem): void {
  const { fixed, kind, rules } = problem;
  requireAtLeast('trace', fixed.traceNm, problem.leastTraceNm);
  requireAtMost('trace', fixed.traceNm, rules.widestNm);
  requireAtLeast('space', fixed.spaceNm, problem.leastSpaceNm);
  if (fixed.turns !== undefined && !(Number.isInteger(4 * fixed.turns) && fixed.turns > 0)) {
    throw new InputError(`turns must be a positive multiple of 0.25, not ${fixed.turns}`);
  }
  if (kind.hasWholeTurns && !Number.isInteger(fixed.turns ?? 1))
    throw new InputError(`a symmetric coil has whole turns, not ${fixed.turns}`);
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
  if (!hasMinQ(pdk, request, cell)) throw qOutOfReach(pdk, request, cell);
  return cell;
}

function fitsArea({ rules, fixed }: CoilProblem, { shape, cell }: Measured): boolean {
  // A tap may pass outside the winding.
  return Math.max(footprintNm2(rules, shape), rectArea(cell.bounds)) <= (fixed.maxAreaNm2 ?? Infinity);
}

function hasMinQ(pdk: Pdk, { dimensions: { minQ }, frequencyHz }: CellRequest, cell: Cell): boolean {
  return minQ === undefined || (coilQ(pdk, withoutTap(cell), frequencyHz) ?? 0) >= minQ;
}

function qOutOfReach(pdk: Pdk, { dimensions: { minQ }, frequencyHz }: CellRequest, best: Cell): UnmetError {
  const q = coilQ(pdk, withoutTap(best), frequencyHz) ?? 0;
  // Rounded down, so that asking for this figure works.
  const reach = q < 0 ? 'the coil is past its self-resonance' : `the best is ${(Math.floor(10 * q) / 10).toFixed(1)}`;
  return new UnmetError(`a Q of ${minQ} is out of reach at ${formatQuantity(frequencyHz, 'Hz')}: ${reach}`);
}

function rankedFor(pdk: Pdk, request: CellRequest, targetsH: number[]): Candidate[] {
  const leaves = ({ shape }: Candidate): boolean =>
    request.exit === undefined || shape.quarterTurns % 4 === request.exit;
  return rankCandidates(candidatesFor(pdk, request, targetsH).filter(leaves), request);
}

function bestCoil(pdk: Pdk, problem: CoilProblem, request: CellRequest, targetsH: number[]): Measured | undefined {
  const { dimensions, frequencyHz } = request;
  const seeksQ = dimensions.maxAreaNm2 !== undefined || dimensions.minQ !== undefined;
  // The coarse solver cannot tell the best few apart, so the full one does.
  const wanted = seeksQ ? 3 : 1;
  const found: Measured[] = [];
  // The closed forms may put a shape that works just past a limit; targets a little to either side bring it in.
  for (const nudge of [1, 1.08, 0.92]) {
    const nudgedH = targetsH.map((targetH, mode) =>
      mode === Math.min(1, targetsH.length - 1) ? targetH * nudge : targetH,
    );
    const byCost = rankedFor(pdk, request, nudgedH);
    for (const { shape } of (seeksQ ? rankByQ(pdk, problem, byCost, frequencyHz) : byCost).slice(0, MOST_CANDIDATES)) {
      const knownH = nudge === 1 ? undefined : measureCoil(pdk, problem, shape, frequencyHz).modesH;
      const sized = sizeCoil(pdk, problem, request, shape, targetsH, knownH);
      if (sized && fitsArea(problem, sized) && found.push(sized) === wanted) break;
    }
    if (found.length > 0) break;
  }
  const qOf = ({ cell }: Measured): number => coilQ(pdk, withoutTap(cell), frequencyHz) ?? 0;
  return found.sort((a, b) => qOf(b) - qOf(a))[0];
}

function smallestWithQ(pdk: Pdk, problem: CoilProblem, request: CellRequest, targetsH: number[]): Measured | undefined {
  const byArea = rankedFor(pdk, request, targetsH);
  for (const { shape } of reachingQ(pdk, problem, byArea, request.dimensions.minQ ?? 0, request.frequencyHz)) {
    const sized = sizeCoil(pdk, problem, request, shape, targetsH);
    if (sized && fitsArea(problem, sized) && hasMinQ(pdk, request, sized.cell)) return sized;
  }
  const best = request.exit === undefined ? bestCoil(pdk, problem, request, targetsH) : undefined;
  if (best && !hasMinQ(pdk, request, best.cell)) throw qOutOfReach(pdk, request, best.cell);
  return best;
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
  if (targetsH.length === 1) {
    const valuesH = listedValuesH(problem);
    const belowH = Math.max(...valuesH.filter((henry) => henry <= targetsH[0]));
    const aboveH = Math.min(...valuesH.filter((henry) => henry >= targetsH[0]));
    return new UnmetError(
      `${formatQuantity(targetsH[0], 'H')} is out of reach${anyFixed ? ' of the fixed dimensions' : ''}: ` +
        `the nearest coils have about ${formatQuantity(belowH, 'H', 2)} and ${formatQuantity(aboveH, 'H', 2)}`,
    );
  }
  if (!sizeLever(fixed)) {
    const [even, odd] = targetsH.map((henry) => formatQuantity(henry, 'H'));
    return new UnmetError(`no coil of the fixed size has both ${even} and ${odd}: leave its width or height free`);
  }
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

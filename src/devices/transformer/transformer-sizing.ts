import { InputError, UnmetError } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import * as portable from '../../base/portable-math.js';
import type { Cell, CoupledValue, PartValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { TOLERANCE } from '../coil/coil-sizing.js';
import { coilCost } from '../coil/estimate.js';
import type { Sketch } from '../device.js';
import { type Dimensions, fixesOutline } from '../dimensions.js';
import type { CellRequest } from '../request.js';
import type { RingShape, RingStyle } from '../rings/ring-plan.js';
import {
  checkDimensions,
  checkShape,
  drawTransformer,
  type MeasuredTransformer,
  measureTransformer,
  shapeOf,
} from './transformer-cell.js';
import {
  candidatesIn,
  type Figures,
  findCandidates,
  fixedOutline,
  guessFigures,
  isDrawable,
  solveShape,
  type TransformerCandidate,
  type TransformerProblem,
  transformerProblem,
} from './transformer-search.js';

/** The sizer aims far inside the tolerance, so that tuning can ask for small changes. */
const AIM = 0.001;
const MOST_SOLVES = 5;
const MOST_CANDIDATES = 6;
/** A shape that misses k by 1 % ranks with one that costs a fifth more. */
const COST_OF_MISSING_K = 20;
/** A shape should reach this much more than its k, so that tuning can raise it. */
const SPARE_K = 1.02;
/** So a winding goes on a thin metal only for a k that is out of reach otherwise. */
const COST_OF_THIN_WINDING = 0.9;

/** Closed forms rank the shapes, and the field solver sizes the best. */
export function sizeTransformer(pdk: Pdk, request: CellRequest): Cell {
  const problem = transformerProblem(pdk, request);
  const { value, like, dimensions, frequencyHz } = request;
  checkDimensions(problem, [dimensions.turns, dimensions.secondaryTurns], dimensions.traceNm, dimensions.spaceNm);
  if (value === undefined) {
    const shape = statedShape(problem);
    checkShape(problem, shape);
    return measureTransformer(pdk, problem, shape, frequencyHz).cell;
  }
  const targets = targetsOf(value);
  if (like && keepsTo(problem, shapeOf(like.dimensions))) {
    const known = { shape: shapeOf(like.dimensions), figures: targetsOf(like.achieved) };
    const resized = refined(pdk, problem, request, known, targets);
    if (resized && missOf(resized.figures, targets) <= TOLERANCE / 4) return resized.cell;
    const ofFamily = bestOf(pdk, problem, request, candidatesIn(problem, known.shape, targets), targets);
    if (ofFamily && missOf(ofFamily.figures, targets) <= TOLERANCE / 4) return ofFamily.cell;
  }
  if (request.resizeOnly) throw new UnmetError('the value needs other turns');
  const best = bestOf(pdk, problem, request, findCandidates(problem, targets), targets);
  if (best && missOf(best.figures, targets) <= TOLERANCE) return best.cell;
  throw explainMiss(pdk, problem, request, targets);
}

export function sketchTransformer(pdk: Pdk, request: CellRequest): Sketch[] {
  if (request.value === undefined || Object.keys(request.dimensions).length > 0) return [];
  const problem = transformerProblem(pdk, request);
  const targets = targetsOf(request.value);
  const [best] = ranked(problem, findCandidates(problem, targets), request, targets[2]);
  if (!best || Math.abs(best.k / targets[2] - 1) > 2 * TOLERANCE) return [];
  return [{ cell: drawTransformer(pdk, problem, best.shape, targets), extraCost: 0 }];
}

export function targetsOf(value: PartValue): Figures {
  const { primary, secondary, k } = value as CoupledValue;
  return [primary, secondary, k];
}

function statedShape({ leastSpaceNm, styles: [style], fixed }: TransformerProblem): RingShape {
  const { traceNm, spaceNm = leastSpaceNm, turns, secondaryTurns = turns } = fixed;
  const outline = fixedOutline(fixed);
  if (!outline.widthNm || !traceNm || !turns || !secondaryTurns)
    throw new InputError('a transformer needs a primary, secondary and k, or a width, trace and turns');
  const inner = style === 'concentric' ? 1 : undefined;
  return { style, inner, ...outline, traceNm, spaceNm, turns: [turns, secondaryTurns], offsetsNm: [0, 0] };
}

/** Whether an earlier shape has what is now fixed and cannot be varied. */
function keepsTo({ styles, fixed, rules }: TransformerProblem, shape: RingShape): boolean {
  const drawn: Dimensions = { ...shape, turns: shape.turns[0], secondaryTurns: shape.turns[1] };
  return (
    styles.includes(shape.style) &&
    (['turns', 'secondaryTurns'] as const).every((key) => (fixed[key] ?? drawn[key]) === drawn[key]) &&
    (['traceNm', 'spaceNm'] as const).every((key) => Math.abs((fixed[key] ?? shape[key]) - shape[key]) <= rules.stepNm)
  );
}

function missOf(figures: Figures, targets: Figures): number {
  return Math.max(...targets.map((target, at) => Math.abs(figures[at] / target - 1)));
}

/** Best first. `gains` are the solver's k over the closed forms', for the styles of which one shape has been solved. */
function ranked(
  { hasTwoThickMetals }: TransformerProblem,
  candidates: TransformerCandidate[],
  request: CellRequest,
  k: number,
  gains = new Map<RingStyle, number>(),
): TransformerCandidate[] {
  const costOf = (candidate: TransformerCandidate): number => {
    const { style } = candidate.shape;
    const miss = Math.max(SPARE_K - ((gains.get(style) ?? 1) * candidate.mostK) / k, candidate.k / k - 1, 0);
    const isThin = style === 'stacked' && !hasTwoThickMetals;
    return portable.log(coilCost(candidate, request)) + COST_OF_MISSING_K * miss + (isThin ? COST_OF_THIN_WINDING : 0);
  };
  return candidates.toSorted((a, b) => costOf(a) - costOf(b));
}

/** The first that reaches the figures, or else the one with both inductances whose k is nearest. */
function bestOf(
  pdk: Pdk,
  problem: TransformerProblem,
  request: CellRequest,
  candidates: TransformerCandidate[],
  targets: Figures,
): MeasuredTransformer | undefined {
  let best: MeasuredTransformer | undefined;
  let left = candidates;
  const gains = new Map<RingStyle, number>();
  for (let tried = 0; tried < MOST_CANDIDATES && left.length > 0; tried++) {
    const [{ shape, k, mostK }, ...others] = ranked(problem, left, request, targets[2], gains);
    left = others;
    const gain = gains.get(shape.style);
    if (best && gain && best.figures[2] < targets[2] && gain * mostK < best.figures[2]) continue;
    const measured = measureTransformer(pdk, problem, shape, request.frequencyHz);
    gains.set(shape.style, measured.figures[2] / k);
    const sized = refined(pdk, problem, request, measured, targets);
    if (!sized || missOf(sized.figures, targets.slice(0, 2)) > TOLERANCE) continue;
    if (!best || missOf(sized.figures, targets) < missOf(best.figures, targets)) best = sized;
    if (missOf(best.figures, targets) <= TOLERANCE / 4) break;
  }
  return best;
}

/** Space mapping: the closed forms are solved for targets corrected by their error at the last solved shape. */
function refined(
  pdk: Pdk,
  problem: TransformerProblem,
  { frequencyHz }: CellRequest,
  start: Omit<MeasuredTransformer, 'cell'>,
  targets: Figures,
): MeasuredTransformer | undefined {
  let last: MeasuredTransformer | undefined;
  for (let solves = 0; solves < MOST_SOLVES; solves++) {
    const from = last ?? start;
    const guessed = guessFigures(problem, from.shape);
    const corrected = targets.map((target, at) => (target * guessed[at]) / from.figures[at]);
    const { shape, figures } = solveShape(problem, from.shape, corrected, AIM / 10);
    if (!isDrawable(problem, shape) || !(missOf(figures, corrected.slice(0, 2)) <= TOLERANCE)) break;
    if (last && missOf(figures, guessed) < AIM) break;
    last = measureTransformer(pdk, problem, shape, frequencyHz);
  }
  return last;
}

function explainMiss(pdk: Pdk, problem: TransformerProblem, request: CellRequest, targets: Figures): UnmetError {
  const [primary, secondary] = targets.map((henry) => formatQuantity(henry, 'H'));
  const subject = Object.keys(problem.fixed).length > 0 ? 'the fixed dimensions' : 'this cell';
  if (fixesOutline(problem.fixed) && problem.fixed.traceNm && problem.fixed.turns)
    checkShape(problem, statedShape({ ...problem, fixed: { secondaryTurns: 1, ...problem.fixed } }));
  const [least, most] = [0.01, 1].map((k) => {
    const far = targets.with(2, k);
    const byK = findCandidates(problem, far).toSorted((a, b) => Math.abs(a.k - k) - Math.abs(b.k - k));
    return bestOf(pdk, problem, request, byK.slice(0, 3), far)?.figures[2];
  });
  if (least === undefined && most === undefined)
    return new UnmetError(`${primary} and ${secondary} are out of reach of ${subject}, at any k`);
  // Rounded inward, so that asking for either figure works.
  const ends = [Math.ceil(100 * (least ?? (most as number))), Math.floor(100 * (most ?? (least as number)))];
  const [from, to] = ends.map((hundredths) => (hundredths / 100).toFixed(2));
  const reach = ends[0] < ends[1] ? `the range is about ${from} to ${to}` : `k is about ${(most ?? least)?.toFixed(2)}`;
  return new UnmetError(
    `a k of ${targets[2]} is out of reach of ${subject}: with ${primary} and ${secondary} ${reach}`,
  );
}

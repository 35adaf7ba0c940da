// The search for a transformer's shape, on the closed forms. Its size sets the mutual inductance, and each winding's
// offset adds the inductance that the other does not share.
import { contentKey, memo } from '../../base/memo.js';
import * as portable from '../../base/portable-math.js';
import { snap } from '../../geometry/shapes.js';
import type { PartOptions } from '../../layout/layout.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';
import { coilRules, traceChoicesNm, turnSpaceNm } from '../coil/coil-rules.js';
import { type Candidate, footprintNm2, LONGEST_SIDE_NM } from '../coil/coil-search.js';
import {
  type GuessContext,
  guessCapacitanceF,
  guessContext,
  guessInductanceH,
  guessResistanceOhm,
  guessStackedCapacitanceF,
  guessSubstrateLoss,
  inductanceShare,
} from '../coil/first-guess.js';
import { type Dimensions, fixesOutline } from '../dimensions.js';
import type { CellRequest } from '../request.js';
import { ringsAsRectangles } from '../rings/estimate-rings.js';
import {
  planRings,
  RING_STYLES,
  type RingForm,
  type RingShape,
  type RingStyle,
  roundness,
  tapsFit,
} from '../rings/ring-plan.js';
import { type WiringRules, wiringRules } from '../wiring-rules.js';

export const MOST_TURNS = 8;
const TRACE_TIMES_LEAST = [1, 1.2, 1.45, 1.8, 2.3, 3, 4, 5.6];
const LONGEST_OFFSET_NM = LONGEST_SIDE_NM;
/** The underpass metal counts as thick from this share of the coil metal's thickness. */
const THICK_SHARE = 0.5;
/** Concentric windings reach no higher, and the others need long offsets to go much lower. */
const CONCENTRIC_BELOW_K = 0.6;
const SHARED_RINGS_ABOVE_K = 0.25;
/** Interleaved windings reach this with any ratio, and need no thin metal. */
const THIN_STACKED_ABOVE_K = 0.4;
/** Windings that share rings have inductances about as this power of their turns. Offsets make up a factor of the second. */
const TURNS_POWER = 1.45;
const MOST_MISMATCH = 1.7;
/** Stacked turns overlap in the north and south but not at their crossovers, so each crossover adds these pitches of width. */
const STACKED_SPREAD = 1.2;
/** How near the closed forms must bring each inductance. */
const NEAR_ENOUGH = 0.02;
const PROBE_NM = 500;
const MOST_STEPS = 10;

export interface TransformerProblem {
  rules: WiringRules;
  guess: GuessContext;
  form: RingForm;
  styles: readonly RingStyle[];
  leastSpaceNm: number;
  hasTwoThickMetals: boolean;
  fixed: Dimensions;
}

export interface TransformerCandidate extends Omit<Candidate, 'shape'> {
  shape: RingShape;
  /** As near to the one asked for as this family of shapes comes. */
  k: number;
  /** About the most that its turns and trace allow. */
  mostK: number;
}

/** The primary's and the secondary's inductance, and k. */
export type Figures = readonly number[];

export function formOf({ shape, primaryTap, secondaryTap }: PartOptions): RingForm {
  return { isOctagon: shape === 'octagon', tapped: [primaryTap !== undefined, secondaryTap !== undefined] };
}

export function transformerProblem(
  pdk: Pdk,
  { options = {}, frequencyHz, dimensions }: CellRequest,
): TransformerProblem {
  // Landings long enough for two coarse cuts would spread the rings, and put a high k out of reach.
  const rules = { ...coilRules(pdk), wireNm: wiringRules(pdk).wireNm };
  const [top, low] = [rules.topLayer, rules.lowLayer].map((name) => metalNamed(pdk, name).thicknessNm);
  const styles = RING_STYLES.filter((style) => style === (options.style ?? style));
  const guess = guessContext(pdk, frequencyHz);
  return {
    rules,
    guess,
    form: formOf(options),
    styles,
    leastSpaceNm: turnSpaceNm(pdk),
    hasTwoThickMetals: low >= THICK_SHARE * top,
    fixed: dimensions,
  };
}

export function figuresOf([[primary, mutual], [, secondary]]: number[][]): Figures {
  return [primary, secondary, mutual / Math.sqrt(primary * secondary)];
}

export function guessFigures({ rules, guess, form }: TransformerProblem, shape: RingShape): Figures {
  const windings = ringsAsRectangles(rules, shape, planRings(rules, form, shape));
  const [primary, secondary, k] = figuresOf(
    guessInductanceH(guess, { coils: windings.flatMap(({ coils }) => coils), terminals: [] }),
  );
  return [primary * inductanceShare(windings[0]), secondary * inductanceShare(windings[1]), k];
}

export function candidateOf(problem: TransformerProblem, shape: RingShape, figures: Figures): TransformerCandidate {
  const { rules, guess, form } = problem;
  const plan = planRings(rules, form, shape);
  const windings = ringsAsRectangles(rules, shape, plan);
  const losses = windings.map((winding, at) => guessResistanceOhm(guess, winding) / (guess.angularHz * figures[at]));
  const { start, shapeAt } = leversOf(problem, shape);
  const spareNm = shape.inner === undefined ? Math.min(...shape.offsetsNm) : shape.offsetsNm[1 - shape.inner];
  const tightNm = shape.offsetsNm.map((offsetNm, at) => (at === shape.inner ? offsetNm : offsetNm - spareNm));
  const larger = figures[0] > figures[1] ? 0 : 1;
  const capacitanceF =
    guessCapacitanceF(guess, { ...shape, quarterTurns: 4 * shape.turns[larger] }, windings[larger]) +
    (shape.style === 'stacked' ? guessStackedCapacitanceF(guess, windings) : 0);
  return {
    shape,
    k: figures[2],
    mostK: spareNm > 0 ? guessFigures(problem, shapeAt([start[0], ...tightNm]))[2] : figures[2],
    q: 1 / (losses[0] + losses[1]),
    detuning: guess.angularHz ** 2 * figures[larger] * capacitanceF,
    substrateLoss: windings.reduce(
      (sum, winding, at) => sum + guessSubstrateLoss(guess, shape, winding, figures[at]),
      0,
    ),
    areaNm2: footprintNm2(rules, shape),
    roundness: form.isOctagon ? roundness(plan) : 1,
  };
}

export function isDrawable({ rules, form }: TransformerProblem, shape: RingShape): boolean {
  const plan = planRings(rules, form, shape);
  return Math.max(...plan.shortfallNm) < 0.5 && tapsFit(shape, plan);
}

/** The lengths that are varied: the size of the rings, or their space if the outline is fixed, and the two offsets. */
interface Levers {
  start: number[];
  least: number[];
  most: number[];
  shapeAt(lengthsNm: number[]): RingShape;
}

function leversOf({ rules, form, fixed, leastSpaceNm }: TransformerProblem, from: RingShape): Levers {
  const { widthNm, heightNm, aspect } = fixed;
  const spreadNm =
    from.style === 'stacked' ? STACKED_SPREAD * (from.turns[0] + from.turns[1] - 2) * (from.traceNm + from.spaceNm) : 0;
  const addedNm = (offsetsNm: readonly number[]): number[] => {
    const gapNm = from.inner === undefined ? 0 : offsetsNm[from.inner];
    return [offsetsNm[0] + offsetsNm[1] + gapNm + spreadNm, 2 * gapNm];
  };
  const offsets = { least: [0, 0], most: [LONGEST_OFFSET_NM, LONGEST_OFFSET_NM] };
  if (fixesOutline(fixed)) {
    const outline = fixedOutline(fixed);
    const [least, most] =
      fixed.spaceNm === undefined ? [1, 12].map((n) => n * leastSpaceNm) : [from.spaceNm, from.spaceNm];
    return {
      start: [from.spaceNm, ...from.offsetsNm],
      least: [least, ...offsets.least],
      most: [most, ...offsets.most],
      shapeAt: ([spaceNm, ...offsetsNm]) => ({ ...from, ...outline, spaceNm, offsetsNm }),
    };
  }
  const smallestNm = planRings(rules, form, { ...from, widthNm: 0, heightNm: 0, offsetsNm: [0, 0] }).shortfallNm;
  const [wideNm, highNm] = [smallestNm[0] - spreadNm, smallestNm[1]];
  const axis = heightNm === undefined && aspect === undefined ? 1 : 0;
  const leastNm =
    widthNm === undefined && heightNm === undefined
      ? Math.max(wideNm, aspect ? highNm * aspect - spreadNm : highNm)
      : [wideNm, highNm][axis];
  const sizeNm = [from.widthNm, from.heightNm][axis] - addedNm(from.offsetsNm)[axis];
  return {
    start: [Math.max(sizeNm, leastNm), ...from.offsetsNm],
    least: [leastNm, ...offsets.least],
    most: [Math.max(LONGEST_SIDE_NM, leastNm), ...offsets.most],
    shapeAt([lengthNm, ...offsetsNm]) {
      const [freeWidthNm, freeHeightNm] = addedNm(offsetsNm).map((moreNm) => lengthNm + moreNm);
      return {
        ...from,
        offsetsNm,
        widthNm: widthNm ?? freeWidthNm,
        heightNm: heightNm ?? (aspect ? freeWidthNm / aspect : freeHeightNm),
      };
    },
  };
}

export function fixedOutline({ widthNm, heightNm, aspect = 1 }: Dimensions): { widthNm: number; heightNm: number } {
  const wideNm = widthNm ?? (heightNm ?? 0) * aspect;
  return { widthNm: wideNm, heightNm: heightNm ?? wideNm / aspect };
}

/**
 * Newton's method within the levers' bounds. A lever that meets one is held there, and the other two keep the
 * inductances, so k comes as near as it can. The caller judges the figures that result.
 */
export function solveShape(
  problem: TransformerProblem,
  from: RingShape,
  targets: Figures,
  tolerance: number,
): { shape: RingShape; figures: Figures } {
  const { start, least, most, shapeAt } = leversOf(problem, from);
  const logErrors = (figures: Figures): number[] => figures.map((it, at) => portable.log(it / targets[at]));
  let lengthsNm = start;
  let figures = guessFigures(problem, shapeAt(lengthsNm));
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    const errors = logErrors(figures);
    if (!errors.some((error) => Math.abs(error) > tolerance)) break;
    const slopes = lengthsNm.map((lengthNm, lever) =>
      logErrors(guessFigures(problem, shapeAt(lengthsNm.with(lever, lengthNm + PROBE_NM)))).map(
        (error, at) => (error - errors[at]) / PROBE_NM,
      ),
    );
    const room = lengthsNm.map((lengthNm, lever) => [least[lever] - lengthNm, most[lever] - lengthNm]);
    const stepsNm = boundedStep(slopes, errors, room);
    const longestNm = Math.max(...stepsNm.map(Math.abs));
    const { heightNm } = shapeAt(lengthsNm);
    if (!(longestNm > (tolerance * heightNm) / 4)) break;
    lengthsNm = lengthsNm.map((lengthNm, lever) => lengthNm + stepsNm[lever] * Math.min(1, heightNm / longestNm));
    figures = guessFigures(problem, shapeAt(lengthsNm));
  }
  return { shape: shapeAt(lengthsNm), figures };
}

/** Steps that keep both inductances lie on a line. This is its point nearest to the wanted k that has room. */
function boundedStep([a, b, c]: number[][], errors: number[], room: number[][]): number[] {
  const [first, second, third] = [0, 1, 2].map((figure) => [a[figure], b[figure], c[figure]]);
  const along = cross(first, second);
  const [forFirst, forSecond] = [cross(second, along), cross(along, first)];
  const base = along.map((_, at) => -(errors[0] * forFirst[at] + errors[1] * forSecond[at]) / dot(along, along));
  const spans = room.map((bounds, at) => bounds.map((bound) => (bound - base[at]) / along[at]).sort((x, y) => x - y));
  const [low, high] = [Math.max(...spans.map(([from]) => from)), Math.min(...spans.map(([, to]) => to))];
  const wanted = -(errors[2] + dot(third, base)) / dot(third, along);
  const distance = low > high ? (low + high) / 2 : Math.min(Math.max(wanted, low), high);
  return base.map((stepNm, at) => Math.min(Math.max(stepNm + distance * along[at], room[at][0]), room[at][1]));
}

function cross([a, b, c]: number[], [d, e, f]: number[]): number[] {
  return [b * f - c * e, c * d - a * f, a * e - b * d];
}

function dot(a: number[], b: number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

type Family = Pick<RingShape, 'style' | 'inner' | 'turns'>;

/** The styles and turns that may have these figures. */
function familiesFor(
  { styles, hasTwoThickMetals, fixed }: TransformerProblem,
  [primary, secondary, k]: Figures,
): Family[] {
  const counts = (turns?: number): number[] =>
    turns ? [turns] : Array.from({ length: MOST_TURNS }, (_, at) => at + 1);
  const pairs = counts(fixed.turns).flatMap((first) => counts(fixed.secondaryTurns).map((second) => [first, second]));
  const mismatch = ([first, second]: number[]): number =>
    portable.log(secondary / primary) - TURNS_POWER * portable.log(second / first);
  const nearest = Math.min(...pairs.map((turns) => Math.abs(mismatch(turns))));
  return styles.flatMap((style): Family[] => {
    const isConcentric = style === 'concentric';
    if (styles.length > 1 && style === 'stacked' && !hasTwoThickMetals && k < THIN_STACKED_ABOVE_K) return [];
    if (styles.length > 1 && (isConcentric ? k > CONCENTRIC_BELOW_K : k < SHARED_RINGS_ABOVE_K)) return [];
    // An inner winding is smaller, so it needs more turns than its inductance alone would say.
    if (isConcentric) return pairs.map((turns) => ({ style, turns, inner: mismatch(turns) > 0 ? 0 : 1 }));
    const allowed = Math.max(portable.log(MOST_MISMATCH), nearest);
    return pairs.filter((turns) => Math.abs(mismatch(turns)) <= allowed).map((turns) => ({ style, turns }));
  });
}

/** The shapes of one family that have both inductances, from the narrowest trace up. */
export function candidatesIn(problem: TransformerProblem, family: Family, targets: Figures): TransformerCandidate[] {
  const { rules, guess, fixed, leastSpaceNm } = problem;
  const tracesNm =
    fixed.traceNm === undefined
      ? traceChoicesNm(guess.pdk, rules, rules.landingNm, TRACE_TIMES_LEAST)
      : [snap(fixed.traceNm, rules.stepNm)];
  const spaceNm = snap(fixed.spaceNm ?? leastSpaceNm, rules.stepNm);
  const candidates: TransformerCandidate[] = [];
  let last: RingShape = { ...family, widthNm: 0, heightNm: 0, traceNm: 0, spaceNm, offsetsNm: [0, 0] };
  for (const traceNm of tracesNm) {
    const { least, shapeAt } = leversOf(problem, { ...last, traceNm });
    const tightest = shapeAt(least);
    const ratios = guessFigures(problem, tightest).map((figure, at) => figure / targets[at]);
    // In a fixed outline the tightest shape has the most inductance, and otherwise the least. A wider trace mends neither.
    if (fixesOutline(fixed)) {
      if (!isDrawable(problem, tightest) || Math.min(ratios[0], ratios[1]) < 1 - NEAR_ENOUGH) break;
      if (Math.max(ratios[0], ratios[1]) > MOST_MISMATCH) continue;
    } else if (Math.max(ratios[0], ratios[1]) > 1) break;
    const { shape, figures } = solveShape(problem, { ...last, traceNm }, targets, NEAR_ENOUGH / 4);
    const hasBoth = [0, 1].every((at) => Math.abs(figures[at] / targets[at] - 1) < NEAR_ENOUGH);
    if (!hasBoth || !isDrawable(problem, shape)) {
      if (fixesOutline(fixed)) continue;
      break;
    }
    candidates.push(candidateOf(problem, shape, figures));
    // A wider trace does not raise k, unless the windings are stacked.
    if (figures[2] < 0.9 * targets[2] && family.style !== 'stacked') break;
    last = shape;
  }
  return candidates;
}

/** A placer asks for the same figures at each price of area. */
const rememberCandidates = memo<TransformerCandidate[]>(100);

/** Every shape found with both inductances, in no order. */
export function findCandidates(problem: TransformerProblem, targets: Figures): TransformerCandidate[] {
  const { guess, form, styles, fixed } = problem;
  return rememberCandidates(
    JSON.stringify([contentKey(guess.pdk), guess.angularHz, form, styles, fixed, targets]),
    () => familiesFor(problem, targets).flatMap((family) => candidatesIn(problem, family, targets)),
  );
}

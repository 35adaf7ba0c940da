import * as portable from '../../base/portable-math.js';
import { snap, snapUp } from '../../geometry/shapes.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';
import { wideSpaceNm } from '../../pdk/rules.js';
import type { Dimensions } from '../dimensions.js';
import type { WiringRules } from '../wiring-rules.js';
import { coilRules, traceChoicesNm, turnSpaceNm } from './coil-rules.js';
import {
  type GuessContext,
  guessCapacitanceF,
  guessContext,
  guessInductanceH,
  guessResistanceOhm,
  guessSubstrateLoss,
} from './first-guess.js';
import type { CoilKind, CoilShape } from './winding.js';

export const LONGEST_SIDE_NM = 1_200_000;
const TRACE_TIMES_LEAST = [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4];
/** Against a hard limit on area or Q, a step in width is felt at once. */
const FINE_TRACE_TIMES_LEAST = Array.from({ length: 30 }, (_, step) => portable.pow(1.07, step));
const SPACE_TIMES_LEAST = [1, 1.8];
const WIDEST_SPACE_TIMES_LEAST = 12;

/** The search for one coil's shape, on the closed forms. */
export interface CoilProblem {
  kind: CoilKind;
  rules: WiringRules;
  guess: GuessContext;
  fixed: Dimensions;
  leastTraceNm: number;
  leastSpaceNm: number;
}

export interface Candidate {
  shape: CoilShape;
  q: number;
  /** The working frequency over the estimated self-resonance, squared. */
  detuning: number;
  /** As 1/Q, beside `q`. */
  substrateLoss?: number;
  areaNm2: number;
  /** As its `Winding` has it. */
  roundness?: number;
}

/** A dimension that can be varied continuously to meet a value. */
interface Lever {
  read(shape: CoilShape): number;
  set(shape: CoilShape, lengthNm: number): CoilShape;
}

export function coilProblem(pdk: Pdk, kind: CoilKind, frequencyHz: number, fixed: Dimensions): CoilProblem {
  const rules = coilRules(pdk);
  const holdsVias = kind.holdsLanding || pdk.straps?.coil !== undefined;
  const { minWidthNm, minSpaceNm } = metalNamed(pdk, rules.topLayer);
  const leastTraceNm = holdsVias ? rules.landingNm : snapUp(minWidthNm, rules.stepNm);
  const bareSpaceNm = Math.max(minSpaceNm, wideSpaceNm(pdk, rules.topLayer, 'coil'));
  const leastSpaceNm = holdsVias ? turnSpaceNm(pdk) : snapUp(bareSpaceNm, rules.stepNm);
  return { kind, rules, guess: guessContext(pdk, frequencyHz), fixed, leastTraceNm, leastSpaceNm };
}

/** `[L]` of a spiral, or `[even, odd, L11 − L22]` of a common inductor. */
export function modesOf(matrix: number[][]): number[] {
  if (matrix.length === 1) return [matrix[0][0]];
  const selfH = (matrix[0][0] + matrix[1][1]) / 2;
  const mutualH = (matrix[0][1] + matrix[1][0]) / 2;
  return [selfH + mutualH, selfH - mutualH, matrix[0][0] - matrix[1][1]];
}

export function guessModesH({ kind, rules, guess }: CoilProblem, shape: CoilShape): number[] {
  return modesOf(guessInductanceH(guess, kind.wind(rules, shape)));
}

export function candidateOf(problem: CoilProblem, shape: CoilShape, inductanceH: number): Candidate {
  const { kind, rules, guess } = problem;
  const winding = kind.wind(rules, shape);
  return {
    shape,
    q: (guess.angularHz * inductanceH) / guessResistanceOhm(guess, winding),
    detuning: guess.angularHz ** 2 * inductanceH * guessCapacitanceF(guess, shape, winding),
    substrateLoss: guessSubstrateLoss(guess, shape, winding, inductanceH),
    areaNm2: footprintNm2(rules, shape),
    roundness: winding.roundness,
  };
}

/** With the leads, so never less than the bounds of the drawn cell. */
export function footprintNm2(rules: WiringRules, shape: Pick<CoilShape, 'widthNm' | 'heightNm'>): number {
  return (shape.widthNm + 2.25 * rules.spaceNm) * (shape.heightNm + 2.25 * rules.spaceNm);
}

/** Every listed trace, space and turn count that the fixed dimensions allow, each at its smallest size. */
export function* startingShapes(problem: CoilProblem): Generator<CoilShape[]> {
  const { kind, rules, guess, fixed, leastTraceNm, leastSpaceNm } = problem;
  const choices = (fixedNm: number | undefined, freeNm: number[]): number[] =>
    fixedNm === undefined ? freeNm.filter((lengthNm) => lengthNm <= rules.widestNm) : [snap(fixedNm, rules.stepNm)];
  // A quarter turn is only a bent wire: it is drawn when asked for, never offered.
  const fewest =
    fixed.turns === undefined ? Math.max(kind.fewestQuarterTurns, kind.type === 'inductor' ? 2 : 1) : 4 * fixed.turns;
  const most = fixed.turns === undefined ? kind.mostQuarterTurns : fewest;
  const step = kind.hasWholeTurns ? 4 : 1;
  const limited = fixed.minQ !== undefined || fixed.maxAreaNm2 !== undefined;
  const tracesNm = traceChoicesNm(guess.pdk, rules, leastTraceNm, limited ? FINE_TRACE_TIMES_LEAST : TRACE_TIMES_LEAST);
  const spacesNm = (kind.type === 'inductor' ? SPACE_TIMES_LEAST : [1.5]).map((factor) =>
    snapUp(factor * leastSpaceNm, rules.stepNm),
  );
  for (const traceNm of choices(fixed.traceNm, tracesNm)) {
    for (const spaceNm of choices(fixed.spaceNm, spacesNm)) {
      yield Array.from({ length: (most - fewest) / step + 1 }, (_, index) =>
        atSmallest(problem, {
          widthNm: 0,
          heightNm: 0,
          traceNm,
          spaceNm,
          quarterTurns: fewest + step * index,
          shiftNm: 0,
        }),
      );
    }
  }
}

function atSmallest({ kind, rules, fixed }: CoilProblem, shape: CoilShape): CoilShape {
  const [leastWidthNm, leastHeightNm] = kind.smallestNm(rules, shape);
  const { widthNm, heightNm, aspect } = fixed;
  if (widthNm === undefined && heightNm === undefined) {
    const freeNm = Math.max(leastWidthNm, leastHeightNm * (aspect ?? 1));
    return { ...shape, widthNm: freeNm, heightNm: freeNm / (aspect ?? 1) };
  }
  return {
    ...shape,
    widthNm: widthNm ?? (aspect && heightNm ? heightNm * aspect : leastWidthNm),
    heightNm: heightNm ?? (aspect && widthNm ? widthNm / aspect : leastHeightNm),
  };
}

/** Undefined when the size is fixed. */
export function sizeLever({ widthNm, heightNm, aspect }: Dimensions): Lever | undefined {
  if (widthNm === undefined && heightNm === undefined) {
    return {
      read: (shape) => shape.widthNm,
      set: (shape, nm) => ({ ...shape, widthNm: nm, heightNm: nm / (aspect ?? 1) }),
    };
  }
  if (aspect !== undefined || (widthNm !== undefined && heightNm !== undefined)) return undefined;
  return plainLever(widthNm === undefined ? 'widthNm' : 'heightNm');
}

function plainLever(key: 'widthNm' | 'heightNm' | 'spaceNm' | 'traceNm'): Lever {
  return { read: (shape) => shape[key], set: (shape, lengthNm) => ({ ...shape, [key]: lengthNm }) };
}

export function leversOf({ fixed, kind }: CoilProblem, shape?: CoilShape): Lever[] {
  const hasSpace = kind.type !== 'inductor' || shape === undefined || shape.quarterTurns > 4;
  const levers = [
    sizeLever(fixed),
    fixed.spaceNm === undefined && hasSpace ? plainLever('spaceNm') : undefined,
    fixed.traceNm === undefined ? plainLever('traceNm') : undefined,
  ];
  return levers.filter((lever) => lever !== undefined).slice(0, kind.type === 'inductor' ? 1 : 2);
}

export function isDrawable({ kind, rules, leastTraceNm, leastSpaceNm }: CoilProblem, shape: CoilShape): boolean {
  const [leastWidthNm, leastHeightNm] = kind.smallestNm(rules, shape);
  return (
    shape.widthNm >= leastWidthNm - 0.5 &&
    shape.heightNm >= leastHeightNm - 0.5 &&
    shape.traceNm >= leastTraceNm - 0.5 &&
    shape.traceNm <= rules.widestNm &&
    shape.spaceNm >= leastSpaceNm - 0.5
  );
}

/** Newton's method on the logarithms of the free dimensions. Undefined when no drawable shape has the values. */
export function solveShape(
  problem: CoilProblem,
  start: CoilShape,
  targetsH: number[],
  tolerance: number,
): CoilShape | undefined {
  const levers = leversOf(problem, start);
  const count = Math.min(targetsH.length, 2);
  const errorsOf = (shape: CoilShape): number[] =>
    guessModesH(problem, shape)
      .slice(0, count)
      .map((modeH, index) => portable.log(modeH / targetsH[index]));
  let shape = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const errors = errorsOf(shape);
    if (errors.some(Number.isNaN)) return undefined;
    const worst = Math.max(...errors.map(Math.abs));
    // With fewer free dimensions than values, the others can only be near enough by luck.
    const settled = levers.length < count && (levers.length === 0 || Math.abs(errors[0]) < tolerance);
    if (worst < tolerance || settled) return worst < 0.05 && withinLimits(problem, shape) ? shape : undefined;
    const slopes = levers.map((lever) =>
      errorsOf(lever.set(shape, lever.read(shape) * 1.001)).map((error, index) => (error - errors[index]) * 1000),
    );
    const steps = newtonSteps(slopes, errors);
    const damping = Math.min(1, 0.7 / Math.max(...steps.map(Math.abs)));
    levers.forEach((lever, index) => {
      shape = lever.set(shape, lever.read(shape) * portable.exp(damping * steps[index]));
    });
    if (isFarOutside(problem, shape)) return undefined;
  }
  return undefined;
}

function newtonSteps(slopes: number[][], errors: number[]): number[] {
  if (slopes.length === 1) return [-errors[0] / slopes[0][0]];
  const [[a, c], [b, d]] = slopes;
  const determinant = a * d - b * c;
  return [(b * errors[1] - d * errors[0]) / determinant, (c * errors[0] - a * errors[1]) / determinant];
}

function withinLimits(problem: CoilProblem, shape: CoilShape): boolean {
  const { fixed, leastSpaceNm } = problem;
  return (
    isDrawable(problem, shape) &&
    shape.widthNm <= Math.max(LONGEST_SIDE_NM, fixed.widthNm ?? 0) &&
    shape.heightNm <= Math.max(LONGEST_SIDE_NM, fixed.heightNm ?? 0) &&
    shape.spaceNm <= Math.max(WIDEST_SPACE_TIMES_LEAST * leastSpaceNm, fixed.spaceNm ?? 0)
  );
}

function isFarOutside({ kind, rules, leastSpaceNm }: CoilProblem, shape: CoilShape): boolean {
  const [leastWidthNm, leastHeightNm] = kind.smallestNm(rules, shape);
  return (
    !(
      shape.widthNm > 0.7 * leastWidthNm &&
      shape.heightNm > 0.7 * leastHeightNm &&
      shape.spaceNm > 0.1 * leastSpaceNm
    ) || shape.widthNm > 4 * LONGEST_SIDE_NM
  );
}

/** Every shape found with these values, in no order. */
export function findCandidates(problem: CoilProblem, targetsH: number[]): Candidate[] {
  const size = sizeLever(problem.fixed);
  const candidates: Candidate[] = [];
  for (const byTurns of startingShapes(problem)) {
    let lastSizeNm = 0;
    for (const smallest of byTurns) {
      // Whole turns need room for two leads on one side, so a quarter more may fit where they do not.
      if (!isDrawable(problem, smallest) && size) continue;
      const shortfall =
        lastSizeNm > 0 && size && lastSizeNm > 1.5 * size.read(smallest) ? 0 : guessModesH(problem, smallest)[0];
      // More turns at their smallest only add inductance. A common inductor's smallest size shrinks with its space.
      if (size && shortfall > targetsH[0] * (targetsH.length > 1 ? 1.5 : 1)) {
        if (lastSizeNm === 0 && smallest.quarterTurns % 4 === 0 && !problem.kind.hasWholeTurns) continue;
        break;
      }
      const start = size ? size.set(smallest, Math.max(0.93 * lastSizeNm, 1.2 * size.read(smallest))) : smallest;
      const shape = solveShape(problem, start, targetsH, 3e-3);
      if (!shape) continue;
      lastSizeNm = size?.read(shape) ?? 0;
      candidates.push(candidateOf(problem, shape, targetsH[0]));
    }
  }
  return candidates;
}

/** The least and most of the first mode that the listed shapes reach. */
export function reachH(problem: CoilProblem): [number, number] {
  const valuesH = listedValuesH(problem);
  return [Math.min(...valuesH), Math.max(...valuesH)];
}

/** The first mode of each listed shape, at its smallest and at its largest. */
export function listedValuesH(problem: CoilProblem): number[] {
  const size = sizeLever(problem.fixed);
  return [...startingShapes(problem)]
    .flat()
    .filter((shape) => isDrawable(problem, shape))
    .flatMap((shape) => {
      const stretch = Math.max(1, 1 / (problem.fixed.aspect ?? 1));
      return size ? [shape, size.set(shape, LONGEST_SIDE_NM / stretch)] : [shape];
    })
    .filter((shape) => withinLimits(problem, shape))
    .map((shape) => guessModesH(problem, shape)[0]);
}

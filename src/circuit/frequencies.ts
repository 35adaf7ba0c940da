// The frequencies at which a design is simulated.
import * as portable from '../base/portable-math.js';
import type { Design } from '../design/design.js';
import { type Goal, hasPackage, holdsAt, type Specification, withoutPackage } from '../design/specification.js';
import { sameFrequency } from '../rf/parameters.js';
import { delayStepHz, isDelay } from './measures.js';
import { type Response, remembered, worstFrequencies } from './worst-points.js';

const SWEEP_STEPS = 100;
/** A band that has fewer of the sweep's points than this gets as many steps of its own. */
const BAND_STEPS = 10;

/** The working frequencies, and the goals' points and band edges, ascending. */
export function goalFrequencies({ frequenciesHz, goals }: Pick<Design, 'frequenciesHz' | 'goals'>): number[] {
  return mergeFrequencies([], [...frequenciesHz, ...goals.flatMap((goal) => goal.frequenciesHz)]);
}

/** The design's sweep, or about 101 round frequencies around its bands, and every one of `goalFrequencies`. */
export function sweepFrequencies(design: Pick<Design, 'frequenciesHz' | 'goals' | 'sweep'>): number[] {
  const neededHz = goalFrequencies(design);
  const { fromHz, toHz, points } = design.sweep ?? defaultSweep(neededHz[0], neededHz[neededHz.length - 1]);
  const evenHz = evenFrequencies(fromHz, toHz, points - 1);
  const inBandsHz = design.goals
    .filter((goal) => goal.band && evenHz.filter((hz) => holdsAt(goal, hz)).length < BAND_STEPS)
    .flatMap(({ frequenciesHz: [lowHz, highHz] }) => evenFrequencies(lowHz, highHz, BAND_STEPS));
  return mergeFrequencies([...evenHz, ...inBandsHz], withDelaySteps(design.goals, neededHz));
}

/** Adds each band's worst points, with and without the package, so that the points alone give the true verdict. */
export function withWorstPoints(
  design: Specification,
  response: Response,
  frequenciesHz: number[],
  mounted = response,
): number[] {
  const known = remembered(response);
  const worstHz = [
    ...worstFrequencies(design, mounted === response ? known : mounted),
    ...(hasPackage(design) ? worstFrequencies(withoutPackage(design), known) : []),
  ];
  return mergeFrequencies(withDelaySteps(design.goals, worstHz), frequenciesHz);
}

/** Adds the second frequency that group delay is taken from, wherever a goal limits it. */
export function withDelaySteps(goals: Goal[], frequenciesHz: number[]): number[] {
  const limitedHz = frequenciesHz.filter((hz) => goals.some((goal) => isDelay(goal) && holdsAt(goal, hz)));
  return mergeFrequencies(limitedHz.map(delayStepHz), frequenciesHz);
}

export function evenFrequencies(fromHz: number, toHz: number, steps: number): number[] {
  const stepHz = steps > 0 ? (toHz - fromHz) / steps : 0;
  return Array.from({ length: steps + 1 }, (_, index) => Number((fromHz + index * stepHz).toPrecision(12)));
}

/** From well below the lowest band to about half as much again as the highest, in steps of a round size. */
function defaultSweep(lowestHz: number, highestHz: number): NonNullable<Design['sweep']> {
  const leastStepHz = (1.3 * highestHz) / SWEEP_STEPS;
  const decade = portable.pow(10, Math.floor(portable.log10(leastStepHz)));
  const stepHz = decade * ([1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((round) => round * decade >= leastStepHz) ?? 10);
  const fromHz = stepHz * (lowestHz >= 20 * stepHz ? 5 : 1);
  return { fromHz, toHz: fromHz + SWEEP_STEPS * stepHz, points: SWEEP_STEPS + 1 };
}

/** Where two all but coincide, the exact one is kept. */
export function mergeFrequencies(othersHz: number[], exactHz: number[]): number[] {
  const apartHz = othersHz.filter((otherHz) => !exactHz.some((keptHz) => sameFrequency(keptHz, otherHz)));
  const sortedHz = [...apartHz, ...exactHz].sort((a, b) => a - b);
  return sortedHz.filter((frequencyHz, index) => index === 0 || !sameFrequency(frequencyHz, sortedHz[index - 1]));
}

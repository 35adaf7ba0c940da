// What one goal adds to the objective, at each of its samples.
import * as portable from '../base/portable-math.js';
import type { SampledGoal } from '../circuit/goals.js';
import { isDelay, limitedValues, limitOf } from '../circuit/measures.js';
import { divisorOf, type Goal, holdsAt } from '../design/specification.js';
import { complex, magnitude, multiply, scale, subtract } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import { type PortPair, samePath, waveReader } from '../rf/mixed-mode.js';

/** Margin that is worth having on a `below` goal, so that the die survives the process's spread. */
const WANTED_MARGIN_DB = 5;
/** The strain of an `above` goal falls by a factor of e with each such step of margin. */
const ABOVE_SCALE_DB = 0.1;
/** Margin that is worth having on a group delay, as a share of its limit. */
const WANTED_DELAY_MARGIN = 0.1;
/** The size of a reflection that is just good enough, about −23 dB. */
export const TYPICAL_WAVE = 0.07;

/** The final extraction has no ports across the parts, and differs a hair from the last round's. */
const SAFETY_DB = 0.005;
const SAFETY_SHARE = 0.01;

/** Each takes the judged matrices at all the objective's frequencies. */
export interface GoalTerms extends SampledGoal {
  /** For each sample: 0 when at ease, 1 at the limit, and more beyond. */
  strains(s: ComplexMatrix[]): number[];
  waveErrors(s: ComplexMatrix[]): number[];
  /** For each sample, the width of the window if an opposite goal bounds the same figure from the other side. */
  windows: (number | undefined)[];
}

export function goalTerms(sampled: SampledGoal, goals: Goal[], frequenciesHz: number[], pairs?: PortPair[]): GoalTerms {
  const { goal, indices, readings } = sampled;
  const { limit } = limitOf(goal);
  const windows = indices.map((index) => windowOf(goal, frequenciesHz[index], goals));
  const strainOf = (value: number, at: number): number => {
    if (!goal.measure) return levelStrain(goal, value, windows[at]);
    if (goal.measure.kind !== 'delay') return sizeStrain((value / limit) * (1 + SAFETY_SHARE));
    const excess = (goal.sense === 'below' ? value - limit : limit - value) / limit + SAFETY_SHARE / 10;
    const scaled = excess / Math.min((windows[at] ?? Infinity) / (2 * limit), WANTED_DELAY_MARGIN);
    return Math.max(1 + (scaled < 0 ? scaled : 2 * portable.log1p(scaled / 2)), 0);
  };
  const strains = (s: ComplexMatrix[]): number[] => limitedValues(goal, readings(s)).map(strainOf);
  const wave = waveReader(goal, pairs);
  const waveErrors = (s: ComplexMatrix[]): number[] => {
    if (!goal.measure) return indices.flatMap((index, at) => levelError(goal, wave(s[index]), windows[at]));
    if (isDelay(goal)) return strains(s).map((strain) => strain / 2);
    // An error in nepers or radians is a share of the wave.
    const perUnit = (goal.measure.kind === 'phase' ? Math.PI / 180 : Math.LN10 / 20) / TYPICAL_WAVE;
    return limitedValues(goal, readings(s)).map((value) => perUnit * Math.max(value - limit / 2, 0));
  };
  return { ...sampled, windows, strains, waveErrors };
}

/** The difference of the two waves of a goal on phase imbalance, with the second turned by the aim. */
export function balanceErrors({ goal, indices }: SampledGoal): (s: ComplexMatrix[]) => number[] {
  const over = divisorOf(goal);
  if (!over || goal.measure?.kind !== 'phase') return () => [];
  const [first, second] = [goal, over].map((path) => waveReader(path));
  const turn = complex(goal.measure.aimDeg === 0 ? 1 : -1);
  return (s) =>
    indices.flatMap((index) => {
      const { re, im } = subtract(first(s[index]), multiply(second(s[index]), turn));
      return [re / TYPICAL_WAVE, im / TYPICAL_WAVE];
    });
}

function windowOf(goal: Goal, frequencyHz: number, goals: Goal[]): number | undefined {
  const { limit } = limitOf(goal);
  const widths = goals
    .filter((other) => other.sense !== goal.sense && other.measure?.kind === goal.measure?.kind)
    .filter((other) => samePath(other, goal) && holdsAt(other, frequencyHz))
    .map((other) => Math.abs(limitOf(other).limit - limit));
  return widths.length > 0 ? Math.max(Math.min(...widths), goal.measure ? 0.01 * limit : 0.01) : undefined;
}

function levelStrain({ sense, limitDb }: Goal, levelDb: number, windowDb: number | undefined): number {
  const excessDb = SAFETY_DB + (sense === 'below' ? levelDb - limitDb : limitDb - levelDb);
  if (windowDb !== undefined) return Math.max(1 + excessDb / Math.min(windowDb / 2, WANTED_MARGIN_DB), 0);
  // In terms of |S|, which is nearly linear in the values near a null, where decibels are not.
  if (sense === 'below') return sizeStrain(portable.pow(10, excessDb / 20));
  // Past the limit, 0.1 dB of a through path weighs about as much as 3 dB of a reflection; much more, less so.
  return excessDb < 0
    ? portable.exp(excessDb / ABOVE_SCALE_DB)
    : 1 + 2 * portable.log1p(excessDb / (2 * ABOVE_SCALE_DB));
}

const AT_EASE = portable.pow(10, -WANTED_MARGIN_DB / 20);

/** For something that should be small, by its size over its limit. */
function sizeStrain(ratio: number): number {
  const softened = ratio < 10 ? ratio : 10 * (1 + portable.log(ratio / 10));
  return Math.max((softened - AT_EASE) / (1 - AT_EASE), 0);
}

function levelError({ sense, limitDb }: Goal, wave: { re: number; im: number }, windowDb = Infinity): number[] {
  const level = magnitude(wave);
  if (sense === 'above') return [Math.max(portable.pow(10, limitDb / 20) - level, 0) / TYPICAL_WAVE];
  const atEase = portable.pow(10, (limitDb - Math.min(WANTED_MARGIN_DB, windowDb / 2)) / 20);
  // A deep stop band is judged against its own level.
  const excess = Math.max(level - atEase, 0) / Math.min(TYPICAL_WAVE, 4 * atEase);
  const { re, im } = scale(wave, level > 0 ? excess / level : 0);
  return [re, im];
}

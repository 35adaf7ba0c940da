// What each kind of goal reads from the S matrices that it is judged on.
import { divisorOf, type Goal } from '../design/specification.js';
import { type Complex, complex, multiply, phaseDeg } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import { type PortPair, waveReader } from '../rf/mixed-mode.js';
import { decibels } from '../rf/parameters.js';

export type GoalUnit = 'dB' | 'deg' | 's';

/** `stepped` is the matrix at `delayStepHz(frequencyHz)`, which only group delay needs. */
export type Reading = (frequencyHz: number, s: ComplexMatrix, stepped: ComplexMatrix) => number;

/** Group delay is the fall in phase from a frequency to this one. Ten digits of S resolve it. */
export function delayStepHz(frequencyHz: number): number {
  return Number((frequencyHz * (1 + 1e-5)).toPrecision(12));
}

export function isDelay({ measure }: Pick<Goal, 'measure'>): boolean {
  return measure?.kind === 'delay' || measure?.kind === 'delay-ripple';
}

export function isRipple({ measure }: Pick<Goal, 'measure'>): boolean {
  return measure?.kind === 'ripple' || measure?.kind === 'delay-ripple';
}

export function limitOf({ measure, limitDb }: Goal): { limit: number; unit: GoalUnit } {
  if (measure && 'limitDeg' in measure) return { limit: measure.limitDeg, unit: 'deg' };
  return measure && 'limitS' in measure ? { limit: measure.limitS, unit: 's' } : { limit: limitDb, unit: 'dB' };
}

/** A level, a delay, or the signed error of an imbalance or a phase. */
export function readingOf(goal: Goal, pairs?: readonly PortPair[]): Reading {
  const { measure } = goal;
  const wave = waveReader(goal, pairs);
  const divisor = divisorOf(goal);
  const over = divisor ? waveReader(divisor, pairs) : () => complex(1);
  if (measure?.kind === 'amplitude') return (_, s) => decibels(wave(s)) - decibels(over(s));
  if (measure?.kind === 'phase') return (_, s) => wrapDeg(leadDeg(wave(s), over(s)) - measure.aimDeg);
  if (isDelay(goal)) return (hz, s, stepped) => leadDeg(wave(s), wave(stepped)) / (360 * (delayStepHz(hz) - hz));
  return (_, s) => decibels(wave(s));
}

/** What the limit applies to, at each of the frequencies that the readings come from. */
export function limitedValues(goal: Goal, readings: number[]): number[] {
  if (hasSignedReading(goal)) return readings.map(Math.abs);
  if (!isRipple(goal)) return readings;
  const least = readings.reduce((a, b) => Math.min(a, b));
  return readings.map((reading) => reading - least);
}

/** Whether the limit is on the size of an error of either sign. */
export function hasSignedReading({ measure }: Pick<Goal, 'measure'>): boolean {
  return measure?.kind === 'amplitude' || measure?.kind === 'phase';
}

function leadDeg(first: Complex, second: Complex): number {
  return phaseDeg(multiply(first, complex(second.re, -second.im)));
}

export function wrapDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.round(angleDeg / 360);
}

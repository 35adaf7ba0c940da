import { divisorOf, type Goal, holdsAt, type Measure, type Specification } from '../design/specification.js';
import { complex } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import type { PortPair } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, sameFrequency } from '../rf/parameters.js';
import { embeddingAt } from './embedding.js';
import { delayStepHz, type GoalUnit, isDelay, isRipple, limitedValues, limitOf, readingOf } from './measures.js';

/**
 * One goal at one of its frequencies, or at the worst point of its band. For an angle or a time, the fields in dB hold
 * 20 log₁₀ of the figure over its limit, and `measure` holds the figures themselves.
 */
export interface GoalResult {
  /** Such as `S21`, `Sds21`, or `S21/S31` for an imbalance. */
  parameter: string;
  sense: Goal['sense'];
  limitDb: number;
  frequencyHz: number;
  valueDb: number;
  /** Negative when the goal is missed. */
  marginDb: number;
  met: boolean;
  bandHz?: [number, number];
  /** Absent for a limit on the parameter's level. */
  measure?: {
    kind: Measure['kind'];
    unit: GoalUnit;
    limit: number;
    value: number;
    /** For a phase, whose value is its distance from this. */
    aimDeg?: number;
    /** For ripple, which runs from the least value here to the greatest at `frequencyHz`. */
    leastAtHz?: number;
  };
}

/** A row of the report, and the points of a list of frequencies that it is judged at. */
export interface SampledGoal {
  goal: Goal;
  indices: number[];
  /** At each of `indices`, from the judged matrices of the whole list. */
  readings(s: ComplexMatrix[]): number[];
}

/** In the order of the report's rows: a goal for each band, and one for each single frequency. */
export function goalRows(goals: Goal[]): Goal[] {
  return goals.flatMap((goal) =>
    goal.band ? goal : goal.frequenciesHz.map((hz) => ({ ...goal, frequenciesHz: [hz] })),
  );
}

/** The verdicts on a bare die, with its package and terminations. A band is judged at the network's points in it. */
export function goalReports(design: Specification, bare: Network): GoalResult[] {
  return goalJudge(design, bare.frequenciesHz)(bare.s);
}

/** `goalReports` for many dies at the same frequencies. */
export function goalJudge(design: Specification, frequenciesHz: number[]): (bare: ComplexMatrix[]) => GoalResult[] {
  const rows = goalRows(design.goals).map((goal) => sampleGoal(goal, frequenciesHz, design.differential));
  const embed = embedding(design, frequenciesHz);
  return (bare) => {
    const s = embed(bare);
    return rows.map(({ goal, indices, readings }) => {
      const values = limitedValues(goal, readings(s));
      const sign = goal.sense === 'below' ? 1 : -1;
      const worst = values.reduce((kept, value, at) => (sign * value <= sign * values[kept] ? kept : at), 0);
      const result = resultOf(goal, frequenciesHz[indices[worst]], values[worst]);
      if (result.measure && isRipple(goal)) result.measure.leastAtHz = frequenciesHz[indices[values.indexOf(0)]];
      return result;
    });
  };
}

/** From bare matrices to judged ones, at the frequencies that goals read. The others are left as they are. */
export function embedding(design: Specification, frequenciesHz: number[]): (bare: ComplexMatrix[]) => ComplexMatrix[] {
  const isRead = (hz: number): boolean =>
    design.goals.some((goal) => holdsAt(goal, hz) || (isDelay(goal) && holdsAt(goal, (hz * hz) / delayStepHz(hz))));
  const steps = frequenciesHz.map((hz) => (isRead(hz) ? embeddingAt(design, hz) : undefined));
  return (bare) => bare.map((s, index) => steps[index]?.(s) ?? s);
}

/** `frequenciesHz` ascend. Group delay is read only at those that have their `delayStepHz` among them. */
export function sampleGoal(goal: Goal, frequenciesHz: number[], pairs?: readonly PortPair[]): SampledGoal {
  const stepOf = (index: number): number => {
    if (!isDelay(goal)) return index;
    const steppedHz = delayStepHz(frequenciesHz[index]);
    let next = index;
    while (frequenciesHz[next] < steppedHz && !sameFrequency(frequenciesHz[next], steppedHz)) next++;
    return sameFrequency(frequenciesHz[next], steppedHz) ? next : -1;
  };
  const indices = [...frequenciesHz.keys()].filter(
    (index) => holdsAt(goal, frequenciesHz[index]) && stepOf(index) >= 0,
  );
  if (indices.length === 0) throw new Error(`The network has no point for the goal on ${goal.parameter}`);
  const steps = indices.map(stepOf);
  const read = readingOf(goal, pairs);
  return {
    goal,
    indices,
    readings: (s) => indices.map((index, at) => read(frequenciesHz[index], s[index], s[steps[at]])),
  };
}

export function nameOfGoal(goal: Goal): string {
  const over = divisorOf(goal);
  return over ? `${goal.parameter}/${over.parameter}` : goal.parameter;
}

function resultOf(goal: Goal, frequencyHz: number, value: number): GoalResult {
  const { sense, measure, band, frequenciesHz } = goal;
  const { limit, unit } = limitOf(goal);
  const limitDb = unit === 'dB' ? limit : 0;
  const valueDb = unit === 'dB' ? value : decibels(complex(Math.max(value / limit, 0)));
  const marginDb = sense === 'below' ? limitDb - valueDb : valueDb - limitDb;
  const parameter = nameOfGoal(goal);
  const result: GoalResult = { parameter, sense, limitDb, frequencyHz, valueDb, marginDb, met: marginDb >= 0 };
  if (band) result.bandHz = [frequenciesHz[0], frequenciesHz[1]];
  if (measure) result.measure = { kind: measure.kind, unit, limit, value };
  if (result.measure && measure?.kind === 'phase') result.measure.aimDeg = measure.aimDeg;
  return result;
}

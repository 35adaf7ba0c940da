import * as portable from '../base/portable-math.js';
import type { Design, Goal } from '../design/design.js';
import { divide, magnitude, phaseDeg } from '../numeric/complex.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt, sameFrequency } from '../rf/parameters.js';

/** One goal at one frequency. */
export interface GoalPoint extends Omit<Goal, 'frequenciesHz' | 'source'> {
  frequencyHz: number;
}

export interface GoalResult extends Omit<GoalPoint, 'to' | 'from'> {
  valueDb: number;
  /** Negative when the goal is missed. */
  marginDb: number;
  met: boolean;
}

/** The paths from a port on the axis of symmetry to two ports that mirror each other. Ports count from 0. */
export interface BalancePoint {
  from: number;
  to: [number, number];
  frequencyHz: number;
}

/** The first path's level and phase less the second's. */
export interface Imbalance {
  amplitudeDb: number;
  phaseDeg: number;
}

export interface BalanceResult extends Imbalance {
  from: string;
  to: [string, string];
  frequencyHz: number;
}

const SWEEP_STEPS = 100;

/** In the order of the report's rows. */
export function goalPoints({ goals }: Pick<Design, 'goals'>): GoalPoint[] {
  return goals.flatMap(({ parameter, to, from, sense, limitDb, frequenciesHz }) =>
    frequenciesHz.map((frequencyHz) => ({ parameter, to, from, sense, limitDb, frequencyHz })),
  );
}

/** `network` must have a point at each of `goalFrequencies`. */
export function goalReports(design: Pick<Design, 'goals'>, network: Network): GoalResult[] {
  return goalPoints(design).map(({ parameter, to, from, sense, limitDb, frequencyHz }) => {
    const valueDb = decibels(parameterAt(network, to, from, frequencyHz));
    const marginDb = sense === 'below' ? limitDb - valueDb : valueDb - limitDb;
    return { parameter, sense, limitDb, frequencyHz, valueDb, marginDb, met: marginDb >= 0 };
  });
}

export function balancePoints({ ports, symmetry, frequenciesHz }: Design): BalancePoint[] {
  const indexOf = (name: string): number => ports.findIndex((port) => port.name === name);
  const pairs = symmetry
    .map(([first, second]): [number, number] => [indexOf(first), indexOf(second)])
    .filter((pair) => !pair.includes(-1));
  const onAxis = [...ports.keys()].filter((port) => !pairs.flat().includes(port));
  return pairs.flatMap((to) =>
    onAxis.flatMap((from) => frequenciesHz.map((frequencyHz) => ({ from, to, frequencyHz }))),
  );
}

export function imbalanceAt(network: Network, { from, to, frequencyHz }: BalancePoint): Imbalance {
  const [first, second] = to.map((port) => parameterAt(network, port, from, frequencyHz));
  return {
    amplitudeDb: decibels(first) - decibels(second),
    phaseDeg: magnitude(second) === 0 ? 0 : phaseDeg(divide(first, second)),
  };
}

export function balanceReports(design: Design, network: Network): BalanceResult[] {
  return balancePoints(design).map((point) => ({
    from: design.ports[point.from].name,
    to: [design.ports[point.to[0]].name, design.ports[point.to[1]].name],
    frequencyHz: point.frequencyHz,
    ...imbalanceAt(network, point),
  }));
}

/** The working frequencies and those of the goals, ascending. */
export function goalFrequencies({ frequenciesHz, goals }: Pick<Design, 'frequenciesHz' | 'goals'>): number[] {
  return mergeFrequencies([], [...frequenciesHz, ...goals.flatMap((goal) => goal.frequenciesHz)]);
}

/** The design's sweep, or about 101 round frequencies around its bands, and every one of `goalFrequencies`. */
export function sweepFrequencies(design: Pick<Design, 'frequenciesHz' | 'goals' | 'sweep'>): number[] {
  const neededHz = goalFrequencies(design);
  const { fromHz, toHz, points } = design.sweep ?? defaultSweep(neededHz[0], neededHz[neededHz.length - 1]);
  const stepHz = points > 1 ? (toHz - fromHz) / (points - 1) : 0;
  const evenHz = Array.from({ length: points }, (_, index) => Number((fromHz + index * stepHz).toPrecision(12)));
  return mergeFrequencies(evenHz, neededHz);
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
function mergeFrequencies(othersHz: number[], exactHz: number[]): number[] {
  const apartHz = othersHz.filter((otherHz) => !exactHz.some((keptHz) => sameFrequency(keptHz, otherHz)));
  const sortedHz = [...apartHz, ...exactHz].sort((a, b) => a - b);
  return sortedHz.filter((frequencyHz, index) => index === 0 || !sameFrequency(frequencyHz, sortedHz[index - 1]));
}

import type { PlacedPart } from '../layout/layout.js';
import { leastSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import { type Judge, meritOfStanding } from './merit.js';
import type { PartChanges, Surrogate } from './surrogate.js';
import type { Variables } from './variables.js';

export interface Search {
  surrogate: Surrogate;
  variables: Variables;
  judge: Judge;
  /** The cost of the parts' drawn area; 0 when smaller parts make no smaller die. */
  areaPrice: number;
}

export interface Candidate {
  x: number[];
  merit: number;
}

/** What one descent minimises. */
export interface Aim {
  residuals(network: Network): number[];
  /** The weight of the moves away from the drawn values. */
  pull: number;
  /** The cost of the parts' drawn area. */
  areaPrice?: number;
  /** Stop when a step gains less than this fraction. */
  tolerance: number;
}

const RATIO_STIFFNESS = 30;
/** Round after round, small gains would otherwise turn the circuit into another one. */
const DRIFT_STIFFNESS = 0.8;
const MOST_STEPS = 50;

/** Least squares from `start` to the nearest minimum, whose value is `cost`. */
export function descend(search: Search, start: number[], aim: Aim): Candidate & { cost: number } {
  const { surrogate, variables } = search;
  const residualsFor = (x: number[], network: Network): number[] => [
    ...aim.residuals(network),
    ...variables.ratioExcess(x).map((excess) => RATIO_STIFFNESS * excess),
    ...variables.upheaval(x).map((move) => aim.pull * move),
    ...variables.drift(x).map((drift) => Math.min(aim.pull, 1) * DRIFT_STIFFNESS * drift),
    aim.areaPrice ? Math.sqrt(aim.areaPrice * variables.areaRatio(x)) : 0,
  ];
  const residuals = (x: number[]): number[] => residualsFor(x, predictAt(search, x));
  const nearby = (x: number[]): ((near: number[]) => number[]) => {
    const predictNear = surrogate.linearise(changesAt(variables, x));
    return (near) => {
      const moved = variables.partsOf.filter((_, index) => near[index] !== x[index]).flat();
      return residualsFor(near, predictNear(changesAt(variables, near, moved)));
    };
  };
  const { lower, upper } = variables;
  const { x, cost } = leastSquares({ residuals, nearby, lower, upper }, start, {
    iterations: MOST_STEPS,
    tolerance: aim.tolerance,
  });
  return { ...candidateNear(search, x), cost };
}

/** The nearest values to `x` that are allowed, and their merit. */
export function candidateNear(search: Search, x: number[]): Candidate {
  const { lower, upper, withinRatios } = search.variables;
  const allowed = withinRatios(x.map((value, index) => Math.min(Math.max(value, lower[index]), upper[index])));
  return { x: allowed, merit: meritOfStanding(search.judge.standing(predictAt(search, allowed))) };
}

export function predictAt({ surrogate, variables }: Search, x: number[]): Network {
  return surrogate.predict(changesAt(variables, x));
}

function changesAt(variables: Variables, x: number[], parts: PlacedPart[] = variables.parts): PartChanges {
  return new Map(parts.map((part) => [part.name, variables.modelAt(x, part)]));
}

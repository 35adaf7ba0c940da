import * as portable from '../base/portable-math.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import type { PlacedPart } from '../layout/layout.js';
import { leastSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import type { Objective } from './objective.js';
import type { Score } from './score.js';
import type { PartChanges, Surrogate } from './surrogate.js';
import type { Variables } from './variables.js';

/** The values to choose, and the model and objective to choose them by. */
export interface ValueProblem {
  surrogate: Surrogate;
  variables: Variables;
  objective: Objective;
  config: SearchConfig['descent'];
  /** The cost of the parts' drawn area; 0 when smaller parts make no smaller die. */
  areaPrice: number;
  driftStiffness: number;
  /** The residual for a goal on loss that has less margin than the coils are shaped for. */
  thinMarginOf(marginDb: number): number;
}

export interface Candidate {
  x: number[];
  score: Score;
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
const MOST_STEPS = 50;

/** Least squares from `start` to the nearest minimum, whose value is `cost`. */
export function descend(problem: ValueProblem, start: number[], aim: Aim): Candidate & { cost: number } {
  const { surrogate, variables } = problem;
  const residualsFor = (x: number[], network: Network): number[] => [
    ...aim.residuals(network),
    ...variables.ratioExcess(x).map((excess) => RATIO_STIFFNESS * excess),
    ...variables.disturbance(x).map((move) => aim.pull * move),
    ...variables.drift(x).map((drift) => Math.min(aim.pull, 1) * driftResidual(problem, drift)),
    aim.areaPrice ? Math.sqrt(aim.areaPrice * variables.areaRatio(x)) : 0,
  ];
  const residuals = (x: number[]): number[] => residualsFor(x, predictAt(problem, x));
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
  return { ...candidateNear(problem, x), cost };
}

/**
 * Its square grows linearly past the knee, so tuning moves the few values that matter and leaves the rest. A part
 * that outgrows its job in the schematic pays steeply, so only a missed goal takes it there.
 */
function driftResidual(
  {
    driftStiffness: stiffness,
    config: {
      drift: { knee, mostGrowth, excessStiffness },
    },
  }: ValueProblem,
  drift: number,
): number {
  const excess = Math.max(drift - portable.log(mostGrowth), 0);
  return (stiffness * drift) / Math.sqrt(Math.sqrt(1 + (drift / knee) ** 2)) + excessStiffness * excess;
}

/** The nearest values to `x` that are allowed, and their score. */
export function candidateNear(problem: ValueProblem, x: number[]): Candidate {
  const { lower, upper, withinRatios } = problem.variables;
  const allowed = withinRatios(x.map((value, index) => Math.min(Math.max(value, lower[index]), upper[index])));
  return { x: allowed, score: problem.objective.score(predictAt(problem, allowed)) };
}

export function predictAt({ surrogate, variables }: ValueProblem, x: number[]): Network {
  return surrogate.predict(changesAt(variables, x));
}

function changesAt(variables: Variables, x: number[], parts: PlacedPart[] = variables.parts): PartChanges {
  return new Map(parts.map((part) => [part.name, variables.modelAt(x, part)]));
}

import { seededRandom } from '../base/random.js';
import type { Network } from '../circuit/network.js';
import type { Design } from '../design/design.js';
import type { PartValue, PlacedPart } from '../layout/layout.js';
import { leastSquares } from '../numeric/least-squares.js';
import {
  comfortResiduals,
  type Judge,
  MISSED,
  makeJudge,
  meritOfStanding,
  type Standing,
  UNBALANCED,
} from './merit.js';
import type { PartChanges, Surrogate } from './surrogate.js';
import { tuningVariables, type VariableOptions, type Variables } from './variables.js';

export { meritOf } from './merit.js';

export type ProposeOptions = VariableOptions;

export interface Proposal {
  /** What to size each part for. Every part is here; one that may not move has the target that it had. */
  values: Map<string, PartValue>;
  /** For each common inductor, the wanted change of L11 − L22 from the drawn cell, in H. */
  skews: Map<string, number>;
  predicted: Network;
  /** Of the predicted network, as `meritOf` gives it. */
  merit: number;
}

/** The pull toward the drawn values: moving one by 10 % costs as much as about 0.002 dB of loss. */
const PULL = 1;
const RATIO_STIFFNESS = 30;
const RESTARTS = 8;
/** Least-pth approximation: as the power grows, least squares on the strains becomes minimax. */
const POWERS = [2, 4, 12];

interface Search {
  surrogate: Surrogate;
  variables: Variables;
  judge: Judge;
}

interface Candidate {
  x: number[];
  merit: number;
}

/** The part values that the surrogate expects to serve the design's goals best. The same input gives the same values. */
export function proposeValues(design: Design, surrogate: Surrogate, options: ProposeOptions): Proposal {
  const judge = makeJudge(design);
  const variables = tuningVariables(design, surrogate.parts, options, judge.wantsBalance);
  const wide = tuningVariables(
    design,
    surrogate.parts,
    { ...options, trustRatio: options.trustRatio ** 2 },
    judge.wantsBalance,
  );
  const { x, merit } = bestCandidate({ surrogate, variables, judge }, { surrogate, variables: wide, judge });
  const commons = surrogate.parts.filter((part) => part.cell.type === 'common-inductor');
  return {
    values: new Map(surrogate.parts.map((part) => [part.name, variables.targetAt(x, part)])),
    skews: new Map(commons.map((part) => [part.name, variables.modelAt(x, part).skewH ?? 0])),
    predicted: surrogate.predict(changesAt(variables, x)),
    merit,
  };
}

/**
 * Descends from the drawn values. If that misses a goal, it tries seeded starts in `wide`, a larger region. The best
 * values within reach can lie in a dead end, so a step toward a solution out there is taken even if it looks worse.
 */
function bestCandidate(search: Search, wide: Search): Candidate {
  const drawn = withinBounds(
    search,
    search.variables.lower.map(() => 0),
  );
  if (drawn.length === 0) return candidateAt(search, drawn);
  const local = better(candidateAt(search, drawn), withinLimits(search, comfortable(search, drawn)));
  if (local.merit < MISSED) return local;
  const random = seededRandom(1);
  const { lower, upper } = wide.variables;
  let far = comfortable(wide, drawn);
  for (let attempt = 0; attempt < RESTARTS && far.merit >= MISSED; attempt++) {
    far = better(
      far,
      comfortable(
        wide,
        lower.map((low, index) => low + random() * (upper[index] - low)),
      ),
    );
  }
  far = withinLimits(wide, far);
  const step = candidateAt(search, search.variables.withinRatios(withinBounds(search, far.x)));
  return far.merit < MISSED ? step : better(local, step);
}

function withinBounds({ variables: { lower, upper } }: Search, x: number[]): number[] {
  return x.map((value, index) => Math.min(Math.max(value, lower[index]), upper[index]));
}

function comfortable(search: Search, start: number[]): Candidate {
  return descend(search, start, comfortResiduals, PULL);
}

/** While a limit is broken, gives up comfort for the sake of the worst strain, step by step. */
function withinLimits(search: Search, start: Candidate): Candidate {
  let latest = start;
  let best = start;
  for (const withBalance of search.judge.wantsBalance ? [true, false] : [false]) {
    const strainsOf = ({ goalStrains, balanceStrains }: Standing): number[] =>
      withBalance ? [...goalStrains, ...balanceStrains.map(Math.abs)] : goalStrains;
    for (const power of POWERS) {
      if (best.merit < (withBalance ? UNBALANCED : MISSED)) return best;
      const worst = Math.max(...strainsOf(standingAt(search, latest.x)));
      const residuals = (standing: Standing): number[] =>
        strainsOf(standing).map((strain) => (strain / worst) ** power);
      latest = descend(search, latest.x, residuals, PULL / (2 * power));
      best = better(best, latest);
    }
    latest = best;
  }
  return best;
}

function descend(
  search: Search,
  start: number[],
  residualsOf: (standing: Standing) => number[],
  pull: number,
): Candidate {
  const { surrogate, variables, judge } = search;
  const residualsFor = (x: number[], network: Network): number[] => [
    ...residualsOf(judge.standing(network)),
    ...variables.ratioExcess(x).map((excess) => RATIO_STIFFNESS * excess),
    ...x.map((move) => pull * move),
  ];
  const residuals = (x: number[]): number[] => residualsFor(x, surrogate.predict(changesAt(variables, x)));
  const nearby = (x: number[]): ((near: number[]) => number[]) => {
    const predictNear = surrogate.linearise(changesAt(variables, x));
    return (near) => {
      const moved = variables.partsOf.filter((_, index) => near[index] !== x[index]).flat();
      return residualsFor(near, predictNear(changesAt(variables, near, moved)));
    };
  };
  const { lower, upper } = variables;
  const fit = leastSquares({ residuals, nearby, lower, upper }, start, { iterations: 60, tolerance: 1e-6 });
  return candidateAt(search, variables.withinRatios(fit.x));
}

function changesAt(variables: Variables, x: number[], parts: PlacedPart[] = variables.parts): PartChanges {
  return new Map(parts.map((part) => [part.name, variables.modelAt(x, part)]));
}

function standingAt({ surrogate, variables, judge }: Search, x: number[]): Standing {
  return judge.standing(surrogate.predict(changesAt(variables, x)));
}

function candidateAt(search: Search, x: number[]): Candidate {
  return { x, merit: meritOfStanding(standingAt(search, x)) };
}

function better(kept: Candidate, other: Candidate): Candidate {
  return other.merit < kept.merit ? other : kept;
}

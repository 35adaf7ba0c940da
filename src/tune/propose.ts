import { seededRandom } from '../base/random.js';
import type { Network } from '../circuit/network.js';
import type { Design } from '../design/design.js';
import type { PartValue, PlacedPart } from '../layout/layout.js';
import { leastSquares } from '../numeric/least-squares.js';
import { comfortResiduals, type Judge, makeJudge, meritOfStanding, type Standing } from './merit.js';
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
  const { x, merit } = bestCandidate({ surrogate, variables, judge });
  const commons = surrogate.parts.filter((part) => part.cell.type === 'common-inductor');
  return {
    values: new Map(surrogate.parts.map((part) => [part.name, variables.targetAt(x, part)])),
    skews: new Map(commons.map((part) => [part.name, variables.modelAt(x, part).skewH ?? 0])),
    predicted: surrogate.predict(changesAt(variables, x)),
    merit,
  };
}

/** Descends from the drawn values and then, if a goal is still missed, from the most promising of some seeded others. */
function bestCandidate(search: Search): Candidate {
  const { lower, upper } = search.variables;
  const drawn = lower.map((low, index) => Math.min(Math.max(0, low), upper[index]));
  if (drawn.length === 0) return candidateAt(search, drawn);
  const comfortable = (start: number[]): Candidate => descend(search, start, comfortResiduals, PULL);
  const local = better(candidateAt(search, drawn), withinLimits(search, comfortable(drawn)));
  if (local.merit < 2) return local;
  const random = seededRandom(1);
  const starts = Array.from({ length: RESTARTS }, () => lower.map((low, i) => low + random() * (upper[i] - low)));
  return better(local, withinLimits(search, starts.map(comfortable).reduce(better)));
}

/** While a limit is broken, gives up comfort for the sake of the worst strain, step by step. */
function withinLimits(search: Search, start: Candidate): Candidate {
  let latest = start;
  let best = start;
  for (const withBalance of search.judge.wantsBalance ? [true, false] : [false]) {
    const strainsOf = ({ goalStrains, balanceStrains }: Standing): number[] =>
      withBalance ? [...goalStrains, ...balanceStrains.map(Math.abs)] : goalStrains;
    for (const power of POWERS) {
      if (best.merit < (withBalance ? 1 : 2)) return best;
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

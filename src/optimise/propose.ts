import * as portable from '../base/portable-math.js';
import { seededRandom } from '../base/random.js';
import type { Design } from '../design/design.js';
import type { PartType, PartValue } from '../layout/layout.js';
import { sumOfSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import { type Candidate, candidateNear, descend, predictAt, type Search } from './descend.js';
import { comfortResiduals, MISSED, makeJudge, UNBALANCED } from './merit.js';
import type { Surrogate } from './surrogate.js';
import { tuningVariables, type VariableOptions } from './variables.js';

export interface ProposeOptions extends VariableOptions {
  /** Multiplies the price of area, in a die whose size is free. */
  thrift?: number;
}

export interface Proposal {
  /** What to size each part for. Every part is here; one that may not move has the target that it had. */
  values: Map<string, PartValue>;
  /** For each common inductor, the wanted change of L11 − L22 from the drawn cell, in H. */
  skews: Map<string, number>;
  predicted: Network;
  /** Of the predicted network, as `meritOf` gives it. */
  merit: number;
}

const SHRINKINGS: Partial<Record<PartType, number>>[] = [1, 0.7, 0.45, 0.3].flatMap((inductor) =>
  [1, 0.75].map((capacitor) => ({ inductor, capacitor })),
);
/** Where the die's size is free, a tenth of the parts' area is worth 0.025 dB of loss. */
const AREA_PRICE = 1.5;
const RANDOM_STARTS = 8;
/** Of those starts, how many that end in different places are taken further. */
const FINALISTS = 2;
/** Least-pth approximation: as the power grows, least squares on the strains becomes minimax. */
const STAGES = [
  { power: 2, pull: 0.6 },
  { power: 4, pull: 0.8 },
  { power: 12, pull: 1.4 },
  // Lest the pull itself be all that keeps a goal from being met.
  { power: 24, pull: 0.2 },
];
/** While a goal is missed either way, what the squared upheaval counts against the merit. */
const PRICE_OF_UPHEAVAL = 0.25;

/** The part values that the surrogate expects to serve the design's goals best. The same input gives the same values. */
export function proposeValues(design: Design, surrogate: Surrogate, options: ProposeOptions): Proposal {
  const judge = makeJudge(design);
  const [near, wide] = [options.trustRatio, options.trustRatio ** 2].map((trustRatio) => ({
    surrogate,
    judge,
    areaPrice:
      design.die.widthNm === undefined || design.die.heightNm === undefined ? AREA_PRICE * (options.thrift ?? 1) : 0,
    variables: tuningVariables(design, surrogate.parts, { ...options, trustRatio }, judge.wantsBalance),
  }));
  const { x, merit } = bestCandidate(near, wide);
  const commons = surrogate.parts.filter((part) => part.cell.type === 'common-inductor');
  return {
    values: new Map(surrogate.parts.map((part) => [part.name, near.variables.targetAt(x, part)])),
    skews: new Map(commons.map((part) => [part.name, near.variables.modelAt(x, part).skewH ?? 0])),
    predicted: predictAt(near, x),
    merit,
  };
}

/**
 * Descends from the drawn values and, if that misses a goal, from seeded starts in a wider region. The best values
 * within reach can lie in a dead end, so a step toward a solution out there is taken even if it looks worse.
 */
function bestCandidate(near: Search, wide: Search): Candidate {
  const drawn = candidateNear(
    near,
    near.variables.lower.map(() => 0),
  );
  if (drawn.x.length === 0) return drawn;
  const refined = refine(near, drawn.merit < MISSED ? drawn : roughly(near, drawn.x));
  // Thrift spends margin, so its result is meant to have less merit.
  const local = near.areaPrice > AREA_PRICE && refined.merit < MISSED ? refined : better(near, drawn, refined);
  if (local.merit < MISSED) return local;
  const far = finalists(wide)
    .map((start) => refine(wide, start))
    .reduce((kept, next) => better(wide, kept, next));
  const step = candidateNear(near, far.x);
  if (far.merit >= MISSED) return better(near, local, step);
  const settled = refine(near, step);
  return settled.merit < MISSED ? settled : step;
}

/** Wiring only ever adds to a part, so the starts lean toward smaller values. */
function finalists(search: Search): Candidate[] {
  const random = seededRandom(1);
  const { lower, upper, partsOf } = search.variables;
  const shrunk = SHRINKINGS.map((factors) => partsOf.map(([{ cell }]) => portable.log(factors[cell.type] ?? 1)));
  const scattered = Array.from({ length: RANDOM_STARTS }, () =>
    lower.map((low, index) => Math.max(low, -1.5) * random() + Math.min(upper[index], 0.7) * random()),
  );
  const ends = [...shrunk, ...scattered].map((start) => roughly(search, start)).sort((a, b) => a.cost - b.cost);
  return ends.filter(({ cost }, rank) => rank === 0 || cost > 1.05 * ends[rank - 1].cost).slice(0, FINALISTS);
}

function roughly(search: Search, start: number[]): Candidate & { cost: number } {
  return descend(search, start, { residuals: search.judge.waveErrors, pull: 0.4, tolerance: 1e-3 });
}

/** Seeks comfort all round. Then, while a limit is broken, gives up comfort for the sake of the worst strain. */
function refine(search: Search, start: Candidate): Candidate {
  const { standing } = search.judge;
  const comfortable = descend(search, start.x, {
    residuals: (network) => comfortResiduals(standing(network)),
    pull: 1,
    areaPrice: search.areaPrice,
    tolerance: 1e-5,
  });
  if (comfortable.merit >= MISSED) return minimax(search, comfortable, false);
  // Margins are spent on balance only if that brings it within its limits, and an auto die has none to spare.
  if (search.areaPrice > 0) return comfortable;
  const balanced = minimax(search, comfortable, true);
  return balanced.merit < UNBALANCED ? balanced : comfortable;
}

function minimax(search: Search, start: Candidate, withBalance: boolean): Candidate {
  const strainsOf = (network: Network): number[] => {
    const { goalStrains, balanceStrains } = search.judge.standing(network);
    return withBalance ? [...goalStrains, ...balanceStrains.map(Math.abs)] : goalStrains;
  };
  let [latest, best] = [start, start];
  for (const { power, pull } of STAGES) {
    if (best.merit < (withBalance ? UNBALANCED : MISSED)) break;
    const worst = Math.max(...strainsOf(predictAt(search, latest.x)));
    const residuals = (network: Network): number[] =>
      strainsOf(network).map((strain) => portable.pow(strain / worst, power));
    latest = descend(search, latest.x, { residuals, pull, tolerance: 1e-3 });
    best = better(search, best, latest);
  }
  return best;
}

/** Far-flung values that still miss a goal are not worth a small gain. */
function better({ variables }: Search, kept: Candidate, other: Candidate): Candidate {
  const price = Math.min(kept.merit, other.merit) < MISSED ? 0 : PRICE_OF_UPHEAVAL;
  const score = ({ x, merit }: Candidate): number => merit + price * sumOfSquares(variables.upheaval(x));
  return score(other) < score(kept) ? other : kept;
}

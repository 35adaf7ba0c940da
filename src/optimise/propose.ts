import * as portable from '../base/portable-math.js';
import { seededRandom } from '../base/random.js';
import { hasFixedDie } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { PartValue } from '../layout/layout.js';
import type { Network } from '../rf/network.js';
import { type Candidate, candidateNear, descend, predictAt, type ValueProblem } from './descend.js';
import { marginResiduals, type Strains } from './objective.js';
import { bestOf, passes, type Score } from './score.js';
import type { Surrogate } from './surrogate.js';
import type { Task } from './trial.js';
import { tuningVariables, type VariableOptions } from './variables.js';

export interface Proposal {
  /** What to size each part for. Every part is here; one that may not move has the target that it had. */
  values: Map<string, PartValue>;
  /** For each part that has a skew, the wanted change of L11 − L22 from the drawn cell, in H. */
  skews: Map<string, number>;
  predicted: Network;
  /** Of the predicted network alone. */
  score: Score;
}

/** The part values that the surrogate expects to serve the objective best. With `staysNear`, the nearest minimum is taken even if it misses. */
export function proposeValues(
  { design, objective, config }: Pick<Task, 'design' | 'objective' | 'config'>,
  surrogate: Surrogate,
  options: VariableOptions & { staysNear?: boolean },
): Proposal {
  const within = (trustRatio: number): ValueProblem => ({
    surrogate,
    objective,
    config: config.descent,
    areaPrice: hasFixedDie(design) ? 0 : config.descent.areaPrice,
    driftStiffness: config.descent.drift.stiffness,
    thinMarginOf: (marginDb) =>
      hasFixedDie(design) ? 0 : config.descent.thinMarginStiffness * Math.max(config.reshape.marginDb - marginDb, 0),
    variables: tuningVariables(design, surrogate.parts, { ...options, trustRatio }, objective.wantsBalance),
  });
  const near = within(options.trustRatio);
  const local = nearestMinimum(near);
  const isFinal = local.score.goalMiss === 0 || local.x.length === 0 || options.staysNear;
  const { x, score } = isFinal ? local : towardFarMinimum(near, within(options.trustRatio ** 2), local);
  const skewed = surrogate.parts.filter(({ cell }) => deviceOf(design, cell).tuning.skewRangeH);
  return {
    values: new Map(surrogate.parts.map((part) => [part.name, near.variables.targetAt(x, part)])),
    skews: new Map(skewed.map((part) => [part.name, near.variables.modelAt(x, part).skewH ?? 0])),
    predicted: predictAt(near, x),
    score,
  };
}

function nearestMinimum(problem: ValueProblem): Candidate {
  const drawn = candidateNear(
    problem,
    problem.variables.lower.map(() => 0),
  );
  if (drawn.x.length === 0) return drawn;
  return bestOf([drawn, refine(problem, passes(drawn.score) ? drawn : roughly(problem, drawn.x))]);
}

/**
 * The best values within reach can lie in a dead end, so seeded starts are tried in a wider region, and a step toward
 * a solution out there is taken even if it looks worse. Wiring only adds to a part, so the starts lean toward less.
 */
function towardFarMinimum(near: ValueProblem, wide: ValueProblem, local: Candidate): Candidate {
  const { farStarts, farFinalists } = wide.config;
  const random = seededRandom(1);
  const { lower, upper } = wide.variables;
  const start = (): number[] =>
    lower.map((low, index) => Math.max(low, -1.5) * random() + Math.min(upper[index], 0.7) * random());
  const ends = Array.from({ length: farStarts }, () => roughly(wide, start())).sort((a, b) => a.cost - b.cost);
  const far = ends
    .filter(({ cost }, rank) => rank === 0 || cost > 1.05 * ends[rank - 1].cost)
    .slice(0, farFinalists)
    .map((end) => refine(wide, end))
    .reduce((kept, next) => bestOf([kept, next]));
  const step = candidateNear(near, far.x);
  if (far.score.goalMiss > 0) return bestOf([local, step]);
  const settled = refine(near, step);
  return settled.score.goalMiss === 0 ? settled : step;
}

function roughly(problem: ValueProblem, start: number[]): Candidate & { cost: number } {
  return descend(problem, start, { residuals: problem.objective.waveErrors, pull: 0.4, tolerance: 1e-3 });
}

/** Seeks margin all round. While a limit is broken it then gives margin up for the worst strain, and at last the guards. */
function refine(problem: ValueProblem, start: Candidate): Candidate {
  const { strains, guards, guardsBalance } = problem.objective;
  const easy = descend(problem, start.x, {
    residuals(network) {
      const all = strains(network);
      // Values that spent the margin on loss would have the coils grow for it again in every round.
      return [...marginResiduals(all), problem.thinMarginOf(all.lossMarginDb)];
    },
    pull: 1,
    areaPrice: problem.areaPrice,
    tolerance: 1e-4,
  });
  const holdsBalance = guardsBalance && easy.score.goalMiss === 0;
  const everyLimit = (all: Strains): number[] => [
    ...all.goals,
    ...all.guards,
    ...(holdsBalance ? all.balance.map(Math.abs) : []),
  ];
  const guarded = minimax(problem, easy, everyLimit, passes);
  return guards.length === 0
    ? guarded
    : minimax(
        problem,
        guarded,
        (all) => all.goals,
        (score) => score.goalMiss === 0,
      );
}

function minimax(
  problem: ValueProblem,
  start: Candidate,
  strainsOf: (all: Strains) => number[],
  isDone: (score: Score) => boolean,
): Candidate {
  const { strains } = problem.objective;
  let [latest, best] = [start, start];
  for (const { power, pull } of problem.config.minimax) {
    if (isDone(best.score)) break;
    const worst = Math.max(...strainsOf(strains(predictAt(problem, latest.x))));
    const residuals = (network: Network): number[] =>
      strainsOf(strains(network)).map((strain) => portable.pow(strain / worst, power));
    latest = descend(problem, latest.x, { residuals, pull, tolerance: 1e-3 });
    best = bestOf([best, latest]);
  }
  return best;
}

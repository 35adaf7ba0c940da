// Design centring by worst-case distances: how many σ of the process lie between each goal and its limit.
import * as portable from '../base/portable-math.js';
import { hasFixedDie } from '../design/design.js';
import { NO_SHIFT } from '../devices/process-shift.js';
import { type ComplexMatrix, zeroMatrix } from '../numeric/complex-matrix.js';
import type { Network } from '../rf/network.js';
import type { Objective, Strains } from './objective.js';
import type { Score } from './score.js';
import { shiftedParts, variedFigures } from './shifted-parts.js';
import { scoreOfDie, type Task, type Trial } from './trial.js';
import { type Reporter, tune } from './tune.js';

/** A direction in which the process may be off, and what a fixed number of σ that way adds to the die's S. */
interface Corner {
  direction: number[];
  change: ComplexMatrix[];
}

/** The logistic function with this slope follows the normal distribution's tail near 2σ. */
const TAIL_SLOPE = 1.9;

/**
 * Tunes a die that meets its goals once more, at its present size, with the share of dies that would miss them as a cost.
 * `yieldScore` holds that cost, and can be compared only with another such score.
 */
export function centre(task: Task, start: Trial, say?: Reporter): Trial & { yieldScore: Score } {
  if (start.score.goalMiss > 0) return { ...start, yieldScore: start.score };
  say?.('Centring the die for yield', 0);
  const objective = withYield(task, worstCorners(task, start.network, cornersOf(task, start)));
  const { descent, centring, trust } = task.config;
  const config = {
    ...task.config,
    trust: { ...trust, compacts: hasFixedDie(task.design) },
    descent: {
      ...descent,
      drift: { ...descent.drift, stiffness: centring.driftStiffness },
      areaPrice: 0,
    },
  };
  const scoreBy = ({ score }: Objective, trial: Trial): Score => scoreOfDie(task, trial, score(trial.network));
  const best = tune({ ...task, objective, config }, { ...start, score: scoreBy(objective, start) }, say);
  return { ...best, score: scoreBy(task.objective, best), yieldScore: best.score };
}

function withYield({ objective, config }: Task, corners: Corner[]): Objective {
  const { sigmas, price } = config.centring;
  const strains = (network: Network): Strains => {
    const nominal = objective.strains(network);
    const shifted = corners.map((corner) => strainsAt(objective, network, corner));
    const failures = nominal.goals.map((strain, sample) =>
      shifted.reduce((sum, goals) => {
        const distanceSigmas = (sigmas * (1 - strain)) / Math.max(goals[sample] - strain, 1e-3);
        return sum + 1 / (1 + portable.exp(Math.min(TAIL_SLOPE * distanceSigmas, 50)));
      }, 0),
    );
    return { ...nominal, spread: failures.map((share) => Math.sqrt(price * share)) };
  };
  return { ...objective, strains, score: (network) => objective.scoreOf(strains(network)) };
}

/** Along every axis and diagonal. The changes are taken to add up, and to stay as they are while values move. */
function cornersOf({ design, pdk, config }: Task, { surrogate, network }: Trial): Corner[] {
  const partsAt = shiftedParts(design, pdk, surrogate.parts);
  const figures = variedFigures(pdk);
  const ends = figures.map((figure) =>
    [-1, 1].map((sign) => surrogate.predict(partsAt({ ...NO_SHIFT, [figure]: (sign * config.centring.sigmas) / 3 })).s),
  );
  const directions = figures.reduce<number[][]>(
    (all) => all.flatMap((some) => [-1, 0, 1].map((sign) => [...some, sign])),
    [[]],
  );
  return directions.flatMap((direction) => {
    const moved = direction.flatMap((sign, axis) => (sign === 0 ? [] : [ends[axis][(sign + 1) / 2]]));
    const weight = 1 / Math.sqrt(moved.length);
    const change = network.s.map((nominal, index) =>
      weightedSum([[nominal, -weight * moved.length], ...moved.map((s): Term => [s[index], weight])]),
    );
    return moved.length === 0 ? [] : [{ direction, change }];
  });
}

/** For each goal's sample its worst corner, and the worst on the far side: a null is lost both ways. */
function worstCorners({ objective, config }: Task, network: Network, corners: Corner[]): Corner[] {
  const judged = corners.map((corner) => ({ corner, goals: strainsAt(objective, network, corner) }));
  if (corners.length === 0) return [];
  const pairs = objective.goalSamples.flatMap((_, sample) => {
    const ranked = judged.toSorted((a, b) => b.goals[sample] - a.goals[sample]);
    const { direction } = ranked[0].corner;
    const far = ranked.filter(
      ({ corner }) => corner.direction.reduce((dot, sign, axis) => dot + sign * direction[axis], 0) < 0,
    );
    return [ranked[0], far[0]].map(({ corner, goals }) => ({ corner, strain: goals[sample] }));
  });
  const worstFirst = pairs.sort((a, b) => b.strain - a.strain).map(({ corner }) => corner);
  return [...new Set(worstFirst)].slice(0, config.centring.corners);
}

function strainsAt(objective: Objective, network: Network, { change }: Corner): number[] {
  const s = network.s.map((nominal, index) =>
    weightedSum([
      [nominal, 1],
      [change[index], 1],
    ]),
  );
  return objective.strains({ ...network, s }).goals;
}

type Term = [ComplexMatrix, number];

function weightedSum(terms: Term[]): ComplexMatrix {
  const sum = zeroMatrix(terms[0][0].size);
  for (const [{ re, im }, weight] of terms) {
    for (let index = 0; index < re.length; index++) {
      sum.re[index] += weight * re[index];
      sum.im[index] += weight * im[index];
    }
  }
  return sum;
}

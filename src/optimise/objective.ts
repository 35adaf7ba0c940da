import * as portable from '../base/portable-math.js';
import { mergeFrequencies, withDelaySteps } from '../circuit/frequencies.js';
import { embedding, goalRows, sampleGoal } from '../circuit/goals.js';
import { limitOf } from '../circuit/measures.js';
import { type Design, hasFixedDie } from '../design/design.js';
import { divisorOf, type Goal } from '../design/specification.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { sumOfSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import { tuningFrequencies } from './band-samples.js';
import { balanceErrors, type GoalTerms, goalTerms } from './goal-terms.js';
import { bandGuards } from './guards.js';
import { bareSchematicAt, impliedGoals } from './intent.js';
import type { Score } from './score.js';

/** What one dB of loss costs, where one goal with no margin costs 1. */
const COST_PER_DB_OF_LOSS = 6;

/** How a network stands against each limit. A strain is 0 when at ease, 1 at its limit, and more beyond. */
export interface Strains {
  /** One for each of `Objective.goalSamples`. */
  goals: number[];
  guards: number[];
  /** Of the implied goals; signed. */
  balance: number[];
  /** Their squares add up to the cost of the mean loss of the `above` goals. */
  loss: number[];
  /** How near each guarded balance is to its limit. */
  nearImbalance: number[];
  /** Of the goal on loss that has least. */
  lossMarginDb: number;
  /** In centring, their squares add up to the cost of the dies that the process's spread would lose. */
  spread?: number[];
}

/** What tuning aims for: the design's goals, the guards that its schematic implies, and low loss. */
export interface Objective {
  /** The bare die's network must have these points, and no others. */
  frequenciesHz: number[];
  /** The row of the report's goals that each sample belongs to. A band has several. */
  goalSamples: { row: number; frequencyHz: number }[];
  guards: Goal[];
  wantsBalance: boolean;
  /** Whether balance counts as a guard. A die of free size gives it up to save area, unless it is a balun. */
  guardsBalance: boolean;
  strains(network: Network): Strains;
  /** Without the cost of area and wiring. */
  score(network: Network): Score;
  scoreOf(strains: Strains): Score;
  /** Zero when the goals are met with ease. Being waves, they are nearly linear in the values, and lead in from far away. */
  waveErrors(network: Network): number[];
}

/** `addedHz` are further samples, where a band has turned out worse than at those that it had. */
export function makeObjective(design: Design, config: SearchConfig, addedHz: number[] = []): Objective {
  const guards = bandGuards(design);
  const guardsHz = guards.flatMap((guard) => guard.frequenciesHz);
  const samplesHz = mergeFrequencies([...guardsHz, ...addedHz], tuningFrequencies(design));
  return objectiveAt(design, config, withDelaySteps(design.goals, samplesHz), guards, impliedGoals(design));
}

/** `frequenciesHz` hold every goal's points and edges. */
export function objectiveAt(
  design: Design,
  config: SearchConfig,
  frequenciesHz: number[],
  guards: Goal[] = [],
  implied: Goal[] = [],
): Objective {
  const limits = [...design.goals, ...guards];
  const embed = embedding({ ...design, goals: [...limits, ...implied] }, frequenciesHz);
  const termsOf = (goals: Goal[]): GoalTerms[] =>
    goalRows(goals).map((goal) =>
      goalTerms(sampleGoal(goal, frequenciesHz, design.differential), limits, frequenciesHz, design.differential),
    );
  const [ofGoals, ofGuards, ofBalance] = [design.goals, guards, implied].map(termsOf);
  const waveErrors = [...[...ofGoals, ...ofGuards].map((terms) => terms.waveErrors), ...ofBalance.map(balanceErrors)];

  // The loss that no layout avoids, such as a divider's 3 dB. Counting it would drown the differences between dies.
  const ideal = embed(bareSchematicAt(design, frequenciesHz).s);
  const losses = ofGoals
    .filter(({ goal }) => goal.sense === 'above' && !goal.measure)
    .map(({ goal, readings, windows }) => ({
      readings,
      limitDb: goal.limitDb,
      counted: [...windows.keys()].filter((at) => windows[at] === undefined),
      floorsDb: readings(ideal).map((idealDb) => Math.max(0, Math.min(-idealDb, -goal.limitDb - 0.5))),
    }));
  const lossCount = losses.reduce((sum, { counted }) => sum + counted.length, 0);
  const isBalun = implied.some(({ measure }) => measure?.kind === 'phase' && measure.aimDeg !== 0);
  const guardsBalance = hasFixedDie(design) || isBalun;

  function strains(network: Network): Strains {
    const s = embed(network.s);
    const passedDb = losses.map(({ readings }) => readings(s));
    const balance = ofBalance.map(({ goal, readings }) => readings(s)[0] / limitOf(goal).limit);
    const { from, to, stiffness } = config.cost.nearImbalance;
    return {
      goals: ofGoals.flatMap((terms) => terms.strains(s)),
      guards: ofGuards.flatMap((terms) => terms.strains(s)),
      balance,
      nearImbalance: guardsBalance
        ? balance.map((strain) => stiffness * Math.max(Math.min(Math.abs(strain), to) - from, 0))
        : [],
      lossMarginDb: Math.min(
        ...losses.flatMap(({ counted, limitDb }, goal) => counted.map((at) => passedDb[goal][at] - limitDb)),
      ),
      loss: losses.flatMap(({ counted, floorsDb }, goal) => {
        const levelsDb = passedDb[goal];
        // The offset keeps the root smooth for a path with almost no loss.
        return counted.map((at) =>
          Math.sqrt((COST_PER_DB_OF_LOSS * (Math.max(-levelsDb[at] - floorsDb[at], 0) + 0.1)) / lossCount),
        );
      }),
    };
  }

  function scoreOf(here: Strains): Score {
    const unbalanced = Number(isUnbalanced(here));
    return {
      goalMiss: missOf(here.goals),
      brokenGuards: here.guards.filter((strain) => strain > 1).length + (guardsBalance ? unbalanced : 0),
      cost:
        portable.log1p(sumOfSquares(marginResiduals(here)) / 10) +
        (guardsBalance ? 0 : unbalanced * config.cost.imbalance) +
        (hasFixedDie(design) ? 0 : config.cost.area * thinMarginCost(config, here.lossMarginDb)),
    };
  }

  return {
    frequenciesHz,
    goalSamples: ofGoals.flatMap(({ indices }, row) => indices.map((at) => ({ row, frequencyHz: frequenciesHz[at] }))),
    guards,
    wantsBalance: implied.length > 0 || design.goals.some((goal) => divisorOf(goal) ?? goal.modes),
    guardsBalance,
    strains,
    scoreOf,
    score: (network) => scoreOf(strains(network)),
    waveErrors(network) {
      const s = embed(network.s);
      return waveErrors.flatMap((errorsOf) => errorsOf(s));
    },
  };
}

/** The share of a die's area that a goal on loss is worth giving, for a margin against the model's error. */
export function thinMarginCost({ reshape }: SearchConfig, marginDb: number): number {
  return reshape.thinAreaPerDb * Math.max(reshape.marginDb - marginDb, 0);
}

function isUnbalanced({ balance }: Strains): boolean {
  return balance.some((strain) => Math.abs(strain) > 1);
}

/** Small when margins are wide, ports balanced and loss low. */
export function marginResiduals({ goals, guards, balance, nearImbalance, loss, spread = [] }: Strains): number[] {
  // Imbalance far past its limit may be beyond the parts' power to cure, and must not outweigh the goals.
  return [
    ...goals,
    ...guards,
    ...balance.map((strain) => strain / portable.pow(1 + (strain / 2) ** 2, 0.45)),
    ...nearImbalance,
    ...loss,
    ...spread,
  ];
}

function missOf(strains: number[]): number {
  const misses = strains.map((strain) => Math.max(strain - 1, 0));
  const worst = Math.max(0, ...misses);
  if (Number.isNaN(worst)) return Infinity;
  // The lesser misses count a little, so that one goal out of reach does not make the others worthless.
  return worst + 0.25 * Math.sqrt(sumOfSquares(misses) - worst ** 2);
}

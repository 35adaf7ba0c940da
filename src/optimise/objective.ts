import * as portable from '../base/portable-math.js';
import { type BalancePoint, type GoalPoint, goalFrequencies, goalPoints, imbalanceAt } from '../circuit/goals.js';
import { samePath } from '../circuit/traces.js';
import { type Design, type Goal, hasFixedDie } from '../design/design.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { magnitude, scale, subtract } from '../numeric/complex.js';
import { sumOfSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt, sameFrequency } from '../rf/parameters.js';
import { bandGuards } from './guards.js';
import { BALANCE_LIMITS, intendedBalances, schematicAt } from './intent.js';
import type { Score } from './score.js';

/** Margin that is worth having on a `below` goal, so that the die survives the process's spread. */
const WANTED_MARGIN_DB = 5;
/** The strain of an `above` goal falls by a factor of e with each such step of margin. */
const ABOVE_SCALE_DB = 0.1;
/** What one dB of loss costs, where one goal with no margin costs 1. */
const COST_PER_DB_OF_LOSS = 6;
/** The size of a reflection that is just good enough, about −23 dB. */
const TYPICAL_WAVE = 0.07;

/** The final extraction has no ports across the parts, and differs a hair from the last round's. */
const SAFETY_DB = 0.005;

/** How a network stands against each limit. A strain is 0 when at ease, 1 at its limit, and more beyond. */
export interface Strains {
  goals: number[];
  guards: number[];
  /** Signed. */
  balance: number[];
  /** Their squares add up to the cost of the mean loss of the `above` goals. */
  loss: number[];
}

/** What tuning aims for: the design's goals, the guards that its schematic implies, and low loss. */
export interface Objective {
  /** A network must have a point at each of these. */
  frequenciesHz: number[];
  guards: Goal[];
  wantsBalance: boolean;
  /** Whether balance counts as a guard. A die of free size gives it up to save area. */
  guardsBalance: boolean;
  strains(network: Network): Strains;
  /** Without the cost of area and wiring. */
  score(network: Network): Score;
  /** Zero when the goals are met with ease. Being waves, they are nearly linear in the values, and lead in from far away. */
  waveErrors(network: Network): number[];
}

export function makeObjective(design: Design, config: SearchConfig): Objective {
  const guards = bandGuards(design);
  const guarded = { ...design, goals: [...design.goals, ...guards] };
  const points = goalPoints(guarded);
  const goalCount = goalPoints(design).length;
  const limits = points.map((point) => ({ point, windowDb: windowOf(point, points) }));
  const losses = limits
    .filter(({ point, windowDb }) => point.sense === 'above' && windowDb === undefined)
    .map(({ point }) => ({ point, floorDb: lossFloorDb(design, point) }));
  const balances = intendedBalances(design);
  const guardsBalance = hasFixedDie(design);

  function strains(network: Network): Strains {
    const levelDb = ({ to, from, frequencyHz }: GoalPoint): number =>
      decibels(parameterAt(network, to, from, frequencyHz));
    const all = limits.map(({ point, windowDb }) => goalStrain(point, levelDb(point), windowDb));
    return {
      goals: all.slice(0, goalCount),
      guards: all.slice(goalCount),
      balance: balances.flatMap(({ point, aimDeg }) => {
        const { amplitudeDb, phaseDeg } = imbalanceAt(network, point);
        return [amplitudeDb / BALANCE_LIMITS.amplitudeDb, wrapDeg(phaseDeg - aimDeg) / BALANCE_LIMITS.phaseDeg];
      }),
      // The offset keeps the root smooth for a path with almost no loss.
      loss: losses.map(({ point, floorDb }) =>
        Math.sqrt((COST_PER_DB_OF_LOSS * (Math.max(-levelDb(point) - floorDb, 0) + 0.1)) / losses.length),
      ),
    };
  }

  return {
    frequenciesHz: goalFrequencies(guarded),
    guards,
    wantsBalance: balances.length > 0,
    guardsBalance,
    strains,
    score(network) {
      const here = strains(network);
      const unbalanced = Number(isUnbalanced(here));
      return {
        goalMiss: missOf(here.goals),
        brokenGuards: here.guards.filter((strain) => strain > 1).length + (guardsBalance ? unbalanced : 0),
        cost:
          portable.log1p(sumOfSquares(marginResiduals(here)) / 10) +
          (guardsBalance ? 0 : unbalanced * config.cost.imbalance),
      };
    },
    waveErrors: (network) => [
      ...limits.flatMap(({ point, windowDb }) => goalError(network, point, windowDb)),
      ...balances.flatMap(({ point, aimDeg }) => balanceError(network, point, aimDeg)),
    ],
  };
}

export function isUnbalanced({ balance }: Strains): boolean {
  return balance.some((strain) => Math.abs(strain) > 1);
}

/** Small when margins are wide, ports balanced and loss low. */
export function marginResiduals({ goals, guards, balance, loss }: Strains): number[] {
  // Imbalance far past its limit may be beyond the parts' power to cure, and must not outweigh the goals.
  return [...goals, ...guards, ...balance.map((strain) => strain / portable.pow(1 + (strain / 2) ** 2, 0.45)), ...loss];
}

function missOf(strains: number[]): number {
  const misses = strains.map((strain) => Math.max(strain - 1, 0));
  const worst = Math.max(0, ...misses);
  if (Number.isNaN(worst)) return Infinity;
  // The lesser misses count a little, so that one goal out of reach does not make the others worthless.
  return worst + 0.25 * Math.sqrt(sumOfSquares(misses) - worst ** 2);
}

/** The loss that no layout avoids, such as a divider's 3 dB. Counting it would drown the differences between dies. */
function lossFloorDb(design: Design, { to, from, frequencyHz, limitDb }: GoalPoint): number {
  const idealDb = decibels(parameterAt(schematicAt(design, [frequencyHz]), to, from, frequencyHz));
  return Math.max(0, Math.min(-idealDb, -limitDb - 0.5));
}

/** The width of the window, when an opposite goal bounds the same level from the other side. */
function windowOf(point: GoalPoint, points: GoalPoint[]): number | undefined {
  const widthsDb = points
    .filter(({ sense, frequencyHz }) => sense !== point.sense && sameFrequency(frequencyHz, point.frequencyHz))
    .filter((other) => samePath(other, point))
    .map(({ limitDb }) => Math.abs(limitDb - point.limitDb));
  return widthsDb.length > 0 ? Math.max(Math.min(...widthsDb), 0.01) : undefined;
}

function goalStrain({ sense, limitDb }: GoalPoint, levelDb: number, windowDb: number | undefined): number {
  const excessDb = SAFETY_DB + (sense === 'below' ? levelDb - limitDb : limitDb - levelDb);
  if (windowDb !== undefined) return Math.max(1 + excessDb / Math.min(windowDb / 2, WANTED_MARGIN_DB), 0);
  if (sense === 'above') {
    // Past the limit, 0.1 dB of a through path weighs about as much as 3 dB of a reflection; much more, less so.
    return excessDb < 0
      ? portable.exp(excessDb / ABOVE_SCALE_DB)
      : 1 + 2 * portable.log1p(excessDb / (2 * ABOVE_SCALE_DB));
  }
  // In terms of |S|, which is nearly linear in the values near a null, where decibels are not.
  const atEase = portable.pow(10, -WANTED_MARGIN_DB / 20);
  const ratio = excessDb < 20 ? portable.pow(10, excessDb / 20) : 10 * (1 + ((excessDb - 20) * Math.LN10) / 20);
  return Math.max((ratio - atEase) / (1 - atEase), 0);
}

function goalError(
  network: Network,
  { to, from, frequencyHz, sense, limitDb }: GoalPoint,
  windowDb = Infinity,
): number[] {
  const wave = parameterAt(network, to, from, frequencyHz);
  const level = magnitude(wave);
  if (sense === 'above') return [Math.max(portable.pow(10, limitDb / 20) - level, 0) / TYPICAL_WAVE];
  const atEase = portable.pow(10, (limitDb - Math.min(WANTED_MARGIN_DB, windowDb / 2)) / 20);
  // A deep stop band is judged against its own level.
  const excess = Math.max(level - atEase, 0) / Math.min(TYPICAL_WAVE, 4 * atEase);
  const { re, im } = scale(wave, level > 0 ? excess / level : 0);
  return [re, im];
}

function balanceError(network: Network, { from, to, frequencyHz }: BalancePoint, aimDeg: number): number[] {
  const [first, second] = to.map((port) => parameterAt(network, port, from, frequencyHz));
  const { re, im } = subtract(first, scale(second, aimDeg === 0 ? 1 : -1));
  return [re / TYPICAL_WAVE, im / TYPICAL_WAVE];
}

function wrapDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.round(angleDeg / 360);
}

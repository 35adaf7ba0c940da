import * as portable from '../base/portable-math.js';
import { type BalancePoint, type GoalPoint, goalPoints, imbalanceAt } from '../circuit/goals.js';
import { samePath } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { magnitude, scale, subtract } from '../numeric/complex.js';
import { sumOfSquares } from '../numeric/least-squares.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt, sameFrequency } from '../rf/parameters.js';
import { BALANCE_LIMITS, intendedBalances, schematicAt } from './intent.js';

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

/** The least merit of a die that meets its goals but is out of balance, and of one that misses a goal. */
export const UNBALANCED = 1;
export const MISSED = 2;

/** How a network stands against a design's goals. A strain is 0 when at ease, 1 at its limit, and more beyond. */
export interface Standing {
  goalStrains: number[];
  /** Signed. */
  balanceStrains: number[];
  /** Their squares add up to the cost of the mean loss of the `above` goals. */
  lossResiduals: number[];
}

export interface Judge {
  wantsBalance: boolean;
  standing(network: Network): Standing;
  /** Zero when the goals are met with ease. Being waves, they are nearly linear in the values, and lead in from far away. */
  waveErrors(network: Network): number[];
}

/**
 * Lower is better. Below 1, every goal is met and mirrored ports are in balance. From 1 to 2, every goal is met but
 * they are not. Above 2, a goal is missed.
 */
export function meritOf(design: Design, network: Network): number {
  return meritOfStanding(makeJudge(design).standing(network));
}

export function meritOfStanding(standing: Standing): number {
  const misses = standing.goalStrains.map((strain) => Math.max(strain - 1, 0));
  const worstMiss = Math.max(0, ...misses);
  if (Number.isNaN(worstMiss)) return Infinity;
  // The lesser misses count a little, so that one goal out of reach does not make the others worthless.
  if (worstMiss > 0) return MISSED + worstMiss + 0.25 * Math.sqrt(sumOfSquares(misses) - worstMiss ** 2);
  const discomfort = sumOfSquares(comfortResiduals(standing)) / 10;
  const imbalance = Math.max(0, ...standing.balanceStrains.map(Math.abs));
  const belowOne = (amount: number): number => amount / (1 + amount);
  return imbalance > 1 ? UNBALANCED + belowOne(portable.log(imbalance) + discomfort / 4) : belowOne(discomfort);
}

/** Small when margins are wide, ports balanced and loss low. */
export function comfortResiduals({ goalStrains, balanceStrains, lossResiduals }: Standing): number[] {
  // Imbalance far past its limit may be beyond the parts' power to cure, and must not outweigh the goals.
  const balance = balanceStrains.map((strain) => strain / portable.pow(1 + (strain / 2) ** 2, 0.45));
  return [...goalStrains, ...balance, ...lossResiduals];
}

export function makeJudge(design: Design): Judge {
  const points = goalPoints(design);
  const goals = points.map((point) => ({ point, windowDb: windowOf(point, points) }));
  const losses = goals
    .filter(({ point, windowDb }) => point.sense === 'above' && windowDb === undefined)
    .map(({ point }) => ({ point, floorDb: lossFloorDb(design, point) }));
  const balances = intendedBalances(design);
  return {
    wantsBalance: balances.length > 0,
    waveErrors: (network) => [
      ...goals.flatMap(({ point, windowDb }) => goalError(network, point, windowDb)),
      ...balances.flatMap(({ point, aimDeg }) => balanceError(network, point, aimDeg)),
    ],
    standing(network) {
      const levelDb = ({ to, from, frequencyHz }: GoalPoint): number =>
        decibels(parameterAt(network, to, from, frequencyHz));
      return {
        goalStrains: goals.map(({ point, windowDb }) => goalStrain(point, levelDb(point), windowDb)),
        balanceStrains: balances.flatMap(({ point, aimDeg }) => {
          const { amplitudeDb, phaseDeg } = imbalanceAt(network, point);
          return [amplitudeDb / BALANCE_LIMITS.amplitudeDb, wrapDeg(phaseDeg - aimDeg) / BALANCE_LIMITS.phaseDeg];
        }),
        // The offset keeps the root smooth for a path with almost no loss.
        lossResiduals: losses.map(({ point, floorDb }) =>
          Math.sqrt((COST_PER_DB_OF_LOSS * (Math.max(-levelDb(point) - floorDb, 0) + 0.1)) / losses.length),
        ),
      };
    },
  };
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

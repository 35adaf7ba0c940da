// What the plots of the report and of the page draw for goals.
import type { GoalResult } from '../circuit/goals.js';
import { nameOfGoal } from '../circuit/goals.js';
import { hasSignedReading, isDelay, limitOf, readingOf, wrapDeg } from '../circuit/measures.js';
import type { Goal, Measure } from '../design/specification.js';
import { phaseDeg } from '../numeric/complex.js';
import { type Path, type PortPair, parsePath, samePath, waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { NULL_DB } from './goal-text.js';

export type PlottedGoal = Goal & { met?: boolean };

/** A limit at one frequency, or over a band up to `toHz`. */
export interface PlottedLimit {
  fromHz: number;
  toHz?: number;
  y: number;
  sense: Goal['sense'];
  met?: boolean;
}

/** A figure other than a level, around the goals that limit it. */
export interface MeasurePlot {
  path: Path;
  title: string;
  unit: string;
  rangeHz: [number, number];
  limits: PlottedLimit[];
  valuesOf(network: Network): number[];
}

/** What is shown beyond the goals' frequencies, as a share of their span, and at least of the highest. */
const SURROUND = { span: 0.3, frequency: 0.04 };

/** A path that carries more than this at a working frequency also gets a close-up. */
export const THROUGH_DB = -12;
/** A deeper notch would flatten all else. Only a goal takes the scale further down. */
const LOWEST_FLOOR_DB = -100;

/** A scale in whole tens of dB that holds the levels, with room below each limit. Exact nulls do not count. */
export function levelRangeDb(levelsDb: number[], limits: { y: number }[]): [number, number] {
  const seenDb = levelsDb.filter((levelDb) => levelDb > NULL_DB);
  const lowestDb = seenDb.reduce((least, levelDb) => Math.min(least, Math.max(levelDb, LOWEST_FLOOR_DB)), -10);
  const highestDb = seenDb.reduce((most, levelDb) => Math.max(most, levelDb), 0);
  const floorDb = 10 * Math.floor(Math.min(lowestDb, ...limits.map(({ y }) => y - 10)) / 10);
  // A measurement's noise may rise a little above 0 dB.
  return [floorDb, highestDb > 0.5 ? 10 * Math.ceil(highestDb / 10) : 0];
}

/** The goal behind a row of a report. */
export function goalOfResult(result: GoalResult, portCount: number, pairs?: PortPair[]): PlottedGoal {
  const { parameter, sense, limitDb, frequencyHz, bandHz, met } = result;
  const [path, over] = parameter.split('/').map((name) => parsePath(name, portCount, pairs));
  const goal = { ...path, sense, limitDb, met, frequenciesHz: bandHz ?? [frequencyHz], band: bandHz !== undefined };
  if (!result.measure) return goal;
  const { kind, limit, aimDeg = 0 } = result.measure;
  const measures: Record<Measure['kind'], Measure> = {
    ripple: { kind: 'ripple' },
    amplitude: { kind: 'amplitude', over },
    phase: { kind: 'phase', over, aimDeg, limitDeg: limit },
    delay: { kind: 'delay', limitS: limit },
    'delay-ripple': { kind: 'delay-ripple', limitS: limit },
  };
  return { ...goal, measure: measures[kind] };
}

/** Those on the levels of some parameters. */
export function levelLimits(goals: PlottedGoal[], paths: Path[]): PlottedLimit[] {
  return goals
    .filter((goal) => !goal.measure && paths.some((path) => samePath(path, goal)))
    .flatMap((goal) => limitsAt(goal, goal.limitDb, goal.sense));
}

function limitsAt({ band, frequenciesHz, met }: PlottedGoal, y: number, sense: Goal['sense']): PlottedLimit[] {
  if (band) return [{ fromHz: frequenciesHz[0], toHz: frequenciesHz[1], y, sense, met }];
  return frequenciesHz.map((fromHz) => ({ fromHz, y, sense, met }));
}

/** One for each imbalance, phase and group delay that has a goal. A level's ripple shows in the plots of levels. */
export function measurePlots(goals: PlottedGoal[], pairs?: PortPair[]): MeasurePlot[] {
  const titled = goals.flatMap((goal) => {
    const { measure } = goal;
    if (!measure || measure.kind === 'ripple') return [];
    const aim = measure.kind === 'phase' && measure.aimDeg !== 0 ? ` less ${measure.aimDeg}°` : '';
    return { goal, title: `${nameOfGoal(goal)} ${isDelay(goal) ? 'group delay' : measure.kind}${aim}` };
  });
  return [...new Set(titled.map(({ title }) => title))].map((title) => {
    const own = titled.filter((it) => it.title === title).map(({ goal }) => goal);
    const [first] = own;
    const ownHz = own.flatMap(({ frequenciesHz }) => frequenciesHz);
    const [lowHz, highHz] = [Math.min(...ownHz), Math.max(...ownHz)];
    const surroundHz = Math.max(SURROUND.span * (highHz - lowHz), SURROUND.frequency * highHz);
    const read = readingOf(first, pairs);
    return {
      path: first,
      title,
      unit: { dB: 'dB', deg: '°', s: 'ps' }[limitOf(first).unit],
      rangeHz: [Math.max(lowHz - surroundHz, 0), highHz + surroundHz],
      limits: own.flatMap(measureLimits),
      valuesOf: (network) =>
        isDelay(first)
          ? delaysPs(network, first, pairs)
          : network.s.map((s, at) => read(network.frequenciesHz[at], s, s)),
    };
  });
}

function measureLimits(goal: PlottedGoal): PlottedLimit[] {
  const { limit } = limitOf(goal);
  if (hasSignedReading(goal)) return [...limitsAt(goal, limit, 'below'), ...limitsAt(goal, -limit, 'above')];
  return goal.measure?.kind === 'delay' ? limitsAt(goal, 1e12 * limit, goal.sense) : [];
}

/** From the slopes of phase on each side of a point. The shorter step counts for more. */
function delaysPs({ frequenciesHz, s }: Network, path: Path, pairs?: PortPair[]): number[] {
  const phasesDeg = s.map(waveReader(path, pairs)).map(phaseDeg);
  const steps = frequenciesHz.slice(1).map((toHz, at) => {
    const stepHz = toHz - frequenciesHz[at];
    return { stepHz, delayPs: (1e12 * wrapDeg(phasesDeg[at] - phasesDeg[at + 1])) / (360 * stepHz) };
  });
  return steps.length === 0
    ? [0]
    : frequenciesHz.map((_, at) => {
        const [low, high] = [steps[Math.max(at - 1, 0)], steps[Math.min(at, steps.length - 1)]];
        return (low.delayPs * high.stepHz + high.delayPs * low.stepHz) / (low.stepHz + high.stepHz);
      });
}

/** A scale that holds a plot's limits, and its curves within its range. */
export function rangeOfValues(plot: MeasurePlot, networks: Network[]): [number, number] {
  const [fromHz, toHz] = plot.rangeHz;
  const values = networks.flatMap((network) =>
    plot.valuesOf(network).filter((_, at) => network.frequenciesHz[at] >= fromHz && network.frequenciesHz[at] <= toHz),
  );
  const all = [...values, ...plot.limits.map(({ y }) => y)].filter(Number.isFinite);
  const [least, most] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [0, 0];
  const room = 0.15 * (most - least) || 1;
  return [least - room, most + room];
}

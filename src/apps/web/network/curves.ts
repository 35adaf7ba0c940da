import type { GoalResult } from '../../../circuit/goals.js';
import { pathsOfGoals, tracesOf } from '../../../circuit/traces.js';
import { add, type Complex, complex, scale } from '../../../numeric/complex.js';
import { levelLimits, type PlottedGoal, type PlottedLimit } from '../../../report/plot-goals.js';
import { type Mode, type Path, type PortPair, waveReader } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { sameFrequency } from '../../../rf/parameters.js';

/** How each kind of trace set is drawn: a width and dashes in pixels, and an opacity. */
export const STROKES = {
  layout: { width: 1.75, dash: [], opacity: 1 },
  schematic: { width: 1, dash: [4, 3], opacity: 1 },
  bare: { width: 1.25, dash: [1, 2], opacity: 1 },
  earlier: { width: 1.25, dash: [], opacity: 0.4 },
  estimate: { width: 1.75, dash: [8, 3, 2, 3], opacity: 1 },
  measured: { width: 4.5, dash: [], opacity: 0.38 },
} satisfies Record<string, { width: number; dash: number[]; opacity: number }>;

export type TraceKind = keyof typeof STROKES;

/** All the S-parameters from one source. The plots show at most one set of each kind. */
export interface TraceSet {
  kind: TraceKind;
  /** With the die's ports, as goals see them, at any frequencies. */
  network: Network;
  /** A verdict for each of the report's goals, or undefined where there is none. */
  goals?: (GoalResult | undefined)[];
  /** In the legend and the tables; by default the kind. */
  label?: string;
}

/** One S-parameter, with its colour and its limits. */
export interface Curve extends Path {
  /** A CSS colour, which may be a variable of the style sheet. */
  ink: string;
  limits: PlottedLimit[];
  wavesOf(network: Network): Complex[];
}

const THEME_INK_COUNT = 12;
const GOLDEN_ANGLE_DEG = 137.5;

export function inkOf(index: number): string {
  return index < THEME_INK_COUNT ? `var(--trace-${index})` : `hsl(${(index * GOLDEN_ANGLE_DEG) % 360} 65% 48%)`;
}

export function curvesOf(portCount: number, goals: PlottedGoal[], pairs: PortPair[] = []): Curve[] {
  return tracesOf(portCount, [...pathsOfGoals(goals), ...mixedModePaths(portCount, pairs)]).map((path, index) => ({
    ...path,
    ink: inkOf(index),
    limits: levelLimits(goals, [path]),
    wavesOf: ({ s }) => s.map(waveReader(path, pairs)),
  }));
}

/** Each pair's match, and both its modes as fed from each single port and from each pair before it. */
function mixedModePaths(portCount: number, pairs: PortPair[]): Path[] {
  const path = (modes: [Mode, Mode], to: number, from: number): Path => ({
    parameter: `S${modes.join('')}${to + 1}${from + 1}`,
    to,
    from,
    modes,
  });
  const singles = [...Array(portCount).keys()].filter((port) => !pairs.flat().includes(port));
  return pairs.flatMap(([to], index) => [
    ...singles.flatMap((from) => [path(['d', 's'], to, from), path(['c', 's'], to, from)]),
    ...pairs.slice(0, index).flatMap(([from]) => [path(['d', 'd'], to, from), path(['c', 'd'], to, from)]),
    path(['d', 'd'], to, to),
  ]);
}

export function nearestIndex(frequenciesHz: readonly number[], frequencyHz: number): number {
  const away = (index: number): number => Math.abs(frequenciesHz[index] - frequencyHz);
  return frequenciesHz.reduce((best, _, index) => (away(index) < away(best) ? index : best), 0);
}

/** Linear between the network's points, and NaN beyond them. */
export function waveAt({ frequenciesHz, s }: Network, path: Path, frequencyHz: number, pairs?: PortPair[]): Complex {
  const read = waveReader(path, pairs);
  const above = frequenciesHz.findIndex((hz) => hz > frequencyHz || sameFrequency(hz, frequencyHz));
  if (above >= 0 && sameFrequency(frequenciesHz[above], frequencyHz)) return read(s[above]);
  if (above < 1) return complex(Number.NaN, Number.NaN);
  const share = (frequencyHz - frequenciesHz[above - 1]) / (frequenciesHz[above] - frequenciesHz[above - 1]);
  return add(scale(read(s[above - 1]), 1 - share), scale(read(s[above]), share));
}

export function labelOf({ kind, label }: TraceSet): string {
  return label ?? kind;
}

import { pathsOfGoals, tracesOf } from '../../../circuit/traces.js';
import type { Complex } from '../../../numeric/complex.js';
import { levelLimits, type PlottedGoal, type PlottedLimit } from '../../../report/plot-goals.js';
import { type Path, type PortPair, waveReader } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { decibels } from '../../../rf/parameters.js';

/** `bare` is the layout without its package, or the layout again when it has none. */
export type Source = 'layout' | 'schematic' | 'bare';

/** A figure over the sweep from each source, with its limits. */
export interface Line {
  /** The name of a colour in the style sheet. */
  ink: string;
  values: Record<Source, number[]>;
  limits: PlottedLimit[];
}

/** One S-parameter, whose `values` are in dB. */
export interface Curve extends Path, Line {
  waves: Record<Source, Complex[]>;
}

const INK_COUNT = 7;

export function bySource<From, To>(given: Record<Source, From>, change: (it: From) => To): Record<Source, To> {
  return { layout: change(given.layout), schematic: change(given.schematic), bare: change(given.bare) };
}

export function curvesOf(networks: Record<Source, Network>, goals: PlottedGoal[], pairs?: PortPair[]): Curve[] {
  return tracesOf(networks.layout.portNames.length, pathsOfGoals(goals)).map((trace, index) => {
    const waves = bySource(networks, ({ s }) => s.map(waveReader(trace, pairs)));
    return {
      ...trace,
      ink: `trace-${index % INK_COUNT}`,
      waves,
      values: bySource(waves, (list) => list.map(decibels)),
      limits: levelLimits(goals, [trace]),
    };
  });
}

export function nearestIndex(frequenciesHz: readonly number[], frequencyHz: number): number {
  const distances = frequenciesHz.map((candidateHz) => Math.abs(candidateHz - frequencyHz));
  return distances.indexOf(Math.min(...distances));
}

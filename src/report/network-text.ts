import type { GoalResult } from '../circuit/goals.js';
import { type Trace, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { phaseDeg } from '../numeric/complex.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt } from '../rf/parameters.js';
import { fixed, formatFrequency, significant } from './numbers.js';
import type { Section } from './sections.js';
import { judged, tableOf } from './table.js';

/** Below this a level is only rounding, and its phase means nothing. */
const NULL_DB = -120;

export function formatLevel(levelDb: number): string {
  return levelDb < NULL_DB ? `< ${fixed(NULL_DB, 0)}` : fixed(levelDb, 2);
}

/** Level and phase of each S-parameter, with a column for each of a few frequencies or a row for each of many. */
export function networkSection(design: Design, network: Network, frequenciesHz: number[], title: string): Section {
  const traces = tracesOf(design, 8);
  const entry = ({ to, from }: Trace, frequencyHz: number): string => {
    const wave = parameterAt(network, to, from, frequencyHz);
    const phase = decibels(wave) < NULL_DB ? '' : `${fixed(phaseDeg(wave), 1)}°`;
    return `${formatLevel(decibels(wave))} dB ${phase.padStart(7)}`;
  };
  const table =
    frequenciesHz.length <= Math.max(traces.length, 4)
      ? tableOf(traces, [
          { heading: '', entry: ({ name }) => name },
          ...frequenciesHz.map((hz) => ({
            heading: formatFrequency(hz),
            numeric: true,
            entry: (trace: Trace) => entry(trace, hz),
          })),
        ])
      : tableOf(frequenciesHz, [
          { heading: 'Frequency', numeric: true, entry: formatFrequency },
          ...traces.map((trace) => ({ heading: trace.name, numeric: true, entry: (hz: number) => entry(trace, hz) })),
        ]);
  return { title, note: describePorts(network), table };
}

export function describePorts({ impedanceOhm, portNames }: Network): string {
  return `Simulated, in ${impedanceOhm} Ω. Ports: ${portNames.map((name, port) => `${port + 1} = ${name}`).join(', ')}.`;
}

export function schematicGoalsSection(goals: GoalResult[]): Section {
  return {
    title: 'Goals',
    note: 'In dB, for the schematic. Only `ipd build` can tell whether the die meets them.',
    table: tableOf(goals, [
      { heading: 'Goal', entry: ({ parameter, sense, limitDb }) => `${parameter} ${sense} ${significant(limitDb, 6)}` },
      { heading: 'At', numeric: true, entry: ({ frequencyHz }) => formatFrequency(frequencyHz) },
      { heading: 'Schematic', numeric: true, entry: ({ valueDb }) => formatLevel(valueDb) },
      {
        heading: 'Result',
        entry: ({ met, marginDb }) => judged(met ? 'met' : `missed by ${fixed(-marginDb, 2)}`, met),
      },
    ]),
  };
}

import { isEmbedded, type Surroundings } from '../circuit/embedding.js';
import { pathsOfGoals, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { hasPackage } from '../design/specification.js';
import { portLoadEntries } from '../design/specification-entries.js';
import { withoutAbsent } from '../design/without-absent.js';
import { phaseDeg } from '../numeric/complex.js';
import { type Path, waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, matrixAt } from '../rf/parameters.js';
import { GOAL_COLUMNS, valueColumns } from './goal-sections.js';
import { describeJudgedWith, formatLevel, formatMargin, NULL_DB } from './goal-text.js';
import { fixed, formatFrequency } from './numbers.js';
import type { GoalReport, JudgedWith } from './report.js';
import type { Section } from './sections.js';
import { judged, tableOf } from './table.js';

/** Level and phase of each S-parameter, with a column for each of a few frequencies or a row for each of many. */
export function networkSection(design: Design, network: Network, frequenciesHz: number[], title: string): Section {
  const traces = tracesOf(design.ports.length, pathsOfGoals(design.goals), 8);
  const entry = (trace: Path, frequencyHz: number): string => {
    const wave = waveReader(trace, design.differential)(matrixAt(network, frequencyHz));
    const phase = decibels(wave) < NULL_DB ? '' : `${fixed(phaseDeg(wave), 1)}°`;
    return `${formatLevel(decibels(wave))} dB ${phase.padStart(7)}`;
  };
  const table =
    frequenciesHz.length <= Math.max(traces.length, 4)
      ? tableOf(traces, [
          { heading: '', entry: ({ parameter }) => parameter },
          ...frequenciesHz.map((hz) => ({
            heading: formatFrequency(hz),
            numeric: true,
            entry: (trace: Path) => entry(trace, hz),
          })),
        ])
      : tableOf(frequenciesHz, [
          { heading: 'Frequency', numeric: true, entry: formatFrequency },
          ...traces.map((trace) => ({
            heading: trace.parameter,
            numeric: true,
            entry: (hz: number) => entry(trace, hz),
          })),
        ]);
  return { title, note: describePorts(design), table };
}

export function describePorts(design: Surroundings): string {
  const { impedanceOhm, ports } = design;
  const names = ports.map((port, index) => {
    const { impedance } = portLoadEntries(port);
    return `${index + 1} = ${port.name}${impedance ? ` (${impedance.replace(/ ohm$/, ' Ω')})` : ''}`;
  });
  const others = ports.some(({ termination }) => termination) ? ' unless stated' : '';
  return `Simulated${hasPackage(design) ? ' with the package' : ''}, in ${impedanceOhm} Ω${others}. Ports: ${names.join(', ')}.`;
}

export function judgedWithOf(design: Surroundings): JudgedWith | undefined {
  const ports = design.ports.map((port) => withoutAbsent({ name: port.name, ...portLoadEntries(port) }));
  return isEmbedded(design)
    ? withoutAbsent({ package: design.package && withoutAbsent({ ...design.package, source: undefined }), ports })
    : undefined;
}

export function schematicGoalsSection(goals: GoalReport[], judgedWith?: JudgedWith): Section {
  return {
    title: 'Goals',
    note: `In dB, for the schematic.${describeJudgedWith(judgedWith)} Only \`ipd build\` can tell whether the die meets them.`,
    table: tableOf<GoalReport>(goals, [
      ...GOAL_COLUMNS,
      ...valueColumns(goals, 'Schematic'),
      { heading: 'Result', entry: (goal) => judged(goal.met ? 'met' : `missed by ${formatMargin(goal)}`, goal.met) },
    ]),
  };
}

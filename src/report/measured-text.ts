// A measurement beside the simulation, for the terminal and the page.
import type { GoalResult } from '../circuit/goals.js';
import { describeRange, type JudgedMeasurement, type MeasuredVerdict, type Measurement } from '../circuit/measured.js';
import { wrapDeg } from '../circuit/measures.js';
import { pathsOfGoals, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { phaseDeg } from '../numeric/complex.js';
import { waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, matrixAt } from '../rf/parameters.js';
import { describeGoal, describeWhere, formatLevel, formatMargin, formatValue } from './goal-text.js';
import { counted, formatFrequency, signed } from './numbers.js';
import type { Section } from './sections.js';
import { type Entry, judged, tableOf } from './table.js';

export type ComparedGoal = { simulated: GoalResult } & MeasuredVerdict;

export function comparedGoals(goals: GoalResult[], { verdicts }: JudgedMeasurement): ComparedGoal[] {
  return goals.map((simulated, row) => ({ simulated, ...verdicts[row] }));
}

export function describeMeasurement({ file, table, ports }: Measurement, portNames: string[]): string {
  const map = ports.map((port, index) => `${index + 1} = ${portNames[port]}`).join(', ');
  return `${file} has ${counted(table.frequenciesHz.length, 'point')}, ${describeRange(table)}. Its ports: ${map}.`;
}

export function measuredOutcome(goals: ComparedGoal[]): Entry {
  const met = goals.filter(({ measured }) => measured?.met).length;
  const open = goals.filter(({ measured }) => !measured).length;
  const missed = goals.length - met - open;
  const text = [
    `${met} of ${counted(goals.length, 'goal')} met as measured`,
    ...(missed > 0 ? [`${missed} missed`] : []),
    ...(open > 0 ? [`${open} not judged`] : []),
  ].join(', ');
  return missed === 0 && open > 0 ? text : judged(text, missed === 0);
}

/** Each reason once. */
export function whyNotJudged(goals: ComparedGoal[]): string[] {
  const reasons = goals.flatMap(({ notJudged }) => notJudged ?? []);
  return [...new Set(reasons)].map(
    (reason) => `${counted(reasons.filter((other) => other === reason).length, 'goal')} not judged: ${reason}.`,
  );
}

export function measuredGoalsSection(goals: ComparedGoal[], note: string): Section {
  return {
    title: 'Goals',
    note,
    table: tableOf(goals, [
      { heading: 'Goal', entry: ({ simulated }) => describeGoal(simulated) },
      { heading: 'At', numeric: true, entry: ({ simulated }) => describeWhere(simulated) },
      { heading: 'Simulated', numeric: true, entry: ({ simulated }) => formatValue(simulated) },
      { heading: 'Measured', numeric: true, entry: ({ measured }) => (measured ? formatValue(measured) : '–') },
      {
        heading: 'Worst at',
        numeric: true,
        entry: ({ measured }) => measured?.bandHz && formatFrequency(measured.frequencyHz),
      },
      {
        heading: 'Result',
        entry: ({ measured }) =>
          measured ? judged(measured.met ? 'met' : `MISSED by ${formatMargin(measured)}`, measured.met) : 'not judged',
      },
    ]),
  };
}

/** One S-parameter at a working frequency. */
export interface ComparedLevel {
  parameter: string;
  frequencyHz: number;
  simulatedDb: number;
  measuredDb: number;
  /** Measured less simulated. */
  phaseDifferenceDeg: number;
}

/** For the paths and the working frequencies that were measured. */
export function comparedLevels(design: Design, simulated: Network, measured: Network): ComparedLevel[] {
  const frequenciesHz = design.frequenciesHz.filter((hz) => measured.frequenciesHz.includes(hz));
  return tracesOf(design.ports.length, pathsOfGoals(design.goals), 8)
    .flatMap((path) =>
      frequenciesHz.map((frequencyHz) => {
        const read = waveReader(path, design.differential);
        const [ours, theirs] = [simulated, measured].map((network) => read(matrixAt(network, frequencyHz)));
        return {
          parameter: path.parameter,
          frequencyHz,
          simulatedDb: decibels(ours),
          measuredDb: decibels(theirs),
          phaseDifferenceDeg: wrapDeg(phaseDeg(theirs) - phaseDeg(ours)),
        };
      }),
    )
    .filter(({ measuredDb }) => !Number.isNaN(measuredDb));
}

export function measuredLevelsSection(levels: ComparedLevel[], name: string): Section {
  return {
    title: `${name}: measured against simulated`,
    note: 'In dB. Differences are measured less simulated.',
    table: tableOf(levels, [
      { heading: '', entry: ({ parameter }) => parameter },
      { heading: 'At', numeric: true, entry: ({ frequencyHz }) => formatFrequency(frequencyHz) },
      { heading: 'Simulated', numeric: true, entry: ({ simulatedDb }) => formatLevel(simulatedDb) },
      { heading: 'Measured', numeric: true, entry: ({ measuredDb }) => formatLevel(measuredDb) },
      { heading: 'Difference', numeric: true, entry: (level) => signed(level.measuredDb - level.simulatedDb, 2) },
      { heading: 'In phase', numeric: true, entry: ({ phaseDifferenceDeg }) => `${signed(phaseDifferenceDeg, 1)}°` },
    ]),
  };
}

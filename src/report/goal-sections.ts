import type { GoalResult } from '../circuit/goals.js';
import {
  describeGoal,
  describeGoalPoint,
  describeJudgedWith,
  describeWhere,
  formatSignedMargin,
  formatValue,
  meetsLimit,
} from './goal-text.js';
import { fixed, formatFrequency, percentOfLimit } from './numbers.js';
import type { CornerReport, GoalReport, Report } from './report.js';
import type { Section } from './sections.js';
import { type Column, type Entry, ifPresent, judged, tableOf } from './table.js';

const MOST_SENSITIVITIES_LISTED = 10;

export function performanceSections(report: Report): Section[] {
  const corners = report.corners
    ? [cornersSection(report.goals, report.corners), sensitivitySection(report.corners)]
    : [];
  return [
    goalsSection(report),
    adviceSection(report),
    impliedSection(report.impliedGoals),
    balanceSection(report),
    ...corners,
  ].filter(({ table }) => table.rows.length > 0);
}

/** The goal and its frequencies. */
export const GOAL_COLUMNS: Column<GoalResult>[] = [
  // In a narrow panel the last column may be out of sight.
  { heading: 'Goal', entry: (goal) => (goal.met ? describeGoal(goal) : judged(describeGoal(goal), false)) },
  { heading: 'At', numeric: true, entry: describeWhere },
  { heading: 'Worst at', numeric: true, entry: ({ bandHz, frequencyHz }) => bandHz && formatFrequency(frequencyHz) },
];

/** The judged value, beside the bare die's if there is a package. */
export function valueColumns(goals: GoalReport[], heading: string): Column<GoalReport>[] {
  const isPackaged = goals.some(({ bareDb }) => bareDb !== undefined);
  return [
    { heading: 'Bare', numeric: true, entry: (goal) => ifPresent(goal.bareDb, (db) => formatValue(goal, db)) },
    { heading: isPackaged ? 'Packaged' : heading, numeric: true, entry: (goal) => formatValue(goal) },
  ];
}

function goalsSection({ goals, stage, judgedWith }: Report): Section {
  return {
    title: 'Goals',
    note: `In dB, simulated on the extracted die.${describeJudgedWith(judgedWith)}`,
    table: tableOf<GoalReport>(goals, [
      ...GOAL_COLUMNS,
      { heading: 'Untuned', numeric: true, entry: (goal) => ifPresent(goal.untunedDb, (db) => formatValue(goal, db)) },
      ...valueColumns(goals, stage === 'tuned' ? 'Tuned' : 'Layout'),
      { heading: 'Margin', numeric: true, entry: formatSignedMargin },
      { heading: 'Result', entry: ({ met }) => judged(met ? 'met' : 'MISSED', met) },
    ]),
  };
}

function adviceSection({ advice = [] }: Report): Section {
  return {
    title: 'What limits the goals',
    note: "From experiments on this die's port model, with each value free to halve or double.",
    table: tableOf(advice, [{ heading: 'Finding', entry: (text) => text }]),
  };
}

export function impliedSection(goals: GoalResult[] = []): Section {
  return {
    title: 'Implied goals',
    note: 'The balance that the schematic shows. A miss only warns; your own goal on the imbalance takes its place.',
    table: tableOf(goals, [
      ...GOAL_COLUMNS,
      { heading: 'Value', numeric: true, entry: (goal) => formatValue(goal) },
      { heading: 'Result', entry: ({ met }) => judged(met ? 'met' : 'missed', met) },
    ]),
  };
}

function balanceSection({ balance }: Report): Section {
  return {
    title: 'Balance',
    note: 'The simulated difference between the paths to two mirrored ports.',
    table: tableOf(balance, [
      { heading: 'Paths', entry: ({ from, to }) => `${from} to ${to.join(' and ')}` },
      { heading: 'At', numeric: true, entry: ({ frequencyHz }) => formatFrequency(frequencyHz) },
      { heading: 'Amplitude', numeric: true, entry: ({ amplitudeDb }) => `${fixed(amplitudeDb, 3)} dB` },
      { heading: 'Phase', numeric: true, entry: ({ phaseDeg }) => `${fixed(phaseDeg, 2)}°` },
    ]),
  };
}

function cornersSection(goals: GoalReport[], { corners, monteCarlo }: CornerReport): Section {
  const atCorner = (goal: GoalReport, valueDb: number): Entry => {
    const met = meetsLimit(valueDb, goal.limitDb, goal.sense);
    return met ? formatValue(goal, valueDb) : judged(`! ${formatValue(goal, valueDb)}`, false);
  };
  const run = `${monteCarlo.samples} Monte Carlo samples, seed ${monteCarlo.seed}`;
  return {
    title: 'Corners',
    note: `In dB, simulated; ! marks a miss. Yield on all goals at once: ${percentOfLimit(monteCarlo.yield, 1)} (${run}).`,
    table: tableOf(
      [...goals.entries()],
      [
        { heading: 'Goal', entry: ([, goal]) => describeGoal(goal) },
        { heading: 'At', numeric: true, entry: ([, goal]) => describeWhere(goal) },
        ...corners.map(({ name, valuesDb }) => ({
          heading: name,
          numeric: true,
          entry: ([index, goal]: [number, GoalReport]) => atCorner(goal, valuesDb[index]),
        })),
        { heading: 'Yield', numeric: true, entry: ([index]) => percentOfLimit(monteCarlo.yieldByGoal[index], 1) },
      ],
    ),
  };
}

function sensitivitySection({ sensitivities }: CornerReport): Section {
  return {
    title: 'Parts that matter most',
    table: tableOf(sensitivities.slice(0, MOST_SENSITIVITIES_LISTED), [
      { heading: 'Part', entry: ({ part }) => part },
      { heading: 'Moves', entry: describeGoalPoint },
      { heading: 'Change of |S| for 1 %', numeric: true, entry: ({ changePerPercent }) => fixed(changePerPercent, 4) },
    ]),
  };
}

// The figures under the plots.
import type { GoalResult } from '../../../circuit/goals.js';
import { add, type Complex, complex, divide, multiply, phaseDeg, subtract } from '../../../numeric/complex.js';
import { describeGoal, describeWhere, formatBeside, formatValue, meetsLimit } from '../../../report/goal-text.js';
import { fixed, significant } from '../../../report/numbers.js';
import type { PlottedLimit } from '../../../report/plot-goals.js';
import type { Report } from '../../../report/report.js';
import { type Column, type Entry, judged, type Table, tableOf } from '../../../report/table.js';
import type { PortPair } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { decibels } from '../../../rf/parameters.js';
import { type Curve, labelOf, nearestIndex, type TraceSet, waveAt } from './curves.js';
import { cornerRangeDb } from './plot-contents.js';

/** Each curve at one point of the first set. The first column is left for the curves' switches. */
export function readoutTable(curves: Curve[], sets: TraceSet[], index: number, pairs?: PortPair[]): Table {
  const [main, ...others] = sets;
  const { frequenciesHz } = main.network;
  const nearest = (hz: number): number => nearestIndex(frequenciesHz, hz);
  const rows = curves.map((curve) => {
    const waveOf = ({ network }: TraceSet): Complex => waveAt(network, curve, frequenciesHz[index], pairs);
    const limits = curve.limits.filter(
      ({ fromHz, toHz = fromHz }) => nearest(fromHz) <= index && index <= nearest(toHz),
    );
    // A band that is missed elsewhere may be met here.
    const isMet = ({ met, toHz, sense, y }: PlottedLimit): boolean =>
      met || (toHz !== undefined && meetsLimit(decibels(waveOf(main)), y, sense));
    const missed = limits.find((limit) => !isMet(limit));
    return { waveOf, limit: missed ?? limits.at(0), met: !missed };
  });
  const level = (set: TraceSet): Column<(typeof rows)[number]> => ({
    heading: headingOf(set),
    numeric: true,
    entry: ({ waveOf, limit }) => formatBeside(decibels(waveOf(set)), limit?.y ?? Infinity),
  });
  return tableOf(rows, [
    { heading: '', entry: () => '' },
    level(main),
    { heading: 'Goal', numeric: true, entry: ({ limit, met }) => (limit ? marked(formatLimit(limit), met) : '') },
    { heading: 'Phase', numeric: true, entry: ({ waveOf }) => `${fixed(phaseDeg(waveOf(main)), 1)}°` },
    ...others.map(level),
  ]);
}

/** Each goal, with the verdict of each set that has them, and its range over the corners. */
export function goalsTable(goals: GoalResult[], sets: TraceSet[], report: Report): Table {
  const verdict = (goal?: GoalResult): Entry => (goal ? marked(formatValue(goal), goal.met) : 'not judged');
  const corners = (row: number): Entry | undefined => {
    const [goal, rangeDb] = [goals[row], cornerRangeDb(report, row)];
    const met = rangeDb?.every((valueDb) => meetsLimit(valueDb, goal.limitDb, goal.sense)) ?? true;
    return rangeDb && marked(rangeDb.map((valueDb) => formatValue(goal, valueDb)).join(' to '), met);
  };
  return tableOf(
    [...goals.keys()],
    [
      { heading: 'Goal', entry: (row) => `${describeGoal(goals[row])} at ${describeWhere(goals[row])}` },
      ...sets.map((set) => ({
        heading: headingOf(set),
        numeric: true,
        entry: (row: number) => set.goals && verdict(set.goals[row]),
      })),
      { heading: 'Corners', numeric: true, entry: corners },
    ],
  );
}

/** Z = (Zr* + Γ·Zr) / (1 − Γ), for power waves. */
export function impedanceText(network: Network, curve: Curve, index: number): string {
  const reflection = waveAt(network, curve, network.frequenciesHz[index]);
  const referenceOhm = network.terminationsOhm?.[index][curve.to] ?? complex(network.impedanceOhm);
  const sum = add(complex(referenceOhm.re, -referenceOhm.im), multiply(reflection, referenceOhm));
  const { re, im } = divide(sum, subtract(complex(1), reflection));
  return `${fixed(re, 1)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(im), 1)}`;
}

function headingOf(set: TraceSet): string {
  return labelOf(set).replace(/^./, (first) => first.toUpperCase());
}

function marked(text: string, met: boolean): Entry {
  return judged(`${met ? '✓' : '✗'} ${text}`, met);
}

function formatLimit({ sense, y }: PlottedLimit): string {
  return `${sense === 'below' ? '≤' : '≥'} ${Number.isInteger(10 * y) ? fixed(y, 1) : significant(y, 12)}`;
}

import { goalPoints } from '../circuit/goals.js';
import { samePath, type Trace, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { entry } from '../numeric/complex-matrix.js';
import type { Network } from '../rf/network.js';
import { decibels, sameFrequency } from '../rf/parameters.js';
import { describePorts } from './network-text.js';
import { type Panel, plotSvg } from './plot.js';
import type { Axis } from './plot-axis.js';

interface PlottedNetworks {
  schematic: Network;
  layout?: Network;
  /** How the schematic's parts were modelled. By default, "ideal parts". */
  schematicParts?: string;
}

/** A path that carries more than this at a working frequency also gets a close-up. */
const THROUGH_DB = -12;

/** |S| over frequency with the goals marked: the schematic and the layout side by side, on the same scales. */
export function networkPlotSvg(
  design: Design,
  { schematic, layout, schematicParts = 'ideal parts' }: PlottedNetworks,
): string {
  const columns = [
    { title: `Schematic, ${schematicParts}`, network: schematic },
    ...(layout ? [{ title: 'Layout, extracted', network: layout }] : []),
  ];
  const traces = tracesOf(design);
  const goals = goalPoints(design);
  const workingDb = (trace: Trace): number[] =>
    columns.flatMap(({ network }) =>
      levelsDb(network, trace).filter((_, index) =>
        design.frequenciesHz.some((hz) => sameFrequency(hz, network.frequenciesHz[index])),
      ),
    );
  const through = traces.filter((trace) => trace.to !== trace.from && Math.max(...workingDb(trace)) > THROUGH_DB);
  const panelsOf = (shown: Trace[], y: Axis, suffix: string): Panel[] =>
    columns.map(({ title, network }) => ({
      title: title + suffix,
      x: {
        label: 'Frequency (GHz)',
        min: network.frequenciesHz[0] / 1e9,
        max: Math.max(...network.frequenciesHz) / 1e9,
      },
      y,
      series: shown.map((trace) => ({
        name: trace.name,
        style: traces.indexOf(trace),
        points: levelsDb(network, trace).map((levelDb, index) => ({
          x: network.frequenciesHz[index] / 1e9,
          y: levelDb,
        })),
      })),
      limits: goals
        .filter((goal) => shown.some((trace) => samePath(trace, goal)))
        .map(({ frequencyHz, limitDb, sense }) => ({ x: frequencyHz / 1e9, y: limitDb, sense })),
      guides: design.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9),
    }));
  const lowestDb = Math.min(-50, ...goals.map((goal) => 10 * Math.floor(goal.limitDb / 10 - 1)));
  const rows = [panelsOf(traces, { label: '|S| (dB)', min: lowestDb, max: 0 }, '')];
  if (through.length > 0) {
    const limitsDb = goals.filter((goal) => through.some((trace) => samePath(trace, goal))).map((goal) => goal.limitDb);
    rows.push(panelsOf(through, closeUpAxis([...through.flatMap(workingDb), ...limitsDb]), ': transmission'));
  }
  return plotSvg({
    title: `${design.name}: S-parameters`,
    rows: layout ? rows : [rows.flat()],
    note: describePorts(schematic),
  });
}

function levelsDb(network: Network, { to, from }: Trace): number[] {
  return network.s.map((s) => decibels(entry(s, to, from)));
}

function closeUpAxis(levels: number[]): Axis {
  const passing = levels.filter((levelDb) => levelDb > THROUGH_DB);
  return {
    label: '|S| (dB)',
    min: Math.floor(2 * Math.min(...passing) - 2) / 2,
    max: Math.min(Math.ceil(2 * Math.max(...passing) + 0.5) / 2, 0),
  };
}

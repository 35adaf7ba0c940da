import { pathsOfGoals, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { isReflection, type Path, waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, sameFrequency } from '../rf/parameters.js';
import { describePorts } from './network-text.js';
import { type Limit, type Panel, plotSvg } from './plot.js';
import type { Axis } from './plot-axis.js';
import { levelLimits, type MeasurePlot, measurePlots, type PlottedLimit, rangeOfValues } from './plot-goals.js';

/** As goals are judged: with the package and the ports' own terminations. */
interface PlottedNetworks {
  schematic: Network;
  layout?: Network;
  /** The layout without its package. */
  bare?: Network;
  /** How the schematic's parts were modelled. By default, "ideal parts". */
  schematicParts?: string;
}

/** A path that carries more than this at a working frequency also gets a close-up. */
export const THROUGH_DB = -12;

/** |S| over frequency with the goals marked: the schematic and the layout side by side, on the same scales. */
export function networkPlotSvg(
  design: Design,
  { schematic, layout, bare, schematicParts = 'ideal parts' }: PlottedNetworks,
): string {
  const { goals, differential } = design;
  const columns = [
    { title: `Schematic, ${schematicParts}`, network: schematic },
    ...(bare ? [{ title: 'Layout, bare die', network: bare }] : []),
    ...(layout ? [{ title: bare ? 'Layout, packaged' : 'Layout, extracted', network: layout }] : []),
  ];
  const traces = tracesOf(design.ports.length, pathsOfGoals(goals));
  const levelsDb = ({ s }: Network, trace: Path): number[] => s.map(waveReader(trace, differential)).map(decibels);
  const workingDb = (trace: Path): number[] =>
    columns.flatMap(({ network }) =>
      levelsDb(network, trace).filter((_, index) =>
        design.frequenciesHz.some((hz) => sameFrequency(hz, network.frequenciesHz[index])),
      ),
    );
  const through = traces.filter((trace) => !isReflection(trace) && Math.max(...workingDb(trace)) > THROUGH_DB);
  const guides = design.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9);
  const panelsOf = (shown: Path[], y: Axis, suffix: string): Panel[] =>
    columns.map(({ title, network }) => ({
      title: title + suffix,
      x: frequencyAxis(network.frequenciesHz[0], Math.max(...network.frequenciesHz)),
      y,
      series: shown.map((trace) => ({
        name: trace.parameter,
        style: traces.indexOf(trace),
        points: pointsOf(network, levelsDb(network, trace)),
      })),
      limits: levelLimits(goals, shown).map(inGigahertz),
      guides,
    }));
  const measurePanels = (plot: MeasurePlot): Panel[] => {
    const [min, max] = rangeOfValues(
      plot,
      columns.map(({ network }) => network),
    );
    return columns.map(({ title, network }) => ({
      title: `${title}: ${plot.title}`,
      x: frequencyAxis(...plot.rangeHz),
      y: { label: `${plot.title} (${plot.unit})`, min, max },
      series: [{ style: 6, points: pointsOf(network, plot.valuesOf(network)) }],
      limits: plot.limits.map(inGigahertz),
      guides,
    }));
  };
  const limitsDb = (shown: Path[]): number[] => levelLimits(goals, shown).map(({ y }) => y);
  const lowestDb = Math.min(-50, ...limitsDb(traces).map((limitDb) => 10 * Math.floor(limitDb / 10 - 1)));
  const rows = [panelsOf(traces, { label: '|S| (dB)', min: lowestDb, max: 0 }, '')];
  if (through.length > 0)
    rows.push(panelsOf(through, closeUpAxis([...through.flatMap(workingDb), ...limitsDb(through)]), ': transmission'));
  rows.push(...measurePlots(goals, differential).map(measurePanels));
  return plotSvg({
    title: `${design.name}: S-parameters`,
    rows: layout ? rows : inPairs(rows.flat()),
    note: describePorts(design),
  });
}

export function inPairs(panels: Panel[]): Panel[][] {
  return panels.flatMap((_, index) => (index % 2 === 0 ? [panels.slice(index, index + 2)] : []));
}

export function frequencyAxis(fromHz: number, toHz: number): Axis {
  return { label: 'Frequency (GHz)', min: fromHz / 1e9, max: toHz / 1e9 };
}

export function pointsOf({ frequenciesHz }: Network, values: number[]): { x: number; y: number }[] {
  return values.map((y, index) => ({ x: frequenciesHz[index] / 1e9, y }));
}

export function inGigahertz({ fromHz, toHz, y, sense }: PlottedLimit): Limit {
  return { x: fromHz / 1e9, toX: toHz && toHz / 1e9, y, sense };
}

export function closeUpAxis(levels: number[]): Axis {
  const passing = levels.filter((levelDb) => levelDb > THROUGH_DB);
  return {
    label: '|S| (dB)',
    min: Math.floor(2 * Math.min(...passing) - 2) / 2,
    max: Math.min(Math.ceil(2 * Math.max(...passing) + 0.5) / 2, 0),
  };
}

import { pathsOfGoals, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { isReflection, type Path, waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, sameFrequency } from '../rf/parameters.js';
import { describePorts } from './network-text.js';
import { type Limit, type Panel, plotSvg, type Series } from './plot.js';
import type { Axis } from './plot-axis.js';
import {
  levelLimits,
  levelRangeDb,
  type MeasurePlot,
  measurePlots,
  type PlottedLimit,
  rangeOfValues,
  THROUGH_DB,
} from './plot-goals.js';

/** As goals are judged: with the package and the ports' own terminations. */
interface PlottedNetworks {
  schematic: Network;
  layout?: Network;
  /** The layout without its package. */
  bare?: Network;
  /** Laid over the layout, which is then shown alone. */
  measured?: Network;
  /** How the schematic's parts were modelled. By default, "ideal parts". */
  schematicParts?: string;
}

/** |S| over frequency with the goals marked: the schematic and the layout side by side, on the same scales. */
export function networkPlotSvg(
  design: Design,
  { schematic, layout, bare, measured, schematicParts = 'ideal parts' }: PlottedNetworks,
): string {
  const { goals, differential } = design;
  const columns =
    measured && layout
      ? [{ title: 'Measured and simulated', network: layout }]
      : [
          { title: `Schematic, ${schematicParts}`, network: schematic },
          ...(bare ? [{ title: 'Layout, bare die', network: bare }] : []),
          ...(layout ? [{ title: bare ? 'Layout, packaged' : 'Layout, extracted', network: layout }] : []),
        ];
  const networks = [...columns.map(({ network }) => network), ...(measured ? [measured] : [])];
  const withMeasured = (
    network: Network,
    valuesOf: (it: Network) => number[],
    series: Omit<Series, 'points'>,
  ): Series[] => [
    ...(measured ? [{ style: series.style, isBroad: true, points: pointsOf(measured, valuesOf(measured)) }] : []),
    { ...series, points: pointsOf(network, valuesOf(network)) },
  ];
  const traces = tracesOf(design.ports.length, pathsOfGoals(goals));
  const levelsDb = ({ s }: Network, trace: Path): number[] => s.map(waveReader(trace, differential)).map(decibels);
  const workingDb = (trace: Path): number[] =>
    networks.flatMap((network) =>
      levelsDb(network, trace).filter(
        (levelDb, index) =>
          !Number.isNaN(levelDb) && design.frequenciesHz.some((hz) => sameFrequency(hz, network.frequenciesHz[index])),
      ),
    );
  const through = traces.filter((trace) => !isReflection(trace) && Math.max(...workingDb(trace)) > THROUGH_DB);
  const guides = design.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9);
  const panelsOf = (shown: Path[], y: Axis, suffix: string): Panel[] =>
    columns.map(({ title, network }) => ({
      title: title + suffix,
      x: frequencyAxis(network.frequenciesHz[0], Math.max(...network.frequenciesHz)),
      y,
      series: shown.flatMap((trace) =>
        withMeasured(network, (it) => levelsDb(it, trace), { name: trace.parameter, style: traces.indexOf(trace) }),
      ),
      limits: levelLimits(goals, shown).map(inGigahertz),
      guides,
    }));
  const measurePanels = (plot: MeasurePlot): Panel[] => {
    const [min, max] = rangeOfValues(plot, networks);
    return columns.map(({ title, network }) => ({
      title: `${title}: ${plot.title}`,
      x: frequencyAxis(...plot.rangeHz),
      y: { label: `${plot.title} (${plot.unit})`, min, max },
      series: withMeasured(network, plot.valuesOf, { style: 6 }),
      limits: plot.limits.map(inGigahertz),
      guides,
    }));
  };
  const limitsDb = (shown: Path[]): number[] => levelLimits(goals, shown).map(({ y }) => y);
  // The ideal schematic's notches have no bottom, so they set the scale only when it is alone.
  const scaling = layout ? networks.filter((network) => network !== schematic) : networks;
  const [min, max] = levelRangeDb(
    scaling.flatMap((network) => traces.flatMap((trace) => levelsDb(network, trace))),
    levelLimits(goals, traces),
  );
  const rows = [panelsOf(traces, { label: '|S| (dB)', min, max }, '')];
  if (through.length > 0)
    rows.push(panelsOf(through, closeUpAxis([...through.flatMap(workingDb), ...limitsDb(through)]), ': transmission'));
  rows.push(...measurePlots(goals, differential).map(measurePanels));
  return plotSvg({
    title: `${design.name}: S-parameters`,
    rows: columns.length > 1 ? rows : inPairs(rows.flat()),
    note: measured ? `Broad lines: measured. Thin: ${describePorts(design).replace('S', 's')}` : describePorts(design),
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

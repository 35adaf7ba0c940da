// What each plot of the S-parameters tab holds.
import { levelRangeDb, type MeasurePlot, rangeOfValues, THROUGH_DB } from '../../../report/plot-goals.js';
import type { Report } from '../../../report/report.js';
import { isReflection, parsePath, samePath } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { decibels } from '../../../rf/parameters.js';
import { type Curve, inkOf, type TraceSet, waveAt } from './curves.js';
import type { Line, PlotContent, Spread } from './level-plot.js';

export interface Plotted {
  report: Report;
  /** Gives the frequency axis, and says which paths pass. */
  main: Network;
  /** Those that are not hidden. */
  sets: TraceSet[];
  curves: Curve[];
}

/** An estimate does not set the scales, or they would jump while it moves. */
function scaling({ main, sets }: Plotted, schematicToo: boolean): Network[] {
  const steady = sets.filter(({ kind }) => kind !== 'estimate' && (schematicToo || kind !== 'schematic'));
  return steady.length > 0 ? steady.map(({ network }) => network) : [main];
}

export function levelsContent(plotted: Plotted): PlotContent {
  const content = contentOf(plotted, plotted.curves);
  const networks = scaling(plotted, false);
  const levelsDb = plotted.curves.flatMap((curve) => networks.flatMap(curve.wavesOf).map(decibels));
  return { ...content, range: levelRangeDb(levelsDb, content.limits) };
}

/** The levels at the working frequencies at which a path carries power. */
export function passingDb(curve: Curve, networks: Network[], report: Report): number[] {
  if (isReflection(curve)) return [];
  return networks
    .flatMap((network) => report.frequenciesHz.map((hz) => decibels(waveAt(network, curve, hz, report.differential))))
    .filter((levelDb) => levelDb > THROUGH_DB);
}

export function closeUpContent(plotted: Plotted, through: Curve[]): PlotContent {
  const shown = through.filter((curve) => plotted.curves.includes(curve));
  const content = contentOf(plotted, shown);
  const levelsDb = [
    ...shown.flatMap((curve) => passingDb(curve, scaling(plotted, true), plotted.report)),
    ...content.limits.map(({ y }) => y),
    ...content.spreads.flatMap(({ range }) => range),
  ].filter((levelDb) => levelDb > THROUGH_DB);
  if (levelsDb.length === 0) return { ...content, range: [THROUGH_DB, 0] };
  return { ...content, range: [Math.min(...levelsDb) - 0.6, Math.max(...levelsDb) + 0.2] };
}

export function measureContent(plotted: Plotted, measure: MeasurePlot): PlotContent {
  return {
    ...contentOf(plotted, []),
    lines: plotted.sets.map((set) => lineOf(set, inkOf(0), measure.valuesOf(set.network))),
    limits: measure.limits,
    rangeHz: measure.rangeHz,
    range: rangeOfValues(measure, scaling(plotted, true)),
  };
}

function contentOf({ report, main, sets }: Plotted, curves: Curve[]): Omit<PlotContent, 'range'> {
  const [fromHz, toHz] = [main.frequenciesHz[0], main.frequenciesHz[main.frequenciesHz.length - 1]];
  return {
    lines: sets.flatMap((set) =>
      curves.map((curve) => lineOf(set, curve.ink, curve.wavesOf(set.network).map(decibels))),
    ),
    limits: curves.flatMap(({ limits }) => limits),
    spreads: curves.flatMap((curve) => spreadsOf(report, curve)),
    validToHz: report.extraction?.validToHz ?? toHz,
    rangeHz: toHz > fromHz ? [fromHz, toHz] : [0.9 * fromHz, 1.1 * fromHz],
  };
}

function lineOf({ kind, network }: TraceSet, ink: string, values: number[]): Line {
  return { kind, ink, frequenciesHz: network.frequenciesHz, values };
}

/** Of one of the report's goals, if the corners were tried. */
export function cornerRangeDb({ goals, corners }: Report, row: number): [number, number] | undefined {
  if (!corners) return undefined;
  const valuesDb = [goals[row].valueDb, ...corners.corners.map((corner) => corner.valuesDb[row])];
  return [Math.min(...valuesDb), Math.max(...valuesDb)];
}

function spreadsOf(report: Report, curve: Curve): Spread[] {
  return report.goals.flatMap(({ parameter, measure, frequencyHz }, row) => {
    const path = !measure && parsePath(parameter, Infinity, report.differential);
    const range = path && samePath(path, curve) && cornerRangeDb(report, row);
    return range ? { ink: curve.ink, frequencyHz, range } : [];
  });
}

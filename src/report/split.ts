// One table and one plot of all the variants of a split.
import { pathsOfGoals, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { formatPartValue } from '../design/part-value.js';
import type { Panel } from '../finish/panel.js';
import { groupBy } from '../geometry/groups.js';
import { isReflection, waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, sameFrequency } from '../rf/parameters.js';
import { escapeMarkdown, tableMarkdown } from './markdown.js';
import { signed } from './numbers.js';
import { panelReport } from './panel-text.js';
import { type Panel as PlotPanel, plotSvg } from './plot.js';
import type { Axis } from './plot-axis.js';
import { levelLimits, measurePlots, rangeOfValues, THROUGH_DB } from './plot-goals.js';
import { closeUpAxis, frequencyAxis, inGigahertz, inPairs, pointsOf } from './plot-network.js';
import { printable } from './printable.js';
import type { ComponentReport, GoalReport, Report } from './report.js';
import { judged, type Table, tableOf } from './table.js';
import { tableLines } from './terminal.js';

interface BuiltVariant {
  mark: string;
  levels: string[];
  result: { report: Report; networks?: { layout: Network; judged?: { layout: Network } } };
}

interface BuiltSplit {
  factors: { name: string; parts: string[] }[];
  variants: BuiltVariant[];
  differingLayers: string[];
  panel: Panel;
}

interface VariantReport {
  /** Also the name of its folder. */
  mark: string;
  /** For each `--vary`, its entry as it was given. */
  vary: { name: string; level: string; parts: ComponentReport[] }[];
  goals: GoalReport[];
  warnings: string[];
}

/** What `NAME.split.json` holds. */
export interface SplitReport {
  name: string;
  variants: VariantReport[];
  differingLayers: string[];
  panel: ReturnType<typeof panelReport>;
}

export function splitReport({ factors, variants, differingLayers, panel }: BuiltSplit): SplitReport {
  return {
    name: variants[0].result.report.name,
    variants: variants.map(({ mark, levels, result: { report } }) => ({
      mark,
      vary: factors.map(({ name, parts }, at) => ({
        name,
        level: levels[at],
        parts: report.components.filter((part) => parts.includes(part.name)),
      })),
      goals: report.goals,
      warnings: report.warnings,
    })),
    differingLayers,
    panel: panelReport(panel, []),
  };
}

function splitTable({ variants, panel }: SplitReport): Table {
  const labelOf = ({ parameter, measure }: GoalReport): string =>
    measure
      ? `${parameter} ${measure.kind} margin, ${measure.unit === 's' ? 'ps' : measure.unit}`
      : `${parameter} margin, dB`;
  const marginOf = ({ measure, sense, marginDb }: GoalReport): number =>
    measure
      ? (sense === 'below' ? 1 : -1) * (measure.limit - measure.value) * (measure.unit === 's' ? 1e12 : 1)
      : marginDb;
  const worstOf = ({ goals }: VariantReport, label: string): GoalReport =>
    goals.filter((goal) => labelOf(goal) === label).reduce((a, b) => (marginOf(b) < marginOf(a) ? b : a));
  return tableOf(variants, [
    { heading: 'Mark', entry: ({ mark }) => mark },
    ...variants[0].vary.flatMap(({ name }, at) => [
      { heading: name, numeric: true, entry: ({ vary }: VariantReport) => vary[at].level },
      {
        heading: 'Drawn',
        numeric: true,
        entry: ({ vary }: VariantReport) => formatPartValue(vary[at].parts[0].achieved, vary[at].parts[0]),
      },
    ]),
    ...[...new Set(variants[0].goals.map(labelOf))].map((label) => ({
      heading: label,
      numeric: true,
      entry: (variant: VariantReport) => {
        const worst = worstOf(variant, label);
        return judged(signed(marginOf(worst), 2), worst.met);
      },
    })),
    {
      heading: 'Goals met',
      numeric: true,
      entry: ({ goals }) =>
        goals.length > 0 ? `${goals.filter(({ met }) => met).length} of ${goals.length}` : undefined,
    },
    {
      heading: 'Lower left in the panel, µm',
      numeric: true,
      entry: (variant) => panel.dies[variants.indexOf(variant)].outlineUm.slice(0, 2).join(', '),
    },
  ]);
}

function remarks({ variants, differingLayers }: SplitReport): string[] {
  const warnings = variants.flatMap(({ mark, warnings: texts }) => texts.map((text) => ({ mark, text })));
  return [
    `Layers that differ: ${differingLayers.join(', ') || 'none'}.`,
    ...[...groupBy(warnings, ({ text }) => text)].map(
      ([text, some]) => `${some.length === variants.length ? 'All' : some.map(({ mark }) => mark).join(', ')}: ${text}`,
    ),
  ];
}

export function splitText(report: SplitReport, options: { colour: boolean }): string {
  return [...tableLines(splitTable(report), options), '', ...remarks(report).map(printable)].join('\n');
}

export function splitMarkdown(report: SplitReport): string {
  const notes = remarks(report).map((text) => `- ${escapeMarkdown(text)}`);
  return `# ${escapeMarkdown(report.name)}: variants\n\n${tableMarkdown(splitTable(report))}\n\n${notes.join('\n')}\n`;
}

/** As goals are judged, with a curve for each variant. Undefined for drafts. */
export function splitPlotSvg(design: Design, { factors, variants }: BuiltSplit): string | undefined {
  const { goals, differential, frequenciesHz: workingHz } = design;
  const networks = variants.flatMap(({ result }) => (result.networks?.judged ?? result.networks)?.layout ?? []);
  if (networks.length === 0) return undefined;
  const names = variants.map(
    ({ mark, levels }) => `${mark}: ${levels.map((level, at) => `${factors[at].name} ${level}`).join(', ')}`,
  );
  const curves = (valuesOf: (network: Network) => number[]): Pick<PlotPanel, 'series' | 'guides'> => ({
    series: networks.map((network, at) => ({ name: names[at], points: pointsOf(network, valuesOf(network)) })),
    guides: workingHz.map((frequencyHz) => frequencyHz / 1e9),
  });
  const [{ frequenciesHz: sweepHz }] = networks;
  const levels = tracesOf(design.ports.length, pathsOfGoals(goals)).flatMap((trace): PlotPanel[] => {
    const levelsDb = ({ s }: Network): number[] => s.map(waveReader(trace, differential)).map(decibels);
    const limits = levelLimits(goals, [trace]).map(inGigahertz);
    const x = frequencyAxis(sweepHz[0], Math.max(...sweepHz));
    const panel = (title: string, y: Axis): PlotPanel => ({ title, x, y, limits, ...curves(levelsDb) });
    const lowestDb = Math.min(-50, ...limits.map(({ y }) => 10 * Math.floor(y / 10 - 1)));
    const workingDb = networks.flatMap((network) =>
      levelsDb(network).filter((_, at) => workingHz.some((hz) => sameFrequency(hz, network.frequenciesHz[at]))),
    );
    const isThrough = !isReflection(trace) && Math.max(...workingDb) > THROUGH_DB;
    return [
      panel(trace.parameter, { label: '|S| (dB)', min: lowestDb, max: 0 }),
      ...(isThrough ? [panel(`${trace.parameter}, close up`, closeUpAxis(workingDb))] : []),
    ];
  });
  const measures = measurePlots(goals, differential).map((plot): PlotPanel => {
    const [min, max] = rangeOfValues(plot, networks);
    return {
      title: plot.title,
      x: frequencyAxis(...plot.rangeHz),
      y: { label: `${plot.title} (${plot.unit})`, min, max },
      limits: plot.limits.map(inGigahertz),
      ...curves((network) => plot.valuesOf(network)),
    };
  });
  return plotSvg({ title: `${design.name}: variants, extracted`, rows: inPairs([...levels, ...measures]) });
}

// One table and one plot of all the variants of a split.
import { goalPoints } from '../circuit/goals.js';
import { samePath, tracesOf } from '../circuit/traces.js';
import type { Design } from '../design/design.js';
import { formatPartValue } from '../design/part-value.js';
import type { Panel } from '../finish/panel.js';
import { groupBy } from '../geometry/groups.js';
import { entry } from '../numeric/complex-matrix.js';
import type { Network } from '../rf/network.js';
import { decibels } from '../rf/parameters.js';
import { escapeMarkdown, tableMarkdown } from './markdown.js';
import { signed } from './numbers.js';
import { panelReport } from './panel-text.js';
import { type Panel as PlotPanel, plotSvg } from './plot.js';
import { printable } from './printable.js';
import type { ComponentReport, GoalReport, Report } from './report.js';
import { judged, type Table, tableOf } from './table.js';
import { tableLines } from './terminal.js';

interface BuiltVariant {
  mark: string;
  levels: string[];
  result: { report: Report; networks?: { layout: Network } };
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

/** A level above this is a transmission, which gets a close-up. */
const THROUGH_DB = -12;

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
  const worstOf = ({ goals }: VariantReport, parameter: string): GoalReport =>
    goals.filter((goal) => goal.parameter === parameter).reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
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
    ...[...new Set(variants[0].goals.map(({ parameter }) => parameter))].map((parameter) => ({
      heading: `${parameter} margin, dB`,
      numeric: true,
      entry: (variant: VariantReport) => {
        const { marginDb, met } = worstOf(variant, parameter);
        return judged(signed(marginDb, 2), met);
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

/** Undefined for drafts. */
export function splitPlotSvg(design: Design, { factors, variants }: BuiltSplit): string | undefined {
  const networks = variants.flatMap(({ result }) => result.networks?.layout ?? []);
  if (networks.length === 0) return undefined;
  const names = variants.map(
    ({ mark, levels }) => `${mark}: ${levels.map((level, at) => `${factors[at].name} ${level}`).join(', ')}`,
  );
  const guides = design.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9);
  const panels = tracesOf(design).flatMap((trace): PlotPanel[] => {
    const series = networks.map(({ frequenciesHz, s }, at) => ({
      name: names[at],
      points: s.map((matrix, index) => ({
        x: frequenciesHz[index] / 1e9,
        y: decibels(entry(matrix, trace.to, trace.from)),
      })),
    }));
    const limits = goalPoints(design)
      .filter((goal) => samePath(trace, goal))
      .map(({ frequencyHz, limitDb, sense }) => ({ x: frequencyHz / 1e9, y: limitDb, sense }));
    const { points } = series[0];
    const x = { label: 'Frequency (GHz)', min: points[0].x, max: points[points.length - 1].x };
    const panel = (title: string, min: number, max: number): PlotPanel => ({
      title,
      x,
      y: { label: `|${trace.name}| (dB)`, min, max },
      series,
      limits,
      guides,
    });
    const passingDb = series
      .flatMap((one) => one.points.filter((point) => guides.some((guide) => Math.abs(guide / point.x - 1) < 1e-9)))
      .map(({ y }) => y)
      .filter((levelDb) => trace.to !== trace.from && levelDb > THROUGH_DB);
    const whole = panel(trace.name, Math.min(-50, ...limits.map(({ y }) => 10 * Math.floor(y / 10 - 1))), 0);
    if (passingDb.length === 0) return [whole];
    const [min, max] = [
      Math.floor(2 * Math.min(...passingDb) - 2) / 2,
      Math.ceil(2 * Math.max(...passingDb) + 0.5) / 2,
    ];
    return [whole, panel(`${trace.name}, close up`, min, Math.min(max, 0))];
  });
  const columns = panels.length === 3 || panels.length > 4 ? 3 : 2;
  return plotSvg({
    title: `${design.name}: variants, extracted`,
    rows: panels.flatMap((_, at) => (at % columns === 0 ? [panels.slice(at, at + columns)] : [])),
  });
}

import { add, type Complex, complex, divide, multiply, phaseDeg, subtract } from '../../../numeric/complex.js';
import { describeJudgedWith } from '../../../report/goal-text.js';
import { fixed, formatFrequency, significant } from '../../../report/numbers.js';
import { goalOfResult, type MeasurePlot, measurePlots, rangeOfValues } from '../../../report/plot-goals.js';
import type { Report } from '../../../report/report.js';
import { describeSimulation } from '../../../report/summary.js';
import { type Entry, judged, tableOf } from '../../../report/table.js';
import { isReflection } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { button, type Child, checkbox, element, fill, noteNode, swatch, tableNode } from '../dom.js';
import type { DieData } from '../page-data.js';
import { onThemeChange } from '../theme.js';
import { bySource, type Curve, curvesOf, type Line, nearestIndex, type Source } from './curves.js';
import { LevelPlot } from './level-plot.js';
import { SmithChart } from './smith-chart.js';

/** The user's choices, which outlast one layout. */
interface PlotSettings {
  hidden: Set<string>;
  schematic: boolean;
  bare: boolean;
  cursorHz?: number;
}

/** A path on which the schematic carries more than this at a working frequency also gets a close-up. */
const THROUGH_DB = -12;

export function newPlotSettings(): PlotSettings {
  return { hidden: new Set(), schematic: true, bare: false };
}

export function networkPanel({ networks, report }: DieData, settings: PlotSettings, signal: AbortSignal): Child[] {
  if (!networks) return [noteNode('A draft has no S-parameters: it is drawn and checked, but not extracted.')];
  const { layout, schematic, bare = layout } = networks.judged ?? { ...networks, bare: undefined };
  return new NetworkPanel({ layout, schematic, bare }, report, settings, signal).nodes;
}

class NetworkPanel {
  readonly nodes: Child[];
  private readonly plots = element('div');
  private readonly smith = element('div', { class: 'smith-holder' });
  private readonly impedances = element('div', { class: 'impedances' });
  private readonly readout = element('div', { class: 'readout' });
  private readonly frequency = element('output', { class: 'frequency' });
  private readonly slider = element('input', { type: 'range', min: 0, 'aria-label': 'Cursor frequency' });
  private readonly switches: HTMLElement[];
  private readonly working: number[];
  private readonly network: Network;
  private readonly curves: Curve[];
  private readonly measures: MeasurePlot[];
  private readonly isPackaged: boolean;
  private charts: { mark: (index: number) => void }[] = [];
  private drawing = new AbortController();

  constructor(
    private readonly networks: Record<Source, Network>,
    private readonly report: Report,
    private readonly settings: PlotSettings,
    signal: AbortSignal,
  ) {
    const { frequenciesHz, portNames, impedanceOhm } = networks.layout;
    const goals = report.goals.map((goal) => goalOfResult(goal, portNames.length, report.differential));
    this.network = networks.layout;
    this.isPackaged = networks.bare !== networks.layout;
    this.curves = curvesOf(networks, goals, report.differential);
    this.measures = measurePlots(goals, report.differential);
    this.working = report.frequenciesHz.map((frequencyHz) => nearestIndex(frequenciesHz, frequencyHz));
    this.switches = this.curves.map((curve) => this.switchFor(curve));
    this.slider.max = `${frequenciesHz.length - 1}`;
    this.slider.addEventListener('input', () => this.moveCursor(this.slider.valueAsNumber));
    const sourceSwitch = (source: 'schematic' | 'bare', line: string): HTMLElement => {
      const input = checkbox(settings[source], (shown) => {
        settings[source] = shown;
        this.drawCharts();
      });
      return element('label', {}, input, element('span', { class: `line ${line}` }), source);
    };
    const jumps = this.working
      .slice(0, 4)
      .map((index) => button(formatFrequency(frequenciesHz[index]), () => this.moveCursor(index), { class: 'link' }));
    const ports = portNames.map((name, index) => `${index + 1} = ${name}`).join(', ');
    this.nodes = [
      element(
        'div',
        { class: 'legend' },
        element('span', { class: 'note' }, 'Simulated |S|, dB over GHz'),
        element('span', {}, element('span', { class: 'line' }), this.isPackaged ? 'packaged' : 'layout'),
        this.isPackaged && sourceSwitch('bare', 'dotted'),
        sourceSwitch('schematic', 'dashed'),
      ),
      this.plots,
      element('div', { class: 'cursor' }, this.frequency, this.slider, ...jumps),
      this.readout,
      element('div', { class: 'smith-row' }, this.smith, this.impedances),
      noteNode(
        `S-parameters are ${describeSimulation(report) ?? 'simulated'}, in ${impedanceOhm} Ω.${describeJudgedWith(report.judgedWith)} The schematic has ideal parts. Ports: ${ports}.`,
      ),
    ];
    this.drawCharts();
    onThemeChange(() => this.drawCharts(), signal);
    signal.addEventListener('abort', () => this.drawing.abort());
  }

  private switchFor({ parameter: name, ink }: Curve): HTMLElement {
    const input = checkbox(!this.settings.hidden.has(name), (shown) => {
      this.settings.hidden[shown ? 'delete' : 'add'](name);
      this.drawCharts();
      input.focus();
    });
    return element('label', { class: 'switch' }, input, swatch(`var(--${ink})`), name);
  }

  private drawCharts(): void {
    this.drawing.abort();
    this.drawing = new AbortController();
    const { frequenciesHz } = this.network;
    const sources: Source[] = ['layout'];
    if (this.settings.schematic) sources.push('schematic');
    if (this.settings.bare && this.isPackaged) sources.push('bare');
    const shown = this.curves.filter(({ parameter }) => !this.settings.hidden.has(parameter));
    const plot = (curves: Line[], range: [number, number], aspect: number, measure?: MeasurePlot): LevelPlot => {
      const validToHz = this.report.extraction?.validToHz ?? Math.max(...frequenciesHz);
      const onCursor = (index: number): void => this.moveCursor(index);
      const label = measure ? captionOf(measure) : '|S| in dB';
      return new LevelPlot(
        { frequenciesHz, label, curves, sources, range, rangeHz: measure?.rangeHz, validToHz, aspect, onCursor },
        this.drawing.signal,
      );
    };
    const limitsDb = (curves: Curve[]): number[] => curves.flatMap(({ limits }) => limits.map(({ y }) => y));
    const passingDb = ({ values }: Curve): number[] =>
      Object.values(values)
        .flatMap((levelsDb) => this.working.map((index) => levelsDb[index]))
        .filter((levelDb) => levelDb > THROUGH_DB);
    const plots = [
      plot(shown, [Math.min(-50, ...limitsDb(shown).map((limitDb) => 10 * Math.floor(limitDb / 10 - 1))), 0], 0.54),
    ];
    const through = shown.filter(
      (curve) => !isReflection(curve) && this.working.some((index) => curve.values.schematic[index] > THROUGH_DB),
    );
    if (through.length > 0) {
      const levelsDb = [...through.flatMap(passingDb), ...limitsDb(through).filter((limitDb) => limitDb > THROUGH_DB)];
      plots.push(plot(through, [Math.min(...levelsDb) - 0.6, Math.max(...levelsDb) + 0.2], 0.3));
    }
    const nodes: Child[] = plots.map(({ node }) => node);
    for (const measure of this.measures) {
      const line = { ink: 'trace-0', values: bySource(this.networks, measure.valuesOf), limits: measure.limits };
      const range = rangeOfValues(
        measure,
        sources.map((source) => this.networks[source]),
      );
      const drawn = plot([line], range, 0.3, measure);
      plots.push(drawn);
      nodes.push(element('div', { class: 'note' }, captionOf(measure)), drawn.node);
    }
    // The chart's styles tell only the layout from the schematic.
    const smith = new SmithChart(
      shown.filter(isReflection),
      sources.filter((source) => source !== 'bare'),
      this.working,
    );
    fill(this.plots, ...nodes);
    fill(this.smith, smith.node);
    this.charts = [...plots, smith];
    this.moveCursor(nearestIndex(frequenciesHz, this.settings.cursorHz ?? this.report.frequenciesHz[0]));
  }

  private moveCursor(index: number): void {
    const frequencyHz = this.network.frequenciesHz[index];
    this.settings.cursorHz = frequencyHz;
    this.slider.valueAsNumber = index;
    this.slider.setAttribute('aria-valuetext', formatFrequency(frequencyHz));
    this.frequency.textContent = formatFrequency(frequencyHz);
    for (const chart of this.charts) chart.mark(index);
    const goalHere = ({ limits }: Curve): Entry => {
      const nearest = (hz: number): number => nearestIndex(this.network.frequenciesHz, hz);
      const here = limits.filter(({ fromHz, toHz = fromHz }) => nearest(fromHz) <= index && index <= nearest(toHz));
      const { met = false, sense, y } = here.find((limit) => !limit.met) ?? here[0] ?? {};
      return sense ? judged(`${met ? '✓' : '✗'} ${sense === 'below' ? '≤' : '≥'} ${formatLimit(y)}`, met) : '';
    };
    const table = tableNode(
      tableOf(this.curves, [
        { heading: '', entry: () => '' },
        {
          heading: 'Bare',
          numeric: true,
          entry: ({ values }) => (this.isPackaged ? fixed(values.bare[index], 2) : undefined),
        },
        {
          heading: this.isPackaged ? 'Packaged' : 'Layout',
          numeric: true,
          entry: ({ values }) => fixed(values.layout[index], 2),
        },
        { heading: 'Phase', numeric: true, entry: ({ waves }) => `${fixed(phaseDeg(waves.layout[index]), 1)}°` },
        { heading: 'Schematic', numeric: true, entry: ({ values }) => fixed(values.schematic[index], 2) },
        { heading: 'Goal', numeric: true, entry: goalHere },
      ]),
    );
    for (const [row, node] of this.switches.entries()) table.tBodies[0].rows[row].cells[0].append(node);
    fill(this.readout, table);
    const reflections = this.curves.filter(({ to, from, modes }) => to === from && !modes);
    fill(
      this.impedances,
      element('div', { class: 'note' }, 'Input impedance, Ω'),
      ...reflections.map(({ ink, to, waves }) =>
        element(
          'div',
          {},
          swatch(`var(--${ink})`),
          `${this.network.portNames[to]}  ${impedanceText(waves.layout[index], this.network.terminationsOhm?.[index][to] ?? complex(this.network.impedanceOhm))}`,
        ),
      ),
    );
  }
}

/** Z = (Zr* + Γ·Zr) / (1 − Γ), for power waves. */
function impedanceText(reflection: Complex, referenceOhm: Complex): string {
  const sum = add(complex(referenceOhm.re, -referenceOhm.im), multiply(reflection, referenceOhm));
  const { re, im } = divide(sum, subtract(complex(1), reflection));
  return `${fixed(re, 1)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(im), 1)}`;
}

function captionOf({ title, unit }: MeasurePlot): string {
  return `${title} in ${unit === '°' ? 'degrees' : unit}`;
}

function formatLimit(limitDb: number): string {
  return Number.isInteger(10 * limitDb) ? fixed(limitDb, 1) : significant(limitDb, 12);
}

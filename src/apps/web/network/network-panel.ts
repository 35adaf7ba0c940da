import { add, type Complex, complex, divide, phaseDeg, scale, subtract } from '../../../numeric/complex.js';
import { fixed, formatFrequency } from '../../../report/numbers.js';
import type { Report } from '../../../report/report.js';
import { describeSimulation } from '../../../report/summary.js';
import { type Entry, judged, tableOf } from '../../../report/table.js';
import type { Network } from '../../../rf/network.js';
import { button, type Child, checkbox, element, fill, noteNode, swatch, tableNode } from '../dom.js';
import type { DieData } from '../page-data.js';
import { onThemeChange } from '../theme.js';
import { type Curve, curvesOf, nearestIndex, SOURCES } from './curves.js';
import { LevelPlot } from './level-plot.js';
import { SmithChart } from './smith-chart.js';

/** The user's choices, which outlast one layout. */
interface PlotSettings {
  hidden: Set<string>;
  schematic: boolean;
  cursorHz?: number;
}

/** A path on which the schematic carries more than this at a working frequency also gets a close-up. */
const THROUGH_DB = -12;

export function newPlotSettings(): PlotSettings {
  return { hidden: new Set(), schematic: true };
}

export function networkPanel({ networks, report }: DieData, settings: PlotSettings, signal: AbortSignal): Child[] {
  if (!networks) return [noteNode('A draft has no S-parameters: it is drawn and checked, but not extracted.')];
  return new NetworkPanel(networks.layout, curvesOf(networks, report.goals), report, settings, signal).nodes;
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
  private charts: { mark: (index: number) => void }[] = [];
  private drawing = new AbortController();

  constructor(
    private readonly network: Network,
    private readonly curves: Curve[],
    private readonly report: Report,
    private readonly settings: PlotSettings,
    signal: AbortSignal,
  ) {
    const { frequenciesHz, portNames, impedanceOhm } = network;
    this.working = report.frequenciesHz.map((frequencyHz) => nearestIndex(frequenciesHz, frequencyHz));
    this.switches = curves.map((curve) => this.switchFor(curve));
    this.slider.max = `${frequenciesHz.length - 1}`;
    this.slider.addEventListener('input', () => this.moveCursor(this.slider.valueAsNumber));
    const showSchematic = checkbox(settings.schematic, (shown) => {
      settings.schematic = shown;
      this.drawCharts();
    });
    const jumps = this.working
      .slice(0, 4)
      .map((index) => button(formatFrequency(frequenciesHz[index]), () => this.moveCursor(index), { class: 'link' }));
    const ports = portNames.map((name, index) => `${index + 1} = ${name}`).join(', ');
    this.nodes = [
      element(
        'div',
        { class: 'legend' },
        element('span', { class: 'note' }, 'Simulated |S|, dB over GHz'),
        element('span', {}, element('span', { class: 'line' }), 'layout'),
        element('label', {}, showSchematic, element('span', { class: 'line dashed' }), 'schematic'),
      ),
      this.plots,
      element('div', { class: 'cursor' }, this.frequency, this.slider, ...jumps),
      this.readout,
      element('div', { class: 'smith-row' }, this.smith, this.impedances),
      noteNode(
        `S-parameters are ${describeSimulation(report) ?? 'simulated'}, in ${impedanceOhm} Ω. The schematic has ideal parts. Ports: ${ports}.`,
      ),
    ];
    this.drawCharts();
    onThemeChange(() => this.drawCharts(), signal);
    signal.addEventListener('abort', () => this.drawing.abort());
  }

  private switchFor({ name, ink }: Curve): HTMLElement {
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
    const sources = SOURCES.filter((source) => source === 'layout' || this.settings.schematic);
    const shown = this.curves.filter(({ name }) => !this.settings.hidden.has(name));
    const plot = (curves: Curve[], rangeDb: [number, number], aspect: number): LevelPlot => {
      const validToHz = this.report.extraction?.validToHz ?? Math.max(...frequenciesHz);
      const onCursor = (index: number): void => this.moveCursor(index);
      return new LevelPlot(
        { frequenciesHz, curves, sources, rangeDb, validToHz, aspect, onCursor },
        this.drawing.signal,
      );
    };
    const limitsDb = (curves: Curve[]): number[] => curves.flatMap(({ goals }) => goals.map(({ limitDb }) => limitDb));
    const passingDb = ({ levelsDb }: Curve): number[] =>
      SOURCES.flatMap((source) => this.working.map((index) => levelsDb[source][index])).filter(
        (levelDb) => levelDb > THROUGH_DB,
      );
    const plots = [
      plot(shown, [Math.min(-50, ...limitsDb(shown).map((limitDb) => 10 * Math.floor(limitDb / 10 - 1))), 0], 0.54),
    ];
    const through = shown.filter(
      (curve) => curve.to !== curve.from && this.working.some((index) => curve.levelsDb.schematic[index] > THROUGH_DB),
    );
    if (through.length > 0) {
      const levelsDb = [...through.flatMap(passingDb), ...limitsDb(through).filter((limitDb) => limitDb > THROUGH_DB)];
      plots.push(plot(through, [Math.min(...levelsDb) - 0.6, Math.max(...levelsDb) + 0.2], 0.3));
    }
    const smith = new SmithChart(
      shown.filter(({ to, from }) => to === from),
      sources,
      this.working,
    );
    fill(this.plots, ...plots.map(({ node }) => node));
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
    const goalHere = ({ goals }: Curve): Entry => {
      const goal = goals.find((candidate) => nearestIndex(this.network.frequenciesHz, candidate.frequencyHz) === index);
      return goal
        ? judged(`${goal.met ? '✓' : '✗'} ${goal.sense === 'below' ? '≤' : '≥'} ${fixed(goal.limitDb, 1)}`, goal.met)
        : '';
    };
    const table = tableNode(
      tableOf(this.curves, [
        { heading: '', entry: () => '' },
        { heading: 'Layout', numeric: true, entry: ({ levelsDb }) => fixed(levelsDb.layout[index], 2) },
        { heading: 'Phase', numeric: true, entry: ({ waves }) => `${fixed(phaseDeg(waves.layout[index]), 1)}°` },
        { heading: 'Schematic', numeric: true, entry: ({ levelsDb }) => fixed(levelsDb.schematic[index], 2) },
        { heading: 'Goal', numeric: true, entry: goalHere },
      ]),
    );
    for (const [row, node] of this.switches.entries()) table.tBodies[0].rows[row].cells[0].append(node);
    fill(this.readout, table);
    const reflections = this.curves.filter(({ to, from }) => to === from);
    fill(
      this.impedances,
      element('div', { class: 'note' }, 'Input impedance, Ω'),
      ...reflections.map(({ ink, to, waves }) =>
        element(
          'div',
          {},
          swatch(`var(--${ink})`),
          `${this.network.portNames[to]}  ${this.impedanceText(waves.layout[index])}`,
        ),
      ),
    );
  }

  private impedanceText(reflection: Complex): string {
    const { re, im } = scale(
      divide(add(complex(1), reflection), subtract(complex(1), reflection)),
      this.network.impedanceOhm,
    );
    return `${fixed(re, 1)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(im), 1)}`;
  }
}

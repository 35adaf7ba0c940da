import { SVG } from '@svgdotjs/svg.js';
import type { GoalResult } from '../../../circuit/goals.js';
import { describeJudgedWith } from '../../../report/goal-text.js';
import { formatFrequency } from '../../../report/numbers.js';
import { goalOfResult, measurePlots } from '../../../report/plot-goals.js';
import { printable } from '../../../report/printable.js';
import type { Report } from '../../../report/report.js';
import { describeSimulation } from '../../../report/summary.js';
import { isReflection } from '../../../rf/mixed-mode.js';
import { button, type Child, checkbox, element, fill, noteNode, swatch, tableNode } from '../dom.js';
import { onThemeChange } from '../theme.js';
import { type Curve, curvesOf, labelOf, nearestIndex, type TraceKind, type TraceSet } from './curves.js';
import { LevelPlot, type PlotContent, type Zoom } from './level-plot.js';
import { goalsTable, impedanceText, readoutTable } from './network-tables.js';
import { closeUpContent, levelsContent, measureContent, type Plotted, passingDb } from './plot-contents.js';
import { SmithChart, strokeAttributes } from './smith-chart.js';

/** The user's choices, which outlast one layout. */
export interface PlotSettings {
  /** Names of S-parameters, and kinds of trace set. */
  hidden: Set<string>;
  /** By the plot's label. */
  zooms: Map<string, Zoom>;
  cursorHz?: number;
}

/** The plots and figures of some trace sets. The first set has the cursor, the phase and the impedances. */
export class NetworkPanel {
  readonly nodes: Child[];
  private readonly smith = new SmithChart();
  private readonly impedances = element('div', { class: 'impedances' });
  private readonly readout = element('div', { class: 'readout scrolls' });
  private readonly verdicts = element('div', { class: 'verdicts' });
  private readonly frequency = element('output', { class: 'frequency' });
  private readonly slider = element('input', { type: 'range', min: 0, 'aria-label': 'Cursor frequency' });
  private readonly switches: HTMLElement[];
  private readonly goals: GoalResult[];
  private readonly curves: Curve[];
  private readonly plots: { plot: LevelPlot; contentOf: (plotted: Plotted) => PlotContent }[] = [];

  constructor(
    private sets: TraceSet[],
    private readonly report: Report,
    private readonly settings: PlotSettings,
    private readonly signal: AbortSignal,
  ) {
    const { portNames, impedanceOhm } = sets[0].network;
    const { differential: pairs, impliedGoals = [] } = report;
    // A draft's report has no goals, but an earlier extraction's set does.
    this.goals = sets.find(({ goals }) => goals)?.goals?.filter((goal) => goal !== undefined) ?? [];
    const goals = [...this.goals, ...impliedGoals].map((goal) => goalOfResult(goal, portNames.length, pairs));
    this.curves = curvesOf(portNames.length, goals, pairs);
    this.switches = this.curves.map(({ parameter, ink }) =>
      element('label', { class: 'switch' }, this.switchFor(parameter), swatch(ink), parameter),
    );
    this.slider.addEventListener('input', () => this.moveCursor(this.frequenciesHz()[this.slider.valueAsNumber]));
    const networks = sets.map(({ network }) => network);
    const through = this.curves.filter((curve) => passingDb(curve, networks, report).length > 0);
    const jumps = report.frequenciesHz
      .slice(0, 4)
      .map((hz) => button(formatFrequency(hz), () => this.moveCursor(hz), { class: 'link' }));
    const ports = portNames.map((name, index) => `${index + 1} = ${name}`).join(', ');
    this.nodes = [
      this.legend(),
      this.addPlot('|S| in dB', 0.54, levelsContent),
      through.length > 0 && this.addPlot('Transmission in dB', 0.3, (plotted) => closeUpContent(plotted, through)),
      ...measurePlots(goals, pairs).flatMap((measure) => {
        const label = `${measure.title} in ${measure.unit === '°' ? 'degrees' : measure.unit}`;
        const plot = this.addPlot(label, 0.3, (plotted) => measureContent(plotted, measure));
        return [element('div', { class: 'note' }, label), plot];
      }),
      element('div', { class: 'cursor' }, this.frequency, this.slider, ...jumps),
      this.readout,
      element(
        'div',
        { class: 'smith-row' },
        element('div', { class: 'smith-holder' }, this.smith.node),
        this.impedances,
      ),
      this.verdicts,
      noteNode(
        `The die's S-parameters are ${describeSimulation(report) ?? 'simulated'}, in ${impedanceOhm} Ω.${describeJudgedWith(report.judgedWith)} The schematic has ideal parts. Ports: ${printable(ports)}.`,
      ),
    ];
    this.show(sets);
    onThemeChange(() => this.show(this.sets), signal);
  }

  /** For new data in sets of the same kinds and labels. It builds no plot, and so keeps up with a slider. */
  show(sets: TraceSet[]): void {
    this.sets = sets;
    const plotted = this.plotted();
    for (const { plot, contentOf } of this.plots) plot.show(contentOf(plotted));
    this.smith.show(sets[0].network, plotted.curves.filter(isReflection), plotted.sets, this.report);
    fill(this.verdicts, this.goals.length > 0 && tableNode(goalsTable(this.goals, sets, this.report)));
    this.moveCursor(this.settings.cursorHz ?? this.report.frequenciesHz[0]);
  }

  private frequenciesHz(): number[] {
    return this.sets[0].network.frequenciesHz;
  }

  private plotted(): Plotted {
    const { hidden } = this.settings;
    return {
      report: this.report,
      main: this.sets[0].network,
      sets: this.sets.filter(({ kind }) => !hidden.has(kind)),
      curves: this.curves.filter(({ parameter }) => !hidden.has(parameter)),
    };
  }

  private addPlot(label: string, aspect: number, contentOf: (plotted: Plotted) => PlotContent): HTMLElement {
    const zoom = this.settings.zooms.get(label) ?? {};
    this.settings.zooms.set(label, zoom);
    const onCursor = (frequencyHz: number): void => this.moveCursor(frequencyHz);
    const plot = new LevelPlot({ label, aspect, zoom, onCursor }, contentOf(this.plotted()), this.signal);
    this.plots.push({ plot, contentOf });
    return plot.node;
  }

  private legend(): HTMLElement {
    return element(
      'div',
      { class: 'legend' },
      element('span', { class: 'note' }, '|S|, dB over GHz'),
      ...this.sets.map((set) => element('label', {}, this.switchFor(set.kind), strokeSample(set.kind), labelOf(set))),
      this.report.corners && element('span', { title: "Each goal's range over the process corners" }, 'Ɪ corners'),
    );
  }

  private switchFor(name: string): HTMLInputElement {
    const input = checkbox(!this.settings.hidden.has(name), (shown) => {
      this.settings.hidden[shown ? 'delete' : 'add'](name);
      this.show(this.sets);
      input.focus();
    });
    return input;
  }

  private moveCursor(nearHz: number): void {
    const [{ network }] = this.sets;
    const index = nearestIndex(network.frequenciesHz, nearHz);
    const frequencyHz = network.frequenciesHz[index];
    this.settings.cursorHz = frequencyHz;
    this.slider.max = `${network.frequenciesHz.length - 1}`;
    this.slider.valueAsNumber = index;
    this.slider.setAttribute('aria-valuetext', formatFrequency(frequencyHz));
    this.frequency.textContent = formatFrequency(frequencyHz);
    for (const { plot } of this.plots) plot.mark(frequencyHz);
    this.smith.mark(frequencyHz);
    const listed = this.sets.filter(({ kind }, place) => place === 0 || !this.settings.hidden.has(kind));
    const table = tableNode(readoutTable(this.curves, listed, index, this.report.differential));
    for (const [row, node] of this.switches.entries()) table.tBodies[0].rows[row].cells[0].append(node);
    fill(this.readout, table);
    fill(
      this.impedances,
      element('div', { class: 'note' }, 'Input impedance, Ω'),
      ...this.curves
        .filter(({ to, from, modes }) => to === from && !modes)
        .map((curve) =>
          element(
            'div',
            {},
            element('span', {}, swatch(curve.ink), printable(network.portNames[curve.to])),
            element('span', {}, impedanceText(network, curve, index)),
          ),
        ),
    );
  }
}

function strokeSample(kind: TraceKind): Node {
  const sample = SVG().size(20, 6);
  sample.element('path').attr({ d: 'M0 3H20', stroke: 'currentColor', ...strokeAttributes(kind, 1) });
  return sample.node;
}

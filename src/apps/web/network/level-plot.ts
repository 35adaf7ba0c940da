import uPlot from 'uplot';
import { significant } from '../../../report/numbers.js';
import type { PlottedLimit } from '../../../report/plot-goals.js';
import { button, element } from '../dom.js';
import { themeColour } from '../theme.js';
import { STROKES, type TraceKind } from './curves.js';

type Range = [number, number];

/** An axis that is absent has its usual range. */
export interface Zoom {
  rangeHz?: Range;
  range?: Range;
}

export interface Line {
  kind: TraceKind;
  ink: string;
  frequenciesHz: number[];
  values: number[];
}

/** The least and the greatest value over the process corners. */
export interface Spread {
  ink: string;
  frequencyHz: number;
  range: Range;
}

export interface PlotContent extends Required<Zoom> {
  lines: Line[];
  limits: PlottedLimit[];
  spreads: Spread[];
  /** The model does not hold above this. */
  validToHz: number;
}

interface LevelPlotRequest {
  label: string;
  /** Height over width. */
  aspect: number;
  /** Changed in place, so that it outlasts the plot. */
  zoom: Zoom;
  onCursor: (frequencyHz: number) => void;
}

const TALLEST_PX = 380;
/** A drag that goes less far than this along one axis zooms only the other. */
const ONE_AXIS_PX = 24;
/** uPlot gives the axes and the drag. The lines are drawn here, since each has frequencies of its own. */
const NO_DATA: uPlot.AlignedData = [
  [0, 1],
  [null, null],
];

/** A figure such as |S| in dB over frequency. A drag zooms, and a double click goes back. */
export class LevelPlot {
  readonly node = element('div', { class: 'plot' });
  private readonly picture = element('div', { role: 'img' });
  private readonly marker = element('div', { class: 'marker' });
  private readonly unzoom = button('Reset zoom', () => this.setZoom({}), { class: 'unzoom' });
  private readonly plot: uPlot;
  private markedHz = 0;

  constructor(
    private readonly request: LevelPlotRequest,
    private content: PlotContent,
    signal: AbortSignal,
  ) {
    this.node.append(this.picture, this.unzoom);
    this.plot = new uPlot(this.options(), NO_DATA, this.picture);
    this.plot.over.append(this.marker);
    this.plot.over.addEventListener('dblclick', () => this.setZoom({}));
    const resizing = new ResizeObserver(() => {
      const width = this.node.clientWidth;
      if (width > 0) requestAnimationFrame(() => signal.aborted || this.plot.setSize(this.sizeFor(width)));
    });
    resizing.observe(this.node);
    signal.addEventListener('abort', () => {
      resizing.disconnect();
      this.plot.destroy();
    });
  }

  show(content: PlotContent): void {
    this.content = content;
    this.plot.setData(NO_DATA);
  }

  mark(frequencyHz: number): void {
    this.markedHz = frequencyHz;
    this.placeMarker(this.plot);
  }

  private ranges(): Required<Zoom> {
    const { rangeHz = this.content.rangeHz, range = this.content.range } = this.request.zoom;
    return { rangeHz, range };
  }

  private setZoom({ rangeHz, range }: Zoom): void {
    Object.assign(this.request.zoom, { rangeHz, range });
    this.show(this.content);
  }

  private zoomToSelection(plot: uPlot): void {
    const { left, top, width, height } = plot.select;
    if (width === 0 || height === 0) return;
    const zoom = { ...this.request.zoom };
    if (width < plot.over.clientWidth - 1) zoom.rangeHz = [plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')];
    if (height < plot.over.clientHeight - 1) zoom.range = [plot.posToVal(top + height, 'y'), plot.posToVal(top, 'y')];
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.setZoom(zoom);
  }

  private placeMarker(plot: uPlot): void {
    const [fromHz, toHz] = this.ranges().rangeHz;
    this.marker.hidden = this.markedHz < fromHz || this.markedHz > toHz;
    this.marker.style.left = `${plot.valToPos(this.markedHz, 'x')}px`;
  }

  private sizeFor(width: number): { width: number; height: number } {
    return { width, height: Math.min(Math.round(width * this.request.aspect), TALLEST_PX) };
  }

  private options(): uPlot.Options {
    const axis = (unit: number): uPlot.Axis => ({
      stroke: () => themeColour('faint'),
      font: `11px ${getComputedStyle(document.body).fontFamily}`,
      grid: { stroke: () => themeColour('line'), width: 1 },
      ticks: { show: false },
      gap: 4,
      values: (_, ticks) => ticks.map((tick) => significant(tick / unit, 6)),
    });
    const followCursor = (plot: uPlot): void => {
      const { left = -1 } = plot.cursor;
      if (left >= 0 && plot.over.matches(':hover')) this.request.onCursor(plot.posToVal(left, 'x'));
    };
    return {
      ...this.sizeFor(376),
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        drag: { x: true, y: true, uni: ONE_AXIS_PX, dist: 6, setScale: false },
      },
      scales: { x: { time: false, range: () => this.ranges().rangeHz }, y: { range: () => this.ranges().range } },
      axes: [
        { ...axis(1e9), size: 20, space: 42 },
        { ...axis(1), size: 42, space: 24 },
      ],
      series: [{}, {}],
      hooks: {
        draw: [(plot) => this.draw(plot)],
        setSelect: [(plot) => this.zoomToSelection(plot)],
        setCursor: [followCursor],
      },
    };
  }

  private draw(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const { lines, spreads, limits, validToHz } = this.content;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.fillStyle = themeColour('veil');
    ctx.fillRect(Math.max(plot.valToPos(validToHz, 'x', true), bbox.left), bbox.top, bbox.width, bbox.height);
    ctx.lineJoin = 'round';
    for (const line of lines) drawLine(plot, line);
    ctx.globalAlpha = 1;
    ctx.setLineDash([]);
    ctx.lineWidth = 1.2 * devicePixelRatio;
    for (const spread of spreads) drawSpread(plot, spread);
    for (const limit of limits.toSorted((a, b) => Number(b.met) - Number(a.met))) drawLimit(plot, limit);
    ctx.restore();

    const { label, zoom } = this.request;
    const across = [plot.scales.x.min, plot.scales.x.max].map((hz) => significant((hz ?? 0) / 1e9)).join(' to ');
    const up = [plot.scales.y.min, plot.scales.y.max].map((value) => significant(value ?? 0)).join(' to ');
    this.picture.setAttribute('aria-label', `${label}, ${up}, over ${across} GHz`);
    this.unzoom.hidden = !zoom.rangeHz && !zoom.range;
    this.placeMarker(plot);
  }
}

/** A canvas cannot use the style sheet's variables. */
function canvasColour(ink: string): string {
  return ink.replace(/var\(--(.+)\)/, (_, name) => themeColour(name));
}

function drawLine(plot: uPlot, { kind, ink, frequenciesHz, values }: Line): void {
  const { ctx } = plot;
  const { width, dash, opacity } = STROKES[kind];
  const [fromHz, toHz] = [plot.scales.x.min ?? 0, plot.scales.x.max ?? Infinity];
  ctx.strokeStyle = canvasColour(ink);
  ctx.globalAlpha = opacity;
  ctx.lineWidth = width * devicePixelRatio;
  ctx.setLineDash(dash.map((length) => length * devicePixelRatio));
  ctx.beginPath();
  for (const [index, frequencyHz] of frequenciesHz.entries()) {
    // One point beyond each end lets the line reach the frame. A canvas passes over NaN.
    if (frequenciesHz[index + 1] < fromHz || frequenciesHz[index - 1] > toHz) continue;
    ctx.lineTo(plot.valToPos(frequencyHz, 'x', true), plot.valToPos(values[index], 'y', true));
  }
  ctx.stroke();
}

/** A whisker. */
function drawSpread(plot: uPlot, { ink, frequencyHz, range }: Spread): void {
  const { ctx } = plot;
  const x = plot.valToPos(frequencyHz, 'x', true);
  const ends = range.map((value) => plot.valToPos(value, 'y', true));
  ctx.strokeStyle = canvasColour(ink);
  ctx.beginPath();
  for (const y of ends) ctx.lineTo(x, y);
  for (const y of ends) {
    ctx.moveTo(x - 4 * devicePixelRatio, y);
    ctx.lineTo(x + 4 * devicePixelRatio, y);
  }
  ctx.stroke();
}

/** A band is a hatched bar and a single frequency a triangle, on the side where the curve must not go. */
function drawLimit(plot: uPlot, { fromHz, toHz, y: level, sense, met }: PlottedLimit): void {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const [x, y] = [plot.valToPos(fromHz, 'x', true), plot.valToPos(level, 'y', true)];
  const away = sense === 'below' ? -pixel : pixel;
  ctx.strokeStyle = ctx.fillStyle = themeColour(met ? 'text' : 'bad');
  ctx.beginPath();
  ctx.moveTo(x, y);
  if (toHz === undefined) {
    for (const side of [-4, 4]) ctx.lineTo(x + side * pixel, y + 7 * away);
    ctx.fill();
    return;
  }
  const endX = Math.min(plot.valToPos(toHz, 'x', true), bbox.left + bbox.width);
  ctx.lineTo(endX, y);
  for (let along = Math.max(x, bbox.left); along < endX; along += 5 * pixel) {
    ctx.moveTo(along, y);
    ctx.lineTo(Math.min(along + 3 * pixel, endX), y + 5 * away);
  }
  ctx.stroke();
}

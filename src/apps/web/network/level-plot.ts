import uPlot from 'uplot';
import { significant } from '../../../report/numbers.js';
import { element } from '../dom.js';
import { themeColour } from '../theme.js';
import type { Line, Source } from './curves.js';

interface LevelPlotRequest {
  frequenciesHz: number[];
  label: string;
  curves: Line[];
  sources: Source[];
  range: [number, number];
  /** The whole sweep if absent. */
  rangeHz?: [number, number];
  /** The model does not hold above this. */
  validToHz: number;
  /** Height over width. */
  aspect: number;
  onCursor: (index: number) => void;
}

const STROKES: Record<Source, { width: number; dash: number[] }> = {
  layout: { width: 1.75, dash: [] },
  schematic: { width: 1, dash: [4, 3] },
  bare: { width: 1.25, dash: [1, 2] },
};
const TALLEST_PX = 380;

/** A figure such as |S| in dB over frequency. A drag zooms to a box, and a double click goes back. */
export class LevelPlot {
  readonly node = element('div', { class: 'plot', role: 'img' });
  private readonly marker = element('div', { class: 'marker' });
  private readonly plot: uPlot;
  private readonly shown: number[];
  private markedGhz = 0;

  constructor(
    private readonly request: LevelPlotRequest,
    signal: AbortSignal,
  ) {
    const { frequenciesHz, curves, sources } = request;
    this.node.setAttribute('aria-label', `${request.label} over frequency in GHz`);
    const [fromHz, toHz] = request.rangeHz ?? [0, Infinity];
    // One point beyond each end lets the curves reach the frame.
    this.shown = [...frequenciesHz.keys()].filter(
      (at) => (frequenciesHz[at + 1] ?? Infinity) > fromHz && (frequenciesHz[at - 1] ?? 0) < toHz,
    );
    const levels = sources.flatMap((source) => curves.map(({ values }) => this.shown.map((at) => values[source][at])));
    this.plot = new uPlot(this.options(), [this.shown.map((at) => frequenciesHz[at] / 1e9), ...levels], this.node);
    this.plot.over.append(this.marker);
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

  mark(index: number): void {
    this.markedGhz = this.request.frequenciesHz[index] / 1e9;
    this.placeMarker(this.plot);
  }

  private placeMarker(plot: uPlot): void {
    const { min = 0, max = Infinity } = plot.scales.x;
    this.marker.hidden = this.markedGhz < min || this.markedGhz > max;
    this.marker.style.left = `${plot.valToPos(this.markedGhz, 'x')}px`;
  }

  private sizeFor(width: number): { width: number; height: number } {
    return { width, height: Math.min(Math.round(width * this.request.aspect), TALLEST_PX) };
  }

  private options(): uPlot.Options {
    const { curves, sources, range, onCursor } = this.request;
    const axis: uPlot.Axis = {
      stroke: themeColour('faint'),
      font: `11px ${getComputedStyle(document.body).fontFamily}`,
      grid: { stroke: themeColour('line'), width: 1 },
      ticks: { show: false },
      gap: 4,
      values: (_, ticks) => ticks.map((tick) => significant(tick, 6)),
    };
    const series = sources.flatMap((source) =>
      curves.map(({ ink }) => ({
        stroke: themeColour(ink),
        points: { show: false },
        width: STROKES[source].width,
        dash: STROKES[source].dash.map((dash) => dash * devicePixelRatio),
      })),
    );
    return {
      ...this.sizeFor(376),
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: true, dist: 6 } },
      scales: { x: { time: false }, y: { range: () => range } },
      axes: [
        { ...axis, size: 20, space: 42 },
        { ...axis, size: 38, space: 24 },
      ],
      series: [{}, ...series],
      hooks: {
        draw: [(plot) => this.drawLimits(plot), (plot) => this.placeMarker(plot)],
        setCursor: [({ cursor }) => typeof cursor.idx === 'number' && onCursor(this.shown[cursor.idx])],
      },
    };
  }

  /** A band is a hatched bar and a single frequency a triangle, on the side where the curve must not go. */
  private drawLimits(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const pixel = devicePixelRatio;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.fillStyle = themeColour('veil');
    const validToX = Math.max(plot.valToPos(this.request.validToHz / 1e9, 'x', true), bbox.left);
    ctx.fillRect(validToX, bbox.top, bbox.width, bbox.height);
    ctx.setLineDash([]);
    const limits = this.request.curves.flatMap((curve) => curve.limits).sort((a, b) => Number(b.met) - Number(a.met));
    for (const { fromHz, toHz, y: level, sense, met } of limits) {
      const [x, y] = [plot.valToPos(fromHz / 1e9, 'x', true), plot.valToPos(level, 'y', true)];
      const away = sense === 'below' ? -pixel : pixel;
      ctx.strokeStyle = ctx.fillStyle = themeColour(met ? 'text' : 'bad');
      ctx.lineWidth = 1.2 * pixel;
      ctx.beginPath();
      ctx.moveTo(x, y);
      if (toHz === undefined) {
        for (const side of [-4, 4]) ctx.lineTo(x + side * pixel, y + 7 * away);
        ctx.fill();
        continue;
      }
      const endX = Math.min(plot.valToPos(toHz / 1e9, 'x', true), bbox.left + bbox.width);
      ctx.lineTo(endX, y);
      for (let along = Math.max(x, bbox.left); along < endX; along += 5 * pixel) {
        ctx.moveTo(along, y);
        ctx.lineTo(Math.min(along + 3 * pixel, endX), y + 5 * away);
      }
      ctx.stroke();
    }
    ctx.restore();
  }
}

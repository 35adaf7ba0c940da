import uPlot from 'uplot';
import { significant } from '../../../report/numbers.js';
import { element } from '../dom.js';
import { themeColour } from '../theme.js';
import type { Curve, Source } from './curves.js';

interface LevelPlotRequest {
  frequenciesHz: number[];
  curves: Curve[];
  sources: Source[];
  rangeDb: [number, number];
  /** The model does not hold above this. */
  validToHz: number;
  /** Height over width. */
  aspect: number;
  onCursor: (index: number) => void;
}

const GOAL_BAR_PX = 15;
const TALLEST_PX = 380;

/** |S| in dB over frequency. A drag zooms to a box, and a double click goes back. */
export class LevelPlot {
  readonly node = element('div', { class: 'plot', role: 'img', 'aria-label': '|S| in dB over frequency in GHz' });
  private readonly marker = element('div', { class: 'marker' });
  private readonly plot: uPlot;
  private markedGhz = 0;

  constructor(
    private readonly request: LevelPlotRequest,
    signal: AbortSignal,
  ) {
    const { frequenciesHz, curves, sources } = request;
    const levels = sources.flatMap((source) => curves.map(({ levelsDb }) => levelsDb[source]));
    this.plot = new uPlot(
      this.options(),
      [frequenciesHz.map((frequencyHz) => frequencyHz / 1e9), ...levels],
      this.node,
    );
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
    this.marker.style.left = `${plot.valToPos(this.markedGhz, 'x')}px`;
  }

  private sizeFor(width: number): { width: number; height: number } {
    return { width, height: Math.min(Math.round(width * this.request.aspect), TALLEST_PX) };
  }

  private options(): uPlot.Options {
    const { curves, sources, rangeDb, onCursor } = this.request;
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
        ...(source === 'layout' ? { width: 1.75 } : { width: 1, dash: [4, 3].map((dash) => dash * devicePixelRatio) }),
      })),
    );
    return {
      ...this.sizeFor(376),
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: true, dist: 6 } },
      scales: { x: { time: false }, y: { range: () => rangeDb } },
      axes: [
        { ...axis, size: 20, space: 42 },
        { ...axis, size: 38, space: 24 },
      ],
      series: [{}, ...series],
      hooks: {
        draw: [(plot) => this.drawLimits(plot), (plot) => this.placeMarker(plot)],
        setCursor: [({ cursor }) => typeof cursor.idx === 'number' && onCursor(cursor.idx)],
      },
    };
  }

  /** Each goal is a bar at its frequency, hatched on the side where the curve must not go. */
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
    const goals = this.request.curves.flatMap((curve) => curve.goals).sort((a, b) => Number(b.met) - Number(a.met));
    for (const { frequencyHz, limitDb, sense, met } of goals) {
      const [x, y] = [plot.valToPos(frequencyHz / 1e9, 'x', true), plot.valToPos(limitDb, 'y', true)];
      ctx.strokeStyle = themeColour(met ? 'text' : 'bad');
      ctx.lineWidth = 1.2 * pixel;
      ctx.beginPath();
      ctx.moveTo(x - GOAL_BAR_PX * pixel, y);
      ctx.lineTo(x + GOAL_BAR_PX * pixel, y);
      for (let along = -GOAL_BAR_PX; along < GOAL_BAR_PX; along += 5) {
        ctx.moveTo(x + (along + 1) * pixel, y);
        ctx.lineTo(x + (along + 4) * pixel, y + (sense === 'below' ? -5 : 5) * pixel);
      }
      ctx.stroke();
    }
    ctx.restore();
  }
}

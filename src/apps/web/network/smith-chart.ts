import { type G, SVG } from '@svgdotjs/svg.js';
import type { Complex } from '../../../numeric/complex.js';
import type { Report } from '../../../report/report.js';
import { addText } from '../../../report/svg-canvas.js';
import type { Network } from '../../../rf/network.js';
import { type Curve, STROKES, type TraceKind, type TraceSet, waveAt } from './curves.js';

const RADIUS = 100;
const GRID = [0.2, 0.5, 1, 2, 5];

/** The ports' reflections over the sweep, on a grid of normalised impedance. */
export class SmithChart {
  private readonly svg = SVG().addClass('smith').viewbox(-116, -112, 232, 224);
  readonly node = this.svg.node;
  private readonly lines: G;
  private readonly marks: G;
  private wavesAt: (frequencyHz: number) => { ink: string; wave: Complex }[] = () => [];

  constructor() {
    this.svg.attr({ role: 'img', 'aria-label': 'Smith chart' });
    this.drawGrid();
    this.lines = this.svg.group();
    this.marks = this.svg.group().addClass('marks');
  }

  /** The working frequencies and the cursor are marked on `main`. */
  show(main: Network, curves: Curve[], sets: TraceSet[], { frequenciesHz, differential }: Report): void {
    this.wavesAt = (hz) => curves.map((curve) => ({ ink: curve.ink, wave: waveAt(main, curve, hz, differential) }));
    this.lines.clear();
    const draw = (waves: Complex[], color: string, attributes: object): void => {
      const places = waves.filter(({ re }) => Number.isFinite(re)).map(placeOf);
      if (places.length > 0) this.lines.element('path').attr({ color, d: `M${places.join('L')}h0`, ...attributes });
    };
    for (const { kind, network } of sets)
      for (const { ink, wavesOf } of curves)
        draw(wavesOf(network), ink, { class: kind, ...strokeAttributes(kind, 0.75) });
    for (const { ink, wave } of frequenciesHz.flatMap(this.wavesAt)) draw([wave], ink, { class: 'dot' });
  }

  mark(frequencyHz: number): void {
    this.marks.clear();
    for (const { ink, wave } of this.wavesAt(frequencyHz).filter(({ wave }) => Number.isFinite(wave.re)))
      this.marks.element('circle').attr({ cx: RADIUS * wave.re, cy: -RADIUS * wave.im, r: 3.6, color: ink });
  }

  private drawGrid(): void {
    const grid = this.svg.group().addClass('grid');
    grid.element('path').attr('d', `M${-RADIUS} 0H${RADIUS}`);
    for (const resistance of [0, ...GRID]) {
      const radius = RADIUS / (1 + resistance);
      grid.element('circle').attr({ cx: RADIUS - radius, r: radius });
      if (resistance > 0) addText(grid, `${resistance}`, RADIUS - 2 * radius - 1, -2, { 'text-anchor': 'end' });
    }
    for (const reactance of GRID.flatMap((value) => [value, -value])) {
      const rim = { re: (reactance ** 2 - 1) / (reactance ** 2 + 1), im: (2 * reactance) / (reactance ** 2 + 1) };
      const radius = RADIUS / Math.abs(reactance);
      grid.element('path').attr('d', `M${RADIUS} 0A${radius} ${radius} 0 0 ${reactance > 0 ? 1 : 0} ${placeOf(rim)}`);
      const text = `${reactance < 0 ? '−' : ''}j${Math.abs(reactance)}`;
      addText(grid, text, rim.re * (RADIUS + 11), 2.5 - rim.im * (RADIUS + 7), { 'text-anchor': 'middle' });
    }
  }
}

function placeOf({ re, im }: Complex): string {
  return `${(RADIUS * re).toFixed(2)} ${(-RADIUS * im).toFixed(2)}`;
}

export function strokeAttributes(kind: TraceKind, scale: number): Record<string, string | number> {
  const { width, dash, opacity } = STROKES[kind];
  const dashes = dash.map((length) => length * scale).join(' ');
  return { 'stroke-width': width * scale, 'stroke-dasharray': dashes || 'none', opacity };
}

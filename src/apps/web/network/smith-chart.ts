import { type G, SVG } from '@svgdotjs/svg.js';
import type { Complex } from '../../../numeric/complex.js';
import { addText } from '../../../report/svg-canvas.js';
import type { Curve, Source } from './curves.js';

const RADIUS = 100;
const GRID = [0.2, 0.5, 1, 2, 5];

/** The ports' reflections over the sweep, on a grid of normalised impedance. */
export class SmithChart {
  private readonly svg = SVG().addClass('smith').viewbox(-116, -112, 232, 224);
  readonly node = this.svg.node;
  private readonly marks: G;

  constructor(
    private readonly curves: Curve[],
    sources: Source[],
    workingIndices: number[],
  ) {
    this.svg.attr({ role: 'img', 'aria-label': 'Smith chart' });
    this.drawGrid();
    for (const { ink, waves } of curves) {
      const group = this.svg.group().attr('color', `var(--${ink})`);
      for (const source of sources) {
        group.element('path').attr({ class: source, d: `M${waves[source].map(placeOf).join('L')}` });
      }
      for (const index of workingIndices)
        group.element('path').attr({ class: 'dot', d: `M${placeOf(waves.layout[index])}h0` });
    }
    this.marks = this.svg.group().addClass('marks');
  }

  mark(index: number): void {
    this.marks.clear();
    for (const { ink, waves } of this.curves) {
      const { re, im } = waves.layout[index];
      this.marks.element('circle').attr({ cx: RADIUS * re, cy: -RADIUS * im, r: 3.6, color: `var(--${ink})` });
    }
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

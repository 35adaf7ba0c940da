import { type Rect, rectHeight, rectWidth } from '../../geometry/shapes.js';
import type { Plate } from '../../layout/conductors.js';
import type { Contact } from '../solve/network.js';
import type { Segment } from './centre-lines.js';

/** A plate as an even grid of nodes, edges included, joined by bars along x and y that each tile the plate. */
export class PlateGrid {
  private readonly xs: number[];
  private readonly ys: number[];

  constructor(
    /** As drawn, which decides what it joins. */
    readonly plate: Plate,
    readonly madeRect: Rect,
    private readonly firstNode: number,
    cellsAlong: (sideNm: number) => number,
  ) {
    this.xs = evenLines(madeRect.x0, madeRect.x1, cellsAlong(rectWidth(madeRect)));
    this.ys = evenLines(madeRect.y0, madeRect.y1, cellsAlong(rectHeight(madeRect)));
  }

  get nodes(): number {
    return this.xs.length * this.ys.length;
  }

  cellsAlong(axis: 'x' | 'y'): number {
    return (axis === 'x' ? this.xs : this.ys).length - 1;
  }

  /** The mean voltage over an area, interpolated bilinearly, so that nothing jumps when a wire moves along the plate. */
  contact(area: Rect): Contact {
    const columns = hatMeans(this.xs, area.x0, area.x1);
    const rows = hatMeans(this.ys, area.y0, area.y1);
    return columns
      .flatMap((across, column) => rows.map((up, row) => ({ node: this.node(column, row), weight: across * up })))
      .filter(({ weight }) => weight > 0);
  }

  bars(): { segment: Segment; fromNode: number; toNode: number }[] {
    const { xs, ys, plate } = this;
    return xs.flatMap((x, column) =>
      ys.flatMap((y, row) => {
        const bars = [];
        const fromNode = this.node(column, row);
        if (column + 1 < xs.length) {
          const { centre, widthNm } = strip(ys, row);
          const segment = { layer: plate.layer, widthNm, from: { x, y: centre }, to: { x: xs[column + 1], y: centre } };
          bars.push({ segment, fromNode, toNode: this.node(column + 1, row) });
        }
        if (row + 1 < ys.length) {
          const { centre, widthNm } = strip(xs, column);
          const segment = { layer: plate.layer, widthNm, from: { x: centre, y }, to: { x: centre, y: ys[row + 1] } };
          bars.push({ segment, fromNode, toNode: this.node(column, row + 1) });
        }
        return bars;
      }),
    );
  }

  private node(column: number, row: number): number {
    return this.firstNode + column * this.ys.length + row;
  }
}

function evenLines(from: number, to: number, cells: number): number[] {
  return Array.from({ length: cells + 1 }, (_, index) => from + ((to - from) * index) / cells);
}

/** The metal nearer to one line than to its neighbours. */
function strip(lines: number[], index: number): { centre: number; widthNm: number } {
  const low = (lines[index] + (lines[index - 1] ?? lines[index])) / 2;
  const high = (lines[index] + (lines[index + 1] ?? lines[index])) / 2;
  return { centre: (low + high) / 2, widthNm: Math.round(high - low) };
}

/** The mean of each line's hat function over the part of [from, to] that the lines span. */
function hatMeans(lines: number[], from: number, to: number): number[] {
  const step = lines[1] - lines[0];
  const clamp = (value: number): number => Math.min(Math.max(value, lines[0]), lines[lines.length - 1]);
  const [low, high] = [clamp(from), clamp(to)];
  if (high - low < 1) return lines.map((line) => Math.max(1 - Math.abs(low - line) / step, 0));
  const integral = (distance: number): number => {
    const t = Math.min(Math.max(distance / step, -1), 1);
    return step * (t - (t * Math.abs(t)) / 2);
  };
  return lines.map((line) => (integral(high - line) - integral(low - line)) / (high - low));
}

import { type Rect, rectHeight, rectWidth } from '../../geometry/shapes.js';
import type { Plate } from '../../layout/conductors.js';
import type { Contact } from '../solve/network.js';
import type { Segment } from './centre-lines.js';
import type { Shadow } from './plates.js';

/** In a plate that is fewer than this many shadows wide, the even grid carries the image current well enough. */
const FEWEST_SHADOWS = 2.6;
const FEWEST_SHADOWED_CELLS = 4;

/** A plate as a grid of nodes, edges included, joined by bars along x and y that each tile the plate. */
export class PlateGrid {
  private readonly xs: number[];
  private readonly ys: number[];
  /** Before any were added for shadows. */
  readonly evenCells: Record<'x' | 'y', number>;

  constructor(
    /** As drawn, which decides what it joins. */
    readonly plate: Plate,
    readonly madeRect: Rect,
    private readonly firstNode: number,
    shadows: Record<'x' | 'y', Shadow[]>,
    cellsAlong: (sideNm: number) => number,
  ) {
    this.evenCells = { x: cellsAlong(rectWidth(madeRect)), y: cellsAlong(rectHeight(madeRect)) };
    const spansNm = { x: rectWidth(madeRect), y: rectHeight(madeRect) };
    const [acrossX, acrossY] = (['x', 'y'] as const).map((axis) =>
      shadows[axis].filter(({ widthNm }) => FEWEST_SHADOWS * widthNm < spansNm[axis]),
    );
    // The image current turns back within a few shadows of where its wire ends, which takes shorter cells.
    const fewest = acrossX.length + acrossY.length > 0 ? FEWEST_SHADOWED_CELLS : 1;
    this.xs = withShadows(evenLines(madeRect.x0, madeRect.x1, Math.max(this.evenCells.x, fewest)), acrossX);
    this.ys = withShadows(evenLines(madeRect.y0, madeRect.y1, Math.max(this.evenCells.y, fewest)), acrossY);
  }

  get nodes(): number {
    return this.xs.length * this.ys.length;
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

/** Gives each shadow a strip of its own width. */
function withShadows(even: number[], shadows: readonly Shadow[]): number[] {
  const [first, last] = [even[0], even[even.length - 1]];
  const lines = [first, last];
  const add = (line: number, clearNm: number): void => {
    if (line > first && line < last && lines.every((other) => Math.abs(other - line) >= clearNm)) lines.push(line);
  };
  for (const { centreNm, widthNm } of shadows)
    for (const side of [0, -1, 1]) add(centreNm + side * widthNm, widthNm / 2);
  for (const line of even) add(line, (even[1] - first) / 2);
  return lines.sort((a, b) => a - b);
}

/** The metal nearer to one line than to its neighbours. */
function strip(lines: number[], index: number): { centre: number; widthNm: number } {
  const low = (lines[index] + (lines[index - 1] ?? lines[index])) / 2;
  const high = (lines[index] + (lines[index + 1] ?? lines[index])) / 2;
  return { centre: (low + high) / 2, widthNm: Math.round(high - low) };
}

/** The mean of each line's hat function over the part of [from, to] that the lines span. */
function hatMeans(lines: number[], from: number, to: number): number[] {
  const clamp = (value: number): number => Math.min(Math.max(value, lines[0]), lines[lines.length - 1]);
  const [low, high] = [clamp(from), clamp(to)];
  return lines.map((line, index) => {
    const below = line - (lines[index - 1] ?? 2 * line - lines[1]);
    const above = (lines[index + 1] ?? line + below) - line;
    const stepToward = (place: number): number => (place < line ? below : above);
    if (high - low < 1) return Math.max(1 - Math.abs(low - line) / stepToward(low), 0);
    const integral = (place: number): number => {
      const t = Math.min(Math.max((place - line) / stepToward(place), -1), 1);
      return stepToward(place) * (t - (t * Math.abs(t)) / 2);
    };
    return (integral(high) - integral(low)) / (high - low);
  });
}

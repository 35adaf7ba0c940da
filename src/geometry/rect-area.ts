import type { Rect } from './shapes.js';

/** Rectangles held as plain numbers, so that millions of them take little memory. */
export class RectList {
  length = 0;
  private sides = new Float64Array(64);

  add({ x0, y0, x1, y1 }: Rect): void {
    if (4 * this.length === this.sides.length) {
      const larger = new Float64Array(2 * this.sides.length);
      larger.set(this.sides);
      this.sides = larger;
    }
    const at = 4 * this.length++;
    this.sides[at] = x0;
    this.sides[at + 1] = y0;
    this.sides[at + 2] = x1;
    this.sides[at + 3] = y1;
  }

  *[Symbol.iterator](): Generator<Rect> {
    const { sides } = this;
    for (let at = 0; at < 4 * this.length; at += 4) {
      yield { x0: sides[at], y0: sides[at + 1], x1: sides[at + 2], y1: sides[at + 3] };
    }
  }

  /** The area of the union, in n log n however the rectangles overlap: Bentley's sweep for Klee's measure problem. */
  mergedArea(): number {
    const { sides } = this;
    const [xs, ys] = [0, 1].map((axis) => distinctSorted(sides.subarray(axis, 4 * this.length), 2));
    // The vertical edges at each x form a linked list. Edge e is the side at sides[2e]: west if e is even.
    const firstAtX = new Int32Array(xs.length).fill(-1);
    const nextEdge = new Int32Array(2 * this.length);
    for (let edge = 0; edge < nextEdge.length; edge++) {
      const column = rankIn(xs, sides[2 * edge]);
      nextEdge[edge] = firstAtX[column];
      firstAtX[column] = edge;
    }
    const cover = new Cover(ys);
    let area = 0;
    for (let column = 0; column + 1 < xs.length; column++) {
      for (let edge = firstAtX[column]; edge >= 0; edge = nextEdge[edge]) {
        const at = 4 * (edge >> 1);
        cover.change(sides[at + 1], sides[at + 3], edge % 2 === 0 ? 1 : -1);
      }
      area += cover.length * (xs[column + 1] - xs[column]);
    }
    return area;
  }
}

/** A segment tree that knows how much of a line its intervals cover. */
class Cover {
  private readonly counts: Int32Array;
  private readonly covered: Float64Array;

  constructor(private readonly stops: Float64Array) {
    this.counts = new Int32Array(4 * stops.length);
    this.covered = new Float64Array(4 * stops.length);
  }

  get length(): number {
    return this.covered[1];
  }

  change(from: number, to: number, by: number, node = 1, low = 0, high = this.stops.length - 1): void {
    const { stops, counts, covered } = this;
    if (to <= stops[low] || from >= stops[high]) return;
    const middle = (low + high) >> 1;
    if (from <= stops[low] && to >= stops[high]) {
      counts[node] += by;
    } else {
      this.change(from, to, by, 2 * node, low, middle);
      this.change(from, to, by, 2 * node + 1, middle, high);
    }
    const below = middle === low ? 0 : covered[2 * node] + covered[2 * node + 1];
    covered[node] = counts[node] > 0 ? stops[high] - stops[low] : below;
  }
}

function distinctSorted(values: Float64Array, stride: number): Float64Array {
  const sorted = new Float64Array(Math.ceil(values.length / stride)).map((_, index) => values[index * stride]).sort();
  let count = 0;
  for (const value of sorted) if (count === 0 || value !== sorted[count - 1]) sorted[count++] = value;
  return sorted.slice(0, count);
}

function rankIn(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

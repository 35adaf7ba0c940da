// The places of one layer's fillers. Thicker fill only adds to thinner fill, so no filler ever moves.
import type { RectArray } from '../geometry/rect-array.js';
import { type Point, type Rect, rectAround, rectCentre, snap } from '../geometry/shapes.js';

/**
 * Places are filled tier by tier, in this many levels each. At level `FULL` all those of tier 0 are filled, and at each
 * level below one sixteenth fewer.
 */
export const FULL = 16;
/** A tier that no level reaches. */
export const NEVER = 14;

export interface FillPattern {
  /** Of a filler, in multiples of twice the grid. */
  sizeNm: Point;
  pitchNm: Point;
}

/** The places along one axis, counted from the one at the centre of the die. */
class Axis {
  readonly first: number;
  readonly count: number;

  constructor(
    private readonly centreNm: number,
    readonly sizeNm: number,
    readonly pitchNm: number,
    lowNm: number,
    highNm: number,
  ) {
    this.first = Math.ceil((lowNm + sizeNm / 2 - centreNm) / pitchNm);
    this.count = Math.max(0, Math.floor((highNm - sizeNm / 2 - centreNm) / pitchNm) - this.first + 1);
  }

  middleNm(index: number): number {
    return this.centreNm + (this.first + index) * this.pitchNm;
  }

  /** The places that reach into a span; the second is one past the last. */
  within(lowNm: number, highNm: number): [number, number] {
    const from = Math.floor((lowNm - this.sizeNm / 2 - this.middleNm(0)) / this.pitchNm) + 1;
    const to = Math.ceil((highNm + this.sizeNm / 2 - this.middleNm(0)) / this.pitchNm);
    return [Math.max(0, from), Math.min(this.count, to)];
  }

  overlapNm(index: number, lowNm: number, highNm: number): number {
    const middleNm = this.middleNm(index);
    return Math.min(highNm, middleNm + this.sizeNm / 2) - Math.max(lowNm, middleNm - this.sizeNm / 2);
  }
}

/**
 * An ordered dither, from 0 to 15. Each four are a lattice of twice the pitch, and the first eight a chequerboard.
 * It is symmetric about the die's east-west axis, as a balanced circuit is.
 */
function rankOf(column: number, row: number): number {
  return 4 * [0, 2, 3, 1][(column & 1) + 2 * (row & 1)] + [0, 2, 1, 3][(column >> 1) & 3];
}

export class FillLattice {
  private readonly x: Axis;
  private readonly y: Axis;
  /** For each place, the level from which it is filled, and the level that it has. */
  private readonly needs: Uint8Array;
  private readonly levels: Uint8Array;

  constructor(room: Rect, { sizeNm, pitchNm }: FillPattern, gridNm: number) {
    const { x, y } = rectCentre(room);
    this.x = new Axis(snap(x, gridNm), sizeNm.x, pitchNm.x, room.x0, room.x1);
    this.y = new Axis(snap(y, gridNm), sizeNm.y, pitchNm.y, room.y0, room.y1);
    this.levels = new Uint8Array(this.x.count * this.y.count);
    this.needs = new Uint8Array(this.levels.length);
    for (let row = 0, at = 0; row < this.y.count; row++) {
      for (let column = 0; column < this.x.count; column++)
        this.needs[at++] = 1 + rankOf(this.x.first + column, this.y.first + row);
    }
  }

  /** Places that reach into the rectangle are of this tier at least. */
  keepClear(rect: Rect, tier: number): void {
    this.changeIn(this.needs, rect, (need) => Math.max(need, tier * FULL + ((need - 1) % FULL) + 1));
  }

  setLevel(level: number): void {
    this.levels.fill(level);
  }

  raiseLevel(rect: Rect, level: number): void {
    this.changeIn(this.levels, rect, (before) => Math.max(before, level));
  }

  /** The highest tier that has a filler. */
  get highestTier(): number {
    const need = this.needs.reduce((most, it, at) => (it > most && it <= this.levels[at] ? it : most), 1);
    return Math.floor((need - 1) / FULL);
  }

  areaIn({ x0, y0, x1, y1 }: Rect): number {
    const { x, y, needs, levels } = this;
    const [[west, east], [south, north]] = [x.within(x0, x1), y.within(y0, y1)];
    const widthsNm = Float64Array.from({ length: Math.max(0, east - west) }, (_, at) => x.overlapNm(west + at, x0, x1));
    let area = 0;
    for (let row = south; row < north; row++) {
      let widthNm = 0;
      for (let column = 0, at = row * x.count + west; column < widthsNm.length; column++, at++)
        if (needs[at] <= levels[at]) widthNm += widthsNm[column];
      area += widthNm * y.overlapNm(row, y0, y1);
    }
    return area;
  }

  /** Each array is as wide, and then as tall, as the fillers of one stride allow. */
  arrays(): RectArray[] {
    const { x, y } = this;
    const strides = this.needs.map((need, at) => (need <= this.levels[at] ? strideOf(need - 1, this.levels[at]) : 0));
    const arrays: RectArray[] = [];
    for (let start = 0; start < strides.length; start++) {
      const stride = strides[start];
      if (stride === 0) continue;
      const [column, row, rowStride] = [start % x.count, Math.floor(start / x.count), Math.min(stride, 2)];
      const runFrom = (at: number, most: number): number => {
        let count = 0;
        while (count < most && strides[at + count * stride] === stride) count++;
        return count;
      };
      const columns = runFrom(start, Math.ceil((x.count - column) / stride));
      let rows = 0;
      for (let at = start; runFrom(at, columns) === columns; at += rowStride * x.count, rows++)
        for (let index = 0; index < columns; index++) strides[at + index * stride] = 0;
      const first = rectAround({ x: x.middleNm(column), y: y.middleNm(row) }, x.sizeNm, y.sizeNm);
      arrays.push({ first, columns, rows, pitchX: stride * x.pitchNm, pitchY: rowStride * y.pitchNm });
    }
    return arrays;
  }

  private changeIn(values: Uint8Array, { x0, y0, x1, y1 }: Rect, change: (value: number) => number): void {
    const [[west, east], [south, north]] = [this.x.within(x0, x1), this.y.within(y0, y1)];
    for (let row = south; row < north; row++) {
      for (let at = row * this.x.count + west, end = at + east - west; at < end; at++) values[at] = change(values[at]);
    }
  }
}

/** How many columns apart the places are that are filled together with one of this rank, counted over all tiers. */
function strideOf(rank: number, level: number): number {
  if ((rank | (FULL - 1)) < level) return 1;
  if ((rank | 3) < level) return 2;
  return (rank | 1) < level ? 4 : 8;
}

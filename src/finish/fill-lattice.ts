// The places of one layer's fillers. Thicker fill only adds to thinner fill, so no filler ever moves.
import type { RectArray } from '../geometry/rect-array.js';
import { type Point, type Rect, rectAround, rectCentre, snap } from '../geometry/shapes.js';

/** At this level every free place is filled, and at each level below one sixteenth fewer. */
export const FULL = 16;
export const NEVER = 255;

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

  /** No filler reaches into the rectangle below this level. */
  keepClear(rect: Rect, level: number): void {
    this.raiseIn(this.needs, rect, level);
  }

  setLevel(level: number): void {
    this.levels.fill(level);
  }

  raiseLevel(rect: Rect, level: number): void {
    this.raiseIn(this.levels, rect, level);
  }

  /** The highest level that any filler needed. */
  get highestNeed(): number {
    return this.needs.reduce((most, need, at) => (need > most && need <= this.levels[at] ? need : most), 0);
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

  private raiseIn(values: Uint8Array, { x0, y0, x1, y1 }: Rect, least: number): void {
    const [[west, east], [south, north]] = [this.x.within(x0, x1), this.y.within(y0, y1)];
    for (let row = south; row < north; row++) {
      for (let at = row * this.x.count + west, end = at + east - west; at < end; at++)
        if (values[at] < least) values[at] = least;
    }
  }
}

/** How many columns apart the places are that are filled together with one of this rank. */
function strideOf(rank: number, level: number): number {
  if (level >= FULL) return 1;
  if ((rank | 3) < level) return 2;
  return (rank | 1) < level ? 4 : 8;
}

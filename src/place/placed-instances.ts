import { SIDES } from '../geometry/shapes.js';
import {
  EAST,
  InstanceTable,
  NONE,
  NORTH,
  PIN_FIGURES,
  SOUTH,
  VARIANT_PINS,
  VARIANT_SIDE,
  WEST,
} from './instance-table.js';
import type { PlacementProblem, Positions } from './problem.js';

/** Where every instance and pin is. Built for the annealer's inner loop: typed arrays, no allocation. */
export class PlacedInstances {
  readonly table: InstanceTable;
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly variant: Int32Array;
  /** A port's index into `SIDES`. */
  readonly side: Int32Array;
  /** The coordinate of each side, in the order of `SIDES`. */
  readonly frame: Int32Array;
  /** x0, y0, x1, y1 of each instance, with its halo. */
  readonly boxes: Int32Array;
  readonly pinX: Int32Array;
  readonly pinY: Int32Array;
  readonly outX: Int32Array;
  readonly outY: Int32Array;
  readonly pinLayer: Int32Array;
  private readonly corners: Int32Array;
  private readonly gap: number;
  private readonly padGap: number;
  private readonly widestGap: number;

  constructor(
    readonly problem: PlacementProblem,
    start: Positions,
  ) {
    this.table = new InstanceTable(problem);
    const forPins = (): Int32Array => new Int32Array(this.table.instanceOfPin.length);
    this.x = Int32Array.from(start.x);
    this.y = Int32Array.from(start.y);
    this.variant = Int32Array.from(start.variant);
    this.side = new Int32Array(problem.instances.length);
    this.frame = Int32Array.of(start.frame.x1, start.frame.y1, start.frame.x0, start.frame.y0);
    this.boxes = new Int32Array(4 * problem.instances.length);
    this.pinX = forPins();
    this.pinY = forPins();
    this.outX = forPins();
    this.outY = forPins();
    this.pinLayer = forPins();
    this.corners = Int32Array.from(SIDES.flatMap((side) => problem.cornerTracks[side]));
    this.gap = problem.gap | 0;
    this.padGap = Math.max(problem.gap, problem.padMap?.gap ?? 0) | 0;
    this.widestGap = Math.max(this.padGap, ...this.table.coilGap) | 0;
    this.refresh();
  }

  /** Moves an instance, as far as its constraints let it, and its mirror image with it. */
  put(index: number, x: number, y: number, variant: number): void {
    const { table, frame } = this;
    const side = table.variants[table.variantRow(index, variant) + VARIANT_SIDE];
    const freeY = table.half[index] === 0 ? y : table.half[index] * Math.abs(y);
    const atX = side === WEST || side === EAST ? frame[side] : table.fixedX[index] === NONE ? x : table.fixedX[index];
    const atY =
      side === SOUTH || side === NORTH ? frame[side] : table.fixedY[index] === NONE ? freeY : table.fixedY[index];
    this.set(index, atX | 0, atY | 0, variant);
    if (table.follower[index] !== NONE) this.set(table.follower[index], atX | 0, -atY | 0, variant);
  }

  /** To be called after writing to `x`, `y` or `frame`. */
  refresh(): void {
    for (let index = 0; index < this.x.length; index++) {
      if (this.table.leader[index] === NONE) this.put(index, this.x[index], this.y[index], this.variant[index]);
    }
  }

  private set(index: number, x: number, y: number, variant: number): void {
    const { table, boxes } = this;
    const { variants } = table;
    let row = table.variantRow(index, variant);
    this.x[index] = x;
    this.y[index] = y;
    this.variant[index] = variant;
    this.side[index] = variants[row + VARIANT_SIDE];
    boxes[4 * index] = x + variants[row];
    boxes[4 * index + 1] = y + variants[row + 1];
    boxes[4 * index + 2] = x + variants[row + 2];
    boxes[4 * index + 3] = y + variants[row + 3];
    row += VARIANT_PINS;
    for (let pin = table.firstPin[index], end = pin + table.pinCount[index]; pin < end; pin++, row += PIN_FIGURES) {
      this.pinX[pin] = x + variants[row];
      this.pinY[pin] = y + variants[row + 1];
      this.outX[pin] = variants[row + 2];
      this.outY[pin] = variants[row + 3];
      this.pinLayer[pin] = variants[row + 4];
    }
  }

  /**
   * How deep an instance intrudes on those numbered `from` and up. Pinned parts may crowd each other as the user likes,
   * and so may pinned pads; with `countsCrowding` they pay for it, and so are turned to crowd least.
   */
  overlap(index: number, from: number, countsCrowding = true): number {
    const { boxes, side, gap: baseGap, padGap, widestGap } = this;
    const { coilGap, pinned, isPad, keepsPadGap } = this.table;
    const ownGap = coilGap[index];
    const x0 = boxes[4 * index] - 1;
    const y0 = boxes[4 * index + 1] - 1;
    const x1 = boxes[4 * index + 2] + 1;
    const y1 = boxes[4 * index + 3] + 1;
    let depth = 0;
    let area = 0;
    for (let other = from; other < coilGap.length; other++) {
      if (boxes[4 * other] >= x1 + widestGap || boxes[4 * other + 2] <= x0 - widestGap) continue;
      const bothPinned = pinned[index] & pinned[other];
      const keepsOff = ownGap > 0 && coilGap[other] > 0 && !bothPinned;
      const partGap = keepsOff ? Math.max(baseGap, (ownGap + coilGap[other] + 1) >> 1) : baseGap;
      const gap = keepsPadGap[index] & keepsPadGap[other] ? padGap : partGap;
      const alongX = Math.min(x1 - boxes[4 * other], boxes[4 * other + 2] - x0) + gap;
      const alongY = Math.min(y1 - boxes[4 * other + 1], boxes[4 * other + 3] - y0) + gap;
      if (((alongX - 1) | (alongY - 1)) < 0) continue;
      if (other === index || (bothPinned && !countsCrowding && isPad[index] === isPad[other])) continue;
      // Ports can only slide along their side. In a ring, those of two sides are kept apart by its corners.
      const bothPorts = side[index] !== NONE && side[other] !== NONE;
      if (bothPorts && side[index] !== side[other] && !isPad[index]) continue;
      depth += bothPorts && side[index] === side[other] ? Math.max(alongX, alongY) : Math.min(alongX, alongY);
      area += alongX * alongY;
    }
    return depth + 0.03 * area;
  }

  /** How far an instance sticks out of the room that the frame leaves it. */
  outside(index: number): number {
    const { frame, boxes, corners } = this;
    const side = this.side[index];
    const upright = side === WEST || side === EAST;
    if (this.table.isPad[index]) {
      if (side === NONE) return 0;
      const low = 4 * index + Number(upright);
      return (
        Math.max(0, frame[upright ? SOUTH : WEST] - boxes[low]) +
        Math.max(0, boxes[low + 2] - frame[upright ? NORTH : EAST])
      );
    }
    if (side !== NONE) {
      const along = upright ? this.y[index] : this.x[index];
      return (
        Math.max(0, frame[upright ? SOUTH : WEST] + corners[2 * side] - along) +
        Math.max(0, along + corners[2 * side + 1] - frame[upright ? NORTH : EAST])
      );
    }
    const { margin, firstPin, pinCount } = this.table;
    let tracks = this.pastFrame(
      boxes[4 * index],
      boxes[4 * index + 1],
      boxes[4 * index + 2],
      boxes[4 * index + 3],
      margin[index],
    );
    // An instance may lie against the ring, but its leads need a track to end on.
    const { ringTracks } = this.problem;
    for (let pin = firstPin[index]; margin[index] === ringTracks && pin < firstPin[index] + pinCount[index]; pin++) {
      tracks += this.pastFrame(this.pinX[pin], this.pinY[pin], this.pinX[pin], this.pinY[pin], ringTracks);
    }
    return tracks;
  }

  private pastFrame(x0: number, y0: number, x1: number, y1: number, margin: number): number {
    const { frame } = this;
    return (
      Math.max(0, frame[WEST] + margin - x0) +
      Math.max(0, frame[SOUTH] + margin - y0) +
      Math.max(0, x1 + margin - frame[EAST]) +
      Math.max(0, y1 + margin - frame[NORTH])
    );
  }

  isLegal(): boolean {
    return this.x.every((_, index) => this.overlap(index, index + 1, false) + this.outside(index) === 0);
  }

  positions(): Positions {
    const [x1, y1, x0, y0] = this.frame;
    return { x: [...this.x], y: [...this.y], variant: [...this.variant], frame: { x0, y0, x1, y1 } };
  }
}

import { SIDES } from '../geometry/shapes.js';
import {
  BodyTable,
  EAST,
  FORM_COST,
  FORM_PINS,
  FORM_SIDE,
  NONE,
  NORTH,
  PIN_FIGURES,
  SOUTH,
  WEST,
} from './body-table.js';
import { type Arrangement, GROUND, type PlacementProblem, typicalSizeTracks, UNLIMITED } from './problem.js';

// Costs are in tracks of signal wire.
const BEND = 1.5;
const VIA = 2.5;
const KEEP_APART_TRACK = 1.3;
/** A ground strap is wide, so a track of it adds less inductance than one of signal wire. */
const GROUND_TRACK = 0.6;

/** Where every body is, and what that costs. Built for the annealer's inner loop: typed arrays, no allocation. */
export class PlacementCost {
  readonly table: BodyTable;
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly form: Int32Array;
  /** The coordinate of each side, in the order of `SIDES`. */
  readonly frame: Int32Array;
  /** The cost of a track of overlap. */
  penalty = 0.5;
  readonly pinX: Int32Array;
  readonly pinY: Int32Array;
  readonly outX: Int32Array;
  readonly outY: Int32Array;
  /** x0, y0, x1, y1 of each body, with its halo. */
  readonly boxes: Int32Array;
  private readonly pinLayer: Int32Array;
  private readonly side: Int32Array;
  private readonly corners: Int32Array;
  private readonly gap: number;
  /** For each body, the other body and the distance of each of its pairs. */
  private readonly keepApart: Int32Array[];
  /** For each net, its pairs of pins of parts in parallel. */
  private readonly loopsOfNet: Int32Array[];
  private readonly areaScale: number;
  private readonly deepTracks: number;
  private readonly shortTracks: number;
  private readonly nearest: Float64Array;
  private readonly waiting: Int32Array;

  constructor(
    readonly problem: PlacementProblem,
    start: Pick<Arrangement, 'x' | 'y' | 'form' | 'frame'>,
  ) {
    const { bodies } = problem;
    const table = new BodyTable(problem);
    const forPins = (): Int32Array => new Int32Array(table.bodyOfPin.length);
    this.table = table;
    this.x = Int32Array.from(start.x);
    this.y = Int32Array.from(start.y);
    this.form = Int32Array.from(start.form);
    this.frame = Int32Array.of(start.frame.x1, start.frame.y1, start.frame.x0, start.frame.y0);
    this.pinX = forPins();
    this.pinY = forPins();
    this.outX = forPins();
    this.outY = forPins();
    this.pinLayer = forPins();
    this.waiting = forPins();
    this.nearest = new Float64Array(table.bodyOfPin.length);
    this.boxes = new Int32Array(4 * bodies.length);
    this.side = new Int32Array(bodies.length);
    this.corners = Int32Array.from(SIDES.flatMap((side) => problem.cornerTracks[side]));
    this.gap = problem.gap | 0;
    this.keepApart = bodies.map((_, index) =>
      Int32Array.from(
        problem.keepApart.flatMap(({ first, second, tracks }) =>
          first === index ? [second, tracks] : second === index ? [first, tracks] : [],
        ),
      ),
    );
    this.loopsOfNet = table.pinsOfNet.map((_, net) =>
      Int32Array.from(
        problem.loops
          .filter(([[body, slot]]) => bodies[body].nets[slot] === net)
          .flat()
          .map(([body, slot]) => table.firstPin[body] + slot),
      ),
    );
    this.shortTracks = Math.floor(typicalSizeTracks(problem));
    this.deepTracks = 3 * typicalSizeTracks(problem);
    this.areaScale = problem.areaWeight / typicalSizeTracks(problem);
    this.refresh();
  }

  /** Moves a body, as far as its constraints let it, and its mirror image with it. */
  put(index: number, x: number, y: number, form: number): void {
    const { table, frame } = this;
    const side = table.forms[table.formRow(index, form) + FORM_SIDE];
    const freeY = table.half[index] === 0 ? y : table.half[index] * Math.abs(y);
    const atX = side === WEST || side === EAST ? frame[side] : table.fixedX[index] === NONE ? x : table.fixedX[index];
    const atY =
      side === SOUTH || side === NORTH ? frame[side] : table.fixedY[index] === NONE ? freeY : table.fixedY[index];
    this.set(index, atX | 0, atY | 0, form);
    if (table.follower[index] !== NONE) this.set(table.follower[index], atX | 0, -atY | 0, form);
  }

  refresh(): void {
    for (let index = 0; index < this.x.length; index++) {
      if (this.table.leader[index] === NONE) this.put(index, this.x[index], this.y[index], this.form[index]);
    }
  }

  private set(index: number, x: number, y: number, form: number): void {
    const { table, boxes } = this;
    const { forms } = table;
    let row = table.formRow(index, form);
    this.x[index] = x;
    this.y[index] = y;
    this.form[index] = form;
    this.side[index] = forms[row + FORM_SIDE];
    boxes[4 * index] = x + forms[row];
    boxes[4 * index + 1] = y + forms[row + 1];
    boxes[4 * index + 2] = x + forms[row + 2];
    boxes[4 * index + 3] = y + forms[row + 3];
    row += FORM_PINS;
    for (let pin = table.firstPin[index], end = pin + table.pinCount[index]; pin < end; pin++, row += PIN_FIGURES) {
      this.pinX[pin] = x + forms[row];
      this.pinY[pin] = y + forms[row + 1];
      this.outX[pin] = forms[row + 2];
      this.outY[pin] = forms[row + 3];
      this.pinLayer[pin] = forms[row + 4];
    }
  }

  /** How deep a body intrudes on those numbered `from` and up. Pinned bodies may crowd each other as the user likes. */
  overlap(index: number, from: number): number {
    const { boxes, side, gap: baseGap } = this;
    const { coilGap, pinned } = this.table;
    const ownGap = coilGap[index];
    const x0 = boxes[4 * index] - 1;
    const y0 = boxes[4 * index + 1] - 1;
    const x1 = boxes[4 * index + 2] + 1;
    const y1 = boxes[4 * index + 3] + 1;
    let depth = 0;
    let area = 0;
    for (let other = from; other < coilGap.length; other++) {
      const gap = ownGap > 0 && coilGap[other] > 0 ? Math.max(baseGap, (ownGap + coilGap[other] + 1) >> 1) : baseGap;
      const alongX = Math.min(x1 - boxes[4 * other], boxes[4 * other + 2] - x0) + gap;
      const alongY = Math.min(y1 - boxes[4 * other + 1], boxes[4 * other + 3] - y0) + gap;
      if (((alongX - 1) | (alongY - 1)) < 0) continue;
      if (other === index || pinned[index] & pinned[other] || side[index] !== side[other]) continue;
      // Ports lie on the ring, and can only slide along it.
      depth += side[index] === NONE ? Math.min(alongX, alongY) : Math.max(alongX, alongY);
      area += alongX * alongY;
    }
    return depth + 0.03 * area;
  }

  /** How far a body sticks out of the room that the frame leaves it. */
  private outside(index: number): number {
    const { frame, boxes, corners } = this;
    const side = this.side[index];
    if (side !== NONE) {
      const upright = side === WEST || side === EAST;
      const along = upright ? this.y[index] : this.x[index];
      return (
        Math.max(0, frame[upright ? SOUTH : WEST] + corners[2 * side] - along) +
        Math.max(0, along + corners[2 * side + 1] - frame[upright ? NORTH : EAST])
      );
    }
    const margin = this.table.margin[index];
    return (
      Math.max(0, frame[WEST] + margin - boxes[4 * index]) +
      Math.max(0, frame[SOUTH] + margin - boxes[4 * index + 1]) +
      Math.max(0, boxes[4 * index + 2] + margin - frame[EAST]) +
      Math.max(0, boxes[4 * index + 3] + margin - frame[NORTH])
    );
  }

  /** All that a body costs but its signal wires and overlaps. */
  ownCost(index: number): number {
    const { frame, table } = this;
    const formCost = table.forms[table.formRow(index, this.form[index]) + FORM_COST];
    let cost = formCost + table.axisPull[index] * Math.abs(this.y[index]) + 1.2 * this.penalty * this.outside(index);
    const pairs = this.keepApart[index];
    for (let slot = 0; slot < pairs.length; slot += 2) {
      cost += KEEP_APART_TRACK * Math.max(0, pairs[slot + 1] - Math.abs(this.x[index] - this.x[pairs[slot]]));
    }
    const pin = table.groundPin[index];
    if (pin === NONE) return cost;
    const x = this.pinX[pin];
    const y = this.pinY[pin];
    let toRing = Infinity;
    for (let side = 0; side < 4; side++) {
      const toX = side & 1 ? x : frame[side];
      const toY = side & 1 ? frame[side] : y;
      toRing = Math.min(toRing, Math.abs(toX - x) + Math.abs(toY - y) + this.detour(pin, toX, toY));
    }
    // Deep inside a large die a part joins its neighbours' straps, and the ring matters less.
    return cost + GROUND_TRACK * Math.min(toRing, this.deepTracks + 0.2 * (toRing - this.deepTracks));
  }

  /** The extra wire for a pin to reach a point that it does not face. */
  private detour(pin: number, toX: number, toY: number): number {
    const outX = this.outX[pin];
    const outY = this.outY[pin];
    if (outX === 0 && outY === 0) return 0;
    const dx = toX - this.pinX[pin];
    const dy = toY - this.pinY[pin];
    const ahead = dx * outX + dy * outY;
    if (ahead > 0 || (dx === 0 && dy === 0)) return 0;
    if (ahead === 0) return BEND;
    const box = 4 * this.table.bodyOfPin[pin] + (outX === 0 ? 0 : 1);
    const across = outX === 0 ? toX : toY;
    const hidden = Math.min(across - this.boxes[box], this.boxes[box + 2] - across) + 1;
    return hidden > 0 ? 2 * hidden + 3 * BEND : BEND;
  }

  private linkCost(a: number, b: number): number {
    const dx = Math.abs(this.pinX[a] - this.pinX[b]);
    const dy = Math.abs(this.pinY[a] - this.pinY[b]);
    const aFaces = this.outX[a] !== 0 || this.outY[a] !== 0;
    const bFaces = this.outX[b] !== 0 || this.outY[b] !== 0;
    // Leads along one axis but on different tracks need a jog, which is two bends.
    const jogs = aFaces && bFaces && (this.outX[a] === 0) === (this.outX[b] === 0);
    return (
      dx +
      dy +
      (dx > 0 && dy > 0 ? (jogs ? 2 * BEND : BEND) : 0) +
      (this.pinLayer[a] === this.pinLayer[b] ? 0 : VIA) +
      this.detour(a, this.pinX[b], this.pinY[b]) +
      this.detour(b, this.pinX[a], this.pinY[a]) +
      (dx + dy > this.shortTracks ? this.blockage(a, b) : 0)
    );
  }

  /** The way round any large body that stands right across a link. */
  private blockage(a: number, b: number): number {
    const { boxes, pinX, pinY } = this;
    const { blockers, bodyOfPin } = this.table;
    let tracks = 0;
    for (let slot = 0; slot < blockers.length; slot++) {
      const body = blockers[slot];
      // How far the body reaches past the link's own extent, on the nearer of its two sides.
      const pastX =
        Math.min(Math.min(pinX[a], pinX[b]) - boxes[4 * body], boxes[4 * body + 2] - Math.max(pinX[a], pinX[b])) + 1;
      const pastY =
        Math.min(Math.min(pinY[a], pinY[b]) - boxes[4 * body + 1], boxes[4 * body + 3] - Math.max(pinY[a], pinY[b])) +
        1;
      if ((pastX <= 0 && pastY <= 0) || body === bodyOfPin[a] || body === bodyOfPin[b]) continue;
      const acrossY = pinY[a] < this.y[body] !== pinY[b] < this.y[body];
      const acrossX = pinX[a] < this.x[body] !== pinX[b] < this.x[body];
      if (pastX > 0 && acrossY) tracks += 2 * (pastX + BEND);
      else if (pastY > 0 && acrossX) tracks += 2 * (pastY + BEND);
    }
    return tracks;
  }

  /** A minimum spanning tree, by Prim's method. */
  netCost(net: number): number {
    const { pinsOfNet, isWire, bodyOfPin } = this.table;
    const pins = pinsOfNet[net];
    if (net === GROUND || pins.length < 2) return 0;
    const { nearest, waiting } = this;
    let count = pins.length - 1;
    for (let slot = 0; slot < count; slot++) {
      waiting[slot] = pins[slot];
      nearest[slot] = Infinity;
    }
    let total = 0;
    const loops = this.loopsOfNet[net];
    for (let slot = 0; slot < loops.length; slot += 2) total += this.linkCost(loops[slot], loops[slot + 1]);
    for (let joined = pins[count]; count > 0; count--) {
      let best = 0;
      for (let slot = 0; slot < count; slot++) {
        const byHand = isWire[bodyOfPin[joined]] & isWire[bodyOfPin[waiting[slot]]];
        nearest[slot] = Math.min(nearest[slot], byHand ? 0 : this.linkCost(joined, waiting[slot]));
        if (nearest[slot] < nearest[best]) best = slot;
      }
      total += nearest[best];
      joined = waiting[best];
      waiting[best] = waiting[count - 1];
      nearest[best] = nearest[count - 1];
    }
    return total;
  }

  areaCost(): number {
    const { frame, problem } = this;
    const free = problem.maxSpanX === UNLIMITED || problem.maxSpanY === UNLIMITED;
    // A side that the user fixed is paid for in full, however little of it the frame takes.
    const span = (used: number, most: number): number =>
      (free && most < UNLIMITED ? 0.9 * most + 0.1 * used : used) + problem.rimTracks;
    const width = span(frame[EAST] - frame[WEST], problem.maxSpanX);
    const height = span(frame[NORTH] - frame[SOUTH], problem.maxSpanY);
    return this.areaScale * Math.max(width, height / problem.maxAspect) * Math.max(height, width / problem.maxAspect);
  }

  violation(): number {
    let total = 0;
    for (let index = 0; index < this.x.length; index++) total += this.overlap(index, index + 1) + this.outside(index);
    return total;
  }

  /** Everything but the signal wires. */
  layoutCost(): number {
    let total = this.areaCost();
    for (let index = 0; index < this.x.length; index++)
      total += this.penalty * this.overlap(index, index + 1) + this.ownCost(index);
    return total;
  }

  arrangement(): Arrangement {
    const [x1, y1, x0, y0] = this.frame;
    const cost = this.table.pinsOfNet.reduce((sum, _, net) => sum + this.netCost(net), this.layoutCost());
    return {
      x: [...this.x],
      y: [...this.y],
      form: [...this.form],
      frame: { x0, y0, x1, y1 },
      cost,
      legal: this.violation() === 0,
    };
  }
}

import type { Rect } from '../geometry/shapes.js';
import {
  type Arrangement,
  type Body,
  GROUND,
  isPinned,
  type PlacementProblem,
  typicalSizeTracks,
  UNLIMITED,
} from './problem.js';

// Costs are in tracks of signal wire.
const BEND = 1.5;
const VIA = 2.5;
const KEEP_APART_TRACK = 1.5;
/** A ground strap is wide, so a track of it adds less inductance than one of signal wire. */
const GROUND_TRACK = 0.6;

/** Where every body is, and what that costs. Built for the annealer's inner loop: typed arrays, no allocation. */
export class PlacementCost {
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly form: Int32Array;
  frame: Rect;
  /** The cost of a track of overlap. */
  penalty = 1;
  /** Pins are numbered through all bodies, from `firstPin[body]`. */
  readonly firstPin: number[] = [];
  readonly pinsOfNet: number[][];
  readonly bodyOfPin: number[] = [];
  readonly pinX: Int32Array;
  readonly pinY: Int32Array;
  readonly outX: Int8Array;
  readonly outY: Int8Array;
  /** x0, y0, x1, y1 of each body, with its halo. */
  readonly boxes: Int32Array;
  private readonly pinLayer: Int8Array;
  private readonly coilGap: Int32Array;
  private readonly isPort: Uint8Array;
  /** Pinned bodies may crowd each other as the user likes. */
  private readonly pinned: Uint8Array;
  private readonly keepApart: PlacementProblem['keepApart'][];
  private readonly loopsOfNet: [number, number][][];
  private readonly areaScale: number;
  private readonly deepTracks: number;
  private readonly nearest: Float64Array;
  private readonly waiting: Int32Array;

  constructor(
    readonly problem: PlacementProblem,
    start: Pick<Arrangement, 'x' | 'y' | 'form' | 'frame'>,
  ) {
    const { bodies } = problem;
    this.x = Int32Array.from(start.x);
    this.y = Int32Array.from(start.y);
    this.form = Int32Array.from(start.form);
    this.frame = { ...start.frame };
    this.pinsOfNet = Array.from({ length: problem.netCount }, () => []);
    bodies.forEach((body, index) => {
      this.firstPin.push(this.bodyOfPin.length);
      for (const net of body.nets) this.pinsOfNet[net].push(this.bodyOfPin.push(index) - 1);
    });
    this.loopsOfNet = this.pinsOfNet.map((_, net) =>
      problem.loops
        .filter(([[body, slot]]) => bodies[body].nets[slot] === net)
        .map(([[a, slotA], [b, slotB]]) => [this.firstPin[a] + slotA, this.firstPin[b] + slotB]),
    );
    const pins = this.bodyOfPin.length;
    [this.pinX, this.pinY, this.waiting] = [0, 1, 2].map(() => new Int32Array(pins));
    [this.outX, this.outY, this.pinLayer] = [0, 1, 2].map(() => new Int8Array(pins));
    this.nearest = new Float64Array(pins);
    this.boxes = new Int32Array(4 * bodies.length);
    this.isPort = Uint8Array.from(bodies, (body) => Number(body.kind === 'port'));
    this.coilGap = Int32Array.from(bodies, (body) => body.coilGap);
    this.pinned = Uint8Array.from(bodies, (body) => Number(isPinned(body)));
    this.keepApart = bodies.map((_, index) =>
      problem.keepApart.filter(({ first, second }) => first === index || second === index),
    );
    this.deepTracks = 3 * typicalSizeTracks(problem);
    this.areaScale = problem.areaWeight / typicalSizeTracks(problem);
    this.refresh();
  }

  /** Moves a body, as far as its constraints let it, and its mirror image with it. */
  put(index: number, x: number, y: number, form: number): void {
    const body = this.problem.bodies[index];
    const { side } = body.forms[form];
    const { frame } = this;
    const atX = side === 'west' ? frame.x0 : side === 'east' ? frame.x1 : (body.fixedX ?? x);
    const atY =
      side === 'south'
        ? frame.y0
        : side === 'north'
          ? frame.y1
          : (body.fixedY ?? (body.half === undefined ? y : body.half * Math.abs(y)));
    this.set(index, body, atX, atY, form);
    if (body.follower !== undefined) this.set(body.follower, this.problem.bodies[body.follower], atX, -atY, form);
  }

  refresh(): void {
    const { bodies } = this.problem;
    for (let index = 0; index < bodies.length; index++) {
      if (bodies[index].leader === undefined) this.put(index, this.x[index], this.y[index], this.form[index]);
    }
  }

  private set(index: number, body: Body, x: number, y: number, form: number): void {
    const { box, pins } = body.forms[form];
    this.x[index] = x;
    this.y[index] = y;
    this.form[index] = form;
    this.boxes[4 * index] = x + box.x0 - body.halo;
    this.boxes[4 * index + 1] = y + box.y0 - body.halo;
    this.boxes[4 * index + 2] = x + box.x1 + body.halo;
    this.boxes[4 * index + 3] = y + box.y1 + body.halo;
    for (let slot = 0, pin = this.firstPin[index]; slot < pins.length; slot++, pin++) {
      const spot = pins[slot];
      this.pinX[pin] = x + spot.x;
      this.pinY[pin] = y + spot.y;
      this.outX[pin] = spot.outX;
      this.outY[pin] = spot.outY;
      this.pinLayer[pin] = spot.layer;
    }
  }

  /** How deep a body intrudes on those numbered `from` and up. */
  overlap(index: number, from = 0): number {
    const { boxes, coilGap, pinned, isPort } = this;
    const ownGap = coilGap[index];
    const baseGap = this.problem.gap;
    const x0 = boxes[4 * index] - 1;
    const y0 = boxes[4 * index + 1] - 1;
    const x1 = boxes[4 * index + 2] + 1;
    const y1 = boxes[4 * index + 3] + 1;
    let total = 0;
    for (let other = from; other < coilGap.length; other++) {
      const gap = ownGap > 0 && coilGap[other] > 0 ? Math.max(baseGap, (ownGap + coilGap[other] + 1) >> 1) : baseGap;
      const alongX = Math.min(x1 - boxes[4 * other], boxes[4 * other + 2] - x0) + gap;
      if (alongX <= 0) continue;
      const alongY = Math.min(y1 - boxes[4 * other + 1], boxes[4 * other + 3] - y0) + gap;
      if (alongY <= 0 || other === index || pinned[index] & pinned[other]) continue;
      if (!(isPort[index] | isPort[other])) total += Math.min(alongX, alongY) + 0.03 * alongX * alongY;
      // Ports lie on the ring, and can only slide along it.
      else if (this.shareSide(index, other)) total += Math.max(alongX, alongY);
    }
    return total;
  }

  private shareSide(a: number, b: number): boolean {
    const { bodies } = this.problem;
    return bodies[a].forms[this.form[a]].side === bodies[b].forms[this.form[b]].side;
  }

  /** How far a body sticks out of the room that the frame leaves it. */
  outside(index: number): number {
    const body = this.problem.bodies[index];
    const { frame, boxes } = this;
    const { side } = body.forms[this.form[index]];
    if (side) {
      const [before, after] = this.problem.cornerTracks[side];
      return side === 'west' || side === 'east'
        ? Math.max(0, frame.y0 + before - this.y[index]) + Math.max(0, this.y[index] + after - frame.y1)
        : Math.max(0, frame.x0 + before - this.x[index]) + Math.max(0, this.x[index] + after - frame.x1);
    }
    const margin = this.problem.ringTracks + (this.pinned[index] ? 1 - body.halo : Math.max(1, body.coilGap));
    return (
      Math.max(0, frame.x0 + margin - boxes[4 * index]) +
      Math.max(0, frame.y0 + margin - boxes[4 * index + 1]) +
      Math.max(0, boxes[4 * index + 2] + margin - frame.x1) +
      Math.max(0, boxes[4 * index + 3] + margin - frame.y1)
    );
  }

  /** All that a body costs but its signal wires and overlaps. */
  ownCost(index: number): number {
    const body = this.problem.bodies[index];
    const { frame } = this;
    let cost =
      body.forms[this.form[index]].cost +
      body.axisPull * Math.abs(this.y[index]) +
      1.2 * this.penalty * this.outside(index);
    for (const { first, second, tracks } of this.keepApart[index]) {
      // Counted from both ends, and by each end's own moves.
      cost += KEEP_APART_TRACK * Math.max(0, tracks - Math.abs(this.x[first] - this.x[second]));
    }
    for (let slot = 0; slot < body.nets.length; slot++) {
      if (body.nets[slot] !== GROUND) continue;
      const pin = this.firstPin[index] + slot;
      const x = this.pinX[pin];
      const y = this.pinY[pin];
      const west = Math.abs(x - frame.x0) + this.detour(pin, frame.x0, y);
      const east = Math.abs(frame.x1 - x) + this.detour(pin, frame.x1, y);
      const south = Math.abs(y - frame.y0) + this.detour(pin, x, frame.y0);
      const north = Math.abs(frame.y1 - y) + this.detour(pin, x, frame.y1);
      // Deep inside a large die a part joins its neighbours' straps, and the ring matters less.
      const toRing = Math.min(west, east, south, north);
      cost += GROUND_TRACK * Math.min(toRing, this.deepTracks + 0.2 * (toRing - this.deepTracks));
    }
    return cost;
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
    const box = 4 * this.bodyOfPin[pin] + (outX === 0 ? 0 : 1);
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
      this.detour(b, this.pinX[a], this.pinY[a])
    );
  }

  /** A minimum spanning tree, by Prim's method. */
  netCost(net: number): number {
    const pins = this.pinsOfNet[net];
    if (net === GROUND || pins.length < 2) return 0;
    const { nearest, waiting } = this;
    let count = pins.length - 1;
    for (let slot = 0; slot < count; slot++) {
      waiting[slot] = pins[slot];
      nearest[slot] = Infinity;
    }
    let total = 0;
    for (const [a, b] of this.loopsOfNet[net]) total += this.linkCost(a, b);
    for (let joined = pins[count]; count > 0; count--) {
      const joinedIsWire = this.problem.bodies[this.bodyOfPin[joined]].kind === 'wire';
      let best = 0;
      for (let slot = 0; slot < count; slot++) {
        const byHand = joinedIsWire && this.problem.bodies[this.bodyOfPin[waiting[slot]]].kind === 'wire';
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
    const width = span(frame.x1 - frame.x0, problem.maxSpanX);
    const height = span(frame.y1 - frame.y0, problem.maxSpanY);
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
    const cost = this.pinsOfNet.reduce((sum, _, net) => sum + this.netCost(net), this.layoutCost());
    return {
      x: [...this.x],
      y: [...this.y],
      form: [...this.form],
      frame: { ...this.frame },
      cost,
      legal: this.violation() === 0,
    };
  }
}

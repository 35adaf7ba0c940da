import { TOP } from '../floorplan/tracks.js';
import { NONE } from './instance-table.js';
import { LinkEstimate } from './link-estimate.js';
import type { PlacedInstances } from './placed-instances.js';
import { GROUND, GROUND_TRACK, typicalSizeTracks } from './problem.js';

/**
 * The cost of wiring, as a sum of terms that a move re-costs one by one. Term 0 is that of the ports, the next are
 * the signal nets under their own numbers, and the rest are the straps from grounded pins to the ring, or to the nearest ground pad.
 */
export class WiringEstimate {
  readonly termCount: number;
  /** For each instance, the terms that its own pins and those of its image take part in. */
  readonly termsOf: Int32Array[];
  /** The share of the term last priced that instances in the way have caused. */
  blocked = 0;
  private readonly link: LinkEstimate;
  private readonly groundPins: number[];
  /** The pins of a pad map's ground pads. */
  private readonly groundPads: number[];
  private readonly ports: number[];
  private readonly weightOfPin: number[];
  /** A net's tree costs what its least sensitive pin asks. The others pay the rest by pairs: two pins and a weight. */
  private readonly weightOfNet: number[];
  private readonly pairsOfNet: Float64Array[];
  private readonly deepTracks: number;
  // For each pin that is not yet in a net's tree: its cheapest link, and where that ends.
  private readonly waiting: Int32Array;
  private readonly nearest: Float64Array;
  private readonly nearestPin: Int32Array;

  constructor(private readonly placed: PlacedInstances) {
    const { problem, table } = placed;
    const { instances, netCount } = problem;
    this.link = new LinkEstimate(placed);
    this.groundPads = [...table.pinsOfNet[GROUND]].filter((pin) => table.isPad[table.instanceOfPin[pin]]);
    this.groundPins = [...table.pinsOfNet[GROUND]].filter((pin) => !this.groundPads.includes(pin));
    this.ports = [...instances.keys()].filter((instance) => instances[instance].kind === 'port');
    this.termCount = netCount + this.groundPins.length;
    const ownTerms = (instance: number): number[] => [
      ...(instances[instance].kind === 'port' ? [0] : []),
      ...instances[instance].nets.filter((net) => net !== GROUND),
      ...this.groundPins.flatMap((pin, slot) =>
        table.instanceOfPin[pin] === instance || (table.isPad[instance] && instances[instance].nets.includes(GROUND))
          ? [netCount + slot]
          : [],
      ),
    ];
    this.termsOf = instances.map(({ follower }, instance) =>
      Int32Array.from(new Set([instance, follower ?? instance].flatMap(ownTerms))),
    );
    this.weightOfPin = instances.flatMap(({ nets, weights }) => nets.map((_, slot) => weights?.[slot] ?? 1));
    this.weightOfNet = table.pinsOfNet.map((pins) =>
      Math.min(1e3, ...Array.from(pins, (pin) => this.weightOfPin[pin])),
    );
    this.pairsOfNet = table.pinsOfNet.map((pins, net) =>
      starAsPairs(
        net === GROUND ? [] : [...pins],
        (pin) => this.weightOfPin[pin] - this.weightOfNet[net],
        problem.config.leastPairWeight,
      ),
    );
    this.deepTracks = 3 * typicalSizeTracks(problem);
    this.waiting = new Int32Array(table.instanceOfPin.length);
    this.nearest = new Float64Array(table.instanceOfPin.length);
    this.nearestPin = new Int32Array(table.instanceOfPin.length);
  }

  price(term: number): number {
    const { netCount } = this.placed.problem;
    this.blocked = 0;
    if (term === 0) return this.staggeredPorts() + this.groundLinks();
    const pin = this.groundPins[term - netCount];
    const weight = term < netCount ? this.weightOfNet[term] : this.weightOfPin[pin];
    const clear = term < netCount ? this.tree(term) : this.strap(pin);
    this.blocked *= weight;
    return weight * clear + this.blocked + (term < netCount ? this.pairs(term) : 0);
  }

  private pairs(net: number): number {
    const { pinX, pinY } = this.placed;
    const pairs = this.pairsOfNet[net];
    let total = 0;
    for (let slot = 0; slot < pairs.length; slot += 3) {
      const a = pairs[slot] | 0;
      const b = pairs[slot + 1] | 0;
      total += pairs[slot + 2] * (Math.abs(pinX[a] - pinX[b]) + Math.abs(pinY[a] - pinY[b]));
    }
    return total;
  }

  total(): number {
    let total = 0;
    for (let term = 0; term < this.termCount; term++) total += this.price(term);
    return total;
  }

  /** Probes come in opposed pairs, and a port in line with the one opposite needs no offset between them. */
  private staggeredPorts(): number {
    const { side, x, y, problem } = this.placed;
    let cost = 0;
    for (const port of this.ports) {
      const along = side[port] & 1 ? x : y;
      let [faced, inLine] = [false, false];
      for (const other of this.ports) {
        if (side[other] !== (side[port] ^ 2)) continue;
        faced = true;
        inLine ||= along[other] === along[port];
      }
      if (faced && !inLine) cost += problem.bendTracks / 2;
    }
    return cost;
  }

  /** Each ground pad is joined to the nearest of those before it. */
  private groundLinks(): number {
    const { groundPads, link } = this;
    let cost = 0;
    for (let slot = 1; slot < groundPads.length; slot++) {
      let least = Infinity;
      for (let other = 0; other < slot; other++)
        least = Math.min(least, link.clear(groundPads[slot], groundPads[other]));
      cost += this.placed.problem.config.groundLinkTrack * least;
    }
    return cost;
  }

  private strapToPad(pin: number): number {
    const { pinX, pinY, table } = this.placed;
    let least = Infinity;
    for (const pad of this.groundPads) {
      const clear = this.link.clear(pin, pad);
      if (clear >= least) continue;
      const blocked = this.link.obstacles(pin, pinX[pad], pinY[pad], table.instanceOfPin[pad]);
      if (clear + blocked >= least) continue;
      least = clear + blocked;
      this.blocked = GROUND_TRACK * blocked;
    }
    return GROUND_TRACK * least - this.blocked;
  }

  private strap(pin: number): number {
    if (this.groundPads.length > 0) return this.strapToPad(pin);
    const { frame, pinX, pinY } = this.placed;
    let least = Infinity;
    for (let side = 0; side < 4; side++) {
      const toX = side & 1 ? pinX[pin] : frame[side];
      const toY = side & 1 ? frame[side] : pinY[pin];
      const tracks = this.link.straight(pin, toX, toY);
      // Deep inside a large die a part joins its neighbours' straps, and the ring matters less.
      const clear = GROUND_TRACK * Math.min(tracks, this.deepTracks + 0.2 * (tracks - this.deepTracks));
      if (clear >= least) continue;
      const blocked = GROUND_TRACK * this.link.obstacles(pin, toX, toY, NONE) + this.padsInTheWay(pin, side);
      if (clear + blocked >= least) continue;
      least = clear + blocked;
      this.blocked = blocked;
    }
    return least - this.blocked;
  }

  /** Among a port's pads, the one good place for a strap on the lower metal is the middle of the bridge. */
  private padsInTheWay(pin: number, toward: number): number {
    const { side, boxes, pinX, pinY, pinLayer, x, y, problem } = this.placed;
    const axis = toward & 1 ? 0 : 1;
    const along = axis === 0 ? pinX[pin] : pinY[pin];
    for (const port of this.ports) {
      if (side[port] !== toward || along < boxes[4 * port + axis] - 1 || along > boxes[4 * port + 2 + axis] + 1)
        continue;
      return pinLayer[pin] !== TOP && along === (axis === 0 ? x : y)[port] ? 0 : 2 * problem.bendTracks;
    }
    return 0;
  }

  /** A spanning tree by Prim's method, in which a pin may also meet a straight link at a right angle. */
  private tree(net: number): number {
    const { link, nearest, nearestPin, waiting } = this;
    const { table, pinX, pinY } = this.placed;
    const { isWire, isUnpaired, instanceOfPin } = table;
    const pins = table.pinsOfNet[net];
    let count = pins.length - 1;
    for (let slot = 0; slot < count; slot++) {
      waiting[slot] = pins[slot];
      nearest[slot] = Infinity;
    }
    let total = 0;
    for (let joined = pins[count], before = NONE; count > 0; count--) {
      let best = 0;
      for (let slot = 0; slot < count; slot++) {
        const pin = waiting[slot];
        const byHand = isWire[instanceOfPin[joined]] & isWire[instanceOfPin[pin]];
        const direct = byHand ? 0 : link.clear(joined, pin);
        const tee = before === NONE ? Infinity : this.tee(pin, joined, before);
        if (Math.min(direct, tee) < nearest[slot]) {
          nearest[slot] = Math.min(direct, tee);
          nearestPin[slot] = byHand || tee < direct ? NONE : joined;
        }
        const sooner = isUnpaired[instanceOfPin[waiting[best]]] - isUnpaired[instanceOfPin[pin]];
        if (sooner > 0 || (sooner === 0 && nearest[slot] < nearest[best])) best = slot;
      }
      total += nearest[best];
      joined = waiting[best];
      before = nearestPin[best];
      if (before !== NONE) this.blocked += link.obstacles(joined, pinX[before], pinY[before], instanceOfPin[before]);
      waiting[best] = waiting[count - 1];
      nearest[best] = nearest[count - 1];
      nearestPin[best] = nearestPin[count - 1];
    }
    return total;
  }

  /** From a pin to the free stretch of the link between two others, if that link is straight and lies across its way. */
  private tee(pin: number, first: number, second: number): number {
    const { pinX, pinY, outX, outY, pinLayer, problem } = this.placed;
    const level = pinY[first] === pinY[second];
    if (!level && pinX[first] !== pinX[second]) return Infinity;
    const along = level ? pinX : pinY;
    const [low, high] = along[first] < along[second] ? [first, second] : [second, first];
    if (along[pin] < this.freeFrom(low, level, 1) || along[pin] > this.freeFrom(high, level, -1)) return Infinity;
    const via = pinLayer[pin] !== TOP && (pinLayer[first] === TOP || pinLayer[second] === TOP);
    const tracks = this.link.straight(pin, level ? pinX[pin] : pinX[first], level ? pinY[first] : pinY[pin]);
    // A plate belongs in the line itself: on a stub it has inductance in series.
    const isPlate = outX[pin] === 0 && outY[pin] === 0;
    return tracks + problem.bendTracks * (Number(via) + (isPlate ? 1.5 : 0.5));
  }

  /** The first track outside a pin's instance, going one way. */
  private freeFrom(pin: number, alongX: boolean, sign: number): number {
    const { boxes, table, pinX, pinY, outX, outY } = this.placed;
    if (outX[pin] !== 0 || outY[pin] !== 0) return alongX ? pinX[pin] : pinY[pin];
    return boxes[4 * table.instanceOfPin[pin] + (alongX ? 0 : 1) + 1 + sign] + sign;
  }
}

/** Wires from each pin to a common point cost about as much as these between the pins, by the star-mesh transform. */
function starAsPairs(pins: number[], weightOf: (pin: number) => number, leastWeight: number): Float64Array {
  const total = pins.reduce((sum, pin) => sum + weightOf(pin), 0);
  const pairs = pins.flatMap((a, slot) =>
    pins.slice(slot + 1).map((b) => [a, b, (2 * weightOf(a) * weightOf(b)) / total]),
  );
  return Float64Array.from(pairs.filter(([, , weight]) => weight > leastWeight).flat());
}

import type { PlacedInstances } from './placed-instances.js';
import { UNLIMITED } from './problem.js';

/** What the router is expected to spend on one connection, in tracks of signal wire. */
export class LinkEstimate {
  private readonly bend: number;

  constructor(private readonly placed: PlacedInstances) {
    this.bend = placed.problem.bendTracks;
  }

  /** Between two pins, as if nothing stood in the way. */
  clear(a: number, b: number): number {
    const { pinX, pinY, pinLayer } = this.placed;
    const dx = Math.abs(pinX[a] - pinX[b]);
    const dy = Math.abs(pinY[a] - pinY[b]);
    let bends = pinLayer[a] === pinLayer[b] ? 0 : 1;
    if (dx > 0 && dy > 0) {
      const oneCorner =
        (this.leavesAlongX(a, dx) && this.leavesAlongY(b, dy)) ||
        (this.leavesAlongY(a, dy) && this.leavesAlongX(b, dx));
      // A short jog is charged extra: a small move would have spared it.
      bends += oneCorner ? 1 : Math.min(dx, dy) <= this.bend ? 4 : 2;
    }
    return dx + dy + this.bend * bends + this.detour(a, pinX[b], pinY[b]) + this.detour(b, pinX[a], pinY[a]);
  }

  /** From a pin straight to a place on the ring or on a wire, as if nothing stood in the way. */
  straight(pin: number, toX: number, toY: number): number {
    const { pinX, pinY } = this.placed;
    return Math.abs(toX - pinX[pin]) + Math.abs(toY - pinY[pin]) + this.detour(pin, toX, toY);
  }

  /** The way round the instances that stand on the better of the two one-cornered paths from a pin to a place. */
  obstacles(pin: number, toX: number, toY: number, toInstance: number): number {
    const { boxes, pinX, pinY, table } = this.placed;
    const { blockers } = table;
    const fromInstance = table.instanceOfPin[pin];
    const fromX = pinX[pin];
    const fromY = pinY[pin];
    const west = Math.min(fromX, toX);
    const east = Math.max(fromX, toX);
    const south = Math.min(fromY, toY);
    const north = Math.max(fromY, toY);
    let xFirst = 0;
    let yFirst = 0;
    for (let slot = 0; slot < blockers.length; slot++) {
      const instance = blockers[slot];
      const x0 = boxes[4 * instance];
      const y0 = boxes[4 * instance + 1];
      const x1 = boxes[4 * instance + 2];
      const y1 = boxes[4 * instance + 3];
      if (
        ((x1 - west) | (east - x0) | (y1 - south) | (north - y0)) < 0 ||
        instance === fromInstance ||
        instance === toInstance
      )
        continue;
      // How far the instance reaches past the link's own extent, on the nearer of its two sides.
      const pastX = Math.min(west - x0, x1 - east) + 1;
      const pastY = Math.min(south - y0, y1 - north) + 1;
      const around = 2 * (this.bend + Math.max(pastX, pastY, 0));
      if ((fromY >= y0 && fromY <= y1) || (toX >= x0 && toX <= x1)) xFirst += around;
      if ((fromX >= x0 && fromX <= x1) || (toY >= y0 && toY <= y1)) yFirst += around;
    }
    return Math.min(xFirst, yFirst);
  }

  /** A lead leaves the way that it faces. A wire from a plate cannot turn before it is past the plate's edge. */
  private leavesAlongX(pin: number, tracks: number): boolean {
    return tracks > this.plateReach(pin, 0, this.placed.outX[pin], this.placed.outY[pin]);
  }

  private leavesAlongY(pin: number, tracks: number): boolean {
    return tracks > this.plateReach(pin, 1, this.placed.outY[pin], this.placed.outX[pin]);
  }

  private plateReach(pin: number, axis: number, outAlong: number, outAcross: number): number {
    if (outAlong !== 0) return 0;
    if (outAcross !== 0) return UNLIMITED;
    const { boxes, table } = this.placed;
    const box = 4 * table.instanceOfPin[pin] + axis;
    return (boxes[box + 2] - boxes[box]) >> 1;
  }

  /** The extra wire for a pin to reach a point that it does not face. */
  private detour(pin: number, toX: number, toY: number): number {
    const { placed } = this;
    const outX = placed.outX[pin];
    const outY = placed.outY[pin];
    if (outX === 0 && outY === 0) return 0;
    const dx = toX - placed.pinX[pin];
    const dy = toY - placed.pinY[pin];
    const ahead = dx * outX + dy * outY;
    if (ahead > 0 || (dx === 0 && dy === 0)) return 0;
    if (ahead === 0) return this.bend;
    const box = 4 * placed.table.instanceOfPin[pin] + (outX === 0 ? 0 : 1);
    const across = outX === 0 ? toX : toY;
    const hidden = Math.min(across - placed.boxes[box], placed.boxes[box + 2] - across) + 1;
    return hidden > 0 ? 2 * hidden + 3 * this.bend : this.bend;
  }
}

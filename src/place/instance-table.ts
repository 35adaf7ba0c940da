import { SIDES } from '../geometry/shapes.js';
import { type Instance, instanceAreaTracks, isPinned, type PlacementProblem } from './problem.js';

export const NONE = -0x40000000;

/** Indices into `SIDES`. */
export const [EAST, NORTH, WEST, SOUTH] = [0, 1, 2, 3];

/** A variant's row: its box with the halo, its side, its cost, then these five figures for each pin. */
export const VARIANT_SIDE = 4;
export const VARIANT_COST = 5;
export const VARIANT_PINS = 6;
export const PIN_FIGURES = 5;

/** The instances as columns of integers, which the annealer reads several times faster than it does objects. */
export class InstanceTable {
  readonly variants: Int32Array;
  readonly firstVariant: Int32Array;
  readonly variantCount: Int32Array;
  /** Pins are numbered through all instances. */
  readonly firstPin: Int32Array;
  readonly pinCount: Int32Array;

  readonly fixedX: Int32Array;
  readonly fixedY: Int32Array;
  readonly half: Int32Array;
  readonly leader: Int32Array;
  readonly follower: Int32Array;
  readonly coilGap: Int32Array;
  /** From the frame to the nearest track that the instance's box may take. */
  readonly margin: Int32Array;
  readonly pinned: Int32Array;
  readonly isWire: Int32Array;
  /** A row of a pad map. */
  readonly isPad: Int32Array;
  readonly keepsPadGap: Int32Array;
  readonly isUnpaired: Int32Array;
  readonly axisPull: Float64Array;
  readonly instanceOfPin: Int32Array;
  /** Those of unpaired parts come first. */
  readonly pinsOfNet: Int32Array[];
  /** The largest parts, which wires must go round. */
  readonly blockers: Int32Array;
  readonly isBlocker: Int32Array;

  constructor({ instances, ringTracks, netCount, padMap, config }: PlacementProblem) {
    const column = (figure: (instance: Instance, index: number) => number): Int32Array =>
      Int32Array.from(instances, figure);
    const rows: number[] = [];
    this.firstVariant = column(({ variants, halo }) => {
      const first = rows.length;
      for (const { box, side, cost, pins } of variants) {
        rows.push(box.x0 - halo, box.y0 - halo, box.x1 + halo, box.y1 + halo, side ? SIDES.indexOf(side) : NONE, cost);
        for (const { x, y, outX, outY, layer } of pins) rows.push(x, y, outX, outY, layer);
      }
      return first;
    });
    this.variants = Int32Array.from(rows);
    this.variantCount = column((instance) => instance.variants.length);
    this.instanceOfPin = Int32Array.from(instances.flatMap((instance, index) => instance.nets.map(() => index)));
    this.firstPin = column((_, index) => this.instanceOfPin.indexOf(index));
    this.pinCount = column((instance) => instance.nets.length);

    this.fixedX = column((instance) => instance.fixedX ?? NONE);
    this.fixedY = column((instance) => instance.fixedY ?? NONE);
    this.half = column((instance) => instance.half ?? 0);
    this.leader = column((instance) => instance.leader ?? NONE);
    this.follower = column((instance) => instance.follower ?? NONE);
    this.coilGap = column((instance) => instance.coilGap);
    this.margin = column(
      (instance) =>
        ringTracks + (isPinned(instance) ? Number(instance.kind === 'wire') - instance.halo : instance.ringGap),
    );
    this.pinned = column((instance) => Number(isPinned(instance)));
    this.isWire = column((instance) => Number(instance.kind === 'wire'));
    this.isPad = column(({ kind }) => Number(padMap !== undefined && (kind === 'port' || kind === 'pad')));
    this.keepsPadGap = column(({ isVia }, index) => (isVia ? 1 : this.isPad[index]));
    this.isUnpaired = column((instance) => Number(instance.isUnpaired ?? false));
    this.axisPull = Float64Array.from(instances, (instance) => instance.axisPull);
    const bySize = [...instances.keys()]
      .filter((index) => instances[index].kind === 'part' || this.isPad[index])
      .sort((a, b) => instanceAreaTracks(instances[b], 0) - instanceAreaTracks(instances[a], 0));
    const largest = bySize.length > config.mostPartsWithBlockers ? [] : bySize.slice(0, config.blockers);
    this.blockers = Int32Array.from(
      new Set(largest.flatMap((index) => [index, instances[index].leader ?? instances[index].follower ?? index])),
    );
    this.isBlocker = column(({ kind }, index) => Number(kind === 'port' || this.blockers.includes(index)));
    const netOfPin = instances.flatMap((instance) => instance.nets);
    const loneness = (pin: number): number => this.isUnpaired[this.instanceOfPin[pin]];
    this.pinsOfNet = Array.from({ length: netCount }, (_, net) =>
      Int32Array.from(
        [...netOfPin.keys()].filter((pin) => netOfPin[pin] === net).sort((a, b) => loneness(b) - loneness(a)),
      ),
    );
  }

  variantRow(instance: number, variant: number): number {
    return this.firstVariant[instance] + variant * (VARIANT_PINS + PIN_FIGURES * this.pinCount[instance]);
  }
}

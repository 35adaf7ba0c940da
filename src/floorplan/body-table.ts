import { SIDES } from '../geometry/shapes.js';
import { type Body, bodyAreaTracks, isPinned, type PlacementProblem } from './problem.js';

const BLOCKERS = 24;
/** A blocker's move prices every net anew, which a large circuit cannot afford. */
const MOST_PARTS_WITH_BLOCKERS = 45;

export const NONE = -0x40000000;

/** Indices into `SIDES`. */
export const [EAST, NORTH, WEST, SOUTH] = [0, 1, 2, 3];

/** A form's row: its box with the halo, its side, its cost, then these five figures for each pin. */
export const FORM_SIDE = 4;
export const FORM_COST = 5;
export const FORM_PINS = 6;
export const PIN_FIGURES = 5;

/** The bodies as columns of integers, which the annealer reads several times faster than it does objects. */
export class BodyTable {
  readonly forms: Int32Array;
  readonly firstForm: Int32Array;
  readonly formCount: Int32Array;
  /** Pins are numbered through all bodies. */
  readonly firstPin: Int32Array;
  readonly pinCount: Int32Array;

  readonly fixedX: Int32Array;
  readonly fixedY: Int32Array;
  readonly half: Int32Array;
  readonly leader: Int32Array;
  readonly follower: Int32Array;
  readonly coilGap: Int32Array;
  /** From the frame to the nearest track that the body's box may take. */
  readonly margin: Int32Array;
  readonly pinned: Int32Array;
  readonly isWire: Int32Array;
  readonly isLone: Int32Array;
  readonly axisPull: Float64Array;
  readonly bodyOfPin: Int32Array;
  /** Those of lone parts come first. */
  readonly pinsOfNet: Int32Array[];
  /** The largest parts, which wires must go round. */
  readonly blockers: Int32Array;
  readonly isBlocker: Int32Array;

  constructor({ bodies, ringTracks, netCount }: PlacementProblem) {
    const column = (figure: (body: Body, index: number) => number): Int32Array => Int32Array.from(bodies, figure);
    const rows: number[] = [];
    this.firstForm = column(({ forms, halo }) => {
      const first = rows.length;
      for (const { box, side, cost, pins } of forms) {
        rows.push(box.x0 - halo, box.y0 - halo, box.x1 + halo, box.y1 + halo, side ? SIDES.indexOf(side) : NONE, cost);
        for (const { x, y, outX, outY, layer } of pins) rows.push(x, y, outX, outY, layer);
      }
      return first;
    });
    this.forms = Int32Array.from(rows);
    this.formCount = column((body) => body.forms.length);
    this.bodyOfPin = Int32Array.from(bodies.flatMap((body, index) => body.nets.map(() => index)));
    this.firstPin = column((_, index) => this.bodyOfPin.indexOf(index));
    this.pinCount = column((body) => body.nets.length);

    this.fixedX = column((body) => body.fixedX ?? NONE);
    this.fixedY = column((body) => body.fixedY ?? NONE);
    this.half = column((body) => body.half ?? 0);
    this.leader = column((body) => body.leader ?? NONE);
    this.follower = column((body) => body.follower ?? NONE);
    this.coilGap = column((body) => body.coilGap);
    this.margin = column((body) => ringTracks + (isPinned(body) ? 1 - body.halo : body.ringGap));
    this.pinned = column((body) => Number(isPinned(body)));
    this.isWire = column((body) => Number(body.kind === 'wire'));
    this.isLone = column((body) => Number(body.isLone ?? false));
    this.axisPull = Float64Array.from(bodies, (body) => body.axisPull);
    const bySize = [...bodies.keys()]
      .filter((index) => bodies[index].kind === 'part')
      .sort((a, b) => bodyAreaTracks(bodies[b], 0) - bodyAreaTracks(bodies[a], 0));
    const largest = bySize.length > MOST_PARTS_WITH_BLOCKERS ? [] : bySize.slice(0, BLOCKERS);
    this.blockers = Int32Array.from(
      new Set(largest.flatMap((index) => [index, bodies[index].leader ?? bodies[index].follower ?? index])),
    );
    this.isBlocker = column(({ kind }, index) => Number(kind === 'port' || this.blockers.includes(index)));
    const netOfPin = bodies.flatMap((body) => body.nets);
    const loneness = (pin: number): number => this.isLone[this.bodyOfPin[pin]];
    this.pinsOfNet = Array.from({ length: netCount }, (_, net) =>
      Int32Array.from(
        [...netOfPin.keys()].filter((pin) => netOfPin[pin] === net).sort((a, b) => loneness(b) - loneness(a)),
      ),
    );
  }

  formRow(body: number, form: number): number {
    return this.firstForm[body] + form * (FORM_PINS + PIN_FIGURES * this.pinCount[body]);
  }
}

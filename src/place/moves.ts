import { type Random, randomBelow } from '../base/random.js';
import { EAST, NONE, NORTH, PIN_FIGURES, SOUTH, VARIANT_PINS, WEST } from './instance-table.js';
import { Metropolis } from './metropolis.js';
import type { PlacedInstances } from './placed-instances.js';
import type { PlacementCost } from './placement-cost.js';
import { GROUND, isPinned, type PlacementProblem, typicalSizeTracks } from './problem.js';

/** The annealer's random moves. */
export class Moves {
  readonly movable: number[];
  private readonly placed: PlacedInstances;
  private readonly metropolis: Metropolis;
  private readonly reach: number;
  private readonly row: number[] = [];
  private readonly savedX: Int32Array;
  private readonly savedY: Int32Array;

  constructor(
    cost: PlacementCost,
    private readonly random: Random,
    private readonly keepsVariants: boolean,
  ) {
    this.placed = cost.placed;
    this.metropolis = new Metropolis(cost, random);
    this.movable = cost.problem.instances.flatMap((instance, index) =>
      instance.leader === undefined && (!isPinned(instance) || instance.variants.length > 1) ? [index] : [],
    );
    this.reach = typicalSizeTracks(cost.problem);
    this.savedX = this.placed.x.slice();
    this.savedY = this.placed.y.slice();
  }

  run(moves: number, temperature: number): void {
    const { random, movable, metropolis, placed } = this;
    metropolis.temperature = temperature;
    // A move of the frame costs as much as a move of every instance.
    const frameShare =
      movable.length === 0 ? 1 : Math.min(0.1, 0.8 / movable.length) * Math.min(1, 30 / movable.length);
    for (let move = 0; move < moves; move++) {
      if (random() < frameShare) {
        this.cut();
        continue;
      }
      const instance = movable[randomBelow(random, movable.length)];
      const kind = random();
      if (kind < (this.keepsVariants ? 0.5 : 0.2)) this.nudge(instance);
      else if (this.keepsVariants || kind < 0.36) this.slideRow(instance);
      else if (kind < 0.46)
        metropolis.stage(instance, placed.x[instance], placed.y[instance], this.anyVariant(instance));
      else if (kind < 0.89) this.attach(instance);
      else this.swap(instance, movable[randomBelow(random, movable.length)]);
      metropolis.tryStaged();
    }
  }

  private anyVariant(instance: number): number {
    return randomBelow(this.random, this.placed.table.variantCount[instance]);
  }

  private step(): number {
    const far = 1 + Math.min(2 * this.reach, 1 + this.metropolis.temperature) * this.random() * this.random();
    return (this.random() < 0.5 ? -far : far) | 0;
  }

  private nudge(instance: number): void {
    const { x, y, variant } = this.placed;
    const axes = this.random();
    const dx = axes < 0.6 ? this.step() : 0;
    this.metropolis.stage(instance, x[instance] + dx, y[instance] + (axes > 0.4 ? this.step() : 0), variant[instance]);
  }

  /** Moves an instance together with those whose pins are in line with its own, so that straight wires stay straight. */
  private slideRow(first: number): void {
    const { row, placed } = this;
    const { table, x, y, variant, problem } = placed;
    const alongX = this.random() < 0.5;
    const line = alongX ? placed.pinX : placed.pinY;
    const step = this.step();
    row.length = 0;
    row.push(first);
    for (const instance of row) {
      const leader = table.leader[instance] === NONE ? instance : table.leader[instance];
      const dy = leader === instance ? step : -step;
      this.metropolis.stage(leader, x[leader] + (alongX ? step : 0), y[leader] + (alongX ? 0 : dy), variant[leader]);
      const { nets } = problem.instances[instance];
      for (let slot = 0; slot < nets.length; slot++) {
        if (nets[slot] === GROUND) continue;
        for (const pin of table.pinsOfNet[nets[slot]]) {
          const other = table.instanceOfPin[pin];
          if (line[pin] !== line[table.firstPin[instance] + slot] || row.length === problem.config.mostInARow) continue;
          if (!row.includes(other) && !row.includes(table.leader[other]) && !row.includes(table.follower[other]))
            row.push(other);
        }
      }
    }
  }

  /** Puts an instance just clear of one that it is wired to, with the two pins in line. */
  private attach(instance: number): void {
    const { placed, random } = this;
    const { table, boxes, outX, outY, problem } = placed;
    const slot = randomBelow(random, table.pinCount[instance]);
    const net = problem.instances[instance].nets[slot];
    const pin = table.pinsOfNet[net][randomBelow(random, table.pinsOfNet[net].length)];
    if ((net === GROUND && !problem.padMap) || table.instanceOfPin[pin] === instance) return;
    const variant = this.anyVariant(instance);
    const row = table.variantRow(instance, variant);
    const spot = row + VARIANT_PINS + PIN_FIGURES * slot;
    const toward =
      outX[pin] === 0 && outY[pin] === 0 ? randomBelow(random, 4) : outX[pin] !== 0 ? 1 - outX[pin] : 2 - outY[pin];
    const other = table.instanceOfPin[pin];
    const clearance = Math.max(1 + problem.gap, placed.side[other] === NONE ? 0 : table.margin[instance]);
    const gap = clearance + Math.floor(2 * this.reach * random() * random() * random());
    let x = placed.pinX[pin] - table.variants[spot];
    let y = placed.pinY[pin] - table.variants[spot + 1];
    if (toward === EAST) x = boxes[4 * other + 2] + gap - table.variants[row];
    else if (toward === NORTH) y = boxes[4 * other + 3] + gap - table.variants[row + 1];
    else if (toward === WEST) x = boxes[4 * other] - gap - table.variants[row + 2];
    else y = boxes[4 * other + 1] - gap - table.variants[row + 3];
    this.metropolis.stage(instance, x, y, variant);
  }

  /** An instance that is swapped with itself goes to the other side of the axis. */
  private swap(instance: number, other: number): void {
    const { x, y, variant } = this.placed;
    if (other === instance) {
      this.metropolis.stage(instance, x[instance], -y[instance], this.anyVariant(instance));
      return;
    }
    this.metropolis.stage(
      instance,
      x[other],
      y[other],
      this.random() < 0.5 ? variant[instance] : this.anyVariant(instance),
    );
    this.metropolis.stage(other, x[instance], y[instance], variant[other]);
  }

  /** Inserts or removes one track across the whole frame, or slides everything past a line within it. */
  private cut(): void {
    const { placed, random, savedX, savedY } = this;
    const { problem, frame, x, y } = placed;
    const mirrored = problem.symmetric && random() < 0.5;
    const side = mirrored ? NORTH : problem.symmetric ? 2 * randomBelow(random, 2) : randomBelow(random, 4);
    const outward = side === EAST || side === NORTH ? 1 : -1;
    const shift = random() < 0.5 ? 1 : -1;
    const depth = mirrored ? frame[NORTH] : Math.abs(frame[side] - frame[side ^ 2]);
    const line = frame[side] - (random() < 0.3 ? 0 : outward * (1 + randomBelow(random, depth)));
    const frameShift = random() < 0.8 ? shift : 0;
    const moveFrame = (by: number): void => {
      frame[side] += by;
      if (mirrored) frame[SOUTH] -= by;
    };
    moveFrame(frameShift);
    const fits = fitsLimits(problem, frame);
    moveFrame(-frameShift);
    if (!fits) return;

    const make = (): void => {
      savedX.set(x);
      savedY.set(y);
      moveFrame(frameShift);
      const coordinates = side & 1 ? y : x;
      for (const instance of this.movable) {
        if (mirrored && Math.abs(coordinates[instance]) > line)
          coordinates[instance] += coordinates[instance] > 0 ? shift : -shift;
        else if (!mirrored && (coordinates[instance] - line) * outward > 0) coordinates[instance] += shift;
      }
      placed.refresh();
    };
    const undo = (): void => {
      x.set(savedX);
      y.set(savedY);
      moveFrame(-frameShift);
      placed.refresh();
    };
    this.metropolis.tryWhole(make, undo);
  }
}

function fitsLimits({ limits, maxSpanX, maxSpanY, ringTracks, padMap }: PlacementProblem, frame: Int32Array): boolean {
  const least = padMap?.leastFrame;
  if (least && (frame[WEST] > least.x0 || frame[EAST] < least.x1 || frame[SOUTH] > least.y0 || frame[NORTH] < least.y1))
    return false;
  const spanX = frame[EAST] - frame[WEST];
  const spanY = frame[NORTH] - frame[SOUTH];
  const inside =
    frame[WEST] >= limits.x0 && frame[EAST] <= limits.x1 && frame[SOUTH] >= limits.y0 && frame[NORTH] <= limits.y1;
  return inside && spanX <= maxSpanX && spanY <= maxSpanY && Math.min(spanX, spanY) > 2 * ringTracks;
}

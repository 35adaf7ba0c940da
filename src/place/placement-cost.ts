import { EAST, NORTH, SOUTH, VARIANT_COST, WEST } from './instance-table.js';
import { PlacedInstances } from './placed-instances.js';
import { type Arrangement, type PlacementProblem, type Positions, typicalSizeTracks, UNLIMITED } from './problem.js';
import { WiringEstimate } from './wiring-estimate.js';

/** What a placement costs, in tracks of signal wire. */
export class PlacementCost {
  readonly placed: PlacedInstances;
  readonly wiring: WiringEstimate;
  /** The cost of a track of overlap. */
  penalty = 0.5;
  /** For each instance, the other instance and the strength of each of its couplings. */
  private readonly couplings: Float64Array[];
  private readonly areaScale: number;

  constructor(
    readonly problem: PlacementProblem,
    start: Positions,
  ) {
    this.placed = new PlacedInstances(problem, start);
    this.wiring = new WiringEstimate(this.placed);
    this.couplings = problem.instances.map((_, index) =>
      Float64Array.from(
        problem.couplings.flatMap(({ first, second, strength }) =>
          first === index ? [second, strength] : second === index ? [first, strength] : [],
        ),
      ),
    );
    this.areaScale = problem.areaWeight / typicalSizeTracks(problem);
  }

  /** All that an instance costs but its wiring. Overlaps and couplings count with the instances numbered `from` and up. */
  instanceCost(index: number, from: number): number {
    const { placed } = this;
    const { table, x, y, boxes } = placed;
    let cost =
      table.variants[table.variantRow(index, placed.variant[index]) + VARIANT_COST] +
      table.axisPull[index] * Math.abs(y[index]) +
      this.penalty * (placed.overlap(index, from) + 1.2 * placed.outside(index));
    const pairs = this.couplings[index];
    for (let slot = 0; slot < pairs.length; slot += 2) {
      const other = pairs[slot] | 0;
      if (other < from) continue;
      // Coils that overlap pay as if they touched.
      const touching = (boxes[4 * index + 2] - boxes[4 * index] + boxes[4 * other + 2] - boxes[4 * other]) / 2 + 1;
      const square = Math.max((x[index] - x[other]) ** 2 + (y[index] - y[other]) ** 2, touching * touching);
      cost += pairs[slot + 1] / (square * Math.sqrt(square));
    }
    return cost;
  }

  areaCost(): number {
    const { problem } = this;
    const { frame } = this.placed;
    const free = problem.maxSpanX === UNLIMITED || problem.maxSpanY === UNLIMITED;
    // A side that the user fixed is paid for in full, however little of it the frame takes.
    // With pins the die starts at its origin, so a free side is paid for from there.
    const span = (low: number, high: number, lowest: number, most: number): number => {
      const paid = most < UNLIMITED ? most : high - lowest;
      const isPaid = most < UNLIMITED ? free : lowest > -UNLIMITED;
      return (isPaid ? 0.9 * paid + 0.1 * (high - low) : high - low) + problem.rimTracks;
    };
    const width = span(frame[WEST], frame[EAST], problem.limits.x0, problem.maxSpanX);
    const height = span(frame[SOUTH], frame[NORTH], problem.limits.y0, problem.maxSpanY);
    return this.areaScale * Math.max(width, height / problem.maxAspect) * Math.max(height, width / problem.maxAspect);
  }

  /** Everything but the wiring. */
  layoutCost(): number {
    let total = this.areaCost();
    for (let index = 0; index < this.problem.instances.length; index++) total += this.instanceCost(index, index + 1);
    return total;
  }

  arrangement(): Arrangement {
    return { ...this.placed.positions(), cost: this.layoutCost() + this.wiring.total(), legal: this.placed.isLegal() };
  }
}

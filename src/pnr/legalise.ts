import { formatPlace } from '../base/format.js';
import type { Sketch } from '../devices/device.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { nodeNm } from '../floorplan/placed-die.js';
import { containsPoint, grow, type Point } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { anneal } from '../place/anneal.js';
import { makeProblem } from '../place/make-problem.js';
import { placeInDie } from '../place/place-in-die.js';
import { PlacedInstances } from '../place/placed-instances.js';
import { PlacementCost } from '../place/placement-cost.js';
import type { Arrangement, PlacementProblem, Variant } from '../place/problem.js';
import type { WiredDie } from '../route/straps.js';
import { routeDie, wireUp } from '../route/wire-up.js';

/** A placement, and the cells that are to go into it. */
export interface PlacedCells {
  problem: PlacementProblem;
  arrangement: Arrangement;
  cells: Cell[];
}

export interface Legalised {
  wired: WiredDie;
  /** Nets with a mirrored pin whose wire is not the image of its partner's. */
  unmirrored: string[];
  /** At how many places its wiring has no room to be as wide as its current needs. */
  crampedPlaces: number;
}

/** Why no floorplan came of an attempt. */
export interface FitFailure {
  /** Absent when the parts did not fit at all. */
  conflict?: string;
}

/** Makes room for the exact cells and routes them. Where routing is congested or cramped, the parts nearby get more room. */
export function legalise(context: FloorplanContext, start: PlacedCells): Legalised | FitFailure {
  const { cells } = start;
  const problem = makeProblem(
    context,
    cells.map((cell): Sketch[] => [{ cell, extraCost: 0 }]),
  );
  const startVariants = start.problem.instances.map(
    (instance, index) => instance.variants[start.arrangement.variant[index]],
  );
  const variant = problem.instances.map((instance, index) => nearestVariant(instance.variants, startVariants[index]));
  let arrangement = new PlacementCost(problem, { ...start.arrangement, variant }).arrangement();
  if (!arrangement.legal) arrangement = slide(problem, arrangement);
  let failure: FitFailure = {};
  let leastCramped: Legalised | undefined;
  for (let repair = 0; repair <= context.config.fitting.mostRepairs; repair++) {
    if (repair > 0)
      arrangement = anneal(problem, arrangement, {
        seed: repair,
        movesPerInstance: problem.config.settlingMoves,
        heat: 0.05 * repair,
      });
    if (!arrangement.legal && repair === 0) continue;
    if (!arrangement.legal) break;
    const placed = placeInDie(context, problem, arrangement, cells);
    let routed = routeDie(context, placed, true);
    if (routed.routing.conflicts.length > 0 && problem.symmetric && repair >= context.config.fitting.mostRepairs / 2)
      routed = routeDie(context, placed, false);
    const { conflicts, unmirrored } = routed.routing;
    if (conflicts.length === 0) {
      const { wired, cramped } = wireUp(context, routed);
      const legalised = { wired, unmirrored, crampedPlaces: cramped.length };
      if (cramped.length === 0) return legalised;
      if (cramped.length < (leastCramped?.crampedPlaces ?? Infinity)) leastCramped = legalised;
      if (repair >= context.config.fitting.mostRepairs / 2) break;
      const trackAt = (axis: 'x' | 'y', at: Point): number =>
        (at[axis] - placed.originNm[axis]) / context.rules.pitchNm;
      growHalos(
        problem,
        arrangement,
        cramped.map((at) => ({ x: trackAt('x', at), y: trackAt('y', at) })),
      );
      continue;
    }
    const [{ net, at }] = conflicts;
    failure = { conflict: `net ${net} cannot be routed near ${formatPlace(nodeNm(context, placed.originNm, at))}` };
    growHalos(
      problem,
      arrangement,
      conflicts.map((conflict) => conflict.at),
    );
  }
  return leastCramped ?? failure;
}

/** Turning a coil over costs no wire but flips its couplings, so here instances only slide. */
function slide(problem: PlacementProblem, start: Arrangement): Arrangement {
  const schedule = { seed: 0, movesPerInstance: problem.config.settlingMoves, heat: 0, keepsVariants: true };
  return anneal(problem, start, schedule);
}

function growHalos(problem: PlacementProblem, arrangement: Arrangement, places: Point[]): void {
  const { boxes } = new PlacedInstances(problem, arrangement);
  const crowded = new Set<number>();
  problem.instances.forEach(({ kind, leader, follower }, index) => {
    const [x0, y0, x1, y1] = boxes.subarray(4 * index, 4 * index + 4);
    const reach = grow({ x0, y0, x1, y1 }, problem.gap + 1);
    if (kind !== 'port' && kind !== 'pad' && places.some((place) => containsPoint(reach, place)))
      crowded.add(index).add(leader ?? follower ?? index);
  });
  for (const index of crowded) problem.instances[index].halo++;
}

function nearestVariant(variants: Variant[], wanted: Variant): number {
  const distances = variants.map(({ box, pins, side, orientation }) => {
    const sizes =
      Math.abs(box.x0 - wanted.box.x0) +
      Math.abs(box.y0 - wanted.box.y0) +
      Math.abs(box.x1 - wanted.box.x1) +
      Math.abs(box.y1 - wanted.box.y1);
    const turned =
      orientation.mirrored === wanted.orientation.mirrored &&
      orientation.quarterTurns === wanted.orientation.quarterTurns
        ? 0
        : 3;
    return pins.reduce(
      (sum, { x, y, outX, outY, layer }, slot) => {
        const old = wanted.pins[slot];
        return (
          sum +
          Math.abs(x - old.x) +
          Math.abs(y - old.y) +
          (outX === old.outX && outY === old.outY ? 0 : 50) +
          (layer === old.layer ? 0 : 5)
        );
      },
      sizes + turned + (side === wanted.side ? 0 : 1000),
    );
  });
  return distances.indexOf(Math.min(...distances));
}

import { parallel } from '../base/parallel.js';
import * as portable from '../base/portable-math.js';
import { compact } from '../compact/compact.js';
import { AXES } from '../compact/constraint-graph.js';
import { findJogs } from '../compact/jogs.js';
import type { LayoutDocument } from '../document/document.js';
import { type FloorplanContext, hasPins } from '../floorplan/context.js';
import { couplingCosts } from '../floorplan/couplings.js';
import { grow, manhattan, rectArea } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { makeProblem } from '../place/make-problem.js';
import type { CellSource } from '../place/part-cells.js';
import { type SearchEffort, searchPlacements } from '../place/placement-search.js';
import { instanceAreaTracks, type PlacementProblem, typicalSizeTracks } from '../place/problem.js';
import { strapWeights } from '../route/strap-weights.js';
import type { WiredDie } from '../route/straps.js';
import { documentOf } from '../route/wire-up.js';
import { type FitFailure, type Legalised, legalise, type PlacedCells } from './legalise.js';

/** A placed, routed and compacted die, with what is needed to adjust it. */
export interface Floorplan {
  context: FloorplanContext;
  wired: WiredDie;
  /** The side by which each spiral's inner end leaves, where the placer chose it. */
  exits: (number | undefined)[];
  document: LayoutDocument;
  /** The length of signal wire that all of its wires, bends and vias are worth. */
  wiringNm: number;
  /** Nets with a mirrored pin whose wire is not the image of its partner's. */
  unmirrored: string[];
  warnings: string[];
}

export interface Effort extends SearchEffort {
  /** How many of the best placements are routed before one is chosen. */
  routed: number;
  /** Whether the search sees rounded values, so that small edits leave the placement as it was. */
  roundsValues: boolean;
}

/** No placement packs tighter than this, so a die that would need it is not tried. */
const DENSEST_FILL = 0.95;

/**
 * Up to `effort.routed` floorplans, the cheapest first. They are placed and routed on the grid of `onGrid`, which may
 * have a larger die and wider pins, and then compacted into the real ones.
 */
export function planFloors(
  context: FloorplanContext,
  source: CellSource,
  effort: Effort,
  onGrid = context,
): Floorplan[] | FitFailure {
  const { components } = context.design;
  // Pinned things cannot slide to make up for a rough sketch, so then the placer sees the cells that will be drawn.
  const sketches = components.map((part) =>
    hasPins(context.design)
      ? source.sketch(part, false).map((sketch) => ({ ...sketch, cell: source.draw(part, sketch.exit) }))
      : source.sketch(part, effort.roundsValues),
  );
  const problem = makeProblem(onGrid, sketches);
  if (!mightFit(problem)) return {};
  const placements = searchPlacements(problem, effort);
  // A placement for a larger die may well not fit the real one.
  const waiting = placements.slice(0, onGrid === context ? effort.routed + 2 : effort.starts);
  const found: (Wired & Pick<Floorplan, 'exits'>)[] = [];
  let failure: FitFailure = {};
  while (waiting.length > 0 && found.length < effort.routed) {
    const batch = waiting.splice(0, effort.routed - found.length).map((arrangement) => {
      const variants = components.map((_, index) => problem.instances[index].variants[arrangement.variant[index]]);
      const exits = variants.map(({ sketch }, index) => sketches[index][sketch].exit);
      const cells = components.map((part, index) => source.draw(part, exits[index]));
      return {
        context,
        onGrid,
        exits,
        start: { problem, arrangement, cells },
        cellsCost: variants.reduce((sum, { cost }) => sum + cost, 0),
      };
    });
    for (const [slot, outcome] of wireEach(batch).entries()) {
      if (!('wired' in outcome)) failure = outcome.conflict ? outcome : failure;
      // Placements that differed may end as the same die, or as its image.
      else if (found.every(({ cost }) => Math.abs(cost / outcome.cost - 1) > context.config.fitting.sameCost))
        found.push({ ...outcome, exits: batch[slot].exits });
    }
  }
  const fewest = Math.min(...found.map(({ crampedPlaces }) => crampedPlaces));
  const roomiest = found.filter(({ crampedPlaces }) => crampedPlaces === fewest).sort((a, b) => a.cost - b.cost);
  return found.length > 0 ? roomiest.map((plan) => floorplanOf(context, plan)) : failure;
}

interface Wired extends Legalised {
  /** In tracks of wire. */
  cost: number;
}

const wireEach = parallel(
  'route and compact',
  (job: {
    context: FloorplanContext;
    onGrid: FloorplanContext;
    start: PlacedCells;
    cellsCost: number;
  }): Wired | FitFailure => {
    const { context, onGrid, start, cellsCost } = job;
    const legal = legalise(onGrid, start);
    if (!('wired' in legal)) return legal;
    const { pitchNm } = context.rules;
    const perNm2 = start.problem.areaWeight / typicalSizeTracks(start.problem) / pitchNm / pitchNm;
    const costOf = (wired: WiredDie): number =>
      wiringNmOf(context, wired) / pitchNm + perNm2 * rectArea(grow(wired.placed.frameNm, context.rimNm));
    const wired = cheapestCompaction(context, legal.wired, costOf) ?? (onGrid === context ? legal.wired : undefined);
    return wired
      ? {
          ...legal,
          wired,
          cost: costOf(wired) + cellsCost + context.config.fitting.unmirroredNet * legal.unmirrored.length,
        }
      : {};
  },
);

/** Along either axis first, and then with each jog straightened where that pays. */
function cheapestCompaction(
  context: FloorplanContext,
  routed: WiredDie,
  costOf: (wired: WiredDie) => number,
): WiredDie | undefined {
  const cells = routed.placed.parts.map(({ cell }) => cell);
  let [best] = AXES.flatMap((firstAxis) => compact(context, routed, cells, { firstAxis }) ?? []).sort(
    (a, b) => costOf(a) - costOf(b),
  );
  for (let tried = 0, kept = 0; best && tried < context.config.compaction.jogs; tried++) {
    const jogs = findJogs(context, best)[kept];
    if (!jogs) break;
    const straight = compact(context, best, cells, { jogs });
    if (straight && costOf(straight) < costOf(best)) best = straight;
    else kept++;
  }
  return best;
}

/** The same floorplan round other cells, or in another die. Undefined if they do not fit, or need other wires. */
export function replanFloor(context: FloorplanContext, plan: Floorplan, cells: Cell[]): Floorplan | undefined {
  const keepsWires = cells.every((cell, index) => hasSameLeads(plan.wired.placed.parts[index].cell, cell));
  const wired = keepsWires ? compact(context, plan.wired, cells) : undefined;
  return wired && floorplanOf(context, { ...plan, wired });
}

export function hasSameLeads(a: Cell, b: Cell): boolean {
  const leadsOf = ({ terminals }: Cell): string => terminals.map(({ layer, sides }) => `${layer} ${sides}`).join();
  return leadsOf(a) === leadsOf(b);
}

function mightFit({ instances, gap, maxSpanX, maxSpanY, ringTracks }: PlacementProblem): boolean {
  const [roomX, roomY] = [maxSpanX, maxSpanY].map((span) => span - 2 * ringTracks + gap - 1);
  const parts = instances.filter((instance) => instance.kind === 'part');
  const eachFits = parts.every(({ variants }) =>
    variants.some(({ box }) => box.x1 - box.x0 < roomX && box.y1 - box.y0 < roomY),
  );
  return (
    eachFits &&
    parts.reduce((sum, instance) => sum + instanceAreaTracks(instance, gap), 0) <= DENSEST_FILL * roomX * roomY
  );
}

/** A short jog counts for three bends more, and coupled coils for the wire that does as much harm. */
function wiringNmOf(context: FloorplanContext, wired: WiredDie): number {
  const { parts } = wired.placed;
  const bendNm = context.bendTracks * context.rules.pitchNm;
  const weightOf = strapWeights(context, wired);
  const strapsNm = wired.straps.map((strap) => {
    const lengthNm = manhattan(...strap.ends);
    const bends = strap.corners.filter(Boolean).length / 2;
    return weightOf(strap) * lengthNm + bendNm * (bends === 1 && lengthNm < bendNm / 2 ? 4 : bends);
  });
  const cells = parts.map(({ cell }) => cell);
  const couplingsNm = couplingCosts(context, cells).map(({ first, second, costNm4, nearestNm }) => {
    const [a, b] = [first, second].map((part) => parts[part].placement.origin);
    const distanceNm = Math.max(portable.hypot(a.x - b.x, a.y - b.y), nearestNm);
    return costNm4 / distanceNm / distanceNm / distanceNm;
  });
  return [...strapsNm, ...couplingsNm].reduce((sum, lengthNm) => sum + lengthNm, bendNm * wired.landings.length);
}

function floorplanOf(
  context: FloorplanContext,
  { wired, exits, unmirrored }: Pick<Floorplan, 'wired' | 'exits' | 'unmirrored'>,
): Floorplan {
  const { document, warnings } = documentOf(context, wired);
  for (const pair of context.mirror.misfits) {
    warnings.push(
      `The nets of ${pair.join(' and ')} do not mirror each other, so the two are placed as images but wired apart.`,
    );
  }
  if (unmirrored.length > 0)
    warnings.push(`Some wires of ${unmirrored.join(', ')} could not be drawn as mirror images.`);
  return { context, wired, exits, document, wiringNm: wiringNmOf(context, wired), unmirrored, warnings };
}

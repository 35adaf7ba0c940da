import type { LayoutDocument } from '../document/document.js';
import { type FloorplanContext, hasPins } from '../floorplan/context.js';
import type { Cell } from '../layout/layout.js';
import { makeProblem } from '../place/make-problem.js';
import type { CellSource } from '../place/part-cells.js';
import { type SearchEffort, searchPlacements } from '../place/placement-search.js';
import { instanceAreaTracks, type PlacementProblem } from '../place/problem.js';
import { documentOf } from '../route/wire-up.js';
import { type FitFailure, type Legalised, legalise, type PlacedCells } from './legalise.js';

/** A placed and routed die, with what is needed to adjust it. */
export interface Floorplan extends PlacedCells {
  context: FloorplanContext;
  document: LayoutDocument;
  /** The length of signal wire that all of its wires, bends and vias are worth. */
  wiringNm: number;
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

export function isFloorplan(outcome: Floorplan | FitFailure): outcome is Floorplan {
  return 'document' in outcome;
}

/** Up to `effort.routed` floorplans, the shortest wired first. */
export function planFloors(context: FloorplanContext, source: CellSource, effort: Effort): Floorplan[] | FitFailure {
  const { components } = context.design;
  // Pinned things cannot slide to make up for a rough sketch, so then the placer sees the cells that will be drawn.
  const sketches = components.map((part) =>
    hasPins(context.design)
      ? source.sketch(part, false).map((sketch) => ({ ...sketch, cell: source.draw(part, sketch.exit) }))
      : source.sketch(part, effort.roundsValues),
  );
  const problem = makeProblem(context, sketches);
  if (!mightFit(problem)) return {};
  const placements = searchPlacements(problem, effort);
  const legal: Legalised[] = [];
  let failure: FitFailure = {};
  for (const arrangement of placements.slice(0, effort.routed + 2)) {
    const exits = components.map(
      (_, instance) =>
        sketches[instance][problem.instances[instance].variants[arrangement.variant[instance]].sketch].exit,
    );
    const cells = components.map((part, instance) => source.draw(part, exits[instance]));
    const outcome = legalise(context, { problem, arrangement, exits, cells }, true);
    if (!('routed' in outcome)) failure = outcome.conflict ? outcome : failure;
    // Placements that differed may be legalised into the same one.
    else if (legal.every(({ cost }) => Math.abs(cost - outcome.cost) > 1e-6)) legal.push(outcome);
    if (legal.length >= effort.routed) break;
  }
  const fewest = Math.min(...legal.map(({ crampedPlaces }) => crampedPlaces));
  const roomiest = legal.filter(({ crampedPlaces }) => crampedPlaces === fewest);
  return legal.length > 0 ? roomiest.sort((a, b) => a.cost - b.cost).map((one) => finish(context, one)) : failure;
}

/** The same floorplan around other cells, or in another die. Parts keep their order and their orientation. */
export function replanFloor(
  context: FloorplanContext,
  plan: Floorplan,
  cells: Cell[],
  closeUp: boolean,
): Floorplan | FitFailure {
  const outcome = legalise(context, { ...plan, cells }, closeUp);
  return 'routed' in outcome ? finish(context, outcome) : outcome;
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

function finish(context: FloorplanContext, { problem, arrangement, exits, cells, routed }: Legalised): Floorplan {
  const { document, warnings } = documentOf(context, routed);
  for (const pair of context.mirror.misfits) {
    warnings.push(
      `The nets of ${pair.join(' and ')} do not mirror each other, so the two are placed as images but wired apart.`,
    );
  }
  const { unmirrored } = routed.routing;
  if (unmirrored.length > 0)
    warnings.push(`Some wires of ${unmirrored.join(', ')} could not be drawn as mirror images.`);
  return {
    context,
    problem,
    arrangement,
    exits,
    cells,
    document,
    wiringNm: routed.routing.cost * context.rules.pitchNm,
    warnings,
  };
}

import { compact } from '../compact/compact.js';
import { AXES } from '../compact/constraint-graph.js';
import { findJogs } from '../compact/jogs.js';
import { GROUND_NET } from '../design/design.js';
import type { LayoutDocument } from '../document/document.js';
import { type FloorplanContext, hasPins } from '../floorplan/context.js';
import { LOW } from '../floorplan/tracks.js';
import { grow, manhattan, rectArea } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { makeProblem } from '../place/make-problem.js';
import type { CellSource } from '../place/part-cells.js';
import { type SearchEffort, searchPlacements } from '../place/placement-search.js';
import { GROUND_TRACK, instanceAreaTracks, type PlacementProblem, typicalSizeTracks } from '../place/problem.js';
import type { WiredDie } from '../route/straps.js';
import { documentOf } from '../route/wire-up.js';
import { type FitFailure, legalise } from './legalise.js';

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
/** In tracks of wire. */
const UNMIRRORED_NET_COST = 20;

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
  const { pitchNm } = context.rules;
  const costOf = (wired: WiredDie): number =>
    wiringNmOf(context, wired) / pitchNm +
    (problem.areaWeight * rectArea(grow(wired.placed.frameNm, context.rimNm))) /
      pitchNm ** 2 /
      typicalSizeTracks(problem);

  const found: (Pick<Floorplan, 'wired' | 'exits' | 'unmirrored'> & { cost: number; crampedPlaces: number })[] = [];
  let failure: FitFailure = {};
  // A placement for a larger die may well not fit the real one.
  const tried = onGrid === context ? effort.routed + 2 : effort.starts;
  for (const arrangement of searchPlacements(problem, effort).slice(0, tried)) {
    const variants = components.map((_, index) => problem.instances[index].variants[arrangement.variant[index]]);
    const exits = variants.map(({ sketch }, index) => sketches[index][sketch].exit);
    const cells = components.map((part, index) => source.draw(part, exits[index]));
    const legal = legalise(onGrid, { problem, arrangement, cells });
    if (!('wired' in legal)) {
      failure = legal.conflict ? legal : failure;
      continue;
    }
    const wired = cheapestCompaction(context, legal.wired, costOf) ?? (onGrid === context ? legal.wired : undefined);
    if (!wired) continue;
    const cellsCost = variants.reduce((sum, { cost }) => sum + cost, 0);
    const cost = costOf(wired) + cellsCost + UNMIRRORED_NET_COST * legal.unmirrored.length;
    // Placements that differed may end as the same die, or as its image.
    if (found.every((other) => Math.abs(other.cost - cost) > 1e-6)) found.push({ ...legal, wired, exits, cost });
    if (found.length >= effort.routed) break;
  }
  const fewest = Math.min(...found.map(({ crampedPlaces }) => crampedPlaces));
  const roomiest = found.filter(({ crampedPlaces }) => crampedPlaces === fewest).sort((a, b) => a.cost - b.cost);
  return found.length > 0 ? roomiest.map((plan) => floorplanOf(context, plan)) : failure;
}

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

/** The lower metal is thin, so a signal counts double there. A short jog counts for three bends more. */
function wiringNmOf({ rules, bendTracks }: FloorplanContext, { straps, landings }: WiredDie): number {
  const bendNm = bendTracks * rules.pitchNm;
  return straps.reduce((sum, { net, layer, ends, corners }) => {
    const lengthNm = manhattan(...ends);
    const bends = corners.filter(Boolean).length / 2;
    const share = net === GROUND_NET ? GROUND_TRACK : layer === LOW ? 2 : 1;
    return sum + share * lengthNm + bendNm * (bends === 1 && lengthNm < bendNm / 2 ? 4 : bends);
  }, bendNm * landings.length);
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

import type { Cell, Layout } from '../layout/layout.js';
import type { Brief } from './brief.js';
import type { CellSource } from './part-cells.js';
import { type SearchEffort, searchPlacements } from './placement-search.js';
import { poseProblem } from './pose-problem.js';
import { bodyAreaTracks, type PlacementProblem } from './problem.js';
import { type Draft, type Setback, type Settled, settle } from './settle.js';
import { drawLayout } from './wire-up.js';

/** A placed and routed die, with what is needed to adjust it. */
export interface Floorplan extends Draft {
  brief: Brief;
  layout: Layout;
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

export function isFloorplan(outcome: Floorplan | Setback): outcome is Floorplan {
  return 'layout' in outcome;
}

/** Up to `effort.routed` floorplans, the shortest wired first. */
export function planFloors(brief: Brief, source: CellSource, effort: Effort): Floorplan[] | Setback {
  const { components } = brief.design;
  const sketches = components.map((part) => source.sketch(part, effort.roundsValues));
  const problem = poseProblem(brief, sketches);
  if (!mightFit(problem)) return {};
  const placements = searchPlacements(problem, effort);
  const settled: Settled[] = [];
  let setback: Setback = {};
  for (const arrangement of placements.slice(0, effort.routed + 2)) {
    const exits = components.map(
      (_, body) => sketches[body][problem.bodies[body].forms[arrangement.form[body]].sketch].exit,
    );
    const cells = components.map((part, body) => source.draw(part, exits[body]));
    const outcome = settle(brief, { problem, arrangement, exits, cells }, true);
    if (!('routed' in outcome)) setback = outcome.jam ? outcome : setback;
    // Placements that differed may settle into the same one.
    else if (settled.every(({ cost }) => Math.abs(cost - outcome.cost) > 1e-6)) settled.push(outcome);
    if (settled.length >= effort.routed) break;
  }
  return settled.length > 0 ? settled.sort((a, b) => a.cost - b.cost).map((one) => finish(brief, one)) : setback;
}

/** The same floorplan around other cells, or in another die. Parts keep their order and their orientation. */
export function replanFloor(brief: Brief, plan: Floorplan, cells: Cell[], closeUp: boolean): Floorplan | Setback {
  const outcome = settle(brief, { ...plan, cells }, closeUp);
  return 'routed' in outcome ? finish(brief, outcome) : outcome;
}

function mightFit({ bodies, gap, maxSpanX, maxSpanY, ringTracks }: PlacementProblem): boolean {
  const [roomX, roomY] = [maxSpanX, maxSpanY].map((span) => span - 2 * ringTracks + gap - 1);
  const parts = bodies.filter((body) => body.kind === 'part');
  const eachFits = parts.every(({ forms }) =>
    forms.some(({ box }) => box.x1 - box.x0 < roomX && box.y1 - box.y0 < roomY),
  );
  return eachFits && parts.reduce((sum, body) => sum + bodyAreaTracks(body, gap), 0) <= DENSEST_FILL * roomX * roomY;
}

function finish(brief: Brief, { problem, arrangement, exits, cells, routed }: Settled): Floorplan {
  const { layout, warnings } = drawLayout(brief, routed);
  for (const pair of brief.mirror.misfits) {
    warnings.push(
      `The nets of ${pair.join(' and ')} do not mirror each other, so the two are placed as images but wired apart.`,
    );
  }
  const { unmirrored } = routed.routing;
  if (unmirrored.length > 0)
    warnings.push(`Some wires of ${unmirrored.join(', ')} could not be drawn as mirror images.`);
  return {
    brief,
    problem,
    arrangement,
    exits,
    cells,
    layout,
    wiringNm: routed.routing.cost * brief.rules.pitchNm,
    warnings,
  };
}

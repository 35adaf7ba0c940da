import { formatPlace } from '../base/format.js';

import type { Sketch } from '../cells/draw-cell.js';
import { containsPoint, grow, type Point } from '../geometry/shapes.js';
import type { Cell, Layout } from '../layout/layout.js';
import { anneal } from './anneal.js';
import type { Brief } from './brief.js';
import type { CellSource } from './part-cells.js';
import { PlacedBodies } from './placed-bodies.js';
import { PlacementCost } from './placement-cost.js';
import { type SearchEffort, searchPlacements } from './placement-search.js';
import { poseProblem } from './pose-problem.js';
import { type Arrangement, bodyAreaTracks, type Form, type PlacementProblem } from './problem.js';
import { nodeNm, siteArrangement } from './site.js';
import { drawLayout, type RoutedSite, routeSite } from './wire-up.js';

/** A placed and routed die, with what is needed to adjust it. */
export interface Floorplan {
  brief: Brief;
  problem: PlacementProblem;
  arrangement: Arrangement;
  /** The side by which each spiral's inner end leaves, where the placer chose it. */
  exits: (number | undefined)[];
  /** The cells for which room was reserved. The layout's own may since have been resized within that room. */
  cells: Cell[];
  layout: Layout;
  /** The length of signal wire that all of its wires, bends and vias are worth. */
  wiringNm: number;
  warnings: string[];
}

/** Why no floorplan came of an attempt. */
export interface Setback {
  /** Absent when the parts did not fit at all. */
  jam?: string;
}

export interface Effort extends SearchEffort {
  /** How many of the best placements are routed before one is chosen. */
  routed: number;
  /** Whether the search sees rounded values, so that small edits leave the placement as it was. */
  roundsValues: boolean;
}

type Draft = Pick<Floorplan, 'problem' | 'arrangement' | 'exits' | 'cells'>;
type Settled = Draft & { routed: RoutedSite; cost: number };

const MOST_REPAIRS = 8;
const SETTLING_MOVES_PER_BODY = 800;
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

/** Makes room for the exact cells and routes them. Where routing jams, the parts nearby are given more room. */
function settle(brief: Brief, draft: Draft, closeUp: boolean): Settled | Setback {
  const { exits, cells } = draft;
  const problem = poseProblem(
    brief,
    cells.map((cell): Sketch[] => [{ cell, extraCost: 0 }]),
  );
  const form = problem.bodies.map((body, index) => {
    body.halo = draft.problem.bodies[index].halo;
    return nearestForm(body.forms, draft.problem.bodies[index].forms[draft.arrangement.form[index]]);
  });
  let arrangement = new PlacementCost(problem, { ...draft.arrangement, form }).arrangement();
  const sketchCost = draft.problem.bodies.reduce(
    (sum, body, index) => sum + body.forms[draft.arrangement.form[index]].cost,
    0,
  );
  let setback: Setback = {};
  for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
    if (!arrangement.legal || (closeUp && repair === 0)) {
      // Turning a coil over costs no wire but flips its couplings, so forms change only to clear a jam.
      const schedule = {
        seed: repair,
        movesPerBody: SETTLING_MOVES_PER_BODY,
        heat: 0.05 * repair,
        keepsForms: repair === 0,
      };
      arrangement = anneal(problem, arrangement, schedule);
    }
    if (!arrangement.legal && repair === 0) continue;
    if (!arrangement.legal) return setback;
    const site = siteArrangement(brief, problem, arrangement, cells);
    let routed = routeSite(brief, site, true);
    if (routed.routing.jams.length > 0 && problem.symmetric && repair >= MOST_REPAIRS / 2)
      routed = routeSite(brief, site, false);
    const { jams, cost, unmirrored } = routed.routing;
    if (jams.length === 0) {
      const placement = new PlacementCost(problem, arrangement);
      return {
        problem,
        arrangement,
        exits,
        cells,
        routed,
        cost: cost + placement.areaCost() + sketchCost + 20 * unmirrored.length,
      };
    }
    const places = jams.map((jam) => jam.at);
    setback = {
      jam: `net ${jams[0].net} cannot be routed near ${formatPlace(nodeNm(brief, site.originNm, places[0]))}`,
    };
    loosen(problem, arrangement, places);
    arrangement = { ...arrangement, legal: false };
  }
  return setback;
}

function loosen(problem: PlacementProblem, arrangement: Arrangement, places: Point[]): void {
  const { boxes } = new PlacedBodies(problem, arrangement);
  const crowded = new Set<number>();
  problem.bodies.forEach(({ kind, leader, follower }, index) => {
    const [x0, y0, x1, y1] = boxes.subarray(4 * index, 4 * index + 4);
    const reach = grow({ x0, y0, x1, y1 }, problem.gap + 1);
    if (kind !== 'port' && places.some((place) => containsPoint(reach, place)))
      crowded.add(index).add(leader ?? follower ?? index);
  });
  for (const index of crowded) problem.bodies[index].halo++;
}

function nearestForm(forms: Form[], wanted: Form): number {
  const distances = forms.map(({ box, pins, side, orientation }) => {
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

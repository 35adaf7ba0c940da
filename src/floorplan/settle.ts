import { formatPlace } from '../base/format.js';
import type { Sketch } from '../devices/draw-cell.js';
import { containsPoint, grow, type Point } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { anneal } from './anneal.js';
import type { Brief } from './brief.js';
import { PlacedBodies } from './placed-bodies.js';
import { PlacementCost } from './placement-cost.js';
import { poseProblem } from './pose-problem.js';
import type { Arrangement, Form, PlacementProblem } from './problem.js';
import { nodeNm, siteArrangement } from './site.js';
import { type RoutedSite, routeSite } from './wire-up.js';

/** A placement, and the cells that are to go into it. */
export interface Draft {
  problem: PlacementProblem;
  arrangement: Arrangement;
  /** The side by which each spiral's inner end leaves, where the placer chose it. */
  exits: (number | undefined)[];
  /** The cells for which room is reserved. A layout's own may since have been resized within that room. */
  cells: Cell[];
}

export interface Settled extends Draft {
  routed: RoutedSite;
  cost: number;
}

/** Why no floorplan came of an attempt. */
export interface Setback {
  /** Absent when the parts did not fit at all. */
  jam?: string;
}

const MOST_REPAIRS = 8;
const SETTLING_MOVES_PER_BODY = 600;
/** A jog that resizing left behind may take some warmth to shake out. */
const SLIDING_HEAT = 0.4;
const MOST_BODIES_SHAKEN = 30;
/** In tracks of wire. */
const UNMIRRORED_NET_COST = 20;

/** Makes room for the exact cells and routes them. Where routing jams, the parts nearby are given more room. */
export function settle(brief: Brief, draft: Draft, closeUp: boolean): Settled | Setback {
  const { exits, cells } = draft;
  const problem = poseProblem(
    brief,
    cells.map((cell): Sketch[] => [{ cell, extraCost: 0 }]),
  );
  const draftForms = draft.problem.bodies.map((body, index) => body.forms[draft.arrangement.form[index]]);
  const form = problem.bodies.map((body, index) => nearestForm(body.forms, draftForms[index]));
  for (const [index, body] of problem.bodies.entries()) body.halo = draft.problem.bodies[index].halo;
  let arrangement = new PlacementCost(problem, { ...draft.arrangement, form }).arrangement();
  if (closeUp || !arrangement.legal) arrangement = slide(problem, arrangement);
  let setback: Setback = {};
  for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
    if (repair > 0)
      arrangement = anneal(problem, arrangement, {
        seed: repair,
        movesPerBody: SETTLING_MOVES_PER_BODY,
        heat: 0.05 * repair,
      });
    if (!arrangement.legal && repair === 0) continue;
    if (!arrangement.legal) return setback;
    const site = siteArrangement(brief, problem, arrangement, cells);
    let routed = routeSite(brief, site, true);
    if (routed.routing.jams.length > 0 && problem.symmetric && repair >= MOST_REPAIRS / 2)
      routed = routeSite(brief, site, false);
    const { jams, cost: wiring, unmirrored } = routed.routing;
    if (jams.length === 0) {
      const cellsCost = draftForms.reduce((sum, { cost }) => sum + cost, 0);
      const cost =
        wiring +
        new PlacementCost(problem, arrangement).areaCost() +
        cellsCost +
        UNMIRRORED_NET_COST * unmirrored.length;
      return { problem, arrangement, exits, cells, routed, cost };
    }
    const [{ net, at }] = jams;
    setback = { jam: `net ${net} cannot be routed near ${formatPlace(nodeNm(brief, site.originNm, at))}` };
    loosen(
      problem,
      arrangement,
      jams.map((jam) => jam.at),
    );
  }
  return setback;
}

/** Turning a coil over costs no wire but flips its couplings, so here bodies only slide. */
function slide(problem: PlacementProblem, start: Arrangement): Arrangement {
  const at = (heat: number): Arrangement =>
    anneal(problem, start, { seed: 0, movesPerBody: SETTLING_MOVES_PER_BODY, heat, keepsForms: true });
  const cold = at(0);
  if (problem.bodies.length > MOST_BODIES_SHAKEN) return cold;
  const warm = at(SLIDING_HEAT);
  return warm.legal && (!cold.legal || warm.cost < cold.cost - problem.bendTracks) ? warm : cold;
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

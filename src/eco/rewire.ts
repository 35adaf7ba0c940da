import { unlessUnmet } from '../base/errors.js';
import { formatPlace } from '../base/format.js';
import { GROUND_NET } from '../design/design.js';
import {
  grow,
  manhattan,
  OUTWARD,
  type Point,
  rectCentre,
  rectGap,
  SIDES,
  samePoint,
  stepToward,
} from '../geometry/shapes.js';
import { fits } from './clearance.js';
import { collisions, requireNoConflict } from './conflicts.js';
import { pathCosts } from './connect.js';
import { Connectivity } from './connectivity.js';
import type { DraftWire, Wiring } from './draft.js';
import { EditError } from './edit-error.js';
import { lostReturns, withStubs } from './ground-returns.js';
import { isUnrouted, joinNets, type NetImages, type Unrouted } from './join-nets.js';
import { describe, distanceBetween, lengthOf, type Metal, type Pad, type Pin, pointRect, segmentsOf } from './metal.js';
import type { Footprint, Site } from './site.js';
import { widenNew } from './widen.js';

/** What was in the way of each net's wires. */
type Obstacles = Map<string, (Footprint | Metal)[]>;

/** Old wire that can be kept is worth a detour of this share of the new wire. */
const KEEPING_WORTH = 0.15;

/** The wiring that a site needs, with as much as possible of what it has. The same object if nothing is amiss. */
export function rewire(site: Site, given: Wiring, images: NetImages): Wiring {
  const found = new Connectivity(site, given);
  requireNoConflict(site, found);
  const obstacles: Obstacles = new Map();
  const stretched = stretchLeads(site, found, given);
  const cleared = ripUp(site, stretched, obstacles);
  const trimmed = trim(site, cleared);
  const left = trimmed === given ? found : new Connectivity(site, trimmed);
  const returns = trimmed === stretched ? [] : lostReturns(site, new Connectivity(site, stretched), left);
  if (left.openNets().length === 0 && returns.length === 0) return withoutLoops(site, trimmed);

  // What is left of the old wires may be the best way still, or only be in the way.
  const outcomes = [
    ...(cleared === trimmed
      ? []
      : [joinNets(site, cleared, images, withStubs(returns, new Connectivity(site, cleared)))]),
    joinNets(site, trimmed, images, returns),
  ];
  const [best] = outcomes
    .flatMap((outcome) => (isUnrouted(outcome) ? [] : [{ ...outcome, wiring: trim(site, outcome.wiring) }]))
    .filter(({ wiring }) => isSound(site, wiring))
    .sort((a, b) => a.lostReturns - b.lostReturns || wiringCostNm(site, a.wiring) - wiringCostNm(site, b.wiring));
  if (best) return widenNew(site, withoutLoops(site, best.wiring));
  if (left.openNets().length === 0) return withoutLoops(site, trimmed);
  const blocking = acrossLeads(site, left);
  if (blocking.size > 0) {
    const freed = unlessUnmet(() => rewire(site, left.without(blocking), images));
    if (freed) return freed;
  }
  throw noRoute(outcomes.findLast(isUnrouted) ?? firstOpen(left), obstacles);
}

/** The routed metal of other nets that lies so near in front of an open terminal that no wire can leave it. */
function acrossLeads({ pins, rules }: Site, graph: Connectivity): Set<Metal> {
  const laneNm = rules.landingNm + rules.spaceNm;
  const leads = pins
    .filter((pin) => pin.sides.length === 1 && graph.neighboursOf(pin).length === 0)
    .map(({ net, at, sides: [side] }) => ({ net, rect: grow(pointRect(stepToward(at, side, laneNm)), laneNm) }));
  return new Set(
    graph.metal.filter(
      ({ role, net, rect }) =>
        role === 'routed' && leads.some((lead) => lead.net !== net && rectGap(lead.rect, rect) < 0),
    ),
  );
}

/** A wire that points at a terminal and stops short of it is drawn on to it, at its own width. */
function stretchLeads(site: Site, graph: Connectivity, wiring: Wiring): Wiring {
  const stretched = new Map<DraftWire, DraftWire>();
  const ends = [...site.pins, ...site.pads];
  for (const segment of graph.metal) {
    if (segment.kind !== 'segment' || segment.role !== 'routed') continue;
    for (const free of graph.freeEnds(segment)) {
      const wire = stretched.get(segment.owner) ?? segment.owner;
      const behind = free === segment.from ? segment.to : segment.from;
      const awaits = (end: Pin | Pad): boolean =>
        end.net === wire.net &&
        end.layers.includes(wire.layer) &&
        (end.kind === 'pin' && end.plate ? true : graph.neighboursOf(end).length === 0) &&
        manhattan(free, end.at) <= site.rules.pitchNm &&
        (end.kind === 'pin' ? end.sides : SIDES).some(
          (side) => pointsTo(end.at, free, side) && pointsTo(free, behind, side),
        );
      const end = ends.find(awaits);
      const slot = wire.points.findIndex((point) => samePoint(point, free));
      if (!end || (slot !== 0 && slot !== wire.points.length - 1)) continue;
      const longer = { ...wire, points: wire.points.with(slot, end.at) };
      const gained = segmentsOf({
        ...wire,
        isNew: true,
        points: [free, end.at],
        extensionsNm: [0, wire.extensionsNm?.[Math.min(slot, 1)] ?? 0],
      });
      if (gained.every((piece) => fits(site, piece, graph.metal))) stretched.set(segment.owner, longer);
    }
  }
  return stretched.size === 0 ? wiring : { ...wiring, wires: wiring.wires.map((wire) => stretched.get(wire) ?? wire) };
}

function pointsTo(from: Point, to: Point, side: (typeof SIDES)[number]): boolean {
  return Math.sign(to.x - from.x) === OUTWARD[side].x && Math.sign(to.y - from.y) === OUTWARD[side].y;
}

function ripUp(site: Site, start: Wiring, obstacles: Obstacles): Wiring {
  for (let wiring = start; ; ) {
    const graph = new Connectivity(site, wiring);
    const found = collisions(site, graph);
    if (found.size === 0) return wiring;
    for (const [{ net }, obstacle] of found) obstacles.set(net, [...(obstacles.get(net) ?? []), obstacle]);
    wiring = graph.without(new Set(found.keys()));
  }
}

function trim(site: Site, wiring: Wiring): Wiring {
  const graph = new Connectivity(site, wiring);
  const stubs = graph.stubs();
  return stubs.size === 0 ? wiring : graph.without(stubs);
}

/** Drops the routed wire of a signal that a hand wire has made needless. Ground is the better for its loops. */
function withoutLoops(site: Site, start: Wiring): Wiring {
  const nets = new Set(
    start.wires.filter(({ role, net }) => role === 'hand' && net !== GROUND_NET).map(({ net }) => net),
  );
  let wiring = start;
  for (const net of nets) {
    for (;;) {
      const graph = new Connectivity(site, wiring);
      const splits = (piece: Metal, counts: (metal: Metal) => boolean): boolean =>
        graph.islands(net, (metal) => metal !== piece && counts(metal)).length > graph.islands(net, counts).length;
      const [needless] = graph.metal
        .filter((piece) => piece.net === net && piece.kind === 'segment' && piece.role === 'routed' && piece.owner.item)
        .filter((piece) => !splits(piece, () => true) && splits(piece, ({ role }) => role !== 'hand'))
        .sort((a, b) => lengthOf(b) - lengthOf(a));
      if (!needless) break;
      wiring = trim(site, graph.without(new Set([needless])));
    }
  }
  return wiring;
}

/** Trimming may have taken away metal that filled a notch. */
function isSound(site: Site, wiring: Wiring): boolean {
  return collisions(site, new Connectivity(site, wiring)).size === 0;
}

/** Its length, bends and vias as a length of wire, with what is new counted a little higher. */
export function wiringCostNm(site: Site, { wires, vias }: Wiring): number {
  const { bendNm, viaNm } = pathCosts(site, GROUND_NET);
  const weighted = ({ isNew }: { isNew?: boolean }, costNm: number): number => (isNew ? 1 + KEEPING_WORTH : 1) * costNm;
  return [
    ...wires.flatMap(segmentsOf).map((segment) => weighted(segment.owner, lengthOf(segment) + bendNm)),
    ...vias.map((via) => weighted(via, viaNm)),
  ].reduce((sum, costNm) => sum + costNm, 0);
}

function noRoute({ net, island, rest }: Unrouted, obstacles: Obstacles): EditError {
  const isNamed = ({ role }: Metal): boolean => role !== 'routed';
  const [[from, to]] = island
    .filter(isNamed)
    .flatMap((here) => rest.filter(isNamed).map((there) => [here, there]))
    .sort(([a, b], [c, d]) => distanceBetween(a.core, b.core) - distanceBetween(c.core, d.core));
  const inTheWay = [...new Set(obstacles.get(net))].filter((it) =>
    'part' in it ? it.part !== from.owner && it.part !== to.owner : isNamed(it),
  );
  const names = [...new Set(inTheWay.map((it) => ('part' in it ? it.part.name : describe(it))))];
  const placeOf = (metal: Metal): string => `${describe(metal)} at ${formatPlace(rectCentre(metal.core))}`;
  return new EditError(
    `net ${net} has no route from ${placeOf(from)} to ${to.kind === 'segment' ? describe(to) : placeOf(to)}` +
      (names.length > 0 ? `: ${names.join(' and ')} now lie${names.length > 1 ? '' : 's'} where its wire ran` : ''),
    [...inTheWay.map((it) => ('part' in it ? it.part : it.owner).item), from.owner.item, to.owner.item],
  );
}

function firstOpen(graph: Connectivity): Unrouted {
  const [net] = graph.openNets();
  const [island, ...others] = graph.islands(net);
  return { net, island, rest: others.flat() };
}

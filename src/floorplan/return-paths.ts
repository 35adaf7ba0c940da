import type { WiringRules } from '../cells/wiring-rules.js';
import { GROUND_NET } from '../design/design.js';
import { manhattan, type Point } from '../geometry/shapes.js';
import { exitGoals, tracksToRing } from './grow-net.js';
import type { Path } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { type Exit, type Pin, type RoutingField, trackOf } from './routing-field.js';
import type { Traffic } from './traffic.js';

/** A place where a signal net's current passes into ground: a shunt part, or a port. */
interface Anchor {
  net: string;
  owner: string;
  at: Point;
  near: Point;
  exits: Exit[];
}

interface Link {
  from: Anchor;
  to: Anchor;
  /** The nets whose current returns between the two. */
  nets: string[];
  /** Limits the strap to one side of a part. */
  passes?: (track: Point) => boolean;
}

const EXISTING_SHARE = 0.4;
/** What counts is the area between a signal and its return, so a strap pays for its distance from the signal. */
const COST_PER_TRACK_AWAY = 0.5;
const FARTHEST_TRACKS = 6;
/** A detour of this many via landings' widths is too short to matter. */
const SLACK_PER_LANDING = 16;
/** Past this multiple of the straight distance, a strap lowers the inductance too little to be worth its metal. */
const LONGEST_DETOUR = 5;
/** Nor is a strap added where the ground that is there does nearly as well. */
const WORTHWHILE_RATIO = 1.3;

/**
 * A tree of straps connects ground but leaves return currents to go round by the ring, and such loops add inductance
 * and pick up the coils' fields. This adds straps that follow the signal, under its wires where they can.
 */
export function addReturnPaths(
  traffic: Traffic,
  reflection: Reflection,
  trees: NetTree[],
  { pitchNm, landingNm }: WiringRules,
): void {
  const slackTracks = (SLACK_PER_LANDING * landingNm) / pitchNm;
  const ground = trees.find((tree) => tree.isGround);
  if (!ground) return;
  const symmetric = reflection.netOf.size > 0;
  traffic.claim(ground, -1);
  for (const link of findLinks(traffic, pitchNm).filter(
    (found) => !runsAlongRing(traffic.field, found, slackTracks / 2),
  )) {
    const away = tracksFromSignal(
      traffic,
      trees.filter((tree) => link.nets.includes(tree.net)),
    );
    const share = (node: number): number =>
      (ground.depthOf.has(node) ? EXISTING_SHARE : 1) +
      COST_PER_TRACK_AWAY * (away.get(node % traffic.plane) ?? FARTHEST_TRACKS);
    const shadows = new Set([...ground.exits].map((exit) => exit.shadow));
    const stepCost = (node: number): number =>
      traffic.claims[node] > 0 || shadows.has(node) || link.passes?.(trackOf(traffic.field, node)) === false
        ? Infinity
        : share(node) * traffic.stepCost(ground, node);
    const exitCost = (exit: Exit): number =>
      ground.exits.has(exit) ? EXISTING_SHARE * exit.length : exit.shadow < 0 ? exit.length : Infinity;
    const limit = 15 + (LONGEST_DETOUR * distanceNm(link.from, link.to)) / pitchNm;
    const route = (step: typeof stepCost, exit: typeof exitCost, most: number): (Path | undefined)[] =>
      symmetric
        ? mirroredPaths(traffic, reflection, link, step, exit, most)
        : [traffic.maze.find(link.from.exits, exitGoals(link.to.exits), step, exit, most)];
    const paths = route(stepCost, exitCost, limit);
    if (!paths[0]) continue;
    const [existing] = route(
      (node) => (ground.depthOf.has(node) ? stepCost(node) : Infinity),
      (exit) => (ground.exits.has(exit) ? exitCost(exit) : Infinity),
      Infinity,
    );
    if (existing && existing.cost < WORTHWHILE_RATIO * paths[0].cost + slackTracks) continue;
    for (const path of paths) if (path) ground.add(path);
  }
  traffic.claim(ground, 1);
}

function runsAlongRing({ range }: RoutingField, { from, to, passes }: Link, tracks: number): boolean {
  const toSides = ({ near: { x, y } }: Anchor): number[] => [x - range.x0, range.x1 - x, y - range.y0, range.y1 - y];
  return !passes && toSides(from).some((away, side) => Math.max(away, toSides(to)[side]) <= tracks);
}

function mirroredPaths(
  { maze, field }: Traffic,
  reflection: Reflection,
  { from, to }: Link,
  stepCost: (node: number) => number,
  exitCost: (exit: Exit) => number,
  limit: number,
): (Path | undefined)[] {
  const [upper, lower] = [from, to].sort((a, b) => b.at.y - a.at.y);
  if (upper.at.y + lower.at.y < 2 * reflection.axisNm) return [];
  const bothHalves = (node: number): number =>
    trackOf(field, node).y < 0 ? Infinity : (stepCost(node) + stepCost(reflection.node(node))) / 2;
  const mirroredExit = (exit: Exit): number => (reflection.exit(exit) ? exitCost(exit) : Infinity);
  const crosses = lower.at.y < reflection.axisNm;
  const path = maze.find(
    upper.exits,
    crosses ? reflection.axisGoals() : exitGoals(lower.exits),
    bothHalves,
    mirroredExit,
    crosses ? 0.7 * limit : limit,
  );
  return [path, path && reflection.path(path)];
}

/** By position in the plane, for places nearer than `FARTHEST_TRACKS`. */
function tracksFromSignal({ plane, field: { width } }: Traffic, signals: NetTree[]): Map<number, number> {
  const away = new Map(signals.flatMap((tree) => [...tree.depthOf.keys()].map((node) => [node % plane, 0])));
  for (const [place, tracks] of away) {
    if (tracks + 1 >= FARTHEST_TRACKS) break;
    const column = place % width;
    for (const next of [
      place - width,
      place + width,
      column > 0 ? place - 1 : place,
      column < width - 1 ? place + 1 : place,
    ]) {
      if (!away.has(next)) away.set(next, tracks + 1);
    }
  }
  return away;
}

function distanceNm(a: { at: Point }, b: { at: Point }): number {
  return manhattan(a.at, b.at);
}

function findLinks({ field }: Traffic, pitchNm: number): Link[] {
  const pinsOf = new Map<string, Pin[]>();
  for (const pin of field.pins) pinsOf.set(pin.owner, [...(pinsOf.get(pin.owner) ?? []), pin]);
  const anchorsOf = new Map<string, Anchor[]>();
  const series: Pin[][] = [];
  for (const pins of pinsOf.values()) {
    const grounded = pins.find((pin) => pin.net === GROUND_NET);
    if (!grounded && pins.length > 1) series.push(pins);
    for (const { net, owner, at, near, groundExits } of pins.filter((pin) => pin.net !== GROUND_NET)) {
      const exits = grounded?.exits ?? groundExits;
      if (exits)
        anchorsOf.set(net, [
          ...(anchorsOf.get(net) ?? []),
          { net, owner, at: grounded?.at ?? at, near: grounded?.near ?? near, exits },
        ]);
    }
  }
  const links = [...anchorsOf].flatMap(([net, anchors]) =>
    spanningPairs(anchors).map(([from, to]) => ({ from, to, nets: [net] })),
  );
  for (const [net, anchors] of anchorsOf) {
    for (const { nets, throughCoil } of anchoredNeighbours(net, series, anchorsOf)) {
      const others = nets[nets.length - 1] > net ? (anchorsOf.get(nets[nets.length - 1]) ?? []) : [];
      const [link] = anchors
        .flatMap((from) => others.map((to) => ({ from, to, nets })))
        .sort((a, b) => distanceNm(a.from, a.to) - distanceNm(b.from, b.to));
      // Inductance in the return of a series coil only adds to the coil, so the ring will do unless it is far away.
      const ringIsNear =
        link &&
        (tracksToRing(field, link.from) + tracksToRing(field, link.to)) * pitchNm < distanceNm(link.from, link.to);
      if (link && !(throughCoil && ringIsNear)) links.push(link);
    }
  }
  const loops = [...pinsOf.values()].flatMap((pins) => loopAround(pins, anchorsOf));
  return [...loops, ...links.sort((a, b) => distanceNm(a.from, a.to) - distanceNm(b.from, b.to))];
}

/**
 * A return that passes a common inductor on one side only takes up half of its outer flux, which unbalances it.
 * So it gets a strap on either side, and the loop that they form also shields its neighbours.
 */
function loopAround(pins: Pin[], anchorsOf: Map<string, Anchor[]>): Link[] {
  if (pins.length !== 3) return [];
  const [first, second] = pins;
  const [along, across] = first.near.x === second.near.x ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const [low, high] = [first.near[along], second.near[along]].sort((a, b) => a - b);
  return [-1, 1].flatMap((sign): Link[] => {
    const [from, to] = [first, second].map((pin) => {
      const corner = { at: { ...pin.at, [across]: pin.at[across] + (sign * distanceNm(first, second)) / 2 } };
      const anchors = (anchorsOf.get(pin.net) ?? []).filter((anchor) => anchor.owner !== pin.owner);
      return anchors.sort((a, b) => distanceNm(a, corner) - distanceNm(b, corner))[0];
    });
    const passes = (track: Point): boolean =>
      track[along] <= low || track[along] >= high || sign * (track[across] - first.near[across]) > 0;
    return from && to ? [{ from, to, nets: [first.net, second.net], passes }] : [];
  });
}

/** The nets with anchors that series parts lead to, each with the chain of nets on the way. */
function anchoredNeighbours(
  start: string,
  series: Pin[][],
  anchorsOf: Map<string, Anchor[]>,
): { nets: string[]; throughCoil: boolean }[] {
  const reached = new Map([[start, { nets: [start], throughCoil: false }]]);
  const coilsLast = series.toSorted((a, b) => Number(a[0].onCoil ?? false) - Number(b[0].onCoil ?? false));
  for (const [net, { nets, throughCoil }] of reached) {
    if (net !== start && anchorsOf.has(net)) continue;
    for (const pin of coilsLast.filter((pins) => pins.some((own) => own.net === net)).flat()) {
      if (!reached.has(pin.net))
        reached.set(pin.net, { nets: [...nets, pin.net], throughCoil: throughCoil || pin.onCoil === true });
    }
  }
  return [...reached].filter(([net]) => net !== start && anchorsOf.has(net)).map(([, way]) => way);
}

function spanningPairs([first, ...rest]: Anchor[]): [Anchor, Anchor][] {
  const joined = [first];
  const pairs: [Anchor, Anchor][] = [];
  while (rest.length > 0) {
    const [pair] = joined
      .flatMap((from) => rest.map((to): [Anchor, Anchor] => [from, to]))
      .sort((a, b) => distanceNm(...a) - distanceNm(...b));
    pairs.push(pair);
    joined.push(...rest.splice(rest.indexOf(pair[1]), 1));
  }
  return pairs;
}

import type { WiringRules } from '../devices/wiring-rules.js';
import { LOW } from '../floorplan/tracks.js';
import type { Congestion } from './congestion.js';
import { exitTargets } from './grow-net.js';
import { type Costs, cornersOf, type Path } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { distanceNm, findLinks, type Link } from './return-links.js';
import { layerOf, type RoutingGrid, trackOf, tracksFromEdge } from './routing-grid.js';

/**
 * A tree of straps connects ground but leaves return currents to go round by the ring, and such loops add inductance
 * and pick up the coils' fields. This adds straps that follow the signal, under its wires where they can.
 */
export function addReturnPaths(
  congestion: Congestion,
  reflection: Reflection,
  ground: NetTree,
  trees: NetTree[],
  rules: WiringRules,
): void {
  const { grid } = congestion;
  const slackTracks = (grid.config.returns.slackPerLanding * rules.landingNm) / rules.pitchNm;

  congestion.claim(ground, -1);
  for (const link of findLinks(grid, rules.pitchNm)) {
    if (runsAlongRing(grid, link, slackTracks / 2)) continue;
    const away = tracksFromSignal(
      congestion,
      trees.filter((tree) => link.nets.includes(tree.net)),
    );
    const costs = strapCosts(congestion, ground, link, away);
    const limit =
      15 + 4 * costs.bend + (grid.config.returns.longestDetour * distanceNm(link.from, link.to)) / rules.pitchNm;
    const paths = pathsFor(congestion, reflection, link, costs, limit);
    if (paths.length === 0 || (!link.passes && !isOfUse(congestion, ground, paths[0], away, slackTracks))) continue;
    const [existing] = pathsFor(congestion, reflection, link, onlyAlong(ground, costs), Infinity);
    if (existing && existing.cost < grid.config.returns.worthwhileRatio * paths[0].cost + slackTracks) continue;
    for (const path of paths) ground.add(path);
  }
  congestion.claim(ground, 1);
}

function strapCosts(congestion: Congestion, ground: NetTree, { passes }: Link, away: Map<number, number>): Costs {
  const { grid, claims, plane } = congestion;
  const shadows = new Set([...ground.exits].map((exit) => exit.shadow));
  const share = (node: number): number =>
    (ground.depthOf.has(node) ? grid.config.returns.existingShare : 1) +
    grid.config.returns.perTrackAway * (away.get(node % plane) ?? grid.config.returns.farthestTracks);
  return {
    step: (node) =>
      claims[node] > 0 || shadows.has(node) || passes?.(trackOf(grid, node)) === false
        ? Infinity
        : share(node) * congestion.stepCost(ground, node),
    exit: (exit) =>
      ground.exits.has(exit)
        ? grid.config.returns.existingShare * exit.length
        : exit.shadow < 0
          ? exit.length
          : Infinity,
    bend: 2 * congestion.bendCost(ground),
  };
}

function onlyAlong(ground: NetTree, { step, exit, bend }: Costs): Costs {
  return {
    step: (node) => (ground.depthOf.has(node) ? step(node) : Infinity),
    exit: (way) => (ground.exits.has(way) ? exit(way) : Infinity),
    bend,
  };
}

/** A strap that winds round parts, changes layer or only doubles the ring does little for the return, and clutters the die. */
function isOfUse(
  { grid, plane }: Congestion,
  ground: NetTree,
  path: Path,
  away: Map<number, number>,
  slackTracks: number,
): boolean {
  const isNew = (node: number): boolean => !ground.depthOf.has(node);
  const isStray = (node: number): boolean => isNew(node) && away.get(node % plane) !== 0;
  if (cornersOf(grid, path).some(isStray) || path.nodes.some((node) => isNew(node) && layerOf(grid, node) !== LOW))
    return false;
  const strays = path.nodes.filter(isStray);
  const depthTracks = strays.reduce((sum, node) => sum + tracksFromEdge(grid, trackOf(grid, node)), 0);
  return depthTracks >= (slackTracks / 2) * strays.length;
}

function runsAlongRing({ range }: RoutingGrid, { from, to, passes }: Link, tracks: number): boolean {
  const toSides = ({ near: { x, y } }: Link['from']): number[] => [
    x - range.x0,
    range.x1 - x,
    y - range.y0,
    range.y1 - y,
  ];
  return !passes && toSides(from).some((away, side) => Math.max(away, toSides(to)[side]) <= tracks);
}

/** None, one, or in a symmetric die one and its image. */
function pathsFor(
  { maze, grid }: Congestion,
  reflection: Reflection,
  { from, to }: Link,
  costs: Costs,
  limit: number,
): Path[] {
  if (reflection.netOf.size === 0) return [maze.find(from.exits, exitTargets(to.exits), costs, limit) ?? []].flat();
  const [upper, lower] = [from, to].sort((a, b) => b.at.y - a.at.y);
  if (upper.at.y + lower.at.y < 2 * reflection.axisNm) return [];
  const bothHalves: Costs = {
    step: (node) => (trackOf(grid, node).y < 0 ? Infinity : (costs.step(node) + costs.step(reflection.node(node))) / 2),
    exit: (exit) => (reflection.exit(exit) ? costs.exit(exit) : Infinity),
    bend: costs.bend,
  };
  const crosses = lower.at.y < reflection.axisNm;
  const targets = crosses ? reflection.axisTargets() : exitTargets(lower.exits);
  const path = maze.find(upper.exits, targets, bothHalves, crosses ? 0.7 * limit : limit);
  return path ? [path, reflection.path(path) ?? []].flat() : [];
}

/** By position in the plane, for places nearer than `farthestTracks`. */
function tracksFromSignal({ plane, grid: { width, config } }: Congestion, signals: NetTree[]): Map<number, number> {
  const away = new Map(signals.flatMap((tree) => [...tree.depthOf.keys()].map((node) => [node % plane, 0])));
  for (const [place, tracks] of away) {
    if (tracks + 1 >= config.returns.farthestTracks) break;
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

import FlatQueue from 'flatqueue';
import { manhattan, OUTWARD, type Point, type Rect, SIDES, samePoint } from '../geometry/shapes.js';
import type { HananGrid } from './hanan-grid.js';
import { distanceBetween, pointRect } from './metal.js';

/** A corner of a path. Two at one place on different levels are a via. */
export interface Waypoint {
  at: Point;
  level: number;
}

/** A place where a path may start or end. It is mostly blocked itself, so the path leaves it in a straight line. */
export interface Access extends Waypoint {
  /** Indices into `SIDES`. */
  sides: number[];
  /** Whether a via may stand on it. */
  takesVia: boolean;
  /** It is one of many places along a wire, and not an end, a via or a terminal. */
  isTap: boolean;
  /** What ending here costs, on top of the path. */
  costNm: number;
}

/** In nm of wire. */
export interface PathCosts {
  bendNm: number;
  viaNm: number;
  /** Of a nanometre on each level, at least 1. */
  perNm: [number, number];
}

export interface PathRequest {
  grid: HananGrid;
  costs: PathCosts;
  sources: Access[];
  targets: Access[];
  /** Rectangles that hold every target, for the estimate of the way that is left. */
  targetAreas: Rect[];
  /** The exact rules, which the grid does not know at the two ends. It is also asked about the start of a path alone. */
  allows(path: Waypoint[]): boolean;
  /** Dearer paths are of no interest. */
  limitNm: number;
}

export interface Path {
  waypoints: Waypoint[];
  costNm: number;
}

/** From an access to the first free node. */
interface Escape {
  waypoints: Waypoint[];
  node: number;
  /** 0 along x and 1 along y; absent after a via. */
  axis?: number;
  costNm: number;
}

/** After so many paths that break the exact rules, the rest would too. */
const MOST_REJECTED = 300;
const MOST_VIAS_ON_LEAD = 3;
/** In bends' worth of wire. Ends further apart than this have free nodes between them, unless a part hides a long lead. */
const NEAR_BENDS = { straight: 8, bent: 3 };

/** The cheapest path, by A* over node and axis. */
export function findPath(request: PathRequest): Path | undefined {
  const { grid, costs, targetAreas, allows, limitNm } = request;
  const best = new Float64Array(4 * grid.nodesPerLevel).fill(Infinity);
  const cameFrom = new Int32Array(best.length);
  const isSettled = new Uint8Array(best.length);
  const leftNm = new Float64Array(grid.nodesPerLevel).fill(-1);
  // A negative entry is a whole path, by its place in `finishes`.
  const queue = new FlatQueue<number>();
  const finishes: { costNm: number; waypoints: () => Waypoint[] }[] = [];
  const finish = (costNm: number, waypoints: () => Waypoint[]): void =>
    queue.push(-finishes.push({ costNm, waypoints }), costNm);
  const reach = (state: number, costNm: number, from: number): void => {
    if (costNm >= best[state]) return;
    best[state] = costNm;
    cameFrom[state] = from;
    const flat = (state >> 1) % grid.nodesPerLevel;
    if (leftNm[flat] < 0) {
      const here = pointRect(grid.pointOf(flat));
      leftNm[flat] = targetAreas.reduce((least, area) => Math.min(least, distanceBetween(here, area)), Infinity);
    }
    queue.push(state, costNm + leftNm[flat]);
  };
  const turnNm = ({ axis }: Escape, along: number): number => (axis === undefined || axis === along ? 0 : costs.bendNm);

  const starts = request.sources
    .flatMap((access) => escapesOf(request, access))
    .filter(({ waypoints }) => allows(waypoints));
  starts.forEach((start, index) => {
    for (const axis of [0, 1]) reach(2 * start.node + axis, start.costNm + turnNm(start, axis), -1 - index);
  });
  const endsAt = new Map<number, Escape[]>();
  for (const end of request.targets.flatMap((access) => escapesOf(request, access)))
    endsAt.set(end.node, [...(endsAt.get(end.node) ?? []), end]);
  const direct = directPaths(request);
  for (const path of direct) finish(path.costNm, () => path.waypoints);
  const wayTo = (state: number): Waypoint[] => {
    const way: Waypoint[] = [];
    for (; state >= 0; state = cameFrom[state])
      way.push({ at: grid.pointOf(state >> 1), level: grid.levelOf(state >> 1) });
    return [...starts[-1 - state].waypoints, ...way.reverse()];
  };

  for (let rejected = 0; rejected < MOST_REJECTED + direct.length && (queue.peekValue() ?? Infinity) < limitNm; ) {
    const state = queue.pop() as number;
    if (state < 0) {
      const { costNm, waypoints } = finishes[-1 - state];
      const corners = cornersOf(waypoints());
      if (allows(corners)) return { waypoints: corners, costNm };
      rejected++;
      continue;
    }
    if (isSettled[state]) continue;
    isSettled[state] = 1;
    const [node, axis, costNm] = [state >> 1, state & 1, best[state]];
    for (const end of endsAt.get(node) ?? [])
      finish(costNm + end.costNm + turnNm(end, axis), () => [...wayTo(state), ...end.waypoints.toReversed()]);
    reach(state ^ 1, costNm + costs.bendNm, state);
    const across = grid.across(node);
    if (grid.isFree(across)) reach(2 * across + axis, costNm + costs.viaNm, state);
    for (let side = axis; side < 4; side += 2) {
      const next = grid.next(node, side);
      if (next < 0 || !grid.isOpen(node, next, side)) continue;
      const stepNm = manhattan(grid.pointOf(node), grid.pointOf(next));
      reach(2 * next + axis, costNm + stepNm * costs.perNm[grid.levelOf(node)], state);
    }
  }
  return undefined;
}

function escapesOf({ grid, costs }: PathRequest, access: Access): Escape[] {
  const { at, level, sides, takesVia, costNm } = access;
  const start = grid.nodeAt(at, level);
  if (start < 0) return [];
  const escapes = sides.flatMap((side): Escape[] => {
    const found: Escape[] = [];
    for (let node = grid.next(start, side); node >= 0; node = grid.next(node, side)) {
      const end = grid.pointOf(node);
      const waypoints = [access, { at: end, level }];
      const leadNm = costNm + manhattan(at, end) * costs.perNm[level];
      if (grid.isFree(node)) return [...found, { waypoints, node, axis: side % 2, costNm: leadNm }];
      // A lead that is hemmed in on its own layer may still have room for a via.
      const across = grid.across(node);
      if (!access.isTap && found.length < MOST_VIAS_ON_LEAD && grid.isFree(across))
        found.push({
          waypoints: [...waypoints, { at: end, level: 1 - level }],
          node: across,
          costNm: leadNm + costs.viaNm,
        });
    }
    return found;
  });
  const across = grid.across(start);
  if (takesVia && grid.isFree(across))
    escapes.push({ waypoints: [access, { at, level: 1 - level }], node: across, costNm: costNm + costs.viaNm });
  return escapes;
}

/** From a source to a target with at most one bend: the two may be so near that no free node lies between. */
function directPaths({ sources, targets, costs }: PathRequest): Path[] {
  const leaves = (end: Access, toward: Point, level: number): boolean =>
    end.level === level ? samePoint(end.at, toward) || faces(end, toward) : end.takesVia;
  const pathsBetween = (source: Access, target: Access): Path[] => {
    const [from, to] = [source.at, target.at];
    const isStraight = from.x === to.x || from.y === to.y;
    if (!isStraight && (source.isTap || target.isTap)) return [];
    if (manhattan(from, to) > NEAR_BENDS[isStraight ? 'straight' : 'bent'] * costs.bendNm) return [];
    const corners = isStraight
      ? [from]
      : [
          { x: from.x, y: to.y },
          { x: to.x, y: from.y },
        ];
    // The levels of the two legs. At a bend there may be a via as well.
    const legs = [...new Set([source.level, target.level])].map((level) => [level, level]);
    if (!isStraight && source.level !== target.level) legs.push([source.level, target.level]);
    const turnsNm = (isStraight ? 0 : costs.bendNm) + (source.level === target.level ? 0 : costs.viaNm);
    return corners.flatMap((at) =>
      legs
        .filter(([first, second]) => leaves(source, isStraight ? to : at, first) && leaves(target, at, second))
        .map(([first, second]) => ({
          waypoints: [
            source,
            { at: from, level: first },
            { at, level: first },
            { at, level: second },
            { at: to, level: second },
            target,
          ],
          costNm:
            source.costNm +
            target.costNm +
            turnsNm +
            manhattan(from, at) * costs.perNm[first] +
            manhattan(at, to) * costs.perNm[second],
        })),
    );
  };
  return sources.flatMap((source) => targets.flatMap((target) => pathsBetween(source, target)));
}

function faces({ at, sides }: Access, other: Point): boolean {
  return sides.some((side) => {
    const { x, y } = OUTWARD[SIDES[side]];
    return x === Math.sign(other.x - at.x) && y === Math.sign(other.y - at.y);
  });
}

function cornersOf(waypoints: Waypoint[]): Waypoint[] {
  const corners: Waypoint[] = [];
  for (const { at, level } of waypoints) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    const isInLine =
      before?.level === level &&
      last?.level === level &&
      ((before.at.x === at.x && last.at.x === at.x) || (before.at.y === at.y && last.at.y === at.y));
    if (isInLine) corners.pop();
    const previous = corners.at(-1);
    if (previous?.level !== level || !samePoint(previous.at, at)) corners.push({ at, level });
  }
  return corners;
}

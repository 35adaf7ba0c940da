import { manhattan, type Point } from '../geometry/shapes.js';
import type { Congestion } from './congestion.js';
import type { Path, Target } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { type AccessPoint, type Pin, type RoutingGrid, trackOf, tracksFromEdge } from './routing-grid.js';

/** Wires the pins that have images, on one side of the axis, and copies each wire to `twin` on the other side. */
export function growMirrored(
  congestion: Congestion,
  reflection: Reflection,
  tree: NetTree,
  twin: NetTree,
  allPins: Pin[],
): void {
  const { grid, maze } = congestion;
  const mirrored = allPins.filter((pin) => reflection.pin(pin));
  const heightOf = (pin: Pin): number => pin.at.y - reflection.axisNm;
  const side = tree === twin || mirrored.reduce((sum, pin) => sum + Math.sign(heightOf(pin)), 0) >= 0 ? 1 : -1;
  const allowed = (node: number): boolean => side * trackOf(grid, node).y >= (tree === twin ? 0 : 1);
  const usable = (exit: AccessPoint): boolean => allowed(exit.node) && reflection.exit(exit) !== undefined;
  const pins = mirrored.filter((pin) => side * heightOf(pin) >= 0 && pin.exits.some(usable));
  if (pins.length === 0) return;
  const stepCost = (node: number): number => {
    if (!allowed(node)) return Infinity;
    const image = reflection.node(node);
    return image === node
      ? grid.config.axisShare * congestion.stepCost(tree, node)
      : (congestion.stepCost(tree, node) + congestion.stepCost(twin, image)) / 2;
  };
  const exitCost = (exit: AccessPoint): number => (usable(exit) ? congestion.exitCost(tree, exit) : Infinity);
  const costs = { step: stepCost, exit: exitCost, bend: congestion.bendCost(tree) };
  const joinBoth = (pin: Pin, path?: Path): void => {
    const depth = path && tree.add(path);
    const image = path && reflection.path(path);
    if (image) twin.add(image);
    tree.join(pin, depth);
    twin.join(reflection.pin(pin) as Pin, depth);
  };

  if (!tree.isGround) {
    const root = tree === twin ? pins.reduce((a, b) => (heightOf(b) < heightOf(a) ? b : a)) : pins[0];
    const mustMeet = tree === twin && heightOf(root) !== 0;
    const path = mustMeet ? maze.find(root.exits, reflection.axisTargets(), costs) : undefined;
    if (mustMeet && !path) return;
    joinBoth(root, path);
  }
  for (let pin = nextPin(grid, tree, pins); pin; pin = nextPin(grid, tree, pins)) {
    const path = maze.find(pin.exits, tree.targets, { ...costs, target: pin.weight });
    if (path) joinBoth(pin, path);
    else pins.splice(pins.indexOf(pin), 1);
  }
}

/** Wires every pin that is not joined yet, meeting the net close to `joinNear`. Returns those that no wire can reach. */
export function growRest(congestion: Congestion, tree: NetTree, pins: Pin[]): Pin[] {
  const cutOff: Pin[] = [];
  const ends = pins.filter((pin) => pin.handWire !== undefined);
  if (tree.joined.size === 0 && !tree.isGround) tree.join(ends[0] ?? pins[0]);
  const isLoose = (end: Pin): boolean =>
    !end.exits.some((exit) => tree.exits.has(exit)) &&
    pins.some((other) => other.handWire === end.handWire && tree.joined.has(other));
  for (;;) {
    // Each end of a hand wire must lead somewhere, or it would be left as a stub.
    const loose = ends.find(isLoose);
    if (loose) {
      ends.splice(ends.indexOf(loose), 1);
      leadOn(congestion, tree, loose, pins);
      continue;
    }
    const pin = nextPin(congestion.grid, tree, pins);
    if (!pin) return cutOff;
    // The current that circles between parts in parallel should share no wire with the rest of the net.
    const partner = pin.parallelTo && tree.joined.has(pin.parallelTo) ? pin.parallelTo : undefined;
    const path = search(
      congestion,
      tree,
      pin.exits,
      partner ? drawnToward(congestion.grid, tree.targets, partner.near) : tree.targets,
      pin.weight,
    );
    if (!path) cutOff.push(pin);
    tree.join(pin, path && tree.add(path));
  }
}

/** Joins a hand wire's end to the nearest pin that the net has not reached yet. */
function leadOn(congestion: Congestion, tree: NetTree, end: Pin, pins: Pin[]): void {
  const others = pins.filter((pin) => !tree.joined.has(pin) && pin.handWire !== end.handWire);
  const exits = [...others.flatMap((pin) => pin.exits), ...(tree.isGround ? congestion.grid.ringAccess : [])];
  const path = search(congestion, tree, end.exits, exitTargets(exits));
  if (path) tree.add(path);
  for (const pin of others) if (pin.exits.some((exit) => exit === path?.to.exit)) tree.join(pin);
  tree.join(end);
}

function drawnToward(grid: RoutingGrid, targets: Map<number, Target[]>, aim: Point): Map<number, Target[]> {
  const awayCost = (node: number): number => grid.config.aimPerTrack * manhattan(trackOf(grid, node), aim);
  return new Map(
    [...targets].map(([node, here]) => [
      node,
      here.map((target) => ({ ...target, cost: target.cost + awayCost(node) })),
    ]),
  );
}

export function exitTargets(exits: AccessPoint[]): Map<number, Target[]> {
  return new Map(exits.map((exit) => [exit.node, [{ cost: 0, exit }]]));
}

function search(
  congestion: Congestion,
  tree: NetTree,
  starts: AccessPoint[],
  targets: Map<number, Target[]>,
  weight?: number,
): Path | undefined {
  const shadows = new Set([...(starts.length === 1 ? starts : []), ...tree.exits].map((exit) => exit.shadow));
  const stepCost = (node: number): number =>
    congestion.stepCost(tree, node) + (shadows.has(node) ? 10 * congestion.pressure : 0);
  return congestion.maze.find(starts, targets, {
    step: stepCost,
    exit: (exit) => congestion.exitCost(tree, exit),
    bend: congestion.bendCost(tree),
    target: weight,
  });
}

/** The unjoined pin nearest to the net so far; for ground, the nearest to the ring. */
function nextPin(grid: RoutingGrid, tree: NetTree, pins: Pin[]): Pin | undefined {
  const distance = (pin: Pin): number =>
    tree.isGround ? tracksToRing(grid, pin) : Math.min(...[...tree.joined].map(({ at }) => manhattan(at, pin.at)));
  let [best, least]: [Pin | undefined, number] = [undefined, Infinity];
  for (const pin of pins) {
    if (tree.joined.has(pin)) continue;
    const away = distance(pin);
    if (!best || away < least) [best, least] = [pin, away];
  }
  return best;
}

/** Or to the nearest ground pad, in a die without a ring. */
export function tracksToRing(grid: RoutingGrid, { exits }: Pick<Pin, 'exits'>): number {
  const tracksFrom = (track: Point): number =>
    grid.groundPads.length > 0
      ? Math.min(...grid.groundPads.map(({ near }) => manhattan(near, track)))
      : tracksFromEdge(grid, track);
  return Math.min(...exits.map((exit) => tracksFrom(trackOf(grid, exit.node))));
}

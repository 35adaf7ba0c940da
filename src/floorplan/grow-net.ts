import { manhattan, type Point } from '../geometry/shapes.js';
import type { Goal, Path } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { type Exit, type Pin, type RoutingField, trackOf, tracksFromEdge } from './routing-field.js';
import type { Traffic } from './traffic.js';

/** A wire on the axis serves both halves at once. */
const AXIS_SHARE = 0.7;
const AIM_COST_PER_TRACK = 0.9;

/** Wires the pins that have images, on one side of the axis, and copies each wire to `twin` on the other side. */
export function growMirrored(
  traffic: Traffic,
  reflection: Reflection,
  tree: NetTree,
  twin: NetTree,
  allPins: Pin[],
): void {
  const { field, maze } = traffic;
  const mirrored = allPins.filter((pin) => reflection.pin(pin));
  const heightOf = (pin: Pin): number => pin.at.y - reflection.axisNm;
  const side = tree === twin || mirrored.reduce((sum, pin) => sum + Math.sign(heightOf(pin)), 0) >= 0 ? 1 : -1;
  const allowed = (node: number): boolean => side * trackOf(field, node).y >= (tree === twin ? 0 : 1);
  const usable = (exit: Exit): boolean => allowed(exit.node) && reflection.exit(exit) !== undefined;
  const pins = mirrored.filter((pin) => side * heightOf(pin) >= 0 && pin.exits.some(usable));
  if (pins.length === 0) return;
  const stepCost = (node: number): number => {
    if (!allowed(node)) return Infinity;
    const image = reflection.node(node);
    return image === node
      ? AXIS_SHARE * traffic.stepCost(tree, node)
      : (traffic.stepCost(tree, node) + traffic.stepCost(twin, image)) / 2;
  };
  const exitCost = (exit: Exit): number => (usable(exit) ? traffic.exitCost(tree, exit) : Infinity);
  const prices = { step: stepCost, exit: exitCost, bend: traffic.bendCost(tree) };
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
    const path = mustMeet ? maze.find(root.exits, reflection.axisGoals(), prices) : undefined;
    if (mustMeet && !path) return;
    joinBoth(root, path);
  }
  for (let pin = nextPin(field, tree, pins); pin; pin = nextPin(field, tree, pins)) {
    const path = maze.find(pin.exits, tree.goals, prices);
    if (path) joinBoth(pin, path);
    else pins.splice(pins.indexOf(pin), 1);
  }
}

/** Wires every pin that is not joined yet, meeting the net close to `joinNear`. Returns those that no wire can reach. */
export function growRest(traffic: Traffic, tree: NetTree, pins: Pin[], joinNear?: Point): Pin[] {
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
      leadOn(traffic, tree, loose, pins);
      continue;
    }
    const pin = nextPin(traffic.field, tree, pins);
    if (!pin) return cutOff;
    // The current that circles between parts in parallel should share no wire with the rest of the net.
    const partner = pin.parallelTo && tree.joined.has(pin.parallelTo) ? pin.parallelTo : undefined;
    const aim = partner?.near ?? joinNear;
    const path = search(traffic, tree, pin.exits, aim ? drawnToward(traffic.field, tree.goals, aim) : tree.goals);
    if (!path) cutOff.push(pin);
    tree.join(pin, path && tree.add(path));
  }
}

/** Joins a hand wire's end to the nearest pin that the net has not reached yet. */
function leadOn(traffic: Traffic, tree: NetTree, end: Pin, pins: Pin[]): void {
  const others = pins.filter((pin) => !tree.joined.has(pin) && pin.handWire !== end.handWire);
  const exits = [...others.flatMap((pin) => pin.exits), ...(tree.isGround ? traffic.field.ringExits : [])];
  const path = search(traffic, tree, end.exits, exitGoals(exits));
  if (path) tree.add(path);
  for (const pin of others) if (pin.exits.some((exit) => exit === path?.to.exit)) tree.join(pin);
  tree.join(end);
}

function drawnToward(field: RoutingField, goals: Map<number, Goal[]>, aim: Point): Map<number, Goal[]> {
  const awayCost = (node: number): number => AIM_COST_PER_TRACK * manhattan(trackOf(field, node), aim);
  return new Map(
    [...goals].map(([node, here]) => [node, here.map((goal) => ({ ...goal, cost: goal.cost + awayCost(node) }))]),
  );
}

export function exitGoals(exits: Exit[]): Map<number, Goal[]> {
  return new Map(exits.map((exit) => [exit.node, [{ cost: 0, exit }]]));
}

function search(traffic: Traffic, tree: NetTree, starts: Exit[], goals: Map<number, Goal[]>): Path | undefined {
  const shadows = new Set([...(starts.length === 1 ? starts : []), ...tree.exits].map((exit) => exit.shadow));
  const stepCost = (node: number): number =>
    traffic.stepCost(tree, node) + (shadows.has(node) ? 10 * traffic.pressure : 0);
  return traffic.maze.find(starts, goals, {
    step: stepCost,
    exit: (exit) => traffic.exitCost(tree, exit),
    bend: traffic.bendCost(tree),
  });
}

/** The unjoined pin nearest to the net so far; for ground, the nearest to the ring. */
function nextPin(field: RoutingField, tree: NetTree, pins: Pin[]): Pin | undefined {
  const distance = (pin: Pin): number =>
    tree.isGround ? tracksToRing(field, pin) : Math.min(...[...tree.joined].map(({ at }) => manhattan(at, pin.at)));
  let [best, least]: [Pin | undefined, number] = [undefined, Infinity];
  for (const pin of pins) {
    if (tree.joined.has(pin)) continue;
    const away = distance(pin);
    if (!best || away < least) [best, least] = [pin, away];
  }
  return best;
}

export function tracksToRing(field: RoutingField, { exits }: Pick<Pin, 'exits'>): number {
  return Math.min(...exits.map((exit) => tracksFromEdge(field, trackOf(field, exit.node))));
}

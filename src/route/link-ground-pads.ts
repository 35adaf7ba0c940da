import { Groups } from '../geometry/groups.js';
import type { Congestion } from './congestion.js';
import { exitTargets } from './grow-net.js';
import type { Costs, Path, Target } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { type AccessPoint, type Pin, trackOf } from './routing-grid.js';

type Islands = Groups<number | AccessPoint>;

/**
 * Each grounded part is strapped to its nearest ground pad, which leaves an island for each pad. This joins the
 * islands, so that ground is one net on the bare die too. Returns the pads that no wire can reach.
 */
export function linkGroundPads(congestion: Congestion, ground: NetTree, reflection?: Reflection): Pin[] {
  const { groundPads: pads, pins, hasBackGround } = congestion.grid;
  if (pads.length < 2 || hasBackGround) return [];
  const cutOff = pads.filter((pad) => pad.exits.length === 0);
  if (cutOff.length > 0) return cutOff;
  const islands: Islands = new Groups();
  const ends = pins.filter((pin) => pin.net === ground.net);
  const exits = [...pads, ...ends].flatMap((pin) => pin.exits);
  for (const { exits: own, handWire } of [...pads, ...ends]) {
    const joined = handWire === undefined ? own : ends.flatMap((pin) => (pin.handWire === handWire ? pin.exits : []));
    for (const exit of joined) islands.join(joined[0], exit);
  }
  const note = ({ from, nodes, to }: Path): void => {
    for (const item of [...nodes, to.exit ?? from]) islands.join(from, item);
  };
  for (const path of ground.paths) note(path);
  const isWhole = (): boolean => islands.partition(pads.map((pad) => pad.exits[0])).length === 1;

  for (const mirror of reflection ? [reflection, undefined] : [undefined]) {
    while (!isWhole()) {
      const [path] = pads
        .flatMap((pad) => linkFrom(congestion, ground, islands, exits, pad, mirror) ?? [])
        .sort((a, b) => a.cost - b.cost);
      if (!path) break;
      for (const each of [path, mirror?.path(path) ?? []].flat()) {
        ground.add(each);
        note(each);
      }
    }
  }
  return pads.filter((pad) => islands.leaderOf(pad.exits[0]) !== islands.leaderOf(pads[0].exits[0]));
}

/** The cheapest way from a pad's island to another. With `mirror` it keeps north of the axis, and has an image. */
function linkFrom(
  congestion: Congestion,
  ground: NetTree,
  islands: Islands,
  exits: AccessPoint[],
  pad: Pin,
  mirror?: Reflection,
): Path | undefined {
  const { grid, maze } = congestion;
  const isForeign = (item: number | AccessPoint): boolean => islands.leaderOf(item) !== islands.leaderOf(pad.exits[0]);
  const image = mirror && pad.exits.map((exit) => mirror.exit(exit)).find((exit) => exit !== undefined);
  const targets = new Map<number, Target[]>([
    ...exitTargets(exits.filter(isForeign)),
    ...(mirror && image && isForeign(image) ? mirror.axisTargets() : []),
    ...[...ground.depthOf.keys()].filter(isForeign).map((node): [number, Target[]] => [node, [{ cost: 0 }]]),
  ]);
  const shadows = new Set([...ground.exits].map((exit) => exit.shadow));
  const step = (node: number): number =>
    shadows.has(node)
      ? Infinity
      : (ground.depthOf.has(node) ? grid.config.padLinkShare : 1) * congestion.stepCost(ground, node);
  const exit = (way: AccessPoint): number => (ground.exits.has(way) ? 0 : congestion.exitCost(ground, way));
  const bend = congestion.bendCost(ground);
  const costs: Costs = mirror
    ? {
        step: (node) => (trackOf(grid, node).y < 0 ? Infinity : (step(node) + step(mirror.node(node))) / 2),
        exit: (way) => (mirror.exit(way) ? exit(way) : Infinity),
        bend,
      }
    : { step, exit, bend };
  return maze.find(
    exits.filter((way) => !isForeign(way)),
    targets,
    costs,
  );
}

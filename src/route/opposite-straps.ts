import type { Congestion } from './congestion.js';
import type { Path } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { AccessPoint, Pin } from './routing-grid.js';

/** A second strap longer than this multiple of the first carries too little of the current. */
const LONGEST_RATIO = 1.6;

/**
 * A plate with a strap to one side of the ring gets another straight to the opposite side, where that is about as
 * near. This halves the inductance under it, and the fields of the two return currents cancel.
 */
export function addOppositeStraps(congestion: Congestion, ground: NetTree): void {
  const { grid } = congestion;
  const ringExitAt = new Map(grid.ringAccess.filter((exit) => exit.underRing).map((exit) => [exit.node, exit]));
  for (const pin of grid.pins.filter((other) => other.plate && other.net === ground.net)) {
    const [used, ...others] = pin.exits.filter((exit) => ground.exits.has(exit));
    const opposite = pin.exits.find((exit) => exit !== used && exit.alongY === used?.alongY);
    if (!opposite || others.length > 0 || opposite.shadow >= 0) continue;
    const path = straightToRing(congestion, pin, opposite, ringExitAt);
    const firstTracks = used.length + (ground.depthOf.get(used.node) ?? 0);
    if (!path || path.cost > LONGEST_RATIO * firstTracks) continue;
    congestion.claim(ground, -1);
    ground.add(path);
    congestion.claim(ground, 1);
  }
}

function straightToRing(
  { grid, claims }: Congestion,
  { at }: Pin,
  from: AccessPoint,
  ringExitAt: Map<number, AccessPoint>,
): Path | undefined {
  const end = from.points[from.points.length - 1];
  const stride = Math.sign(end.x - at.x) + grid.width * Math.sign(end.y - at.y);
  const nodes: number[] = [];
  for (let node = from.node; grid.blocked[node] === 0 && claims[node] === 0; node += stride) {
    nodes.push(node);
    const exit = ringExitAt.get(node);
    if (exit?.alongY === from.alongY)
      return { nodes, from, to: { cost: 0, exit }, cost: from.length + nodes.length + exit.length };
    if (isLast(grid, node, stride)) break;
  }
  return undefined;
}

function isLast({ width, height }: Congestion['grid'], node: number, stride: number): boolean {
  const [place, count] = Math.abs(stride) === 1 ? [node % width, width] : [Math.floor(node / width) % height, height];
  return place === (stride > 0 ? count - 1 : 0);
}

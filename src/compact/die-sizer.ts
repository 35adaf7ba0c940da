import type { FloorplanContext } from '../floorplan/context.js';
import type { Point } from '../geometry/shapes.js';
import type { WiredDie } from '../route/straps.js';
import { edgeSpacing, findClearances, gapAlong } from './clearances.js';
import { ACROSS, AXES, type Axis, ConstraintGraph, HIGH_EDGE, LOW_EDGE } from './constraint-graph.js';
import { addFrameRules } from './frame-rules.js';

/** A longest path that has not settled by then runs round a loop: the parts do not fit. */
const MOST_ROUNDS = 24;

/**
 * The size of a compacted die if each part's outline were larger by so much along x and y; Infinity where they would
 * not fit. It is the longest path through the present neighbours, and far quicker than compacting.
 */
export function dieSizer(context: FloorplanContext, wired: WiredDie): (growthsNm: Point[]) => Point {
  const cells = wired.placed.parts.map(({ cell }) => cell);
  const graph = new ConstraintGraph(context, wired, cells);
  addFrameRules(graph);
  const clearances = findClearances(graph);
  const [x, y] = AXES.map((axis) => {
    const none = graph.shapes.length;
    const arcs = [
      ...graph.spacings[axis]
        .filter(({ weight }) => weight === Infinity)
        .map((arc) => ({ ...arc, first: none, second: none })),
      ...graph.ties[axis]
        .filter(({ isImage }) => !isImage)
        .flatMap(({ from, to, offsetNm }) => [
          { from, to, least: offsetNm, first: none, second: none },
          { from: to, to: from, least: -offsetNm, first: none, second: none },
        ]),
      ...clearances.flatMap(({ first, second, leastNm, wantedNm }) => {
        const [a, b] = [graph.shapes[first], graph.shapes[second]];
        const [aheadNm, asideNm] = [axis, ACROSS[axis]].map((along) => gapAlong(along, a.before, b.before));
        if (asideNm >= wantedNm || aheadNm < asideNm) return [];
        const [low, high] = a.before[LOW_EDGE[axis]] < b.before[LOW_EDGE[axis]] ? [a, b] : [b, a];
        return { ...edgeSpacing(axis, low, high, Math.max(leastNm, Math.min(wantedNm, aheadNm)), 0), first, second };
      }),
    ].sort((a, b) => graph.positions[axis][a.from] - graph.positions[axis][b.from]);
    return longestPath(graph, axis, arcs);
  });
  return (growthsNm) => ({ x: x(growthsNm), y: y(growthsNm) });
}

/** `first` and `second` are the shapes whose edges an arc runs between. */
function longestPath(
  { positions, shapes, die }: ConstraintGraph,
  axis: Axis,
  arcs: { from: number; to: number; least: number; first: number; second: number }[],
): (growthsNm: Point[]) => number {
  const [from, to, first, second] = (['from', 'to', 'first', 'second'] as const).map((key) =>
    Int32Array.from(arcs, (arc) => arc[key]),
  );
  const leastNm = Float64Array.from(arcs, ({ least }) => least);
  const reached = new Float64Array(positions[axis].length);
  const halvesNm = new Float64Array(shapes.length + 1);
  return (growthsNm) => {
    for (const [part, growthNm] of growthsNm.entries()) halvesNm[part] = Math.round(growthNm[axis] / 2);
    reached.fill(-Infinity)[die[LOW_EDGE[axis]]] = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let hasMoved = false;
      for (let arc = 0; arc < from.length; arc++) {
        const further = reached[from[arc]] + leastNm[arc] + halvesNm[first[arc]] + halvesNm[second[arc]];
        if (further <= reached[to[arc]]) continue;
        reached[to[arc]] = further;
        hasMoved = true;
      }
      if (!hasMoved) return reached[die[HIGH_EDGE[axis]]];
    }
    return Infinity;
  };
}

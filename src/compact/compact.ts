import type { FloorplanContext } from '../floorplan/context.js';
import { couplingCosts } from '../floorplan/couplings.js';
import { EDGE_OF, type PlacedDie } from '../floorplan/placed-die.js';
import { type Point, type Rect, rectArea, snapUp } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { type Strap, type WiredDie, withPlates } from '../route/straps.js';
import { solveAxis } from './axis-solver.js';
import { couplingSpacings, findClearances, spacingsAlong } from './clearances.js';
import {
  ACROSS,
  AXES,
  type Axis,
  ConstraintGraph,
  HIGH_EDGE,
  LOW_EDGE,
  rowAnchor,
  WIRE_WEIGHT,
} from './constraint-graph.js';
import { addFrameRules } from './frame-rules.js';
import { withoutEmptyStraps } from './jogs.js';

/** A die's sides are whole microns, as a dicing order would state them. */
const SIDE_STEP_NM = 1000;

/**
 * Takes a routed die off the routing grid and closes it up round `cells`, which may be larger or smaller than its own.
 * Every wire keeps its course. Each pass solves one axis for the least area and wiring. Undefined if the cells do not fit.
 */
export function compact(
  context: FloorplanContext,
  wired: WiredDie,
  cells: Cell[],
  { firstAxis = 'x', jogs }: { firstAxis?: Axis; jogs?: Strap[] } = {},
): WiredDie | undefined {
  const graph = new ConstraintGraph(context, wired, cells, jogs);
  addFrameRules(graph);
  const clearances = findClearances(graph);
  const couplings = couplingCosts(context, cells);
  const { config, style, pdk, die } = context;
  const { passes, areaWeight, keepOutWeight } = config.compaction;
  const typicalNm = Math.sqrt(cells.reduce((sum, { bounds }) => sum + rectArea(bounds), 0) / cells.length);

  const solve = (axis: Axis, pass: number): boolean => {
    const now = graph.shapes.map(({ nodes, offsets }) => rectAt(graph, nodes, offsets));
    const acrossNm = spanNm(graph, graph.die, ACROSS[axis]);
    const weight = Math.ceil((WIRE_WEIGHT * areaWeight * style.areaWeight * acrossNm) / typicalNm);
    const spacings = [
      ...graph.spacings[axis],
      ...[graph.die, graph.frame].map((nodes) => ({
        from: nodes[HIGH_EDGE[axis]],
        to: nodes[LOW_EDGE[axis]],
        least: 0,
        weight,
      })),
      ...couplingSpacings(graph, couplings, axis),
      ...spacingsAlong(graph, clearances, axis, {
        sides: pass < 2 ? graph.shapes.map(({ before }) => before) : now,
        now,
        weight: keepOutWeight * weight,
        reachNm: pass === 0 ? typicalNm : undefined,
      }),
    ];
    const solved = solveAxis(graph.positions[axis], graph.ties[axis], spacings, pdk.gridNm);
    if (solved) graph.positions[axis] = solved;
    return solved !== undefined;
  };
  for (let pass = 0; pass < passes; pass++)
    if (!solve(pass % 2 ? ACROSS[firstAxis] : firstAxis, pass)) return undefined;

  // A side that is free is rounded up, and lengthened as far as a bound on the aspect needs.
  for (const axis of AXES) {
    if ((axis === 'x' ? die.widthNm : die.heightNm) !== undefined) continue;
    const roundUp = (lengthNm: number): number => snapUp(snapUp(lengthNm, SIDE_STEP_NM), 2 * pdk.gridNm);
    const leastNm = roundUp(spanNm(graph, graph.die, ACROSS[axis])) / (die.maxAspect ?? Infinity);
    const offsetNm = roundUp(Math.max(spanNm(graph, graph.die, axis), leastNm));
    graph.ties[axis].push({ from: graph.die[LOW_EDGE[axis]], to: graph.die[HIGH_EDGE[axis]], offsetNm });
    if (!solve(axis, passes)) return undefined;
  }
  return movedDie(graph, cells);
}

function spanNm({ positions }: ConstraintGraph, nodes: Rect, axis: Axis): number {
  return positions[axis][nodes[HIGH_EDGE[axis]]] - positions[axis][nodes[LOW_EDGE[axis]]];
}

function rectAt({ positions: { x, y } }: ConstraintGraph, nodes: Rect, offsets: Rect): Rect {
  return {
    x0: x[nodes.x0] + offsets.x0,
    y0: y[nodes.y0] + offsets.y0,
    x1: x[nodes.x1] + offsets.x1,
    y1: y[nodes.y1] + offsets.y1,
  };
}

function movedDie(graph: ConstraintGraph, cells: Cell[]): WiredDie {
  const { positions, context, wired } = graph;
  const originNm = { x: 0 - positions.x[graph.die.x0], y: 0 - positions.y[graph.die.y0] };
  const at = (node: number): Point => ({ x: originNm.x + positions.x[node], y: originNm.y + positions.y[node] });
  const [die, frameNm] = [graph.die, graph.frame].map((nodes) =>
    rectAt(graph, nodes, { x0: originNm.x, y0: originNm.y, x1: originNm.x, y1: originNm.y }),
  );
  const placed: PlacedDie = {
    die,
    originNm,
    frameNm,
    parts: wired.placed.parts.map((part, index) => ({
      ...part,
      cell: cells[index],
      placement: { ...part.placement, origin: at(graph.parts[index]) },
    })),
    ports: wired.placed.ports.map(({ side, feedNm }, index) => ({
      side,
      onRing: at(graph.ports[index]),
      feedNm: feedNm && Math.abs(die[EDGE_OF[side]] - frameNm[EDGE_OF[side]]) - context.rimNm,
    })),
    rows: wired.placed.rows.map((row, index) => {
      const [from, to] = [rowAnchor(context, row, index), at(graph.rows[index])];
      const moved = ({ x, y }: Point): Point => ({ x: x + to.x - from.x, y: y + to.y - from.y });
      return { ...row, pads: row.pads.map((pad) => ({ ...pad, at: moved(pad.at) })) };
    }),
  };
  const { straps, landings } = structuredClone({ straps: wired.straps, landings: wired.landings });
  for (const [index, strap] of straps.entries()) strap.ends = [at(graph.straps[index][0]), at(graph.straps[index][1])];
  for (const [index, landing] of landings.entries()) landing.at = at(graph.landings[index]);
  return withPlates(context, { placed, straps: withoutEmptyStraps(straps), landings });
}

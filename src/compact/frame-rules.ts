import { padLeadNm } from '../devices/pads.js';
import { EDGE_OF } from '../floorplan/placed-die.js';
import { OUTWARD, type Rect, SIDES, type Side, snap, snapUp } from '../geometry/shapes.js';
import { cornerClearanceNm, shortestFeedNm } from '../padframe/ground-ring.js';
import { ORIGIN } from './axis-solver.js';
import { ACROSS, AXES, axisOf, type ConstraintGraph, HIGH_EDGE, LOW_EDGE, WIRE_WEIGHT } from './constraint-graph.js';

/** How the die's outline, its ring and its pads stand to each other. */
export function addFrameRules(graph: ConstraintGraph): void {
  holdOutline(graph);
  for (const side of SIDES) holdFrame(graph, side);
  holdRowsAtEdges(graph);
  spacePorts(graph);
}

function holdOutline(graph: ConstraintGraph): void {
  const { design, die, pdk } = graph.context;
  for (const axis of AXES) {
    const [from, to] = [graph.die[LOW_EDGE[axis]], graph.die[HIGH_EDGE[axis]]];
    const sizeNm = axis === 'x' ? die.widthNm : die.heightNm;
    const isMirrored = axis === 'y' && design.symmetry.length > 0;
    if (sizeNm !== undefined) graph.ties[axis].push({ from, to, offsetNm: sizeNm });
    if (!isMirrored) continue;
    if (sizeNm === undefined) graph.ties.y.push({ from, to, offsetNm: 0, isImage: true });
    else graph.ties.y.push({ from, to: ORIGIN, offsetNm: snap(sizeNm / 2, pdk.gridNm) });
  }
}

/** A node lies exactly this far inside an edge of the die or the frame, or with `orMore` at least so far. */
function inside(graph: ConstraintGraph, edges: Rect, side: Side, node: number, insetNm: number, orMore = false): void {
  const edge = edges[EDGE_OF[side]];
  const [from, to] = OUTWARD[side].x + OUTWARD[side].y > 0 ? [node, edge] : [edge, node];
  if (orMore) graph.spacings[axisOf(side)].push({ from, to, least: insetNm, weight: Infinity });
  else graph.ties[axisOf(side)].push({ from, to, offsetNm: insetNm });
}

function holdRowsAtEdges(graph: ConstraintGraph): void {
  const { pdk, padInsetNm, rimNm } = graph.context;
  for (const [index, { side }] of graph.wired.placed.rows.entries())
    if (side) inside(graph, graph.frame, side, graph.rows[index], snapUp(padInsetNm - rimNm, pdk.gridNm));
}

/** Pads lie at the die's edge. The frame lies there too, unless feeds lead out to them or the side has none. */
function holdFrame(graph: ConstraintGraph, side: Side): void {
  const { rimNm, design, die, pdk, padMap, hasMicrostripFeeds } = graph.context;
  const port = graph.wired.placed.ports.find((each) => each.side === side);
  const feedNm = port?.feedNm ? shortestFeedNm(graph.context) : 0;
  // The axis of a symmetric die may lie half a step of the grid north of its middle.
  const isUneven = side === 'south' && design.symmetry.length > 0 && (die.heightNm ?? 0) % (2 * pdk.gridNm) !== 0;
  // Only a side with pads needs room for their leads.
  const spareNm = padMap || port ? 0 : padLeadNm(pdk, graph.context.pads.sizeNm);
  const insetNm = rimNm - spareNm + feedNm + (isUneven ? pdk.gridNm : 0);
  inside(graph, graph.die, side, graph.frame[EDGE_OF[side]], insetNm, padMap ? hasMicrostripFeeds : port?.feedNm !== 0);
}

function spacePorts(graph: ConstraintGraph): void {
  const { context, positions, spacings } = graph;
  const { pads, padGapNm } = context;
  const { ports } = graph.wired.placed;
  for (const [index, { side }] of ports.entries()) {
    const node = graph.ports[index];
    const axis = ACROSS[axisOf(side)];
    const along = positions[axis];
    // Pinned ports may be nearer than the placer would put them.
    const keep = (a: number, b: number, leastNm: number): void => {
      const [from, to] = along[a] < along[b] ? [a, b] : [b, a];
      spacings[axis].push({ from, to, least: Math.min(leastNm, along[to] - along[from]), weight: Infinity });
    };
    for (const end of SIDES.filter((each) => axisOf(each) === axis)) {
      const hasPads = ports.some((port) => port.side === end);
      keep(node, graph.frame[EDGE_OF[end]], cornerClearanceNm(context, hasPads));
    }
    for (const [other, port] of ports.slice(0, index).entries()) {
      const otherNode = graph.ports[other];
      if (port.side === side) keep(node, otherNode, 2 * pads.pitchNm + pads.sizeNm + padGapNm);
      // Probes come in opposed pairs.
      else if (axisOf(port.side) === axisOf(side) && along[node] === along[otherNode])
        graph.pull(axis, node, otherNode, WIRE_WEIGHT);
    }
  }
}

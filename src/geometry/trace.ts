import { ShapeIndex } from './box-index.js';
import { groupBy } from './groups.js';
import { type Edge, edgesOfRings, type Region, shapeOfOutline, sideOfRing, signedArea } from './polygons.js';
import { boundsOfPoints, containsRect, type Point, type Polygon, rectArea, samePoint } from './shapes.js';

/**
 * Turns rings that do not overlap into whole shapes. Clipper may leave a seam between two rings that abut, or a hole
 * joined to its outline by a slit; a rule check would take either for a real edge.
 */
export function traceShapes(rings: Polygon[]): Region {
  const edges = edgesOfRings(rings).filter(({ from, to }) => !samePoint(from, to));
  return nestRings(linkEdges([...groupBy(edges, lineKey).values()].flatMap(cancelSeams)));
}

function lineKey({ from, to }: Edge): number | string {
  if (from.y === to.y) return 2 * from.y;
  if (from.x === to.x) return 2 * from.x + 1;
  const divisor = greatestCommonDivisor(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) * Math.sign(to.x - from.x);
  const run = (to.x - from.x) / divisor;
  const rise = (to.y - from.y) / divisor;
  const steps = Math.floor(from.x / run);
  return `${run},${rise},${from.x - steps * run},${from.y - steps * rise}`;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Of edges on one line, opposite ones cancel and consecutive ones become one. */
function cancelSeams(edges: Edge[]): Edge[] {
  if (edges.length === 1) return edges;
  const events = edges
    .flatMap(({ from, to }) => [
      { at: from, change: 1 },
      { at: to, change: -1 },
    ])
    .sort((a, b) => a.at.x - b.at.x || a.at.y - b.at.y);
  const kept: Edge[] = [];
  let start = events[0].at;
  let running = 0;
  let next = 0;
  events.forEach(({ at, change }, index) => {
    next += change;
    if (next === running || (index + 1 < events.length && samePoint(at, events[index + 1].at))) return;
    for (let copy = 0; copy < Math.abs(running); copy++) {
      kept.push(running > 0 ? { from: start, to: at } : { from: at, to: start });
    }
    start = at;
    running = next;
  });
  return kept;
}

function linkEdges(edges: Edge[]): Polygon[] {
  const hash = ({ x, y }: Point): number => (Math.imul(x, 0x9e3779b1) + y) & 0x3fffffff;
  const leaving = groupBy(edges, (edge) => hash(edge.from));
  const unused = new Set(edges);
  const rings: Polygon[] = [];
  for (const first of unused) {
    const ring: Polygon = [];
    let edge = first;
    do {
      ring.push(edge.from);
      const { to } = edge;
      const choices = (leaving.get(hash(to)) ?? []).filter((next) => unused.has(next) && samePoint(next.from, to));
      edge = rightmost(edge, choices);
      unused.delete(edge);
    } while (edge !== first);
    rings.push(ring);
  }
  return rings;
}

/** Turning right keeps pieces that meet at a corner in one shape. */
function rightmost({ from, to }: Edge, choices: Edge[]): Edge {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const angle = ({ to: { x, y } }: Edge): number =>
    Math.atan2(dx * (y - to.y) - dy * (x - to.x), dx * (x - to.x) + dy * (y - to.y));
  return choices.reduce((best, choice) => (angle(choice) < angle(best) ? choice : best));
}

function nestRings(rings: Polygon[]): Region {
  const shapes = rings.filter((ring) => signedArea(ring) > 0).map(shapeOfOutline);
  const holes = rings.filter((ring) => signedArea(ring) < 0);
  if (holes.length === 0) return shapes;
  const index = new ShapeIndex(shapes);
  for (const hole of holes) {
    const bounds = boundsOfPoints(hole);
    const onHole = { x: (hole[0].x + hole[1].x) / 2, y: (hole[0].y + hole[1].y) / 2 };
    const around = index
      .near(bounds)
      .filter((shape) => containsRect(shape.bounds, bounds))
      .sort((a, b) => rectArea(a.bounds) - rectArea(b.bounds));
    const owner = around.length === 1 ? around[0] : around.find((it) => sideOfRing(it.outline, onHole) !== 'outside');
    owner?.holes.push(hole);
  }
  return shapes;
}

import { Clipper64, ClipType, FillRule } from 'clipper2-ts';
import { InputError } from '../base/errors.js';
import { BoxIndex } from './box-index.js';
import { type Edge, edgesOfRings, turn } from './polygons.js';
import { type Polygon, rectBetween } from './shapes.js';

/** Each crossing can become a corner of the result, so their number bounds time and memory. */
const MAX_CROSSINGS = 1_000_000;
const MAX_EDGE_PAIRS = 50 * MAX_CROSSINGS;
const POINTS_ALWAYS_SAFE = 2 * Math.sqrt(MAX_CROSSINGS);

/** Clipper truncates a crossing, so 700 may become 699 and fall off the grid. Slanted edges are clipped this much finer. */
const FINENESS = 8;

const CLIP_TYPES = { union: ClipType.Union, intersection: ClipType.Intersection, difference: ClipType.Difference };

/** One boolean under the non-zero rule. Rings of the result may abut: `traceShapes` joins them. */
export function clipRings(operation: keyof typeof CLIP_TYPES, subject: Polygon[], clip: Polygon[] = []): Polygon[] {
  const rings = [...subject, ...clip];
  refuseTangle(rings);
  if (rings.every(isRectilinear)) return execute(operation, subject, clip);
  return scaled(execute(operation, scaled(subject, FINENESS), scaled(clip, FINENESS)), 1 / FINENESS);
}

function isRectilinear(ring: Polygon): boolean {
  return ring.every(({ x, y }, index) => x === ring.at(index - 1)?.x || y === ring.at(index - 1)?.y);
}

function scaled(rings: Polygon[], factor: number): Polygon[] {
  return rings.map((ring) =>
    ring.map(({ x, y }) => ({ x: Math.round(x * factor) + 0, y: Math.round(y * factor) + 0 })),
  );
}

function execute(operation: keyof typeof CLIP_TYPES, subject: Polygon[], clip: Polygon[]): Polygon[] {
  const clipper = new Clipper64();
  clipper.preserveCollinear = false;
  clipper.addSubject(subject);
  clipper.addClip(clip);
  const result: Polygon[] = [];
  if (!clipper.execute(CLIP_TYPES[operation], FillRule.NonZero, result)) {
    throw new InputError('The polygons could not be merged');
  }
  return result;
}

function refuseTangle(rings: Polygon[]): void {
  if (rings.reduce((sum, ring) => sum + ring.length, 0) <= POINTS_ALWAYS_SAFE) return;
  const edges = edgesOfRings(rings);
  const index = new BoxIndex(edges, ({ from, to }) => rectBetween(from, to));
  let pairs = 0;
  let crossings = 0;
  for (const edge of edges) {
    for (const other of index.near(rectBetween(edge.from, edge.to))) {
      pairs++;
      if (straddles(edge, other) && straddles(other, edge)) crossings++;
    }
    if (crossings > 2 * MAX_CROSSINGS || pairs > 2 * MAX_EDGE_PAIRS) {
      throw new InputError(`The polygons are too tangled to merge: the limit is ${MAX_CROSSINGS} crossings of edges`);
    }
  }
}

function straddles({ from, to }: Edge, other: Edge): boolean {
  return turn(from, to, other.from) * turn(from, to, other.to) < 0;
}

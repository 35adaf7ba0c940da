import { Point as ExactPoint, Segment } from '@flatten-js/core';
import { type Edge, edgeLength, turn } from './polygons.js';
import { type Point, type Polygon, type Rect, rectBetween, rectGap } from './shapes.js';

/** How near two things come, and the box between their nearest parts. */
export interface Approach {
  distance: number;
  box: Rect;
}

export function edgeBounds({ from, to }: Edge): Rect {
  return rectBetween(from, to);
}

export function isAxial({ from, to }: Edge): boolean {
  return from.x === to.x || from.y === to.y;
}

export function pointAlong({ from, to }: Edge, fraction: number): Point {
  return { x: from.x + (to.x - from.x) * fraction, y: from.y + (to.y - from.y) * fraction };
}

/** Euclidean. */
export function approach(a: Edge, b: Edge): Approach {
  if (isAxial(a) && isAxial(b)) return approachOfRects(edgeBounds(a), edgeBounds(b));
  const segment = ({ from, to }: Edge): Segment =>
    new Segment(new ExactPoint(from.x, from.y), new ExactPoint(to.x, to.y));
  const [distance, shortest] = segment(a).distanceTo(segment(b));
  return { distance, box: rectBetween(shortest.start, shortest.end) };
}

export function approachOfRects(a: Rect, b: Rect): Approach {
  const high = { x: Math.max(a.x0, b.x0), y: Math.max(a.y0, b.y0) };
  const low = { x: Math.min(a.x1, b.x1), y: Math.min(a.y1, b.y1) };
  const dx = Math.max(high.x - low.x, 0);
  const dy = Math.max(high.y - low.y, 0);
  return { distance: Math.sqrt(dx * dx + dy * dy), box: rectBetween(low, high) };
}

export function closestApproach(first: readonly Edge[], second: readonly Edge[]): Approach | undefined {
  const bounds = second.map(edgeBounds);
  let best: Approach | undefined;
  for (const a of first) {
    const box = edgeBounds(a);
    second.forEach((b, index) => {
      if (best && rectGap(box, bounds[index]) >= best.distance) return;
      const found = approach(a, b);
      if (!best || found.distance < best.distance) best = found;
    });
  }
  return best;
}

export function edgesTouch(a: Edge, b: Edge): boolean {
  return (
    rectGap(edgeBounds(a), edgeBounds(b)) <= 0 &&
    turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) <= 0 &&
    turn(b.from, b.to, a.from) * turn(b.from, b.to, a.to) <= 0
  );
}

/** Whether the directions differ by more than a right angle, as those of the two sides of a wire or a gap do. */
function areOpposed(a: Edge, b: Edge): boolean {
  return (a.to.x - a.from.x) * (b.to.x - b.from.x) + (a.to.y - a.from.y) * (b.to.y - b.from.y) < 0;
}

/** The approach of two edges that face each other across their left (1) or right (−1) sides, or meet head to tail. */
export function facingApproach(a: Edge, b: Edge, side: 1 | -1): Approach | undefined {
  if (!areOpposed(a, b)) return undefined;
  const seenOfB = partBeside(a, b, side);
  const seenOfA = partBeside(b, a, side);
  if (seenOfA && seenOfB) return approach(seenOfA, seenOfB);
  const inLine = turn(a.from, a.to, b.from) === 0 && turn(a.from, a.to, b.to) === 0;
  return inLine && edgesTouch(a, b) ? approach(a, b) : undefined;
}

function partBeside(line: Edge, edge: Edge, side: 1 | -1): Edge | undefined {
  const atFrom = side * turn(line.from, line.to, edge.from);
  const atTo = side * turn(line.from, line.to, edge.to);
  if (atFrom <= 0 && atTo <= 0) return undefined;
  if (atFrom >= 0 && atTo >= 0) return edge;
  const crossing = pointAlong(edge, atFrom / (atFrom - atTo));
  return atFrom > 0 ? { from: edge.from, to: crossing } : { from: crossing, to: edge.to };
}

/** Rounding moves each end of a slanted edge off its line by up to this much. */
const SLANT_TOLERANCE = 1.5;

/** The stretch of `a` along which `b` runs the other way: where two shapes abut. */
export function sharedStretch(a: Edge, b: Edge): Edge | undefined {
  if (!areOpposed(a, b)) return undefined;
  const length = edgeLength(a);
  const along = ({ x, y }: Point): number =>
    ((x - a.from.x) * (a.to.x - a.from.x) + (y - a.from.y) * (a.to.y - a.from.y)) / length;
  const from = along(b.to) > 0 ? b.to : a.from;
  const to = along(b.from) < length ? b.from : a.to;
  const tolerance = isAxial(a) && isAxial(b) ? 0 : SLANT_TOLERANCE;
  const isOn = (line: Edge): boolean =>
    [from, to].every((point) => Math.abs(turn(line.from, line.to, point)) <= tolerance * edgeLength(line));
  return along(to) - along(from) > tolerance && isOn(a) && isOn(b) ? { from, to } : undefined;
}

/** The edges at both of whose ends a ring turns left (1), as round the end of a wire, or right (−1), as in a slot. */
export function endEdges(ring: Polygon, side: 1 | -1): Edge[] {
  const at = (index: number): Point => ring[(index + ring.length) % ring.length];
  const turnsAt = (index: number): boolean => side * turn(at(index - 1), at(index), at(index + 1)) > 0;
  return ring.flatMap((from, index) => (turnsAt(index) && turnsAt(index + 1) ? [{ from, to: at(index + 1) }] : []));
}

import { boundsOfPoints, containsPoint, type Point, type Polygon, type Rect, rectCorners } from './shapes.js';

/** One connected piece. Its inside lies left of every edge: the outline runs counter-clockwise, and holes clockwise. */
export interface Shape {
  outline: Polygon;
  holes: Polygon[];
  bounds: Rect;
}

/** Shapes that neither overlap nor abut. Pieces that meet at a corner are one shape. */
export type Region = Shape[];

export interface Edge {
  from: Point;
  to: Point;
}

/** Positive when counter-clockwise. Taken about the first point, so that far-off coordinates cost no precision. */
export function signedArea(ring: Polygon): number {
  let twice = 0;
  for (let index = 2; index < ring.length; index++) twice += turn(ring[0], ring[index - 1], ring[index]);
  return twice / 2;
}

/** Positive when `point` lies left of the line from `from` to `to`. */
export function turn(from: Point, to: Point, point: Point): number {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

export function ringsOf(region: readonly Shape[]): Polygon[] {
  const rings: Polygon[] = [];
  for (const { outline, holes } of region) {
    rings.push(outline);
    for (const hole of holes) rings.push(hole);
  }
  return rings;
}

export function edgesOfRings(rings: readonly Polygon[]): Edge[] {
  const edges: Edge[] = [];
  for (const ring of rings) {
    for (let index = 0; index < ring.length; index++)
      edges.push({ from: ring[index], to: ring[(index + 1) % ring.length] });
  }
  return edges;
}

export function edgesOf(region: readonly Shape[]): Edge[] {
  return edgesOfRings(ringsOf(region));
}

export function edgeLength({ from, to }: Edge): number {
  return Math.hypot(to.x - from.x, to.y - from.y);
}

export function regionArea(region: readonly Shape[]): number {
  return ringsOf(region).reduce((sum, ring) => sum + signedArea(ring), 0);
}

export function regionPerimeter(region: readonly Shape[]): number {
  return edgesOf(region).reduce((sum, edge) => sum + edgeLength(edge), 0);
}

export function shapeOfOutline(outline: Polygon): Shape {
  return { outline, holes: [], bounds: boundsOfPoints(outline) };
}

export function shapeOfRect(rect: Rect): Shape {
  return { outline: rectCorners(rect), holes: [], bounds: rect };
}

export function isRectangle(ring: Polygon): boolean {
  if (ring.length !== 4) return false;
  const [a, b, c, d] = ring;
  return (
    (a.y === b.y && b.x === c.x && c.y === d.y && d.x === a.x) ||
    (a.x === b.x && b.y === c.y && c.x === d.x && d.y === a.y)
  );
}

export function isPlainRect({ outline, holes }: Shape): boolean {
  return holes.length === 0 && isRectangle(outline);
}

export function sideOfRing(ring: Polygon, point: Point): 'inside' | 'edge' | 'outside' {
  let inside = false;
  let from = ring[ring.length - 1];
  for (const to of ring) {
    if ((from.y <= point.y || to.y <= point.y) && (from.y >= point.y || to.y >= point.y)) {
      const side = turn(from, to, point);
      if (side === 0 && (from.x - point.x) * (to.x - point.x) <= 0) return 'edge';
      if (from.y > point.y !== to.y > point.y && side > 0 === to.y > from.y) inside = !inside;
    }
    from = to;
  }
  return inside ? 'inside' : 'outside';
}

/** A point on the boundary counts as inside. */
export function shapeContains({ outline, holes, bounds }: Shape, point: Point): boolean {
  return (
    containsPoint(bounds, point) &&
    sideOfRing(outline, point) !== 'outside' &&
    holes.every((hole) => sideOfRing(hole, point) !== 'inside')
  );
}

export function isOnBoundary(shape: Shape, point: Point): boolean {
  return ringsOf([shape]).some((ring) => sideOfRing(ring, point) === 'edge');
}

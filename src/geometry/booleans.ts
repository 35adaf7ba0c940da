import { ShapeIndex } from './box-index.js';
import { clipRings } from './clip.js';
import {
  type Edge,
  edgeLength,
  edgesOf,
  isPlainRect,
  isRectangle,
  type Region,
  ringsOf,
  type Shape,
  shapeOfOutline,
  shapeOfRect,
} from './polygons.js';
import { RectList } from './rect-area.js';
import { boundsOfPoints, containsRect, type Polygon, type Rect, rectCorners, rectHeight, rectWidth } from './shapes.js';
import { traceShapes } from './trace.js';
import { unionClumps } from './union.js';

export function mergePolygons(polygons: readonly Polygon[]): Region {
  return unionClumps(polygons).flatMap(({ rings }) =>
    rings.length === 1 && isRectangle(rings[0]) ? [shapeOfOutline(rings[0])] : traceShapes(rings),
  );
}

export function mergeRects(rects: readonly Rect[]): Region {
  return mergePolygons(rects.map(rectCorners));
}

/** With overlaps counted once. */
export function mergedArea(rects: readonly Rect[]): number {
  const list = new RectList();
  for (const rect of rects) list.add(rect);
  return list.mergedArea();
}

export function intersect(first: Region, second: Region): Region {
  const { covered, near, others } = sortByNearness(first, second);
  return near.length === 0
    ? covered
    : covered.concat(traceShapes(clipRings('intersection', ringsOf(near), ringsOf(others))));
}

export function subtract(from: Region, cutter: Region): Region {
  const { near, far, others } = sortByNearness(from, cutter);
  return near.length === 0 ? far : far.concat(traceShapes(clipRings('difference', ringsOf(near), ringsOf(others))));
}

/** Only the `near` shapes need clipping, and only by `others`. A `covered` one lies wholly in a rectangle. */
function sortByNearness(region: Region, other: Region): Record<'covered' | 'near' | 'far' | 'others', Region> {
  const index = new ShapeIndex(other);
  const sorted = { covered: [] as Region, near: [] as Region, far: [] as Region };
  const others = new Set<Shape>();
  for (const shape of region) {
    const neighbours = index.near(shape.bounds);
    if (neighbours.length === 0) {
      sorted.far.push(shape);
    } else if (neighbours.some((it) => isPlainRect(it) && containsRect(it.bounds, shape.bounds))) {
      sorted.covered.push(shape);
    } else {
      sorted.near.push(shape);
      for (const neighbour of neighbours) others.add(neighbour);
    }
  }
  return { ...sorted, others: [...others] };
}

/** Moves every edge inward. What is left marks where the region is more than twice the distance wide. */
export function shrink(region: Region, distance: number): Region {
  const roomy = region.filter(({ bounds }) => Math.min(rectWidth(bounds), rectHeight(bounds)) > 2 * distance);
  return subtract(roomy, thickenEdges(edgesOf(roomy), distance));
}

/** Moves every edge outward, and fills any hole. */
export function expand(region: Region, distance: number): Region {
  return mergePolygons([...region, ...thickenEdges(edgesOf(region), distance)].map(({ outline }) => outline));
}

/** All that lies within the distance of an edge, with square ends. */
export function thickenEdges(edges: Edge[], distance: number): Region {
  return mergePolygons(edges.filter((edge) => edgeLength(edge) > 0).map((edge) => bandAround(edge, distance)));
}

function bandAround(edge: Edge, distance: number): Polygon {
  const { from, to } = edge;
  const dx = ((to.x - from.x) / edgeLength(edge)) * distance;
  const dy = ((to.y - from.y) / edgeLength(edge)) * distance;
  return [
    { x: from.x - dx + dy, y: from.y - dy - dx },
    { x: to.x + dx + dy, y: to.y + dy - dx },
    { x: to.x + dx - dy, y: to.y + dy + dx },
    { x: from.x - dx - dy, y: from.y - dy + dx },
  ].map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
}

/** Cuts a shape into abutting polygons that have no hole and at most `maxPoints` corners. */
export function fracture(shape: Shape, maxPoints = Infinity): Polygon[] {
  if (shape.holes.length === 0 && shape.outline.length <= maxPoints) return [shape.outline];
  return halvesOf(shape)
    .flatMap((half) => intersect([shape], [shapeOfRect(half)]))
    .flatMap((piece) => fracture(piece, maxPoints));
}

/** The cut runs through the middle hole if there is one, along a corner's coordinate where it can. */
function halvesOf({ outline, holes, bounds }: Shape): [Rect, Rect] {
  const axis = rectWidth(bounds) >= rectHeight(bounds) ? 'x' : 'y';
  const [low, high] = axis === 'x' ? (['x0', 'x1'] as const) : (['y0', 'y1'] as const);
  const cuts = (holes.length > 0 ? holes.map((hole) => boundsOfPoints(hole)[low]) : outline.map((point) => point[axis]))
    .filter((cut) => cut > bounds[low] && cut < bounds[high])
    .sort((a, b) => a - b);
  const cut = cuts[cuts.length >> 1] ?? Math.round((bounds[low] + bounds[high]) / 2);
  return [
    { ...bounds, [high]: cut },
    { ...bounds, [low]: cut },
  ];
}

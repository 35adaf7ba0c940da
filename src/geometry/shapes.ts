/** Coordinates are integers: nanometres, unless a GDSII file brings its own unit. y points north. */
export interface Point {
  x: number;
  y: number;
}

/** x0 ≤ x1 and y0 ≤ y1. */
export interface Rect {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** An outline whose last point is not a repeat of its first. */
export type Polygon = Point[];

export type Side = 'east' | 'north' | 'west' | 'south';

/** In counter-clockwise order, so that adding one to an index is a quarter turn. */
export const SIDES: readonly Side[] = ['east', 'north', 'west', 'south'];

export const OUTWARD: Readonly<Record<Side, Point>> = {
  east: { x: 1, y: 0 },
  north: { x: 0, y: 1 },
  west: { x: -1, y: 0 },
  south: { x: 0, y: -1 },
};

export function rectBetween(a: Point, b: Point): Rect {
  return { x0: Math.min(a.x, b.x), y0: Math.min(a.y, b.y), x1: Math.max(a.x, b.x), y1: Math.max(a.y, b.y) };
}

export function rectAround(centre: Point, width: number, height = width): Rect {
  return { x0: centre.x - width / 2, y0: centre.y - height / 2, x1: centre.x + width / 2, y1: centre.y + height / 2 };
}

export function grow(rect: Rect, margin: number): Rect {
  return { x0: rect.x0 - margin, y0: rect.y0 - margin, x1: rect.x1 + margin, y1: rect.y1 + margin };
}

export function rectWidth(rect: Rect): number {
  return rect.x1 - rect.x0;
}

export function rectHeight(rect: Rect): number {
  return rect.y1 - rect.y0;
}

export function rectArea(rect: Rect): number {
  return rectWidth(rect) * rectHeight(rect);
}

export function rectCentre(rect: Rect): Point {
  return { x: (rect.x0 + rect.x1) / 2, y: (rect.y0 + rect.y1) / 2 };
}

export function rectCorners({ x0, y0, x1, y1 }: Rect): Polygon {
  return [
    { x: x0, y: y0 },
    { x: x1, y: y0 },
    { x: x1, y: y1 },
    { x: x0, y: y1 },
  ];
}

export function boundsOfPoints(points: Iterable<Point>): Rect {
  const bounds = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const { x, y } of points) {
    if (x < bounds.x0) bounds.x0 = x;
    if (x > bounds.x1) bounds.x1 = x;
    if (y < bounds.y0) bounds.y0 = y;
    if (y > bounds.y1) bounds.y1 = y;
  }
  return bounds;
}

export function boundsOfRects(rects: readonly Rect[]): Rect {
  return boundsOfPoints(rects.flatMap(rectCorners));
}

export function containsPoint(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.x0 && x <= rect.x1 && y >= rect.y0 && y <= rect.y1;
}

export function containsRect(outer: Rect, inner: Rect): boolean {
  return inner.x0 >= outer.x0 && inner.x1 <= outer.x1 && inner.y0 >= outer.y0 && inner.y1 <= outer.y1;
}

/** The larger of the gaps along x and y: zero when the two touch, negative when they overlap. */
export function rectGap(a: Rect, b: Rect): number {
  return Math.max(a.x0 - b.x1, b.x0 - a.x1, a.y0 - b.y1, b.y0 - a.y1);
}

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

/** The distance along x and y, as a wire runs. */
export function manhattan(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

export function stepToward(from: Point, side: Side, distance: number): Point {
  return { x: from.x + OUTWARD[side].x * distance, y: from.y + OUTWARD[side].y * distance };
}

export function snap(value: number, step: number): number {
  return Math.round(value / step) * step + 0;
}

export function snapUp(value: number, step: number): number {
  return Math.ceil(value / step - 1e-9) * step + 0;
}

export function snapDown(value: number, step: number): number {
  return Math.floor(value / step + 1e-9) * step + 0;
}

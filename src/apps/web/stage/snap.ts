import type { Point, Polygon } from '../../../geometry/shapes.js';

export interface Snap {
  at: Point;
  onto?: 'corner' | 'edge';
}

/**
 * The nearest corner or edge within reach. Given the ruler's first end, the place on an edge that lies square to it
 * comes first, so that a width or a gap is not measured on a slant.
 */
export function snapToOutlines(point: Point, outlines: Polygon[], reach: number, from?: Point): Snap {
  const away = (other: Point): number => Math.hypot(other.x - point.x, other.y - point.y);
  let best: Snap = { at: point };
  let bestCost = Infinity;
  const offer = (at: Point, onto: Snap['onto'], cost: number): void => {
    if (away(at) <= reach && cost < bestCost) [best, bestCost] = [{ at, onto }, cost];
  };
  for (const outline of outlines) {
    for (const [index, start] of outline.entries()) {
      const end = outline[(index + 1) % outline.length];
      const nearest = nearestOnEdge(point, start, end);
      if (away(nearest) > reach) continue;
      offer(nearest, 'edge', away(nearest) + reach);
      offer(start, 'corner', away(start));
      if (from) offer(nearestOnEdge(from, start, end), 'edge', away(nearest) + reach / 2);
    }
  }
  return best;
}

function nearestOnEdge(point: Point, start: Point, end: Point): Point {
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const along = ((point.x - start.x) * dx + (point.y - start.y) * dy) / (dx * dx + dy * dy || 1);
  const fraction = Math.min(Math.max(along, 0), 1);
  return { x: start.x + fraction * dx, y: start.y + fraction * dy };
}

import { mergePolygons, subtract } from '../../geometry/booleans.js';
import { ShapeIndex } from '../../geometry/box-index.js';
import type { Region } from '../../geometry/polygons.js';
import { boundsOfPoints, type Polygon } from '../../geometry/shapes.js';

export interface Sides<Value> {
  a: Value;
  b: Value;
}

/**
 * What only one side covers. Polygons that both sides have are taken out first, so the time goes with the size of the
 * change, and the rounding of their crossings cannot show as a difference.
 */
export function xorPolygons(polygons: Sides<Polygon[]>): Sides<Region> {
  const { shared, ...own } = splitShared(polygons, polygonKey);
  const [a, b] = [mergePolygons(own.a), mergePolygons(own.b)];
  const withoutShared = (region: Region): Region => {
    if (region.length === 0) return region;
    const index = new ShapeIndex(region);
    const near = shared.filter((polygon) => index.indicesNear(boundsOfPoints(polygon)).length > 0);
    return subtract(region, mergePolygons(near));
  };
  return { a: withoutShared(subtract(a, b)), b: withoutShared(subtract(b, a)) };
}

/** The items of one side alone, and those of both. Repeats count once. */
export function splitShared<Item>(
  items: Sides<Item[]>,
  keyOf: (item: Item) => string,
): Sides<Item[]> & { shared: Item[] } {
  const [a, b] = [items.a, items.b].map((side) => new Map(side.map((item) => [keyOf(item), item])));
  const shared: Item[] = [];
  for (const [key, item] of a) {
    if (!b.delete(key)) continue;
    a.delete(key);
    shared.push(item);
  }
  return { a: [...a.values()], b: [...b.values()], shared };
}

/** The same whichever corner comes first, and whichever way round the corners run. */
function polygonKey(polygon: Polygon): string {
  const count = polygon.length;
  if (count === 0) return '';
  const isBefore = (first: number, second: number): boolean =>
    (polygon[first].x - polygon[second].x || polygon[first].y - polygon[second].y) < 0;
  let start = 0;
  for (let index = 1; index < count; index++) if (isBefore(index, start)) start = index;
  const step = isBefore((start + 1) % count, (start + count - 1) % count) ? 1 : count - 1;
  const coordinates: number[] = [];
  for (let index = 0; index < count; index++) {
    const { x, y } = polygon[(start + index * step) % count];
    coordinates.push(x, y);
  }
  return coordinates.join();
}

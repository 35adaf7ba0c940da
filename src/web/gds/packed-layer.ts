import type { FlatLayer } from '../../gds/flatten.js';
import { boundsOfPoints, type Polygon, type Rect } from '../../geometry/shapes.js';
import type { GdsLayer } from '../../pdk/pdk.js';

/** A layer's polygons in nm, in typed arrays, which pass between threads without a walk over every point. */
export interface PackedLayer extends GdsLayer {
  /** x and y of every corner. */
  coordinates: Float64Array;
  /** Where each polygon starts in `coordinates`, and where the last one ends. */
  starts: Uint32Array;
  /** x0, y0, x1 and y1 of every polygon. */
  boxes: Float64Array;
  bounds: Rect;
}

export function packLayer({ layer, datatype, polygons }: FlatLayer, unitNm: number): PackedLayer {
  const coordinates = new Float64Array(2 * polygons.reduce((count, polygon) => count + polygon.length, 0));
  const starts = new Uint32Array(polygons.length + 1);
  const boxes = new Float64Array(4 * polygons.length);
  let end = 0;
  for (const [index, polygon] of polygons.entries()) {
    for (const { x, y } of polygon) {
      coordinates[end++] = x * unitNm;
      coordinates[end++] = y * unitNm;
    }
    starts[index + 1] = end;
    const { x0, y0, x1, y1 } = boundsOfPoints(polygon);
    boxes.set([x0 * unitNm, y0 * unitNm, x1 * unitNm, y1 * unitNm], 4 * index);
  }
  return { layer, datatype, coordinates, starts, boxes, bounds: boundsOfPoints(pointsOf(boxes)) };
}

function* pointsOf(coordinates: Float64Array): Generator<{ x: number; y: number }> {
  for (let at = 0; at < coordinates.length; at += 2) yield { x: coordinates[at], y: coordinates[at + 1] };
}

/** The indices of the polygons whose boxes touch the window. */
export function polygonsIn({ boxes }: PackedLayer, { x0, y0, x1, y1 }: Rect): number[] {
  const found: number[] = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] <= x1 && boxes[at + 2] >= x0 && boxes[at + 1] <= y1 && boxes[at + 3] >= y0) found.push(at / 4);
  }
  return found;
}

export function polygonAt({ coordinates, starts }: PackedLayer, index: number): Polygon {
  return [...pointsOf(coordinates.subarray(starts[index], starts[index + 1]))];
}

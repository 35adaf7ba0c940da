import type { FlatLayer } from '../../../gds/flatten.js';
import { arrayBounds, type RectArray } from '../../../geometry/rect-array.js';
import { boundsOfPoints, boundsOfRects, type Polygon, type Rect } from '../../../geometry/shapes.js';
import type { GdsLayer } from '../../../pdk/pdk.js';

/** A layer's polygons in nm, in typed arrays, which pass between threads without a walk over every point. */
export interface PackedLayer extends GdsLayer {
  /** x and y of every corner. */
  coordinates: Float64Array;
  /** Where each polygon starts in `coordinates`, and where the last one ends. */
  starts: Uint32Array;
  /** x0, y0, x1 and y1 of every polygon. */
  boxes: Float64Array;
  /** Of a filled layout. Their cells are not among the polygons. */
  arrays: RectArray[];
  bounds: Rect;
}

export function packLayer(
  { layer, datatype, polygons }: FlatLayer,
  unitNm: number,
  inUnits: RectArray[] = [],
): PackedLayer {
  const coordinates = new Float64Array(2 * polygons.reduce((count, polygon) => count + polygon.length, 0));
  const starts = new Uint32Array(polygons.length + 1);
  const boxes = new Float64Array(4 * polygons.length);
  let end = 0;
  for (let index = 0; index < polygons.length; index++) {
    for (const { x, y } of polygons[index]) {
      coordinates[end++] = x * unitNm;
      coordinates[end++] = y * unitNm;
    }
    starts[index + 1] = end;
    const box = boundsOfPoints(polygons[index]);
    boxes[4 * index] = box.x0 * unitNm;
    boxes[4 * index + 1] = box.y0 * unitNm;
    boxes[4 * index + 2] = box.x1 * unitNm;
    boxes[4 * index + 3] = box.y1 * unitNm;
  }
  const arrays = inUnits.map(({ first: { x0, y0, x1, y1 }, columns, rows, pitchX, pitchY }) => ({
    first: { x0: x0 * unitNm, y0: y0 * unitNm, x1: x1 * unitNm, y1: y1 * unitNm },
    columns,
    rows,
    pitchX: pitchX * unitNm,
    pitchY: pitchY * unitNm,
  }));
  const bounds = boundsOfRects([...(polygons.length > 0 ? [boundsOfBoxes(boxes)] : []), ...arrays.map(arrayBounds)]);
  return { layer, datatype, coordinates, starts, boxes, arrays, bounds };
}

function boundsOfBoxes(boxes: Float64Array): Rect {
  const bounds = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (let at = 0; at < boxes.length; at += 4) {
    bounds.x0 = Math.min(bounds.x0, boxes[at]);
    bounds.y0 = Math.min(bounds.y0, boxes[at + 1]);
    bounds.x1 = Math.max(bounds.x1, boxes[at + 2]);
    bounds.y1 = Math.max(bounds.y1, boxes[at + 3]);
  }
  return bounds;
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
  const own = coordinates.subarray(starts[index], starts[index + 1]);
  return Array.from({ length: own.length / 2 }, (_, corner) => ({ x: own[2 * corner], y: own[2 * corner + 1] }));
}

import { applyAffine, copyTransforms, IDENTITY } from '../gds/affine.js';
import { memoryGuard, ownPolygons, visitFlat } from '../gds/flatten.js';
import { cellsBottomUp, placementCounts, topCells } from '../gds/hierarchy.js';
import { withoutLargeArrays } from '../gds/large-arrays.js';
import { type GdsLibrary, type GdsReference, layerKey, unitNm } from '../gds/library.js';
import { AreaSum } from '../geometry/area-sum.js';
import { arrayBounds } from '../geometry/rect-array.js';
import {
  boundsOfPoints,
  boundsOfRects,
  containsRect,
  type Point,
  type Polygon,
  type Rect,
  rectArea,
  rectCorners,
} from '../geometry/shapes.js';
import { finishingLayers } from '../pdk/finishing.js';
import type { GdsLayer, Pdk } from '../pdk/pdk.js';

interface MeasuredLayer extends GdsLayer {
  /** Absent when the PDK does not know the layer. */
  name?: string;
  /** With overlaps merged. */
  areaUm2: number;
  /** As a fraction of the bounding box. */
  density: number;
  /** Before merging. */
  polygons: number;
}

/** The size is that of the bounding box of one copy. */
interface MeasuredCell {
  name: string;
  widthUm: number;
  heightUm: number;
  areaUm2: number;
  placements: number;
}

/** What `ipd area --json` prints. */
export interface AreaMeasurement {
  topCells: string[];
  databaseUnitNm: number;
  /** Of all shapes, without texts. */
  bboxUm: [number, number, number, number];
  bboxAreaMm2: number;
  layers: MeasuredLayer[];
  /** Every cell that draws something, the largest first. */
  cells: MeasuredCell[];
}

export function measureArea(library: GdsLibrary, pdk?: Pdk): AreaMeasurement {
  const unitsPerUm = 1000 / unitNm(library);
  const { layers, box } = sumLayers(library);
  const names = new Map(
    (pdk ? [...pdk.layers, ...finishingLayers(pdk)] : []).map(({ gds, name }) => [layerKey(gds), name]),
  );
  return {
    topCells: topCells(library).map((cell) => cell.name),
    databaseUnitNm: unitNm(library),
    bboxUm: [box.x0 / unitsPerUm, box.y0 / unitsPerUm, box.x1 / unitsPerUm, box.y1 / unitsPerUm],
    bboxAreaMm2: rectArea(box) / (1000 * unitsPerUm) ** 2,
    layers: layers.map(({ layer, datatype, sum }) => {
      const area = sum.mergedArea();
      const name = names.get(layerKey({ layer, datatype }));
      const density = area === 0 ? 0 : area / rectArea(box);
      return { layer, datatype, name, areaUm2: area / unitsPerUm ** 2, density, polygons: sum.count };
    }),
    cells: measureCells(library, unitsPerUm),
  };
}

function sumLayers(library: GdsLibrary): { layers: (GdsLayer & { sum: AreaSum })[]; box: Rect } {
  const layers = new Map<number, GdsLayer & { sum: AreaSum }>();
  const hold = memoryGuard(library);
  let box: Rect | undefined;
  const sumFor = (on: GdsLayer, bounds: Rect): AreaSum => {
    const layer = layers.get(layerKey(on)) ?? { layer: on.layer, datatype: on.datatype, sum: new AreaSum(hold) };
    layers.set(layerKey(on), layer);
    if (!box || !containsRect(box, bounds)) box = boundsOfRects([box ?? bounds, bounds]);
    return layer.sum;
  };
  const { rest, roots, arrays } = withoutLargeArrays(library);
  visitFlat(rest, { roots }, { polygon: (on, points) => sumFor(on, boundsOfPoints(points)).add(points) });
  for (const array of arrays) sumFor(array, arrayBounds(array)).addArray(array);
  return {
    layers: [...layers.values()].sort((a, b) => layerKey(a) - layerKey(b)),
    box: box ?? { x0: 0, y0: 0, x1: 0, y1: 0 },
  };
}

function* pointsOf(polygons: { points: Polygon }[]): Generator<Point> {
  for (const { points } of polygons) yield* points;
}

function measureCells(library: GdsLibrary, unitsPerUm: number): MeasuredCell[] {
  const counts = placementCounts(library);
  const boxes = new Map<string, Rect>();
  for (const cell of cellsBottomUp(library)) {
    const placed = cell.references.map((reference) => ({
      points: placedCorners(reference, boxes.get(reference.cell)),
    }));
    const box = boundsOfPoints(pointsOf([...ownPolygons(cell), ...placed]));
    if (box.x0 <= box.x1) boxes.set(cell.name, box);
  }
  return [...boxes]
    .map(([name, box]) => ({
      name,
      widthUm: (box.x1 - box.x0) / unitsPerUm,
      heightUm: (box.y1 - box.y0) / unitsPerUm,
      areaUm2: rectArea(box) / unitsPerUm ** 2,
      placements: counts.get(name) ?? 1,
    }))
    .sort((a, b) => b.areaUm2 - a.areaUm2);
}

/** An array reaches no further than the copies at its corners. */
function placedCorners(reference: GdsReference, box: Rect | undefined): Point[] {
  if (!box) return [];
  return [...copyTransforms(IDENTITY, reference, 'corners')].flatMap((transform) =>
    rectCorners(box).map((corner) => applyAffine(transform, corner)),
  );
}

import type { Point, Polygon } from '../geometry/shapes.js';
import type { GdsLayer } from '../pdk/pdk.js';
import { type Affine, applyAffine, copyTransforms, IDENTITY } from './affine.js';
import { cellsByName, checkExpansion, describeCell, refuseLibrary, topCells } from './hierarchy.js';
import { type GdsCell, type GdsLibrary, type GdsPolygon, type GdsText, layerKey } from './library.js';
import { MAX_COORDINATE } from './limits.js';
import { pathOutline } from './path-outline.js';

export interface FlatLayer extends GdsLayer {
  /** As drawn: they may overlap, and each is filled by the non-zero rule. */
  polygons: Polygon[];
}

/** In the library's database units. Layers are in order of their numbers, and each has a polygon. */
export interface FlatLayout {
  layers: FlatLayer[];
  texts: GdsText[];
}

export interface FlattenOptions {
  /** By default every top cell. */
  roots?: GdsCell[];
  /** Takes shapes and texts only from the cells for which this is true. */
  from?: (cell: GdsCell) => boolean;
}

export function flatten(library: GdsLibrary, { roots = topCells(library), from }: FlattenOptions = {}): FlatLayout {
  const layers = new Map<number, FlatLayer>();
  const texts: GdsText[] = [];
  const drawn = new Map<GdsCell, GdsPolygon[]>();
  for (const { cell, transform } of placements(library, roots)) {
    if (from && !from(cell)) continue;
    const place = (point: Point): Point => {
      const placed = transform === IDENTITY ? point : applyAffine(transform, point);
      if (Math.abs(placed.x) <= MAX_COORDINATE && Math.abs(placed.y) <= MAX_COORDINATE) return placed;
      return refuseLibrary(library, `Cell ${describeCell(cell.name)} is placed beyond the 32-bit limit of coordinates`);
    };
    const polygons = drawn.get(cell) ?? ownPolygons(cell);
    drawn.set(cell, polygons);
    for (const polygon of polygons) layerFor(layers, polygon).polygons.push(polygon.points.map(place));
    for (const text of cell.texts) texts.push({ ...text, at: place(text.at) });
  }
  return { layers: [...layers.values()].sort((a, b) => layerKey(a) - layerKey(b)), texts };
}

/** A cell's boundaries and the outlines of its paths, without those of the cells that it places. */
export function ownPolygons({ polygons, paths }: GdsCell): GdsPolygon[] {
  return polygons.concat(
    paths.map((path) => ({ layer: path.layer, datatype: path.datatype, points: pathOutline(path) })),
  );
}

function layerFor(layers: Map<number, FlatLayer>, on: GdsLayer): FlatLayer {
  let layer = layers.get(layerKey(on));
  if (!layer) {
    layer = { layer: on.layer, datatype: on.datatype, polygons: [] };
    layers.set(layerKey(on), layer);
  }
  return layer;
}

export interface CellPlacement {
  cell: GdsCell;
  transform: Affine;
}

/** Every copy of every cell under the roots, the roots included. */
export function* placements(library: GdsLibrary, roots: GdsCell[]): Generator<CellPlacement> {
  checkExpansion(library);
  const byName = cellsByName(library);
  function* childrenOf(parent: CellPlacement): Generator<CellPlacement> {
    for (const reference of parent.cell.references) {
      const cell = byName.get(reference.cell) as GdsCell;
      for (const transform of copyTransforms(parent.transform, reference)) yield { cell, transform };
    }
  }
  const pending: Iterator<CellPlacement>[] = [roots.map((cell) => ({ cell, transform: IDENTITY })).values()];
  while (pending.length > 0) {
    const next = pending[pending.length - 1].next();
    if (next.done) {
      pending.pop();
      continue;
    }
    yield next.value;
    if (next.value.cell.references.length > 0) pending.push(childrenOf(next.value));
  }
}

import type { Point, Polygon } from '../geometry/shapes.js';
import type { GdsLayer } from '../pdk/pdk.js';
import { type Affine, applyAffine, copyTransforms, IDENTITY } from './affine.js';
import { cellsByName, describeCell, refuseLibrary, topCells } from './hierarchy.js';
import { type GdsCell, type GdsLibrary, type GdsPath, type GdsPolygon, type GdsText, layerKey } from './library.js';
import { MAX_COORDINATE, MAX_HELD_POINTS, MAX_POINTS } from './limits.js';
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

interface FlattenOptions {
  /** By default every top cell. */
  roots?: GdsCell[];
  /** Takes shapes and texts only from the cells for which this is true. */
  from?: (cell: GdsCell) => boolean;
  /** The paths to take as their centre-lines, which are polygons of no area. */
  isLine?: (path: GdsPath) => boolean;
}

/** The library must have sound references and a size within the limit, as every one from `readGds` has. */
export function flatten(library: GdsLibrary, options: FlattenOptions = {}): FlatLayout {
  const layers = new Map<number, FlatLayer>();
  const texts: GdsText[] = [];
  const hold = memoryGuard(library);
  visitFlat(library, options, {
    polygon: (on, points) => {
      hold(points.length);
      layerFor(layers, on).polygons.push(points);
    },
    text: (text, at) => {
      hold(2);
      texts.push({ ...text, at });
    },
  });
  return { layers: [...layers.values()].sort((a, b) => layerKey(a) - layerKey(b)), texts };
}

/** Returns a function that counts the points kept in memory, and refuses when they are too many. */
export function memoryGuard(library: GdsLibrary): (points: number) => void {
  let held = 0;
  return (points) => {
    held += points;
    if (held <= MAX_HELD_POINTS) return;
    const top = describeCell(topCells(library)[0].name);
    refuseLibrary(library, `Flattening ${top} passes the limit of ${MAX_HELD_POINTS} points in memory`);
  };
}

interface FlatVisitor {
  polygon(on: GdsLayer, points: Polygon): void;
  text?(text: GdsText, at: Point): void;
}

/** Hands over each flattened shape and text, and keeps none. */
export function visitFlat(
  library: GdsLibrary,
  { roots = topCells(library), from, isLine }: FlattenOptions,
  visitor: FlatVisitor,
): void {
  const drawn = new Map<GdsCell, GdsPolygon[]>();
  let visited = -roots.length;
  const count = (points: number): void => {
    visited += points;
    if (visited > MAX_POINTS)
      refuseLibrary(library, `Flattening ${describeCell(roots[0].name)} passes the limit of ${MAX_POINTS} points`);
  };
  for (const { cell, transform } of placements(library, roots)) {
    count(1);
    if (from && !from(cell)) continue;
    const place = (point: Point): Point => {
      count(1);
      const placed = transform === IDENTITY ? point : applyAffine(transform, point);
      if (Math.abs(placed.x) <= MAX_COORDINATE && Math.abs(placed.y) <= MAX_COORDINATE) return placed;
      return refuseLibrary(library, `Cell ${describeCell(cell.name)} is placed beyond the 32-bit limit of coordinates`);
    };
    const polygons = drawn.get(cell) ?? ownPolygons(cell, isLine);
    drawn.set(cell, polygons);
    for (const polygon of polygons) visitor.polygon(polygon, polygon.points.map(place));
    for (const text of cell.texts) visitor.text?.(text, place(text.at));
  }
}

/** A cell's boundaries and the outlines of its paths, without those of the cells that it places. */
export function ownPolygons({ polygons, paths }: GdsCell, isLine?: FlattenOptions['isLine']): GdsPolygon[] {
  return polygons.concat(
    paths.map((path) => ({
      layer: path.layer,
      datatype: path.datatype,
      points: isLine?.(path) ? [...path.points, ...path.points.toReversed()] : pathOutline(path),
    })),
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

interface CellPlacement {
  cell: GdsCell;
  transform: Affine;
}

/** Every copy of every cell under the roots, the roots included. */
export function* placements(library: GdsLibrary, roots: GdsCell[]): Generator<CellPlacement> {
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

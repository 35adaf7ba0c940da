// Dummy fill is millions of rectangles in a few array references. These are kept as arrays and not flattened.
import { isRectangle } from '../geometry/polygons.js';
import { cellCount, type RectArray } from '../geometry/rect-array.js';
import { boundsOfPoints, type Point, rectArea, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { GdsLayer } from '../pdk/pdk.js';
import { type Affine, applyAffine, copyTransforms } from './affine.js';
import { placements } from './flatten.js';
import { cellsBottomUp, cellsByName } from './hierarchy.js';
import type { GdsCell, GdsLibrary, GdsReference } from './library.js';

export type LayerArray = GdsLayer & RectArray;

/**
 * Takes the arrays of cells that hold only rectangles on the wanted layers out of a library. `rest` has all else,
 * under a new `top`. Arrays that are skewed or off the database's grid, or in a cell that is anywhere magnified or
 * turned by an odd angle, stay in it.
 */
export function liftRectArrays(
  library: GdsLibrary,
  top: GdsCell,
  isWanted: (on: GdsLayer) => boolean,
): { rest: GdsLibrary; top: GdsCell; arrays: LayerArray[] } {
  const byName = cellsByName(library);
  const distorted = new Set<string>();
  for (const { name, references } of cellsBottomUp(library).reverse()) {
    for (const reference of references) if (distorted.has(name) || !isRigid(reference)) distorted.add(reference.cell);
  }
  const plain = new Set(
    library.cells
      .filter(
        ({ name, paths, texts, references }) =>
          !distorted.has(name) && paths.length + texts.length + references.length === 0,
      )
      .filter(
        ({ polygons }) =>
          polygons.length > 0 && polygons.every((polygon) => isWanted(polygon) && isRectangle(polygon.points)),
      )
      .map(({ name }) => name),
  );
  const isLifted = (reference: GdsReference): boolean => plain.has(reference.cell) && isLattice(reference);
  const lifted = new Map(library.cells.map(({ name, references }) => [name, references.filter(isLifted)]));
  if ([...lifted.values()].every(({ length }) => length === 0)) return { rest: library, top, arrays: [] };

  const cells = library.cells.map((cell) => ({ ...cell, references: cell.references.filter((it) => !isLifted(it)) }));
  const rest = { ...library, cells };
  const restTop = cells[library.cells.indexOf(top)];
  const arrays: LayerArray[] = [];
  for (const { cell, transform } of placements(rest, [restTop])) {
    for (const reference of lifted.get(cell.name) ?? []) {
      for (const { layer, datatype, points } of (byName.get(reference.cell) as GdsCell).polygons) {
        const array = placeArray(points, reference, transform);
        if (rectArea(array.first) > 0 && cellCount(array) > 0) arrays.push({ layer, datatype, ...array });
      }
    }
  }
  return { rest, top: restTop, arrays };
}

function isRigid({ magnification, angleDeg }: GdsReference): boolean {
  return magnification === 1 && angleDeg % 90 === 0;
}

/** The step from copy to copy along each of an array's two directions, or none where it has one copy. */
function stepsOf({ origin, array }: GdsReference): Point[] {
  const step = (end: Point, count: number): Point[] =>
    count > 1 ? [{ x: (end.x - origin.x) / count, y: (end.y - origin.y) / count }] : [];
  return array ? [...step(array.columnsEnd, array.columns), ...step(array.rowsEnd, array.rows)] : [];
}

function isLattice(reference: GdsReference): boolean {
  const steps = stepsOf(reference);
  const isAxial = ({ x, y }: Point): boolean => (x === 0) !== (y === 0) && Number.isInteger(x + y);
  return steps.every(isAxial) && (steps.length < 2 || (steps[0].x === 0) !== (steps[1].x === 0));
}

function placeArray(corners: Point[], reference: GdsReference, parent: Affine): RectArray {
  const copies = [...copyTransforms(parent, reference, 'corners')];
  const cell = boundsOfPoints(corners.map((corner) => applyAffine({ ...copies[0], dx: 0, dy: 0 }, corner)));
  const span = boundsOfPoints(copies.map(({ dx, dy }) => ({ x: dx, y: dy })));
  const steps = stepsOf(reference).map((step) => applyAffine({ ...parent, dx: 0, dy: 0 }, step));
  const [pitchX, pitchY] = (['x', 'y'] as const).map((axis) => Math.max(0, ...steps.map((it) => Math.abs(it[axis]))));
  return {
    first: { x0: cell.x0 + span.x0, y0: cell.y0 + span.y0, x1: cell.x1 + span.x0, y1: cell.y1 + span.y0 },
    columns: pitchX > 0 ? rectWidth(span) / pitchX + 1 : 1,
    rows: pitchY > 0 ? rectHeight(span) / pitchY + 1 : 1,
    pitchX,
    pitchY,
  };
}

import { cellCount } from '../geometry/rect-array.js';
import { topCells } from './hierarchy.js';
import type { GdsCell, GdsLibrary } from './library.js';
import { type LayerArray, liftRectArrays } from './rect-arrays.js';

/** Fewer rectangles than this are simply flattened. */
const MANY_CELLS = 10_000;

/** The arrays of a filled layout, on any layer, and what is left to flatten. */
export function withoutLargeArrays(
  library: GdsLibrary,
  roots = topCells(library),
): { rest: GdsLibrary; roots: GdsCell[]; arrays: LayerArray[] } {
  const lifted = roots.length === 1 ? liftRectArrays(library, roots[0], () => true) : undefined;
  return lifted && lifted.arrays.reduce((sum, array) => sum + cellCount(array), 0) >= MANY_CELLS
    ? { rest: lifted.rest, roots: [lifted.top], arrays: lifted.arrays }
    : { rest: library, roots, arrays: [] };
}

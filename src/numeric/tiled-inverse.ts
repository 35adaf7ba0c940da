// A sparse complex Cholesky factorisation without pivoting: the matrices of lossy passive networks need none.
import { add, type Complex, complex, multiply, reciprocal } from './complex.js';
import { triangle } from './symmetric.js';
import {
  diagonalIndex,
  type Precision,
  REALS,
  SIDE,
  TILE_ENTRIES,
  type TiledMatrix,
  type TilePattern,
  tileRows,
  typeOf,
} from './tiled-matrix.js';
import { Workspace } from './wasm.js';

/** The sum of the matrices, each times its factor. Before the last `tail` unknowns, rows of zeros are padding. */
export interface TiledSystem {
  size: number;
  tail: number;
  matrices: readonly TiledMatrix[];
  factors: readonly Complex[];
  precision: Precision;
  keepsFactor?: boolean;
}

export interface TailInverse {
  /** The last `tail` rows and columns of the inverse, as the `entries` of a `SymmetricMatrix`. */
  inverse: Float64Array;
  /** L of L·Lᵀ, but for a scale. Each tile of real parts is followed by its imaginary parts. */
  factor?: TiledMatrix;
}

/** Updates that are lost in the rounding of the diagonal are left out. In single precision, about half of them are. */
const ROUNDING: Record<Precision, number> = { single: 1e-7, double: 1e-17 };

const space = new Workspace<'addTiles' | 'eliminateRow' | 'readBorder' | 'substituteRow'>();

/** The tiles of the factor, by the elimination tree, and then those of a border of unit rows for the tail. */
function filledPattern({ size, tail, matrices }: TiledSystem): TilePattern {
  const pivotRows = tileRows(size);
  const rowStarts = new Int32Array(pivotRows + tileRows(tail) + 1);
  const parents = new Int32Array(pivotRows).fill(-1);
  const lastRowAt = new Int32Array(pivotRows).fill(-1);
  const columns: number[] = [];
  for (let row = 0; row < rowStarts.length - 1; row++) {
    const end = Math.min(row, pivotRows);
    const reach = (start: number): void => {
      for (let column = start; column < end && lastRowAt[column] !== row; column = parents[column]) {
        lastRowAt[column] = row;
        if (parents[column] < 0) parents[column] = row;
      }
    };
    for (const matrix of matrices) {
      for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) reach(matrix.columns[at]);
    }
    const firstUnit = size - tail + SIDE * (row - pivotRows);
    if (row >= pivotRows) for (const unit of [firstUnit, firstUnit + SIDE - 1]) reach(unit >> 3);
    for (let column = 0; column <= row; column++) if (column >= end || lastRowAt[column] === row) columns.push(column);
    rowStarts[row + 1] = columns.length;
  }
  return { rowStarts, columns: Int32Array.from(columns) };
}

/** Where each tile of `part` is in `whole`. */
function placesIn(whole: TilePattern, { rowStarts, columns }: TilePattern): Int32Array {
  const places = new Int32Array(columns.length);
  for (let row = 0; row < rowStarts.length - 1; row++) {
    for (let at = rowStarts[row], place = whole.rowStarts[row]; at < rowStarts[row + 1]; at++) {
      while (whole.columns[place] < columns[at]) place++;
      places[at] = place;
    }
  }
  return places;
}

/** Where an entry's real part is. */
function entryIndex({ rowStarts, columns }: TilePattern, row: number, column: number): number {
  const tile = columns.lastIndexOf(column >> 3, rowStarts[(row >> 3) + 1] - 1);
  return 2 * TILE_ENTRIES * tile + SIDE * (column % SIDE) + (row % SIDE);
}

function meanTailDiagonal({ size, tail, matrices, factors }: TiledSystem): Complex {
  let mean = complex(0);
  for (const [index, matrix] of matrices.entries()) {
    let sum = 0;
    for (let row = size - tail; row < size; row++) sum += matrix.values[diagonalIndex(matrix, row)] ?? 0;
    mean = add(mean, multiply(factors[index], complex(sum / tail)));
  }
  return mean;
}

export function invertTail(system: TiledSystem): TailInverse {
  const { size, tail, matrices, factors } = system;
  const { kernel } = space;
  const type = REALS[system.precision];
  const bytes = type.BYTES_PER_ELEMENT;
  const pattern = filledPattern(system);
  const pivotRows = tileRows(size);
  // With entries of about 1, and nearly real, a small loss keeps its own digits.
  const scale = reciprocal(meanTailDiagonal(system));
  space.release();
  const tiles = space.zeros(2 * TILE_ENTRIES * bytes * pattern.columns.length);
  for (const [index, matrix] of matrices.entries()) {
    const { re, im } = multiply(factors[index], scale);
    const places = space.put(placesIn(pattern, matrix));
    kernel.addTiles(bytes, tiles, places, space.put(matrix.values, type), matrix.columns.length, re, im);
    space.release(places);
  }
  const [rowStarts, columns] = [space.put(pattern.rowStarts), space.put(pattern.columns)];
  const [inRow, inverse] = [space.zeros(4 * pattern.rowStarts.length), space.zeros(16 * triangle(tail))];
  const norms = space.zeros(8 * pattern.columns.length);
  const entries = space.view(type, tiles, 2 * TILE_ENTRIES * pattern.columns.length);
  // Nothing is left out in the border.
  const leastDiagonals = new Float64Array(pattern.rowStarts.length).fill(Infinity, 0, pivotRows);
  for (let row = 0; row < SIDE * pivotRows; row++) {
    const at = entryIndex(pattern, row, row);
    const diagonal = Math.abs(entries[at]) + Math.abs(entries[at + TILE_ENTRIES]);
    if (diagonal > 0) leastDiagonals[row >> 3] = Math.min(leastDiagonals[row >> 3], diagonal);
    if (row >= size - tail && row < size) entries[entryIndex(pattern, SIDE * pivotRows + row - size + tail, row)] = 1;
    else if (diagonal === 0) entries[at] = 1;
  }
  for (let row = 0; row < pattern.rowStarts.length - 1; row++) {
    kernel.eliminateRow(
      bytes,
      tiles,
      rowStarts,
      columns,
      inRow,
      norms,
      row,
      pivotRows,
      1 / (ROUNDING[system.precision] * leastDiagonals[row]),
    );
  }
  kernel.readBorder(bytes, inverse, tiles, rowStarts + 4 * (pivotRows + 1), tail, -scale.re, -scale.im);
  const solved = { inverse: space.view(Float64Array, inverse, 2 * triangle(tail)).slice() };
  if (!system.keepsFactor) return solved;
  const values = entries.slice(0, 2 * TILE_ENTRIES * pattern.rowStarts[pivotRows]);
  return { ...solved, factor: { ...pattern, values } };
}

/**
 * Fills in the first `unknown` entries of solutions from their tails, where nothing drives those entries.
 * Real and imaginary parts alternate.
 */
export function completeSolutions(factor: TiledMatrix, unknown: number, solutions: Float64Array[]): void {
  const bytes = factor.values.BYTES_PER_ELEMENT;
  const lanes = 16 / bytes;
  const { length } = solutions[0];
  const rows = tileRows(length / 2);
  space.release();
  const [tiles, rowStarts, columns] = [factor.values, factor.rowStarts, factor.columns].map((each) => space.put(each));
  const address = space.zeros(32 * SIDE * rows);
  const x = space.view(typeOf(factor.values), address, lanes * length);
  for (let first = 0; first < solutions.length; first += lanes) {
    const group = solutions.slice(first, first + lanes);
    x.fill(0);
    for (const [lane, solution] of group.entries()) {
      for (let at = 2 * unknown; at < length; at++) x[at * lanes + lane] = solution[at];
    }
    for (let row = rows - 1; row >= 0; row--) {
      space.kernel.substituteRow(bytes, tiles, rowStarts, columns, address, row, unknown);
    }
    for (const [lane, solution] of group.entries()) {
      for (let at = 0; at < 2 * unknown; at++) solution[at] = x[at * lanes + lane];
    }
  }
}

import { triangle } from './symmetric.js';
import { type NumbersType, Workspace } from './wasm.js';

/** Rows and columns of a tile. */
export const SIDE = 8;
export const TILE_ENTRIES = SIDE * SIDE;

export type Precision = 'single' | 'double';
export type Reals = Float32Array | Float64Array;
export const REALS: Record<Precision, NumbersType<Reals>> = { single: Float32Array, double: Float64Array };

/** Which tiles of a lower triangle are stored: row after row, each by ascending column. */
export interface TilePattern {
  /** One more than there are rows of tiles. */
  rowStarts: Int32Array;
  columns: Int32Array;
}

/** A sparse real symmetric matrix. Each tile is stored by columns, and holds zeros above the matrix's diagonal. */
export interface TiledMatrix extends TilePattern {
  values: Reals;
}

const space = new Workspace<'multiplyRow'>();

export function typeOf(values: Reals): NumbersType<Reals> {
  return values instanceof Float32Array ? Float32Array : Float64Array;
}

export function tileRows(size: number): number {
  return Math.ceil(size / SIDE);
}

/** Where the tile of an entry on or below the diagonal is, in a whole triangle of tiles. */
export function tileOf(row: number, column: number): number {
  return triangle(row >> 3) + (column >> 3);
}

/** `marks` has a place for each tile of the triangle. Those that are not zero are stored, and get their numbers. */
export function numberTiles(marks: Int32Array, rows: number): TilePattern {
  const rowStarts = new Int32Array(rows + 1);
  const columns: number[] = [];
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column <= row; column++, at++) if (marks[at]) marks[at] = columns.push(column) - 1;
    rowStarts[row + 1] = columns.length;
  }
  return { rowStarts, columns: Int32Array.from(columns) };
}

/** `list` is called twice, and gives the entries, in either triangle. The others are zero. */
export function tiledMatrix(
  size: number,
  list: (set: (row: number, column: number, value: number) => void) => void,
): TiledMatrix {
  const numbers = new Int32Array(triangle(tileRows(size)));
  list((a, b) => {
    numbers[tileOf(Math.max(a, b), Math.min(a, b))] = 1;
  });
  const pattern = numberTiles(numbers, tileRows(size));
  const values = new Float64Array(TILE_ENTRIES * pattern.columns.length);
  list((a, b, value) => {
    const row = Math.max(a, b);
    const column = Math.min(a, b);
    values[TILE_ENTRIES * numbers[tileOf(row, column)] + SIDE * (column % SIDE) + (row % SIDE)] = value;
  });
  return { ...pattern, values };
}

/** With these values on the diagonal from `firstRow` on. */
export function tiledDiagonal(values: readonly number[], firstRow = 0): TiledMatrix {
  return tiledMatrix(firstRow + values.length, (set) => {
    for (const [index, value] of values.entries()) set(firstRow + index, firstRow + index, value);
  });
}

/** From a whole lower triangle, by rows. */
export function tiledTriangle(size: number, values: ArrayLike<number>): TiledMatrix {
  return tiledMatrix(size, (set) => {
    for (let row = 0, at = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) set(row, column, values[at++]);
    }
  });
}

/** Where a diagonal entry is in `values`, or −1 if it is not stored. */
export function diagonalIndex({ rowStarts, columns }: TilePattern, row: number): number {
  const tileRow = row >> 3;
  const last = rowStarts[tileRow + 1] - 1;
  return last >= rowStarts[tileRow] && columns[last] === tileRow ? TILE_ENTRIES * last + (SIDE + 1) * (row % SIDE) : -1;
}

/**
 * Each vector times T, the lower triangle with half the diagonal, so that uᵀ·matrix·v = uᵀ·T·v + vᵀ·T·u.
 * The vectors may be longer than the matrix.
 */
export function lowerProducts(matrix: TiledMatrix, vectors: Float64Array[]): Float64Array[] {
  if (vectors.length === 0) return [];
  const { rowStarts, values } = matrix;
  const size = vectors[0].length;
  const [length, count] = [SIDE * tileRows(size), vectors.length + (vectors.length % 2)];
  space.release();
  const [tiles, columns] = [space.put(values), space.put(matrix.columns)];
  const [from, to] = [space.zeros(8 * length * count), space.zeros(8 * length * count)];
  const stored = space.view(typeOf(values), tiles, values.length);
  for (let row = 0; row < size; row++) {
    const at = diagonalIndex(matrix, row);
    if (at >= 0) stored[at] /= 2;
  }
  for (const [index, vector] of vectors.entries())
    space.view(Float64Array, from + 8 * length * index, size).set(vector);
  const { multiplyRow } = space.kernel;
  for (let row = 0; row < rowStarts.length - 1; row++) {
    const bytes = values.BYTES_PER_ELEMENT;
    multiplyRow(bytes, tiles, columns, rowStarts[row], rowStarts[row + 1], from, to + 8 * SIDE * row, length, count);
  }
  return vectors.map((_, index) => space.view(Float64Array, to + 8 * length * index, size).slice());
}

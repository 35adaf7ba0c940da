import type { ComplexMatrix } from './complex-matrix.js';
import { Workspace } from './wasm.js';

/** A complex symmetric matrix: its lower triangle by rows, each entry's real part followed by its imaginary part. */
export interface SymmetricMatrix {
  size: number;
  entries: Float64Array;
  /** For each pair of rows, the column before which both hold only zeros. */
  firstColumns: Int32Array;
}

const space = new Workspace<'eliminate'>();

/** The number of entries in a lower triangle, which is also where row `size` of a larger one starts. */
export function triangle(size: number): number {
  return (size * (size + 1)) / 2;
}

export function packedIndex(row: number, column: number): number {
  return row >= column ? triangle(row) + column : triangle(column) + row;
}

/**
 * Eliminates the first `pivots` unknowns of the matrix [A Bᵀ; B D] that `fill` writes over zeros. The result holds
 * L, where A = L·Lᵀ, with its diagonal inverted; then B·L⁻ᵀ; then the Schur complement D − B·A⁻¹·Bᵀ.
 * Zeros at the start of a row cost nothing. There is no pivoting: the matrices of lossy passive networks need none.
 *
 * The result lives in the kernel's memory and is valid until the next call.
 */
export function eliminate(size: number, pivots: number, fill: (entries: Float64Array) => void): SymmetricMatrix {
  const evenSize = size + (size % 2);
  space.release();
  const [matrix, envelope] = [space.zeros(16 * triangle(evenSize)), space.zeros(2 * evenSize)];
  const entries = space.view(Float64Array, matrix, 2 * triangle(size));
  fill(entries);
  space.kernel.eliminate(matrix, envelope, evenSize, pivots);
  return { size, entries, firstColumns: space.view(Int32Array, envelope, evenSize / 2) };
}

/** B·A⁻¹·Bᵀ − D of an eliminated matrix. */
export function borderForm({ size, entries }: SymmetricMatrix, pivots: number): ComplexMatrix {
  const count = size - pivots;
  const re = new Float64Array(count * count);
  const im = new Float64Array(count * count);
  for (let row = 0; row < count; row++) {
    let at = 2 * (triangle(pivots + row) + pivots);
    for (let column = 0; column <= row; column++, at += 2) {
      re[row * count + column] = re[column * count + row] = -entries[at];
      im[row * count + column] = im[column * count + row] = -entries[at + 1];
    }
  }
  return { size: count, re, im };
}

/** A⁻¹·Bᵀ·drive of an eliminated matrix. Both vectors alternate real and imaginary parts. */
export function borderResponse(matrix: SymmetricMatrix, pivots: number, drive: Float64Array): Float64Array {
  const { size } = matrix;
  const response = new Float64Array(2 * pivots);
  for (let row = pivots; row < size; row++) {
    const re = drive[2 * (row - pivots)];
    const im = drive[2 * (row - pivots) + 1];
    if (re !== 0 || im !== 0) addRow(response, matrix, row, pivots, re, im);
  }
  return substituteBack(matrix, response);
}

/** A⁻¹·drive of an eliminated matrix, for a drive on all its pivots. */
export function pivotResponse(matrix: SymmetricMatrix, drive: Float64Array): Float64Array {
  const { entries, firstColumns } = matrix;
  const response = drive.slice();
  for (let row = 0; row < drive.length / 2; row++) {
    const start = 2 * triangle(row);
    let re = drive[2 * row];
    let im = drive[2 * row + 1];
    for (let at = 2 * firstColumns[row >> 1]; at < 2 * row; at += 2) {
      re -= entries[start + at] * response[at] - entries[start + at + 1] * response[at + 1];
      im -= entries[start + at] * response[at + 1] + entries[start + at + 1] * response[at];
    }
    response[2 * row] = re * entries[start + 2 * row] - im * entries[start + 2 * row + 1];
    response[2 * row + 1] = re * entries[start + 2 * row + 1] + im * entries[start + 2 * row];
  }
  return substituteBack(matrix, response);
}

/** Multiplies by L⁻ᵀ, in place. */
function substituteBack(matrix: SymmetricMatrix, response: Float64Array): Float64Array {
  const { entries } = matrix;
  for (let row = response.length / 2 - 1; row >= 0; row--) {
    const diagonal = 2 * (triangle(row) + row);
    const re = response[2 * row] * entries[diagonal] - response[2 * row + 1] * entries[diagonal + 1];
    const im = response[2 * row] * entries[diagonal + 1] + response[2 * row + 1] * entries[diagonal];
    response[2 * row] = re;
    response[2 * row + 1] = im;
    addRow(response, matrix, row, row, -re, -im);
  }
  return response;
}

/** The response to a unit drive on one border row. */
export function unitResponse(matrix: SymmetricMatrix, pivots: number, borderRow: number): Float64Array {
  const drive = new Float64Array(2 * (matrix.size - pivots));
  drive[2 * borderRow] = 1;
  return borderResponse(matrix, pivots, drive);
}

function addRow(
  sum: Float64Array,
  { entries, firstColumns }: SymmetricMatrix,
  row: number,
  columns: number,
  re: number,
  im: number,
): void {
  const start = 2 * triangle(row);
  for (let at = 2 * firstColumns[row >> 1]; at < 2 * columns; at += 2) {
    const entryRe = entries[start + at];
    const entryIm = entries[start + at + 1];
    sum[at] += re * entryRe - im * entryIm;
    sum[at + 1] += re * entryIm + im * entryRe;
  }
}

import type { ComplexMatrix } from './complex-matrix.js';

/** Vectors side by side, stored by rows. */
export interface ComplexColumns {
  columns: number;
  re: Float64Array;
  im: Float64Array;
}

export function zeroColumns(rows: number, columns: number): ComplexColumns {
  return { columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}

/**
 * Solves a small system by Gaussian elimination with row pivoting. It spoils `matrix` and leaves the solution in
 * `sides`. An unknown that no equation fixes, such as the voltage of an island of parts, comes out as zero.
 */
export function solveInPlace(matrix: ComplexMatrix, sides: ComplexColumns): void {
  const { size, re, im } = matrix;
  const { columns } = sides;
  for (let step = 0; step < size; step++) {
    const pivot = largestInColumn(matrix, step);
    swapRows(matrix, size, step, pivot);
    swapRows(sides, columns, step, pivot);
    const diagonal = step * size + step;
    const norm = re[diagonal] ** 2 + im[diagonal] ** 2;
    const inverseRe = norm === 0 ? 0 : re[diagonal] / norm;
    const inverseIm = norm === 0 ? 0 : -im[diagonal] / norm;
    scaleRun(matrix, diagonal, size - step, inverseRe, inverseIm);
    scaleRun(sides, step * columns, columns, inverseRe, inverseIm);
    for (let row = step + 1; row < size; row++) {
      const below = row * size + step;
      if (re[below] === 0 && im[below] === 0) continue;
      subtractRun(matrix, below + 1, diagonal + 1, size - step - 1, re[below], im[below]);
      subtractRun(sides, row * columns, step * columns, columns, re[below], im[below]);
    }
  }
  for (let step = size - 1; step > 0; step--) {
    for (let row = 0; row < step; row++) {
      subtractRun(sides, row * columns, step * columns, columns, re[row * size + step], im[row * size + step]);
    }
  }
}

type Numbers = Pick<ComplexMatrix, 're' | 'im'>;

function largestInColumn({ size, re, im }: ComplexMatrix, column: number): number {
  let bestRow = column;
  let best = 0;
  for (let row = column; row < size; row++) {
    const norm = Math.abs(re[row * size + column]) + Math.abs(im[row * size + column]);
    if (norm > best) {
      best = norm;
      bestRow = row;
    }
  }
  return bestRow;
}

function swapRows({ re, im }: Numbers, width: number, first: number, second: number): void {
  if (first === second) return;
  for (let a = first * width, b = second * width, end = a + width; a < end; a++, b++) {
    const keptRe = re[a];
    const keptIm = im[a];
    re[a] = re[b];
    im[a] = im[b];
    re[b] = keptRe;
    im[b] = keptIm;
  }
}

function scaleRun({ re, im }: Numbers, start: number, length: number, byRe: number, byIm: number): void {
  for (let index = start; index < start + length; index++) {
    const keptRe = re[index];
    re[index] = keptRe * byRe - im[index] * byIm;
    im[index] = keptRe * byIm + im[index] * byRe;
  }
}

function subtractRun({ re, im }: Numbers, to: number, from: number, length: number, byRe: number, byIm: number): void {
  for (let offset = 0; offset < length; offset++) {
    const fromRe = re[from + offset];
    const fromIm = im[from + offset];
    re[to + offset] -= fromRe * byRe - fromIm * byIm;
    im[to + offset] -= fromRe * byIm + fromIm * byRe;
  }
}

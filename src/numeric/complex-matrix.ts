import type { Complex } from './complex.js';

/** A square matrix, stored by rows. */
export interface ComplexMatrix {
  size: number;
  re: Float64Array;
  im: Float64Array;
}

export function zeroMatrix(size: number): ComplexMatrix {
  return { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
}

export function entry({ size, re, im }: ComplexMatrix, row: number, column: number): Complex {
  return { re: re[row * size + column], im: im[row * size + column] };
}

export function addToEntry({ size, re, im }: ComplexMatrix, row: number, column: number, value: Complex): void {
  re[row * size + column] += value.re;
  im[row * size + column] += value.im;
}

export function copyMatrix({ size, re, im }: ComplexMatrix): ComplexMatrix {
  return { size, re: re.slice(), im: im.slice() };
}

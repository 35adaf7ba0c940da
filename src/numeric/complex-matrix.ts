/** A square matrix, stored by rows. */
export interface ComplexMatrix {
  size: number;
  re: Float64Array;
  im: Float64Array;
}

export function zeroMatrix(size: number): ComplexMatrix {
  return { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
}

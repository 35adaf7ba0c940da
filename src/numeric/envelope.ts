/** A real symmetric matrix: its lower triangle by rows, less the zeros with which each row starts. */
export interface EnvelopeMatrix {
  /** Where each row's diagonal entry is in `values`. The entry in column c is row − c places before it. */
  diagonals: Int32Array;
  values: Float64Array;
}

export function diagonalsFor(firstColumns: readonly number[]): Int32Array {
  let last = -1;
  return Int32Array.from(firstColumns, (first, row) => {
    last += row - first + 1;
    return last;
  });
}

export function diagonalMatrix(values: ArrayLike<number>): EnvelopeMatrix {
  return { diagonals: Int32Array.from(values, (_, row) => row), values: Float64Array.from(values) };
}

/** From a whole lower triangle. */
export function fullEnvelope(size: number, values: Float64Array): EnvelopeMatrix {
  return { diagonals: diagonalsFor(new Array(size).fill(0)), values };
}

export function envelopeTimes({ diagonals, values }: EnvelopeMatrix, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let row = 0, at = 0; row < vector.length; row++) {
    const value = vector[row];
    let sum = 0;
    for (let column = row - (diagonals[row] - at); column < row; column++, at++) {
      sum += values[at] * vector[column];
      product[column] += values[at] * value;
    }
    product[row] += sum + values[at++] * value;
  }
  return product;
}

import { triangle } from './symmetric.js';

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

export function entryIndex(diagonals: Int32Array, row: number, column: number): number {
  return row >= column ? diagonals[row] - row + column : diagonals[column] - column + row;
}

export function zeroEnvelope(diagonals: Int32Array): EnvelopeMatrix {
  return { diagonals, values: new Float64Array((diagonals.at(-1) ?? -1) + 1) };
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

/**
 * Each vector times T, the lower triangle with half the diagonal, so that uᵀ·matrix·v = uᵀ·T·v + vᵀ·T·u.
 * Three vectors share each pass over the matrix, which is too large for the cache.
 */
export function lowerProducts({ diagonals, values }: EnvelopeMatrix, vectors: Float64Array[]): Float64Array[] {
  const products = vectors.map(({ length }) => new Float64Array(length));
  for (let first = 0; first < vectors.length; first += 3) {
    const [a, b = a, c = a] = vectors.slice(first, first + 3);
    const [toA, toB = toA, toC = toA] = products.slice(first, first + 3);
    for (let row = 0, at = 0; row < diagonals.length; row++, at++) {
      const half = values[diagonals[row]] / 2;
      let sumA = half * a[row];
      let sumB = half * b[row];
      let sumC = half * c[row];
      for (let column = row - (diagonals[row] - at); column < row; column++, at++) {
        const value = values[at];
        sumA += value * a[column];
        sumB += value * b[column];
        sumC += value * c[column];
      }
      toA[row] = sumA;
      toB[row] = sumB;
      toC[row] = sumC;
    }
  }
  return products;
}

/** Adds a complex multiple of the matrix to the first rows of the entries of a `SymmetricMatrix`. */
export function addEnvelope(
  entries: Float64Array,
  { diagonals, values }: EnvelopeMatrix,
  re: number,
  im: number,
): void {
  for (let row = 0, at = 0; row < diagonals.length; row++) {
    const end = diagonals[row];
    for (let to = 2 * (triangle(row) + row - (end - at)); at <= end; at++, to += 2) {
      entries[to] += re * values[at];
      entries[to + 1] += im * values[at];
    }
  }
}

/** An order of a graph's vertices that keeps neighbours close, and so the envelope small: reverse Cuthill-McKee. */
export function bandingOrder(neighbours: readonly (readonly number[])[]): number[] {
  const byDegree = (a: number, b: number): number => neighbours[a].length - neighbours[b].length;
  const levelsFrom = (start: number): number[] => {
    const reached = new Set([start]);
    for (const vertex of reached) for (const next of neighbours[vertex].toSorted(byDegree)) reached.add(next);
    return [...reached];
  };
  const order = new Set<number>();
  for (let vertex = 0; vertex < neighbours.length; vertex++) {
    if (order.has(vertex)) continue;
    const outlying = levelsFrom(vertex).at(-1) ?? vertex;
    for (const each of levelsFrom(outlying)) order.add(each);
  }
  return [...order].reverse();
}

import { type ComplexMatrix, copyMatrix, zeroMatrix } from '../../numeric/complex-matrix.js';
import { solveInPlace } from '../../numeric/complex-solve.js';

/** With no second node, the return is ground. */
export type NodePair = readonly [plus: number, minus?: number];

export function inverse(matrix: ComplexMatrix): ComplexMatrix {
  const { size } = matrix;
  const result = zeroMatrix(size);
  for (let at = 0; at < size; at++) result.re[at * size + at] = 1;
  solveInPlace(copyMatrix(matrix), { columns: size, re: result.re, im: result.im });
  return result;
}

/** Calls `visit` for each term of the product of two pairs' incidence vectors, with its place in a nodal matrix. */
export function forEachTerm(
  row: NodePair,
  column: NodePair,
  nodes: number,
  visit: (at: number, sign: number) => void,
): void {
  for (let i = 0; i < row.length; i++) {
    for (let j = 0; j < column.length; j++) visit((row[i] as number) * nodes + (column[j] as number), i === j ? 1 : -1);
  }
}

/** The nodal admittances of coupled branches. */
export function toNodes({ size, re, im }: ComplexMatrix, pairs: readonly NodePair[], nodes: number): ComplexMatrix {
  const nodal = zeroMatrix(nodes);
  for (let from = 0; from < size * size; from++) {
    forEachTerm(pairs[Math.floor(from / size)], pairs[from % size], nodes, (at, sign) => {
      nodal.re[at] += sign * re[from];
      nodal.im[at] += sign * im[from];
    });
  }
  return nodal;
}

/** Nodal impedances, as those between pairs of nodes. */
export function across(nodal: ComplexMatrix, pairs: readonly NodePair[]): ComplexMatrix {
  const size = pairs.length;
  const result = zeroMatrix(size);
  for (let to = 0; to < size * size; to++) {
    forEachTerm(pairs[Math.floor(to / size)], pairs[to % size], nodal.size, (at, sign) => {
      result.re[to] += sign * nodal.re[at];
      result.im[to] += sign * nodal.im[at];
    });
  }
  return result;
}

import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { eliminationPaths } from '../../src/numeric/ordering.js';
import { packedIndex } from '../../src/numeric/symmetric.js';
import { completeSolutions, invertTail } from '../../src/numeric/tiled-inverse.js';
import { lowerProducts, tiledDiagonal, tiledMatrix } from '../../src/numeric/tiled-matrix.js';

const range = (count) => [...Array(count).keys()];
const sizes = fc.integer({ min: 1, max: 45 });

/** Definite, with a few entries in each row, so that whole tiles are empty. */
function randomPair(size, seed) {
  const random = seededRandom(seed);
  const dense = Matrix.eye(size).mul(6);
  for (const row of range(size).slice(1)) {
    const column = Math.floor(row * (1 - random() ** 4) * 0.999);
    const value = random() - 0.5;
    dense.set(row, column, value).set(column, row, value);
  }
  const tiled = tiledMatrix(size, (set) => {
    for (const row of range(size))
      for (const column of range(row + 1)) if (dense.get(row, column)) set(column, row, dense.get(row, column));
  });
  return { dense, tiled };
}

it.each([
  ['double', 1e-13],
  ['single', 1e-6],
])('inverts and solves as a dense real matrix of twice the size does, in %s precision', (precision, error) => {
  fc.assert(
    fc.property(sizes, fc.nat(), (size, seed) => {
      const tail = 1 + (seed % size);
      const inner = size - tail;
      const [a, b] = [seed, seed + 1].map((each) => randomPair(size, each));
      const factors = [
        { re: 1, im: 0.5 },
        { re: 0.25, im: 3 },
      ];
      const [re, im] = ['re', 'im'].map((part) =>
        Matrix.mul(a.dense, factors[0][part]).add(Matrix.mul(b.dense, factors[1][part])),
      );
      const real = new Matrix(2 * size, 2 * size).setSubMatrix(re, 0, 0).setSubMatrix(re, size, size);
      const expected = inverse(real.setSubMatrix(im, size, 0).setSubMatrix(Matrix.mul(im, -1), 0, size));
      const solved = invertTail({ size, tail, matrices: [a.tiled, b.tiled], factors, precision, keepsFactor: true });
      const solutions = range(tail).map((column) => {
        const solution = new Float64Array(2 * size);
        for (const row of range(tail)) {
          const at = 2 * packedIndex(row, column);
          solution.set(solved.inverse.subarray(at, at + 2), 2 * (inner + row));
        }
        return solution;
      });
      completeSolutions(solved.factor, inner, solutions);
      const errors = solutions.flatMap((solution, column) =>
        [...solution].map((value, at) => Math.abs(value - expected.get((at >> 1) + (at % 2) * size, inner + column))),
      );
      expect(Math.max(...errors)).toBeLessThan(error);
    }),
    { seed: 1, numRuns: 25 },
  );
});

it('passes over padding, but not over an empty row of the tail', () => {
  const invert = (diagonal) =>
    invertTail({
      size: 3,
      tail: 2,
      matrices: [tiledDiagonal(diagonal)],
      factors: [{ re: 1, im: 0 }],
      precision: 'double',
    }).inverse;
  expect(invert([0, 2, 4])[4]).toBeCloseTo(0.25, 14);
  expect(invert([1, 0, 4]).every(Number.isFinite)).toBe(false);
});

it('multiplies any number of vectors by the lower half', () => {
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 5 }), (size, count) => {
      const { dense, tiled } = randomPair(size, count);
      const vectors = Matrix.random(count, size, { random: seededRandom(size) });
      const products = lowerProducts(
        tiled,
        vectors.to2DArray().map((row) => Float64Array.from(row)),
      );
      const half = vectors.mmul(new Matrix(products).transpose());
      const difference = half.add(half.transpose()).sub(vectors.mmul(dense).mmul(vectors.transpose()));
      expect(difference.abs().max()).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 20 },
  );
});

it('orders a tree so that its Cholesky factor has no fill', () => {
  const { dense } = randomPair(40, 3);
  const neighbours = range(40).map((row) => range(40).filter((column) => column !== row && dense.get(row, column)));
  const order = eliminationPaths(neighbours, Array(40).fill(1)).flat();
  expect(order.toSorted((a, b) => a - b)).toEqual(range(40));
  const factor = new CholeskyDecomposition(dense.selection(order, order)).lowerTriangularMatrix;
  expect(factor.to1DArray().filter(Boolean)).toHaveLength(40 + 39);
});

import { expect, it } from 'vitest';
import { addEnvelope, bandingOrder, diagonalsFor, envelopeTimes, lowerProducts } from '../../src/numeric/envelope.js';

// [1 2 0; 2 3 4; 0 4 5]
const matrix = { diagonals: diagonalsFor([0, 0, 1]), values: Float64Array.of(1, 2, 3, 4, 5) };

it('multiplies a vector', () => {
  expect([...envelopeTimes(matrix, Float64Array.of(1, 10, 100))]).toEqual([21, 432, 540]);
});

it('multiplies any number of vectors by the lower half', () => {
  const vectors = [1, 2, 3, 4].map((scale) => Float64Array.of(scale, 10 * scale, 100 * scale));
  const products = lowerProducts(matrix, vectors).map((product) => [...product]);
  expect(products).toEqual([1, 2, 3, 4].map((scale) => [0.5 * scale, 17 * scale, 290 * scale]));
});

it('adds a complex multiple to a whole triangle', () => {
  const entries = new Float64Array(12).fill(1);
  addEnvelope(entries, matrix, 1, 10);
  expect([...entries]).toEqual([2, 11, 3, 21, 4, 31, 1, 1, 5, 41, 6, 51]);
});

it('lays a shuffled chain out from one end to the other, and keeps lone vertices', () => {
  expect(bandingOrder([[3, 4], [3], [], [0, 1], [0]])).toEqual([2, 4, 0, 3, 1]);
});

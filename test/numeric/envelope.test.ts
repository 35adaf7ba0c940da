import { expect, it } from 'vitest';
import { diagonalsFor, envelopeTimes } from '../../src/numeric/envelope.js';

// [1 2 0; 2 3 4; 0 4 5]
const matrix = { diagonals: diagonalsFor([0, 0, 1]), values: Float64Array.of(1, 2, 3, 4, 5) };

it('multiplies a vector', () => {
  expect([...envelopeTimes(matrix, Float64Array.of(1, 10, 100))]).toEqual([21, 432, 540]);
});

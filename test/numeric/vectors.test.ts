import { expect, it } from 'vitest';
import { diagonalMatrix, envelopeTimes } from '../../src/numeric/envelope.js';
import { dot, principalDirections } from '../../src/numeric/vectors.js';

const vector = (...values) => Float64Array.from(values);

it('finds the directions that matter, orthonormal in the metric', () => {
  const metric = diagonalMatrix([1, 4, 9]);
  const samples = [vector(10, 0, 0.001), vector(10, 1, 0), vector(-10, 1, 0)];
  const directions = principalDirections(samples, metric, 0.01);
  expect(directions).toHaveLength(2);
  for (const a of directions) {
    expect(Math.abs(a[2])).toBeLessThan(1e-3);
    for (const b of directions) expect(dot(a, envelopeTimes(metric, b))).toBeCloseTo(a === b ? 1 : 0, 10);
  }
  expect(principalDirections([vector(0, 0, 0)], metric, 0.01)).toEqual([]);
});

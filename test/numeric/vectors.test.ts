import { expect, it } from 'vitest';
import { dot, principalDirections, symmetricTimes } from '../../src/numeric/vectors.js';

const vector = (...values) => Float64Array.from(values);

it('multiplies by a lower triangle or by a diagonal', () => {
  expect([...symmetricTimes(vector(1, 2, 3), vector(1, 10))]).toEqual([21, 32]);
  expect([...symmetricTimes(vector(2, 3), vector(1, 10))]).toEqual([2, 30]);
});

it('finds the directions that matter, orthonormal in the metric', () => {
  const metric = vector(1, 4, 9);
  const samples = [vector(10, 0, 0.001), vector(10, 1, 0), vector(-10, 1, 0)];
  const directions = principalDirections(samples, metric, 0.01);
  expect(directions).toHaveLength(2);
  for (const a of directions) {
    expect(Math.abs(a[2])).toBeLessThan(1e-3);
    for (const b of directions) expect(dot(a, symmetricTimes(metric, b))).toBeCloseTo(a === b ? 1 : 0, 10);
  }
  expect(principalDirections([vector(0, 0, 0)], metric, 0.01)).toEqual([]);
});

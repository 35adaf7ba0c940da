import { describe, expect, it } from 'vitest';
import { leastSquares } from '../../src/numeric/least-squares.js';

const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

describe('bounded least squares', () => {
  it("follows Rosenbrock's valley to its minimum", () => {
    const { x } = leastSquares({ residuals: rosenbrock, lower: [-5, -5], upper: [5, 5] }, [-1.2, 1]);
    expect(x).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });

  it('stops on a bound, and never looks past it', () => {
    const residuals = (x) => {
      expect(x[0]).toBeLessThanOrEqual(0.5);
      return rosenbrock(x);
    };
    const { x } = leastSquares({ residuals, lower: [-5, -5], upper: [0.5, 5] }, [3, 1]);
    expect(x).toEqual([0.5, expect.closeTo(0.25, 4)]);
  });

  it('steps back from where the residuals are undefined', () => {
    const { x } = leastSquares({ residuals: ([x]) => [Math.log(x / 0.01)], lower: [-9], upper: [9] }, [5]);
    expect(x[0]).toBeCloseTo(0.01, 8);
  });
});

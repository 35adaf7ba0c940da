import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { add, complex, magnitude, multiply, subtract } from '../../src/numeric/complex.js';
import { borderForm, eliminate, packedIndex, triangle, unitResponse } from '../../src/numeric/symmetric.js';

/** Rows start with runs of zeros, and the diagonal lies in every quadrant. */
function randomMatrix(size, seed) {
  const random = seededRandom(seed);
  const entries = new Float64Array(2 * triangle(size));
  for (let row = 0; row < size; row++) {
    for (let column = Math.floor(random() ** 2 * (row + 1)); column <= row; column++) {
      const [modulus, angle] = [column === row ? 2 * size : random(), 2 * Math.PI * random()];
      entries.set([modulus * Math.cos(angle), modulus * Math.sin(angle)], 2 * packedIndex(row, column));
    }
  }
  return entries;
}

it('solves A·x = Bᵀ and leaves the Schur complement, for odd and even sizes', () => {
  const sizes = [fc.integer({ min: 1, max: 45 }), fc.integer({ min: 1, max: 6 })];
  fc.assert(
    fc.property(...sizes, fc.nat(1000), (pivots, border, seed) => {
      const size = pivots + border;
      const original = randomMatrix(size, seed);
      const at = (row, column) => complex(...original.slice(2 * packedIndex(row, column)).slice(0, 2));
      const solved = eliminate(size, pivots, (entries) => entries.set(original));
      const form = borderForm(solved, pivots);
      for (let driven = 0; driven < border; driven++) {
        const x = unitResponse(solved, pivots, driven);
        for (let row = 0; row < size; row++) {
          let sum = complex(0);
          for (let k = 0; k < pivots; k++) sum = add(sum, multiply(at(row, k), complex(x[2 * k], x[2 * k + 1])));
          const index = (row - pivots) * border + driven;
          const expected = row < pivots ? complex(0) : complex(form.re[index], form.im[index]);
          expect(magnitude(subtract(subtract(sum, at(row, pivots + driven)), expected))).toBeLessThan(1e-11);
        }
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { ModeSums } from '../../src/em/solve/mode-sums.js';

const upTo = (max) => fc.integer({ min: 1, max });
const range = (count) => [...Array(count).keys()];

it('sums as plain loops do, for odd and even sizes', () => {
  const sizes = fc.record({ functions: upTo(4), modesA: upTo(9), modesB: upTo(9), stripsA: upTo(6), stripsB: upTo(6) });
  fc.assert(
    fc.property(sizes, upTo(4), fc.boolean(), ({ functions, modesA, modesB, stripsA, stripsB }, profiles, allModes) => {
      const random = seededRandom(modesA + 10 * modesB);
      const numbers = (count) => Float64Array.from({ length: count }, () => random() - 0.5);
      const a = numbers(functions * modesA * stripsA * profiles);
      const b = numbers(modesB * stripsB * profiles);
      const means = numbers(stripsA * stripsB);
      const sums = new ModeSums(functions);
      const [placeA, placeB] = [sums.keep(a, functions * modesA), sums.keep(b, modesB)];
      sums.start(modesA, modesB, allModes);
      sums.means.set(means);
      for (const _ of range(2)) sums.add(placeA, stripsA, placeB, stripsB, profiles);
      for (const row of range(functions * modesA)) {
        for (const modeB of range(allModes || row % modesA === 0 ? modesB : 1)) {
          const plain = means.reduce((sum, mean, pair) => {
            const atA = (row * stripsA + Math.floor(pair / stripsB)) * profiles;
            const atB = (modeB * stripsB + (pair % stripsB)) * profiles;
            return range(profiles).reduce((inner, profile) => inner + mean * a[atA + profile] * b[atB + profile], sum);
          }, 0);
          expect(sums.sum(Math.floor(row / modesA), row % modesA, modeB)).toBeCloseTo(2 * plain, 12);
        }
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('keeps what it holds when its memory grows', () => {
  const sums = new ModeSums(1);
  const first = sums.keep(Float64Array.of(3), 1);
  sums.keep(new Float64Array(2e6), 2);
  const last = sums.keep(Float64Array.of(5), 1);
  sums.start(1, 1, true);
  sums.means[0] = 7;
  sums.add(first, 1, last, 1, 1);
  expect(sums.sum(0, 0, 0)).toBe(105);
});

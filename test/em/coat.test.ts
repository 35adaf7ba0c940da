import { expect, it } from 'vitest';
import { COATED_STACKS, extractedF, finiteDifferenceF } from './coated-lines.js';

it('gives lines under a conformal coat the capacitances of a 2-D solution, which a flat coat misses', () => {
  const stack = COATED_STACKS.oxideAndNitride;
  const theirs = finiteDifferenceF(stack, 6, 5);
  const [ours, flat] = [true, false].map((isConformal) => extractedF(stack, 6, 5, isConformal));
  expect(Math.abs(ours.even / theirs.even - 1)).toBeLessThan(0.005);
  expect(Math.abs(ours.odd / theirs.odd - 1)).toBeLessThan(0.02);
  expect(flat.odd / theirs.odd).toBeLessThan(0.9);
});

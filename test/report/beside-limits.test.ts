import { describe, expect, it } from 'vitest';
import { digitsApart } from '../../src/base/format.js';
import { formatBeside } from '../../src/report/goal-text.js';
import { percentOfLimit } from '../../src/report/numbers.js';
import { levelRangeDb } from '../../src/report/plot-goals.js';
import { describeExcess } from '../../src/report/ratings.js';

describe('a figure beside its limit', () => {
  it('never rounds onto it or across it', () => {
    expect([-0.98, -0.9604, -0.9596].map((value) => formatBeside(value, -0.96))).toEqual([
      '−0.98',
      '−0.9604',
      '−0.9596',
    ]);
    expect([0.9996, 1, 1.004, 0.5].map((use) => percentOfLimit(use, 0))).toEqual([
      '99.96 %',
      '100 %',
      '100.4 %',
      '50 %',
    ]);
    expect([0.29, 0.299996, 0.3].map((density) => digitsApart(density, 0.3, 4))).toEqual([4, 6, 4]);
    const rating = { part: 'C1', quantity: 'voltage', value: 20.004, limit: 20 };
    expect(describeExcess(rating)).toContain('is 20.004 V, over the limit of 20 V');
  });
});

it('takes the floor of a plot from its levels and its limits', () => {
  expect(levelRangeDb([-3, -74, -300, Number.NaN], [])).toEqual([-80, 0]);
  expect(levelRangeDb([-3, -12], [{ y: -25 }])).toEqual([-40, 0]);
  expect(levelRangeDb([12, -115], [])).toEqual([-100, 20]);
});

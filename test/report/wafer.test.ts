import { expect, it } from 'vitest';
import { grossDiesPerWafer } from '../../src/report/wafer.js';

const wafer = { diameterNm: 200e6, scribeNm: 100_000, edgeExclusionNm: 3e6 };

it.each([
  [4.5, 2.2],
  [1.2, 1.1],
  [10, 10],
])('counts about as many dies of %s × %s mm as the usual closed form', (widthMm, heightMm) => {
  // Those whose centres lie in the usable circle, less the ring of dies that its edge cuts.
  const centreRadiusMm = 97 - (widthMm + heightMm) / Math.PI;
  const expected = (Math.PI * centreRadiusMm ** 2) / ((widthMm + 0.1) * (heightMm + 0.1));
  const counted = grossDiesPerWafer(wafer, { x0: 0, y0: 0, x1: widthMm * 1e6, y1: heightMm * 1e6 });
  expect(Math.abs(counted / expected - 1)).toBeLessThan(0.025);
});

it('counts one die that only just fits, and none that does not', () => {
  const square = (sideNm) => ({ x0: 0, y0: 0, x1: sideNm, y1: sideNm });
  expect([137e6, 138e6].map((sideNm) => grossDiesPerWafer(wafer, square(sideNm)))).toEqual([1, 0]);
});

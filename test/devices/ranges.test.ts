import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { writeGds } from '../../src/gds/write.js';
import { cellRects } from '../../src/layout/rects.js';
import { checkGds } from '../../src/verify/check.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();
const random = seededRandom(7);
/** Both ends of a range, and seeded values spread evenly in the logarithm between them. */
const sweep = (least, most, count) => [
  least,
  most,
  ...Array.from({ length: caseCount(count) }, () => least * (most / least) ** random()),
];
const request = (type, value, dimensions = {}) => ({ type, value, dimensions, frequencyHz: 2.4e9 });

const requests = [
  ...sweep(0.3e-9, 25e-9, 6).map((value) => request('inductor', value)),
  ...sweep(0.5e-9, 12e-9, 2).map((value) => request('inductor', value, { aspect: 0.4 + 2 * random() })),
  ...sweep(1e-9, 8e-9, 2).map((even) => request('common-inductor', { even, odd: even * (0.24 + 0.2 * random()) })),
  ...sweep(0.05e-12, 50e-12, 8).map((value) => request('capacitor', value)),
  ...sweep(10, 10_000, 8).map((value) => request('resistor', value)),
  ...[2, 3, 4, 7, 12].map((legs) => request('resistor', 60 * legs * (1 + random()), { legs })),
];

describe('each cell over its whole range', () => {
  it.each(requests)('$type $value $dimensions is within tolerance, on grid and clean', (asked) => {
    const cell = drawCell(pdk, asked);
    const modes = (value) => (typeof value === 'number' ? [value] : [value.even, value.odd]);
    modes(asked.value).forEach((target, mode) => {
      expect(Math.abs(modes(cell.achieved)[mode] / target - 1)).toBeLessThan(
        asked.type.includes('inductor') ? 0.02 : 0.01,
      );
    });
    for (const { rect } of cellRects(pdk, cell)) {
      expect(Object.values(rect).map((edge) => Math.abs(edge % pdk.gridNm))).toEqual([0, 0, 0, 0]);
      expect((rect.x1 - rect.x0) * (rect.y1 - rect.y0)).toBeGreaterThan(0);
    }
    expect(checkGds(cellToLibrary('part', cell, pdk), pdk).violations).toEqual([]);
  });

  it.skipIf(!hasKlayout)('passes the same rules in KLayout', () => {
    const jobs = requests.map((asked) => ({ gds: writeGds(cellToLibrary('part', drawCell(pdk, asked), pdk)), pdk }));
    expect(klayoutVerdicts(jobs).map((verdict) => verdict.rules)).toEqual(jobs.map(() => []));
  });

  it.each([
    ['capacitor', 1e-15, /1 fF is out of reach: this cell reaches 33\.1 fF to 4\.75 nF/],
    ['resistor', 1e7, /10 MΩ is out of reach: this cell reaches .*Ω to .*kΩ/],
    ['inductor', 1e-6, /1 µH is out of reach: this cell reaches .*pH to .*nH/],
    ['common-inductor', { even: 1e-9, odd: 0.95e-9 }, /950 pH is out of reach: .* reaches about \d+ pH to \d+ pH/],
  ])('refuses a %s out of reach with the range', (type, value, message) => {
    expect(() => drawCell(pdk, request(type, value))).toThrow(message);
  });
});

import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { seededRandom } from '../../src/base/random.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { valueNumbers } from '../../src/gds/annotations.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { writeGds } from '../../src/gds/write.js';
import { cellRects } from '../../src/layout/rects.js';
import { checkGds } from '../../src/verify/check.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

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

const within = (least, most) => least * (most / least) ** random();
const WINDINGS = [
  (shape) => ({ ...request('inductor', within(1e-9, 8e-9)), options: { shape, symmetric: true, tap: true } }),
  (_, even = within(1e-9, 5e-9)) => request('common-inductor', { even, odd: even * within(0.3, 0.44) }),
  (shape, primary = within(1.5e-9, 4e-9)) => ({
    ...request('transformer', { primary, secondary: primary * within(1, 2), k: within(0.3, 0.5) }),
    options: { shape },
  }),
  (shape) => ({ ...request('inductor', within(0.3e-9, 15e-9)), options: { shape } }),
];

/** Each process starts with another form of winding. `IPD_FUZZ=4` gives it them all. */
function requestsOn(pdk, leastF, first) {
  const shape = () => (random() < 0.5 ? 'octagon' : 'rectangle');
  return [
    ...Array.from({ length: caseCount(1) }, (_, at) => WINDINGS[(first + at) % WINDINGS.length](shape())),
    ...sweep(leastF, 20e-12, 1).map((value) => request('capacitor', value)),
    ...(pdk.roles.film === '' ? [] : sweep(5, 10_000, 1).map((value) => request('resistor', value))),
  ];
}

const processes = [
  { pdk: ipd3(), requests },
  ...Object.entries({ sg13g2: 10e-15, gaas2: 0.05e-12, glass3: 0.1e-12 }).map(([name, leastF], index) => {
    const pdk = loadPdk(name);
    return { pdk, requests: requestsOn(pdk, leastF, index) };
  }),
];

describe.each(processes)('each cell over its whole range on $pdk.name', ({ pdk, requests }) => {
  it.each(requests)('$type $value $dimensions $options is within tolerance, on grid and clean', (asked) => {
    const cell = drawCell(pdk, asked);
    const tolerance = ['capacitor', 'resistor'].includes(asked.type) ? 0.01 : 0.02;
    valueNumbers(asked.value).forEach((target, figure) => {
      expect(Math.abs(valueNumbers(cell.achieved)[figure] / target - 1)).toBeLessThan(tolerance);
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
});

describe('a cell out of reach', () => {
  it('is refused with the widest trace that needs no slits', () => {
    const asked = request('inductor', 1e-9, { traceNm: 32_000 });
    expect(() => drawCell(loadPdk('sg13g2'), asked)).toThrow(/32 µm is too large: the largest that works is 28 µm/);
  });

  it.each([
    ['capacitor', 1e-15, /1 fF is out of reach: this cell reaches 33\.1 fF to 4\.75 nF/],
    ['resistor', 1e7, /10 MΩ is out of reach: this cell reaches .*Ω to .*kΩ/],
    ['inductor', 1e-6, /1 µH is out of reach: this cell reaches .*pH to .*nH/],
    ['common-inductor', { even: 1e-9, odd: 0.95e-9 }, /950 pH is out of reach: .* reaches about \d+ pH to \d+ pH/],
  ])('refuses a %s out of reach with the range', (type, value, message) => {
    expect(() => drawCell(ipd3(), request(type, value))).toThrow(message);
  });
});

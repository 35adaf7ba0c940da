import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { NO_SHIFT } from '../../src/devices/process-shift.js';
import { DEVICES } from '../../src/devices/registry.js';
import { cornerReport } from '../../src/optimise/corners.js';
import { designOf, part } from '../circuit/support.js';
import { ipd3 } from '../support/fixtures.js';
import { dieSurrogate } from './synthetic-die.js';

const pdk = ipd3();
const cellOf = (type, value, dimensions = {}) => drawCell(pdk, { type, value, frequencyHz: 2e9, dimensions });

describe('a shifted process', () => {
  it('changes a capacitor as drawing it larger would', () => {
    const plate = (sideNm) => cellOf('capacitor', undefined, { widthNm: sideNm, heightNm: sideNm });
    const respond = DEVICES.of(plate(30_000)).shiftResponse(pdk, plate(30_000), 2e9);
    expect(respond({ ...NO_SHIFT, lineWidthNm: 1 }).value / plate(30_500).achieved).toBeCloseTo(1, 9);
    expect((respond({ ...NO_SHIFT, capacitance: 1 }).value - plate(30_000).achieved) * 1e15).toBeCloseTo(
      0.05 * 0.2966 * 900,
      3,
    );
  });

  it.each([
    ['inductor', 2e-9],
    ['common-inductor', { even: 2.1e-9, odd: 0.53e-9 }],
  ])('gives a thicker or wider %s a little less inductance', (type, value) => {
    const cell = cellOf(type, value);
    const respond = DEVICES.of(cell).shiftResponse(pdk, cell, 2e9);
    const evenOf = (modes) => modes.even ?? modes;
    expect(respond(NO_SHIFT)).toEqual({ value: cell.achieved, q: cell.seriesQ });
    for (const figure of ['coilThickness', 'lineWidthNm']) {
      const ratio = evenOf(respond({ ...NO_SHIFT, [figure]: 1 }).value) / evenOf(cell.achieved);
      expect(ratio).toBeGreaterThan(0.98);
      expect(ratio).toBeLessThan(0.9995);
    }
  });
});

describe('corners', () => {
  // S21 of a series resistor is 100 / (100 + R), so every figure has a closed form.
  const cell = cellOf('resistor', 100, { traceNm: 10_000 });
  const throughDb = (factor) => 20 * Math.log10(100 / (100 + cell.achieved * factor));
  const oneSigma = 0.1 / 3;
  const goals = [
    { parameter: 'S21', to: 1, from: 0, sense: 'above', limitDb: throughDb(1 + oneSigma), frequenciesHz: [2e9] },
  ];
  const parts = [part('R', 'resistor', cell.achieved, ['a', 'b']), part('C', 'capacitor', 1e-18, ['a', 'gnd'])];
  const design = designOf(['a', 'b'], parts, { goals });
  const surrogate = { ...dieSurrogate(design, design), parts: [{ name: 'R', cell }] };

  it('gives each goal at each tolerance, and at their worst together', () => {
    const { corners } = cornerReport(design, pdk, () => surrogate, 1);
    const at = (name) => corners.find((corner) => corner.name === name);
    expect(at('sheet resistance +10 %')).toMatchObject({ valuesDb: [expect.closeTo(throughDb(1.1), 4)], met: false });
    // The 100 × 10 µm film is made 0.5 µm wider, and its contacts 0.5 µm closer.
    expect(at('line width +0.5 µm')).toMatchObject({
      valuesDb: [expect.closeTo(throughDb(0.995 / 1.05), 4)],
      met: true,
    });
    expect(at('worst combination').valuesDb[0]).toBeCloseTo(throughDb((1.1 * 1.005) / 0.95), 4);
  });

  it('finds a yield of 84 % for a goal one σ away, the same for the same seed', () => {
    const sheetOnly = { ...pdk, tolerances: { ...pdk.tolerances, lineWidthNm: 0 } };
    const yieldOf = (seed) => cornerReport(design, sheetOnly, () => surrogate, seed).monteCarlo.yield;
    expect(Math.abs(yieldOf(1) - 0.8413)).toBeLessThan(0.025);
    expect(yieldOf(1)).toBe(yieldOf(1));
    expect(yieldOf(2)).not.toBe(yieldOf(1));
  });

  it('judges each corner at its own worst point of a band', () => {
    // A shunt resonator of 5 Ω lets 1/6 through at resonance, wherever the capacitor's tolerance has moved that.
    const capacitor = cellOf('capacitor', 0.5e-12);
    const trap = [
      part('R', 'resistor', 1e-3, ['a', 'b']),
      part('C', 'capacitor', capacitor.achieved, ['b', 'x']),
      part('L', 'inductor', 12e-9, ['x', 'y']),
      part('Rs', 'resistor', 5, ['y', 'gnd']),
    ];
    const banded = designOf(['a', 'b'], trap, {
      goals: [{ ...goals[0], limitDb: -9, band: true, frequenciesHz: [1.8e9, 2.3e9] }],
    });
    const onlyC = { ...banded, components: [trap[1]], goals: [] };
    const surrogateAt = (frequenciesHz) => ({
      ...dieSurrogate({ ...onlyC, frequenciesHz }, banded),
      parts: [{ name: 'C', cell: capacitor }],
    });
    const capacitanceOnly = { ...pdk, tolerances: { ...NO_SHIFT, capacitance: 0.05 } };
    const report = cornerReport(banded, capacitanceOnly, surrogateAt, 1);
    for (const { valuesDb } of report.corners) expect(valuesDb[0]).toBeCloseTo(20 * Math.log10(1 / 6), 2);
    expect(report.monteCarlo.yield).toBe(0);
  });

  it('names the part that matters most', () => {
    const [first] = cornerReport(design, pdk, () => surrogate, 1).sensitivities;
    expect(first).toEqual({
      part: 'R',
      parameter: 'S21',
      frequencyHz: 2e9,
      changePerPercent: expect.closeTo(0.0025, 4),
    });
  });
});

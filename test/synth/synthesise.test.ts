import { describe, expect, it } from 'vitest';
import { InputError, UnmetError } from '../../src/base/errors.js';
import { simulate } from '../../src/circuit/nodal.js';
import { estimateCommon } from '../../src/devices/coil/estimate.js';
import { parseFrequencies } from '../../src/input/quantity.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { decibels } from '../../src/rf/parameters.js';
import { dividerDesignText } from '../../src/synth/design-text.js';
import { parseFixed } from '../../src/synth/parse-fixed.js';
import { synthesiseDivider } from '../../src/synth/synthesise.js';
import { paperRows } from '../../src/synth/tables.js';
import { nominalValues } from '../circuit/support.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { seededBandPairs, worstIdealDb, writtenDesign } from './support.js';

const solve = (bandsHz, rest = {}) => synthesiseDivider({ bandsHz, ...rest }, ipd3());
const PAPER_HZ = [1.8e9, 2.4e9];

describe('dual-band synthesis', () => {
  it("gives the paper's Table 1 within 2 % and 1° when Lcom and θ1 are fixed as there", () => {
    const rows = paperRows(solve(PAPER_HZ, { fixed: { Lcom_even: 2.1e-9, Lcom_odd: 0.53e-9, theta1: 88 } }));
    const table = [
      { Z01: 46.3, theta1: 64, Z02: 22, theta2: 36 },
      { Z01: 53.2, theta1: 88, Z02: 23, theta2: 49 },
    ];
    for (const [band, row] of rows.entries()) {
      for (const key of ['Z01', 'Z02']) expect(Math.abs(row[key] / table[band][key] - 1)).toBeLessThan(0.02);
      for (const key of ['theta1', 'theta2']) expect(Math.abs(row[key] - table[band][key])).toBeLessThan(1);
      expect(row.evenInputOhm).toEqual({ re: expect.closeTo(100, 3), im: expect.closeTo(0, 3) });
      expect(row.oddOutputSiemens).toEqual({ re: expect.closeTo(0.02, 7), im: expect.closeTo(0, 7) });
    }
    // Table 2's Rp of 10.5 and 28.4 Ω is that of the series pair.
    expect(Math.abs(rows[0].seriesLoad.resistanceOhm / 10.5 - 1)).toBeLessThan(0.06);
    expect(Math.abs(rows[1].seriesLoad.resistanceOhm / 28.4 - 1)).toBeLessThan(0.06);
  });

  it("keeps the paper's limits where it can, with less loss than the paper's values at the same Q", () => {
    const divider = solve([2.4e9, 1.8e9]);
    expect(divider.bandsHz).toEqual(PAPER_HZ);
    expect(paperRows(divider)[1].theta1).toBeLessThanOrEqual(90);
    expect(paperRows(divider)[1].theta2).toBeLessThanOrEqual(50);
    const throughDb = (design) =>
      simulate(design, nominalValues(design), PAPER_HZ, { q: 30 }).s.map((s) => decibels(entry(s, 1, 0)));
    expect(Math.min(...throughDb(writtenDesign(divider)))).toBeGreaterThan(
      Math.min(...throughDb(example('dual-band-wilkinson').design)),
    );
  });

  it.each([...seededBandPairs(caseCount(1)), [0.7e9, 0.805e9], [0.7e9, 1.68e9], [2.5e9, 6e9], [5.2e9, 6e9]])(
    'matches %d and %d Hz with a common inductor that can be drawn',
    (...bandsHz) => {
      const divider = solve(bandsHz);
      expect(worstIdealDb(writtenDesign(divider))).toBeLessThan(-70);
      const { Lcom_even: even, Lcom_odd: odd } = divider.values;
      expect(estimateCommon(ipd3(), { even, odd }, Math.sqrt(bandsHz[0] * bandsHz[1]))).toBeDefined();
    },
  );

  it.each([25, 75])('matches ports of %d Ω', (impedanceOhm) => {
    const design = writtenDesign(solve(PAPER_HZ, { impedanceOhm }));
    expect(design.impedanceOhm).toBe(impedanceOhm);
    expect(worstIdealDb(design)).toBeLessThan(-70);
  });

  it.each([
    { Lm: 1.5e-9, CR: 1e-12 },
    { Cm1: 2e-12, Lx: 2.2e-9 },
    { Cm2: 3e-12, Z02: 23, theta2: 45 },
  ])('solves around %o', (fixed) => {
    const divider = solve(PAPER_HZ, { fixed });
    const figures = { ...divider.values, ...paperRows(divider)[1] };
    for (const [name, value] of Object.entries(fixed)) expect(figures[name] / value).toBeCloseTo(1, 4);
    expect(worstIdealDb(writtenDesign(divider))).toBeLessThan(-70);
  });

  it("widens the limits that are the paper's, and says so", () => {
    const divider = solve([0.9e9, 1.8e9], { limits: { theta2Deg: 40 } });
    expect(divider.notes.join()).toMatch(/widened to θ1 ≤ 1\d\d° and θ2 ≤ 40°/);
    expect(paperRows(divider)[1].theta2).toBeLessThanOrEqual(40);
  });

  it('names the condition that fails, and how near it came', () => {
    expect(() => solve([0.9e9, 1.8e9], { limits: { theta1Deg: 90, theta2Deg: 50 } })).toThrow(
      /best attempt has 1\d\.\d dB[\s\S]*even-mode match \(6\) at 900 MHz/,
    );
    expect(() => solve(PAPER_HZ, { fixed: { Rm: 150 } })).toThrow(
      /20\.0 dB[\s\S]*odd-mode match \(8\) at 1.8 GHz: port 2 sees 75.0/,
    );
  });

  it('accepts a fixed value that spoils the match only a little, and says so', () => {
    const divider = solve(PAPER_HZ, { fixed: { Rm: 110 } });
    expect(worstIdealDb(writtenDesign(divider))).toBeCloseTo(20 * Math.log10(5 / 105 / 2), 2);
    expect(divider.notes.join()).toContain('Not exact: odd-mode match (8)');
  });

  it('refuses values that no cell draws', () => {
    expect(() => solve(PAPER_HZ, { fixed: { Cm1: 1e-18 } })).toThrow(/Cm1 is fixed at .* reach/);
    expect(() => solve(PAPER_HZ, { fixed: { Lcom_even: 2e-9, Lcom_odd: 3e-9 } })).toThrow(UnmetError);
  });

  it('refuses requests that make no sense', () => {
    const requests = [
      [[]],
      [[1e9, 2e9, 3e9]],
      [[-1e9, 2e9]],
      [PAPER_HZ, { fixed: { theta1: 200 } }],
      [[1e9], { fixed: { Lm: 1e-9 } }],
    ];
    for (const request of requests) expect(() => solve(...request)).toThrow(InputError);
  });
});

describe('classic synthesis', () => {
  it('gives the textbook values for one band', () => {
    const divider = solve([1e9]);
    expect([divider.values.L * 1e9, divider.values.Cout * 1e12, divider.values.R]).toEqual(
      [11.254, 2.251, 100].map((value) => expect.closeTo(value, 3)),
    );
    expect(worstIdealDb(writtenDesign(divider))).toBeLessThan(-70);
  });

  it.each([
    [2.4e9, 2.4e9],
    [2.4e9, 2.48e9],
  ])('serves %d and %d Hz, and says why', (...bandsHz) => {
    const divider = solve(bandsHz);
    expect(divider).toMatchObject({ kind: 'classic', notes: [expect.stringContaining('classic')] });
    expect(worstIdealDb(writtenDesign(divider))).toBeLessThan(-30);
  });

  it.each(['true', '1e3', "a #b, 'c'"])('keeps the name %s', (name) => {
    expect(designFrom(dividerDesignText(solve([2e9]), { name, pdk: 'ipd3' })).name).toBe(name);
  });
});

describe('reading a request', () => {
  it.each(['1.8GHz,2.4GHz', '1.8 GHz, 2.4 GHz', '1.8 GHz 2400MHz', '1.8/2.4GHz', '1.8e9;2.4G'])('reads %s', (text) => {
    expect(parseFrequencies(text)).toEqual(PAPER_HZ);
  });

  it.each(['1.8,2.4', '1,8GHz', '1.8GHz,', '1.8nH', '0GHz', ''])('refuses "%s"', (text) => {
    expect(() => parseFrequencies(text)).toThrow(InputError);
  });

  it('reads fixed values in any case, and suggests a name', () => {
    expect(parseFixed(['lm=0,8nH,θ1=88°', 'Z02 = 23'])).toEqual({ Lm: 0.8e-9, theta1: 88, Z02: 23 });
    expect(() => parseFixed(['Lcom_evn=2nH'])).toThrow(/did you mean "Lcom_even"/);
    expect(() => parseFixed(['Lm=2pF'])).toThrow(InputError);
  });
});

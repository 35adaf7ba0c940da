import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parsePositive, parseQuantity } from '../../src/input/quantity.js';
import { readLengthNm } from '../../src/input/scalars.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

describe('quantities', () => {
  it.each([
    ['inductance', 2.1e-9, ['2.1nH', '2.1 nH', '2.1n', '2n1', '2n1H', '2.1e-9', '2.1E-09 H', '2100pH', '0.0021uH']],
    ['inductance', 2.1e-9, ['.0021 \u00b5H', '0.0021\u03bcH', '2.1NH', '2,1 nH', '+2.10\u00a0nh', '0.0000000021']],
    ['inductance', 2.1e-9, ['2.1×10⁻⁹ H', '2.1 x 10^-9', '2.1e\u22129', '2.1 nanohenry', '２.１ｎＨ']],
    ['capacitance', 1.4e-12, ['1400 fF', '1400f', '1400FF', '1.4pF', '1.4pf', '1.4P', '1p4', '1.4e-12F', '1 400 fF']],
    ['capacitance', 1.4005e-12, ['1,400.5 fF', '1.400,5 fF', "1'400.5fF"]],
    ['resistance', 4700, ['4k7', '4K7', '4.7k', '4.7 kOhm', '4.7kΩ', '4700', '4700.', '0.0047M', '0.0047meg', '4700R']],
    ['resistance', 110, ['110R', '110 \u03a9', '110\u2126', '110 Ohm', '110ohms', '110R0', '0k11', '110000 mOhm']],
    ['frequency', 2.4e9, ['2.4GHz', '2.4 ghz', '2G4', '2.4G', '2400MHz', '2400mhz', '2400M', '2.4e9', '2400000 kHz']],
    [
      'length',
      254e-6,
      ['254um', '254 \u00b5m', '254\u03bcm', '10mil', '10 mils', '0.254MM', '254u', '254e-6', '0.01in'],
    ],
    ['area', 2.5e-7, ['0.25mm2', '0.25 mm²', '250000 um^2']],
    ['decibel', -23, ['-23dB', '\u221223 dB', '\u201323db', '-23']],
    ['resistivity', 30, ['3000 ohm cm', '3 kΩ·cm', '30 ohm-m']],
    ['capacitancePerArea', 3e-4, ['0.3 fF/um2', '300 pF/mm²', '0.3nF/mm^2']],
  ])('reads each spelling of the %s %d as the same double', (kind, value, spellings) => {
    expect(spellings.map((text) => parseQuantity(text, kind))).toEqual(spellings.map(() => value));
  });

  it('gives the correctly rounded double under every prefix', () => {
    const prefixes = { f: -15, p: -12, n: -9, u: -6, m: -3 };
    const property = fc.property(
      fc.integer({ min: 1, max: 1e9 }),
      fc.integer({ min: -20, max: -13 }),
      (digits, power) =>
        Object.entries(prefixes).every(
          ([prefix, shift]) =>
            parseQuantity(`${digits}e${power - shift}${prefix}H`, 'inductance') === Number(`${digits}e${power}`),
        ),
    );
    fc.assert(property, { seed: 1 });
  });

  it('gives lengths in whole nanometres', () => {
    expect(['4.5mm', '0.05um', '1mil', '1.1um', '0'].map((text) => readLengthNm(text, 'any'))).toEqual([
      4_500_000, 50, 25_400, 1100, 0,
    ]);
  });

  it.each([
    ['2.1', 'inductance', /no unit.*2\.1nH/],
    ['0.5', 'capacitance', /no unit.*0\.5pF/],
    ['2400', 'frequency', /no unit/],
    ['0.02', 'length', /no unit/],
    ['2pF', 'inductance', /is a capacitance, but an inductance is needed/],
    ['2F', 'inductance', /is a capacitance/],
    ['2nH', 'resistance', /is an inductance/],
    ['1400F', 'capacitance', /1400fF/],
    ['4.5m', 'length', /4\.5mm/],
    ['1,400 fF', 'capacitance', /could mean 1400 or 1\.4/],
    ['2.1nX', 'inductance', /unknown unit "nX"/],
    ['2.1n5', 'inductance', /unknown unit/],
    ['1.2.3nH', 'inductance', /not an inductance/],
    ['R47', 'resistance', /not a resistance/],
    ['1e999', 'resistance', /too large/],
    ['-2nH', 'inductance', /negative/],
    ['0pF', 'capacitance', /zero/],
  ])('refuses %s as %s', (text, kind, message) => {
    expect(refusal(() => parsePositive(text, kind))).toMatch(message);
  });

  it('never throws anything but its own error', () => {
    const text = fc.string({ unit: fc.constantFrom(...'0123456789.,eE-+ nkHΩ/^2') });
    const kind = fc.constantFrom('inductance', 'length', 'area', 'conductivity', 'resistivity');
    fc.assert(
      fc.property(text, kind, (written, of) => worksOrRefuses(() => parseQuantity(written, of))),
      { seed: 2, numRuns: 2000 },
    );
  });
});

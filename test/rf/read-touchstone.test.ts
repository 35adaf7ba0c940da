import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTouchstone } from '../../src/rf/read-touchstone.js';
import { interpolate } from '../../src/rf/tabulated.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

const read = (text, file = 'a.s2p', ports = Number(/\d/.exec(file) ?? 2)) => readTouchstone({ text, file }, ports);
const near = (...waves) => waves.map(([re, im = 0]) => ({ re: expect.closeTo(re, 5), im: expect.closeTo(im, 5) }));
const version2 = (keywords, data, options = '# GHz S RI R 50') =>
  `[Version] 2.0\n${options}\n[Number of Ports] 2\n${keywords}\n[Network Data]\n${data}\n[End]\n`;

describe('reading Touchstone', () => {
  it.each([
    ['real and imaginary parts', '# GHz S RI R 50\n2.4 0.1 0 0 -1 0.01 0 -0.1 0'],
    ['the defaults of an empty option line', '#\n2.4 .1 0 1 -90 .01 0 .1 180'],
    ['decibels, in any order and case', '# db R 50.0 mhz s\n2400 -20 0 0 270 -40 0 -20 -180'],
    [
      'comments, tabs and DOS line ends',
      '\ufeff!a\r\n #\tHz S RI R 50 ! b\r\n\r\n2.4E+09\t.1 0 0 -1 1D-2 0 -.1 0 ! c\r\n',
    ],
    ['wrapped lines', '# kHz RI\n2400000 0.1 0 0 -1\n ! between\n  0.01 0 -0.1 0'],
    ['noise data', '# RI\n2.4 0.1 0 0 -1 0.01 0 -0.1 0\n1 0.7 0.64 69 0.38\n3 2.7 0.46 -33 0.4'],
    ['a repeated frequency', `# RI\n${'2.4 0.1 0 0 -1 0.01 0 -0.1 0\n'.repeat(2)}`],
    ['the order 21_12', version2('[Two-Port Data Order] 21_12', '2.4 0.1 0 0 -1 0.01 0 -0.1 0')],
    [
      'the order 12_21, with information and noise',
      version2(
        '[two-port data order] 12_21\n[Number of Frequencies] 1\n[Reference]\n50\n50\n[Begin Information]\n[Any] x\n[End Information]',
        '2.4\n0.1 0 0.01\n0 0 -1 -0.1 0\n[Noise Data]\n4 .7 .64 69 19',
      ),
    ],
  ])('takes %s', (_, text) => {
    expect(read(text)).toEqual({ impedanceOhm: 50, frequenciesHz: [2.4e9], s: [near([0.1], [0.01], [0, -1], [-0.1])] });
  });

  // A shunt 25 Ω has S11 = −1/2 and S21 = 1/2 in 50 Ω, and a series 100 Ω has S11 = S21 = 1/2.
  const [shunt, series] = [near([-0.5], [0.5], [0.5], [-0.5]), near([0.5], [0.5], [0.5], [0.5])];
  it.each([
    ['Z, normalised in version 1', '# Z RI\n1 .5 0 .5 0 .5 0 .5 0', shunt],
    ['Y, normalised in version 1', '# Y RI\n1 .5 0 -.5 0 -.5 0 .5 0', series],
    ['Z in ohms in version 2', version2('[Matrix Format] Lower', '1 25 0 25 0 25 0', '# Z RI'), shunt],
    ['Y in siemens in version 2', version2('[Matrix Format] Upper', '1 .01 0 -.01 0 .01 0', '# Y RI'), series],
    // Between 50 Ω and 200 Ω a plain connection reflects ±0.6 and passes 0.8.
    ['a reference for each port', '# RI R 50 200\n1 .6 0 .8 0 .8 0 -.6 0', near([0], [1], [1], [0])],
    [
      '[Reference]',
      version2('[Two-Port Data Order] 12_21\n[Reference] 50 200', '1 .6 0 .8 0 .8 0 -.6 0'),
      near([0], [1], [1], [0]),
    ],
  ])('converts %s', (_, text, expected) => {
    expect(read(text).s[0]).toEqual(expected);
  });

  it.each([
    ['1 0 0', 'a.s1p', /a.s1p:1: this is not Touchstone/],
    ['# GHz\n1 0,5 0', 'a.s1p', /:2: "0,5" is not a number: Touchstone has a decimal point/],
    ['# GHz\n2 0 0\n1 0 0', 'a.s1p', /:3: the frequency 1 is out of order/],
    ['# GHz\n1 0 0\n2 0 0\n3 0 0', 'a.s2p', /:2: each frequency needs 9 numbers/],
    ['# GHz\n1 0 0\n2 0', 'a.s1p', /:3: each frequency needs 3 numbers/],
    ['# GHz H\n1 0 0', 'a.s1p', /:1: hybrid parameters/],
    ['# GHz R 0\n1 0 0', 'a.s1p', /:1: the reference impedance is 0/],
    ['# GHz\n', 'a.s1p', /no network data/],
    ['# GHz\n1 0 0\n! Port Impedance41.5 0.2', 'a.s1p', /:3: .* renormalised/],
    [version2('', '1 0 0 0 0 0 0 0 0'), 'a.ts', /Two-Port Data Order\] is missing/],
    [version2('[Matrix Format] Lower\n[Number of Frequencies] 2', '1 0 0 0 0 0 0'), 'a.ts', /is 2, but it has 1/],
    [version2('[Mixed-Mode Order] D1,2 C1,2', ''), 'a.ts', /:4: mixed-mode data/],
  ])('refuses %j', (text, file, message) => {
    expect(refusal(() => read(text, file))).toMatch(message);
  });

  it('refuses another number of ports', () => {
    expect(refusal(() => read('# GHz\n1 0 0 0 0 0 0 0 0', 'a.s2p', 1))).toMatch(/a 2-port, but a 1-port is needed/);
  });

  it('reads or refuses any damaged file', () => {
    const text = version2(
      '[Two-Port Data Order] 12_21\n[Reference] 50 75',
      '1 .6 0 .8 0 .8 0 -.6 0\n2 0 0 1 0 1 0 0 0',
    );
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(12), fc.constantFrom('', '\n', '-', '[', '#', '1e999'), (at, cut, put) =>
        worksOrRefuses(() => read(text.slice(0, at) + put + text.slice(at + cut))),
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it('interpolates between points, and never beyond them', () => {
    const table = read('# RI\n1 0 0\n2 0.4 -0.8', 'a.s1p');
    expect(interpolate(table, 1.25e9)).toEqual(near([0.1, -0.2]));
    expect(() => interpolate(table, 2.001e9)).toThrow(/no data/);
  });
});

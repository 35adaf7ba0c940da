import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { simulate } from '../../src/circuit/nodal.js';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { decibels, parameterAt, scatteringFromImpedance } from '../../src/rf/parameters.js';
import { example } from '../support/fixtures.js';
import { hasProgram } from '../support/outside.js';
import { refusal } from '../support/refusal.js';
import { designOf, largestDifference, ngspiceScattering, nominalValues, part, randomCircuit } from './support.js';

const sOf = (design, frequencyHz = 2e9, options = {}) =>
  simulate(design, nominalValues(design), [frequencyHz], options).s[0];

it('refuses a port or a frequency that a network lacks', () => {
  const design = designOf(['a', 'b'], [part('R', 'resistor', 100, ['a', 'b'])]);
  const network = simulate(design, nominalValues(design), [2e9]);
  expect(refusal(() => parameterAt(network, 0, 2, 2e9))).toMatch(/ports count from 0 to 1/);
  expect(refusal(() => parameterAt(network, 1, 0, 2.1e9))).toMatch(/no point at 2100000000 Hz/);
});

describe('nodal analysis', () => {
  it('solves a lone series part, which has no Z matrix', () => {
    const s = sOf(designOf(['a', 'b'], [part('R', 'resistor', 100, ['a', 'b'])]));
    expect([...s.re]).toEqual([0.5, 0.5, 0.5, 0.5].map((value) => expect.closeTo(value, 12)));
  });

  it('solves two ports on one net, which has no Y matrix, as the Z matrix does', () => {
    const s = sOf(designOf(['a', 'a'], [part('R', 'resistor', 25, ['a', 'gnd'])]));
    expect([...s.re]).toEqual([-0.5, 0.5, 0.5, -0.5].map((value) => expect.closeTo(value, 12)));
    const z = { size: 2, re: new Float64Array(4).fill(25), im: new Float64Array(4) };
    expect(largestDifference(scatteringFromImpedance(z, 50), s)).toBeLessThan(1e-12);
  });

  it('is not upset by an island of parts', () => {
    const island = [part('C', 'capacitor', 1e-12, ['x', 'y']), part('L', 'inductor', 1e-9, ['x', 'y'])];
    const s = sOf(designOf(['a'], [part('R', 'resistor', 150, ['a', 'gnd']), ...island]));
    expect(entry(s, 0, 0)).toEqual({ re: expect.closeTo(0.5, 12), im: expect.closeTo(0, 12) });
  });

  it('gives the Chebyshev response of the low-pass example', () => {
    const { design } = example('low-pass');
    for (const frequencyHz of [1e9, 2.4e9, 2.7e9, 4.8e9]) {
      const x = frequencyHz / 2.7e9;
      const expectedDb = -10 * Math.log10(1 + (10 ** 0.01 - 1) * (16 * x ** 5 - 20 * x ** 3 + 5 * x) ** 2);
      expect(decibels(entry(sOf(design, frequencyHz), 1, 0))).toBeCloseTo(expectedDb, 1);
    }
  });

  it('gives the reference figures of the divider, ideal and at Q = 30', () => {
    const { design } = example('dual-band-wilkinson');
    const levels = (q, to, from) => {
      const network = simulate(design, nominalValues(design), design.frequenciesHz, { q });
      return design.frequenciesHz.map((frequencyHz) => decibels(parameterAt(network, to, from, frequencyHz)));
    };
    expect(Math.max(...levels(undefined, 0, 0), ...levels(undefined, 1, 1), ...levels(undefined, 1, 2))).toBeLessThan(
      -85,
    );
    expect(levels(30, 1, 0)).toEqual([expect.closeTo(-3.37, 2), expect.closeTo(-3.49, 2)]);
    expect(Math.max(...levels(30, 0, 0))).toBeCloseTo(-28.5, 1);
    expect(Math.max(...levels(30, 1, 1))).toBeCloseTo(-25.4, 1);
    expect(Math.max(...levels(30, 1, 2))).toBeCloseTo(-24.5, 1);
  });

  it('is reciprocal and passive on random circuits', () => {
    const random = seededRandom(3);
    for (let count = 0; count < 100; count++) {
      const s = sOf(randomCircuit(random, 1 + (count % 8)), 2e9, { q: 20 });
      for (let from = 0; from < s.size; from++) {
        let power = 0;
        for (let to = 0; to < s.size; to++) {
          const [forward, back] = [entry(s, to, from), entry(s, from, to)];
          expect(Math.hypot(forward.re - back.re, forward.im - back.im)).toBeLessThan(1e-10);
          power += forward.re ** 2 + forward.im ** 2;
        }
        expect(power).toBeLessThan(1 + 1e-10);
      }
    }
  });

  it.skipIf(!hasProgram('ngspice'))('agrees with ngspice to 1e-6 on random circuits', () => {
    const random = seededRandom(4);
    for (let count = 0; count < 24; count++) {
      const design = randomCircuit(random, 1 + (count % 6));
      const frequencyHz = Math.round(0.5e9 + 5e9 * random());
      const subcircuit = schematicSubcircuit(design, nominalValues(design));
      const theirs = ngspiceScattering(subcircuit, design.ports.length, design.impedanceOhm, frequencyHz);
      expect(largestDifference(sOf(design, frequencyHz), theirs)).toBeLessThan(1e-6);
    }
  });
});

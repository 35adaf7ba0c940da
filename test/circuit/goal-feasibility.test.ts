import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { goalConflict } from '../../src/circuit/goal-feasibility.js';
import { build } from '../../src/flow/build.js';
import { entry, zeroMatrix } from '../../src/numeric/complex-matrix.js';
import { decibels, parameterName, scatteringFromImpedance } from '../../src/rf/parameters.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { refusal } from '../support/refusal.js';

/** Each goal is like `S21 above -3` or `S21 above -3 2GHz`. The first is on line 8. */
const designWith = (...goals) =>
  designFrom(`frequencies: [1GHz, 2GHz]
ports: { P1: a, P2: b, P3: c }
die: 1.2x1.2mm
components:
  R1: { type: resistor, value: 50, nets: [a, b] }
  R2: { type: resistor, value: 50, nets: [a, c] }
goals:
${goals
  .map((goal) => goal.split(' '))
  .map(([name, sense, db, at]) => `  - { parameter: ${name}, ${sense}: ${db}dB${at ? `, at: ${at}` : ''} }`)
  .join('\n')}`);

describe('goals that no die can meet', () => {
  it.each([
    [
      ['S21 above 0.7'],
      /^design.yaml:8: goal S21 above 0.7 dB \(line 8\) cannot be met at 1 GHz: .*no gain.*-0.7dB\?$/,
    ],
    [['S11 below -20', 'S22 above 0'], /:9: goal S22 above 0 dB \(line 9\) cannot be met/],
    [
      ['S21 above -2', 'S11 below -20', 'S31 above -2'],
      /goals S21 .*\(line 8\) and S31 .*\(line 10\) cannot both .* P1, 126.2 %/,
    ],
    [['S21 above -3', 'S31 above -3'], /100.3 %/],
    [['S12 above -2', 'S13 above -2'], /enters P1/],
    [['S21 above -2', 'S23 above -2'], /enters P2/],
    [['S11 above -4', 'S21 above -4', 'S31 above -4'], /cannot all be met/],
    [
      ['S21 above -1', 'S21 above -30', 'S21 below -20 2000MHz'],
      /\(line 8\) and S21 below -20 dB \(line 10\) .* at 2 GHz/,
    ],
    [['S21 above -1', 'S12 below -20'], /S21 equals S12 in a reciprocal circuit/],
    [['S21 above -0.5', 'S11 above -10', 'S22 below -30'], /P1 and P2 driven together/],
  ])('are named: %j', (goals, message) => {
    expect(goalConflict(designWith(...goals))?.message).toMatch(message);
  });

  it.each([
    [['S21 above -3.02', 'S31 above -3.02', 'S11 below -60', 'S22 below -60', 'S33 below -60', 'S23 below -60']],
    [['S21 above -0.1 1GHz', 'S31 above -0.1 2GHz', 'S12 below -40 2GHz']],
    [['S21 above -3.5', 'S12 below -3']],
  ])('do not include those of a Wilkinson divider, a diplexer or a window: %j', (goals) => {
    expect(goalConflict(designWith(...goals))).toBeUndefined();
  });

  it('never include goals drawn tightly round a passive, reciprocal network', () => {
    const reactances = fc.array(fc.integer({ min: -200, max: 200 }), { minLength: 16, maxLength: 16 });
    const network = [fc.integer({ min: 1, max: 4 }), reactances, fc.constantFrom(0.001, 1, 50)] as const;
    const property = fc.property(...network, fc.infiniteStream(fc.nat(3)), (size, ohms, lossOhm, dice) => {
      const z = zeroMatrix(size);
      const ports = [...Array(size).keys()];
      const pairs = ports.flatMap((to) => ports.map((from) => [to, from]));
      for (const [to, from] of pairs) {
        z.re[to * size + from] = to === from ? lossOhm : 0;
        z.im[to * size + from] = ohms[4 * Math.min(to, from) + Math.max(to, from)];
      }
      const s = scatteringFromImpedance(z, 50);
      const goals = pairs
        .flatMap(([to, from]) => {
          const db = decibels(entry(s, to, from));
          const goal = { parameter: parameterName(to, from), to, from, frequenciesHz: [1e9] };
          const above = db > -200 ? [{ ...goal, sense: 'above', limitDb: db - 1e-6 }] : [];
          return [...above, { ...goal, sense: 'below', limitDb: db + 1e-6 }];
        })
        .filter(() => dice.next().value > 0);
      expect(goalConflict({ goals, ports: ports.map((port) => ({ name: `P${port + 1}` })) })).toBeUndefined();
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('stop a tuned build before it starts, and only warn in a draft', () => {
    const design = designWith('S21 above -2', 'S31 above -2');
    const onProgress = () => expect.unreachable();
    expect(refusal(() => build(design, ipd3(), { onProgress }))).toMatch(/cannot both be met/);
    const { report } = build(design, ipd3(), { stage: 'draft' });
    expect(report).toMatchObject({ status: 'ok', warnings: [expect.stringMatching(/cannot both be met/)] });
  });
});

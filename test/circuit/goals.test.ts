import { describe, expect, it } from 'vitest';
import { balanceReports } from '../../src/circuit/balance.js';
import { goalFrequencies, sweepFrequencies } from '../../src/circuit/frequencies.js';
import { goalReports } from '../../src/circuit/goals.js';
import { simulate } from '../../src/circuit/nodal.js';
import { example } from '../support/fixtures.js';
import { designOf, nominalValues, part } from './support.js';

describe('goals', () => {
  it('gives each goal its margin, at each of its frequencies', () => {
    const goal = { parameter: 'S21', to: 1, from: 0, frequenciesHz: [1e9, 2e9] };
    const goals = [
      { ...goal, sense: 'below', limitDb: -5 },
      { ...goal, sense: 'above', limitDb: -5 },
    ];
    const design = designOf(['a', 'b'], [part('R', 'resistor', 100, ['a', 'b'])], { goals });
    const reports = goalReports(design, simulate(design, nominalValues(design), goalFrequencies(design)));
    expect(reports.map((report) => [report.frequencyHz, report.marginDb.toFixed(3), report.met])).toEqual([
      [1e9, '1.021', true],
      [2e9, '1.021', true],
      [1e9, '-1.021', false],
      [2e9, '-1.021', false],
    ]);
  });

  it('measures the imbalance of mirrored ports', () => {
    const quadratureH = 50 / (2 * Math.PI * 2e9);
    const arms = [part('R', 'resistor', 50, ['in', 'a']), part('L', 'inductor', quadratureH, ['in', 'b'])];
    const design = designOf(['in', 'a', 'b'], arms, {
      symmetry: [
        ['R', 'L'],
        ['P2', 'P3'],
      ],
    });
    expect(balanceReports(design, simulate(design, nominalValues(design), [2e9]))).toEqual([
      {
        from: 'P1',
        to: ['P2', 'P3'],
        frequencyHz: 2e9,
        amplitudeDb: expect.closeTo(-3.0103, 3),
        phaseDeg: expect.closeTo(45, 6),
      },
    ]);
  });

  it('sweeps about 101 ascending points, with every goal frequency exactly', () => {
    const { design } = example('low-pass');
    for (const frequenciesHz of [[2.4e9], [433.92e6], [1e9 / 3, 28e9]]) {
      const sweepHz = sweepFrequencies({ ...design, frequenciesHz });
      expect(sweepHz).toEqual(expect.arrayContaining([...frequenciesHz, 4.8e9]));
      expect(sweepHz.length).toBeGreaterThan(100);
      expect(sweepHz.length).toBeLessThan(106);
      expect(sweepHz.every((hz, index) => hz > (sweepHz[index - 1] ?? 0) * 1.000001)).toBe(true);
    }
    expect(sweepFrequencies({ ...design, sweep: { fromHz: 1e9, toHz: 3e9, points: 3 } })).toEqual([
      1e9, 2e9, 2.4e9, 3e9, 4.8e9,
    ]);
  });
});

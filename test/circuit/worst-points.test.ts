import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { evenFrequencies, sweepFrequencies, withWorstPoints } from '../../src/circuit/frequencies.js';
import { goalReports } from '../../src/circuit/goals.js';
import { simulate } from '../../src/circuit/nodal.js';
import { designOf, nominalValues, part, randomCircuit } from './support.js';

function judge(design, q = undefined) {
  const at = (frequenciesHz) => simulate(design, nominalValues(design), frequenciesHz, { q });
  return goalReports(design, at(withWorstPoints(design, (hz) => at([hz]).s[0], sweepFrequencies(design))));
}

const through = { parameter: 'S21', to: 1, from: 0, band: true, limitDb: -1 };

describe('the worst point of a band', () => {
  // A series resonator of reactance X is about 100 Ω / X wide: down to a part in a million here.
  const cases = [1e4, 1e6, 1e8].flatMap((ohm) => [2.01234e9, 3.33333e9, 5.98765e9].map((hz) => [ohm, hz]));
  const resonator = (ohm, hz, from, to) => [
    part('L', 'inductor', ohm / (2 * Math.PI * hz), [from, 'x']),
    part('C', 'capacitor', 1 / (2 * Math.PI * hz * ohm), ['x', to]),
  ];

  it.each(cases)('is a spike in a stop band (%d Ω at %d Hz)', (ohm, hz) => {
    const parts = [...resonator(ohm, hz, 'a', 'b'), part('Cs', 'capacitor', 20e-15, ['a', 'b'])];
    const goals = [{ ...through, sense: 'below', frequenciesHz: [2e9, 6e9] }];
    const [result] = judge(designOf(['a', 'b'], parts, { goals }));
    expect(result).toMatchObject({ met: false, valueDb: expect.closeTo(0, 3) });
    expect(result.frequencyHz / hz).toBeCloseTo(1, 4);
  });

  it.each(cases)('is a notch in a pass band (%d Ω at %d Hz)', (ohm, hz) => {
    const parts = [...resonator(ohm, hz, 'b', 'y'), part('R', 'resistor', 25, ['y', 'gnd'])];
    const line = part('Ls', 'inductor', 1e-12, ['a', 'b']);
    const goals = [{ ...through, sense: 'above', frequenciesHz: [2e9, 6e9] }];
    expect(judge(designOf(['a', 'b'], [...parts, line], { goals }))[0].valueDb).toBeCloseTo(-6.0206, 2);
  });

  it('is no better than any point of a dense sweep, for random circuits and terminations', () => {
    const random = seededRandom(5);
    for (let count = 0; count < 4; count++) {
      const band = { ...through, frequenciesHz: [1e9, 2e9 + 5e9 * random()] };
      const over = { parameter: 'S31', to: 2, from: 0 };
      const circuit = randomCircuit(random, 3);
      const design = {
        ...circuit,
        ports: circuit.ports.map((port) => ({
          ...port,
          termination: { re: 1 + 60 * random(), im: 200 * random() - 100 },
        })),
        package: { signalH: 1e-9 * random(), groundH: 0.2e-9 },
        goals: [
          { ...band, sense: 'below' },
          { ...band, sense: 'above' },
          { ...band, sense: 'below', limitDb: 1, measure: { kind: 'ripple' } },
          { ...band, sense: 'below', limitDb: 1, measure: { kind: 'amplitude', over } },
        ],
      };
      const denseHz = evenFrequencies(...band.frequenciesHz, 1000);
      const dense = goalReports(design, simulate(design, nominalValues(design), denseHz));
      for (const [row, { marginDb }] of judge(design).entries())
        expect(marginDb).toBeLessThan(dense[row].marginDb + 1e-4);
    }
  });

  it("gives a series resonator's group delay, 2L/R at resonance", () => {
    const goals = [
      { ...through, sense: 'below', limitDb: 0, frequenciesHz: [2e9, 3e9], measure: { kind: 'delay', limitS: 1e-9 } },
    ];
    const [{ measure, met, valueDb }] = judge(designOf(['a', 'b'], resonator(5000, 2.4e9, 'a', 'b'), { goals }));
    expect(measure.value / ((2 * 5000) / (2 * Math.PI * 2.4e9) / 100)).toBeCloseTo(1, 3);
    expect([met, valueDb]).toEqual([false, expect.closeTo(20 * Math.log10(measure.value / 1e-9), 9)]);
  });
});

import { expect, it } from 'vitest';
import { DEVICES } from '../../src/devices/registry.js';
import { extract } from '../../src/em/extract.js';
import { solveCircuit, valuesOf } from '../../src/export/part-model/circuit.js';
import { complex, magnitude, scale, subtract } from '../../src/numeric/complex.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { ipd3 } from '../support/fixtures.js';

/** A tapped winding, from values in the order of `valuesOf`. */
function circuitOf(values) {
  const rest = [...values];
  const take = (count) => rest.splice(0, count);
  return {
    terminals: 3,
    nodes: 4,
    segments: [
      [0, 3],
      [3, 1],
    ],
    resistancesOhm: take(2),
    inductancesH: [take(2), take(2)],
    skin: [{ inductancesH: [take(2), take(2)], resistancesOhm: take(2) }],
    leads: [{ nodes: [3, 2], resistanceOhm: rest.shift() }],
    relaxationsS: take(1),
    shunts: [
      { nodes: [0], capacitanceF: rest.shift(), relaxingF: take(1) },
      { nodes: [2, 1], capacitanceF: rest.shift(), relaxingF: [] },
    ],
  };
}

it("gives an equivalent circuit's derivatives as differences do", () => {
  const values = [1, 2, 2e-9, 1e-9, 1e-9, 3e-9, 2e-10, 5e-11, 5e-11, 1e-10, 3, 2, 0.5, 1e-10, 1e-12, 2e-12, 5e-13];
  expect(valuesOf(circuitOf(values))).toEqual(values);
  const drives = [
    [0, 1, 0],
    [0, 0, 1],
  ].map((amps) => amps.map((each) => complex(each)));
  const slopes = solveCircuit(circuitOf(values), 2e9).slopes(drives);
  expect(slopes).toHaveLength(values.length);
  for (const [at, value] of values.entries()) {
    const [below, above] = [0.9999, 1.0001].map((factor) =>
      entry(solveCircuit(circuitOf(values.with(at, factor * value)), 2e9).impedances, 1, 2),
    );
    const difference = scale(subtract(above, below), 1 / (0.0002 * value));
    expect(magnitude(subtract(slopes[at](0, 1), difference)) / magnitude(difference), `value ${at}`).toBeLessThan(1e-4);
  }
});

it("finds the substrate's spreading resistance to the distant ground", () => {
  const pdk = ipd3();
  const dimensions = { widthNm: 800_000, traceNm: 40_000, turns: 1 };
  const { conductors, terminals } = DEVICES.size(pdk, { type: 'inductor', dimensions, frequencyHz: 1e9 });
  const { impedanceAt } = extract(pdk, conductors, [{ plus: terminals[0], minus: [], isSingleEnded: true }]);
  // A conducting sheet adds 1 / (2π σ t) for each e-fold that the frequency falls, as the current spreads further.
  const [lowOhm, highOhm] = [2e6, 4e6].map((frequencyHz) => impedanceAt(frequencyHz).re[0]);
  const [{ conductivitySPerM, thicknessNm }] = pdk.dielectrics;
  const sheetOhm = Math.LN2 / (2 * Math.PI * conductivitySPerM * thicknessNm * 1e-9);
  expect(Math.abs((lowOhm - highOhm) / sheetOhm - 1)).toBeLessThan(0.15);
});

import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { extract } from '../../src/em/extract.js';
import { scatteringDistance } from '../../src/em/solve/reduced-model.js';
import { ipd3 } from '../support/fixtures.js';
import { filter } from './small-circuit.js';
import { copperOnSilicon } from './stacks.js';

describe('the reduced model', () => {
  it('agrees with a full solution at frequencies that nothing has been asked at before', () => {
    const pdk = ipd3();
    const { conductors, terminals } = drawCell(pdk, {
      type: 'inductor',
      value: 3e-9,
      frequencyHz: 2e9,
      dimensions: {},
    });
    const extraction = extract(pdk, conductors, [{ plus: terminals[0], minus: [terminals[1]] }]);
    const impedanceAt = extraction.reduced([1e9, 2e9, 3e9, 4e9, 5e9, 6e9]);
    for (const frequencyHz of [1.2345e9, 5.4321e9])
      expect(scatteringDistance(impedanceAt(frequencyHz), extraction.impedanceAt(frequencyHz))).toBeLessThan(1e-4);
  });

  it.each(['double', 'single'])('holds from DC, where a capacitor takes megavolts, in %s precision', (precision) => {
    const { conductors, ports } = filter();
    const grounds = ports.flatMap(({ minus }) => minus);
    const probed = ports.map(({ plus }) => ({ plus, minus: grounds }));
    const stack = { ...copperOnSilicon, dielectrics: [] };
    const frequenciesHz = Array.from({ length: 13 }, (_, index) => index * 5e8);
    const swept = extract(stack, conductors, probed, { precision }).sweep(frequenciesHz);
    const exact = extract(stack, conductors, probed, { precision: 'double' });
    for (const index of [0, 3, 7, 11])
      expect(scatteringDistance(swept[index], exact.impedanceAt(frequenciesHz[index]))).toBeLessThan(1e-4);
  });
});

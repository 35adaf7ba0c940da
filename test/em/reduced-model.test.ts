import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { extract } from '../../src/em/extract.js';
import { scatteringDistance } from '../../src/em/solve/reduced-model.js';
import { ipd3 } from '../support/fixtures.js';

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
});

import { expect, it } from 'vitest';
import { coilFigures } from '../../src/em/coil-figures.js';
import { extract } from '../../src/em/extract.js';
import { withoutCapacitance } from './evidence.js';
import { fastHenryCases } from './references.js';
import { copperOnSilicon as stack } from './stacks.js';

const named = (start) => fastHenryCases().find(({ name }) => name.startsWith(start));

it('finds the self-resonance where full solutions turn capacitive, and an L that rises toward it', () => {
  const { conductors, ports } = named('spiral-400');
  const { plus, minus } = ports[0];
  const { inductanceH, q, selfResonanceHz } = coilFigures(stack, { conductors, terminals: [plus, minus] }, 2.4e9);
  const extraction = extract(stack, conductors, [{ plus, minus: [minus] }]);
  expect(extraction.impedanceAt(0.99 * selfResonanceHz).im[0]).toBeGreaterThan(0);
  expect(extraction.impedanceAt(1.01 * selfResonanceHz).im[0]).toBeLessThan(0);
  const series = withoutCapacitance()(stack, conductors, ports, 2.4e9);
  const [seriesH, seriesOhm] = [series.inductanceH[0][0], series.resistanceOhm[0][0]];
  expect(inductanceH / (seriesH / (1 - (2.4e9 / selfResonanceHz) ** 2))).toBeCloseTo(1, 2);
  expect(q / ((2 * Math.PI * 2.4e9 * seriesH) / seriesOhm)).toBeGreaterThan(0.85);
  expect(q / ((2 * Math.PI * 2.4e9 * seriesH) / seriesOhm)).toBeLessThan(1);
});

it('gives the even mode of a common inductor', () => {
  const { conductors, ports } = named('common');
  const terminals = [ports[0].plus, ports[1].plus, ports[0].minus];
  const { inductanceH } = withoutCapacitance()(stack, conductors, ports, 9e8);
  const evenH = inductanceH.flat().reduce((sum, term) => sum + term) / 2;
  expect(coilFigures(stack, { conductors, terminals }, 9e8).inductanceH / evenH).toBeCloseTo(1, 2);
});

it('states no self-resonance that lies beyond the model', () => {
  const { conductors, ports } = named('bar');
  expect(
    coilFigures(stack, { conductors, terminals: [ports[0].plus, ports[0].minus] }, 1e9).selfResonanceHz,
  ).toBeUndefined();
});

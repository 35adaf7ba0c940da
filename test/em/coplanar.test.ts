import { expect, it } from 'vitest';
import { coplanarLine } from '../../src/em/coplanar.js';
import { COPLANAR_LINES, coplanarClosedForm, extractedCoplanar, thinMetalOn } from './evidence.js';
import { copperOnSilicon } from './stacks.js';

function sectionSolve(stack, layer, { signalUm, gapUm, groundUm }) {
  return coplanarLine(stack, layer, { signalNm: 1000 * signalUm, gapNm: 1000 * gapUm, groundNm: 1000 * groundUm }, 2e9);
}

function expectWithin(ours, theirs, tolerance) {
  expect(Math.abs(ours.impedanceOhm / theirs.impedanceOhm - 1)).toBeLessThan(tolerance);
  expect(Math.abs(ours.effectivePermittivity / theirs.effectivePermittivity - 1)).toBeLessThan(tolerance);
}

it.each(COPLANAR_LINES)('is within 3 % of the closed form: $signalUm µm, gaps of $gapUm µm', (line) => {
  expectWithin(sectionSolve(thinMetalOn(line), 'TOP', line), coplanarClosedForm(line), 0.03);
  expectWithin(extractedCoplanar(thinMetalOn(line), 'TOP', line, 2e9), coplanarClosedForm(line), 0.03);
});

it('gives thick copper on the lossy stack the same figures in 2-D and in 3-D', () => {
  const line = { signalUm: 60, gapUm: 27, groundUm: 150 };
  expectWithin(extractedCoplanar(copperOnSilicon, 'M3', line, 2e9), sectionSolve(copperOnSilicon, 'M3', line), 0.015);
});

it('carries a wave at the speed of light along thick, perfect metal in air', () => {
  const layers = copperOnSilicon.layers.map((layer) => ({ ...layer, conductivitySPerM: 1e12 }));
  const line = sectionSolve({ layers, dielectrics: [] }, 'M3', { signalUm: 30, gapUm: 10, groundUm: 100 });
  expect(Math.abs(line.effectivePermittivity - 1)).toBeLessThan(0.015);
});

it('has an impedance that rises steadily with the gap, so that a root search can use it', () => {
  const gapsUm = Array.from({ length: 30 }, (_, step) => 10 * 1.1 ** step);
  const ohms = gapsUm.map(
    (gapUm) => sectionSolve(copperOnSilicon, 'M3', { signalUm: 60, gapUm, groundUm: 150 }).impedanceOhm,
  );
  for (let step = 1; step < ohms.length; step++) expect(ohms[step] / ohms[step - 1]).toBeGreaterThan(1.02);
});

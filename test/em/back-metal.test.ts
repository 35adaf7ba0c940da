import { expect, it } from 'vitest';
import { seriesImpedance } from '../../src/em/inductance.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import {
  extractedMicrostrip,
  extractedViaH,
  goldfarbPucelH,
  hammerstadJensen,
  MICROSTRIPS,
  microstripStack,
  wheelerOhmPerUm,
} from './microstrip.js';
import { tap, wire } from './references.js';
import { dielectric } from './stacks.js';

const error = (ours, theirs) => Math.abs(ours / theirs - 1);

it.each(MICROSTRIPS)('gives the closed forms of a microstrip, $widthUm µm wide on $heightUm µm', (line) => {
  const [ours, theirs] = [extractedMicrostrip(line, 1e10), hammerstadJensen(line)];
  expect(error(ours.impedanceOhm, theirs.impedanceOhm)).toBeLessThan(0.005);
  expect(error(ours.effectivePermittivity, theirs.effectivePermittivity)).toBeLessThan(0.005);
  const stripOhm = extractedMicrostrip({ ...line, backSPerM: 1e14 }, 1e10).ohmPerUm;
  const { plane, strip } = wheelerOhmPerUm(line, 1e10);
  expect(error(ours.ohmPerUm - stripOhm, plane)).toBeLessThan(0.02);
  expect(error(stripOhm, strip)).toBeLessThan(0.08);
});

it("gives a via Goldfarb and Pucel's inductance, counted from its centre", () => {
  expect(error(extractedViaH(MICROSTRIPS[0], 40, 1e10).fromCentre, goldfarbPucelH(40, 100))).toBeLessThan(0.1);
});

it('gives a line between the back metal and a lid the inductance of a stripline', () => {
  const stack = {
    ...microstripStack({ heightUm: 100, thicknessUm: 0.2, stripSPerM: 1e12, backSPerM: 1e14 }),
    dielectrics: [dielectric(-100, 0, 1)],
    groundPlaneNm: 100_200,
  };
  const [short, long] = [1000, 2000].map((lengthUm) => {
    const conductors = conductorsOf({ wires: [wire('TOP', 100, [0, 0], [lengthUm, 0])] });
    const port = { plus: tap('TOP', 0, 0), minus: tap('TOP', lengthUm, 0) };
    return seriesImpedance(stack, conductors, [port], 1e9).inductanceH[0][0];
  });
  // Cohn: 100.4 Ω in air for a thin strip that is half as wide as the planes are apart.
  expect(error(((long - short) / 1e-3) * 2.99792458e8, 100.4)).toBeLessThan(0.015);
});

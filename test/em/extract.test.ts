import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { UnmetError } from '../../src/base/errors.js';
import { extract } from '../../src/em/extract.js';
import { scatteringDistance } from '../../src/em/solve/reduced-model.js';
import { conductorsOf, placeConductors, placeTap } from '../../src/layout/conductors.js';
import { fastHenryErrors, ihpFigures, ihpLineErrors, withoutCapacitance } from './evidence.js';
import { IHP_DIES } from './ihp-coil.js';
import { randomStack } from './random-stack.js';
import { plate, tap, wire } from './references.js';
import { capacitor, filter } from './small-circuit.js';
import { dielectric, metal, copperOnSilicon as stack } from './stacks.js';

const EPSILON0_F_PER_UM = 8.8541878e-18;

function admittance(on, some, plus, minus, frequencyHz) {
  const { re, im } = extract(on, conductorsOf(some), [{ plus, minus: [minus] }]).impedanceAt(frequencyHz);
  const norm = re[0] ** 2 + im[0] ** 2;
  return { siemens: re[0] / norm, farads: -im[0] / norm / (2 * Math.PI * frequencyHz) };
}

describe('capacitance', () => {
  it('gives two cubes far apart half the capacitance of one (0.66068 · 4πε0 · side)', () => {
    const cubes = { layers: [metal('A', 0, 40, 5.8e7, 10)], dielectrics: [] };
    const plates = [0, 4000].map((x) => plate('A', x - 20, -20, x + 20, 20));
    const { farads } = admittance(cubes, { plates }, tap('A', 0, 0), tap('A', 4000, 0), 1e8);
    const expected = (2 * Math.PI * EPSILON0_F_PER_UM) / (1 / (0.66068 * 40) - 1 / 4000);
    expect(Math.abs(farads / expected - 1)).toBeLessThan(0.025);
  });

  it('gives plates on a lossy half-space the mean of its permittivity and that of air', () => {
    const layers = [metal('A', 0, 0.05, 5.8e7, 10)];
    const plates = [0, 300].map((x) => plate('A', x - 50, -50, x + 50, 50));
    const on = (dielectrics, hz) =>
      admittance({ layers, dielectrics }, { plates }, tap('A', 0, 0), tap('A', 300, 0), hz);
    const shapeUm = on([], 1e8).farads / EPSILON0_F_PER_UM;
    for (const hz of [1e8, 1e9]) {
      const { farads, siemens } = on([dielectric(-50000, 0, 11.9, { ohmCm: 1000 })], hz);
      expect(Math.abs(farads / (shapeUm * EPSILON0_F_PER_UM * 6.45) - 1)).toBeLessThan(0.02);
      expect(Math.abs(siemens / (shapeUm * 0.05e-6) - 1)).toBeLessThan(0.02);
    }
  });

  it('sees silicon as a conductor at low frequency: two pads are two oxide capacitors in series', () => {
    const oxide = {
      layers: [metal('A', 1, 0.5, 5.8e7, 10)],
      dielectrics: [dielectric(-500, 0, 11.9, { ohmCm: 10 }), dielectric(0, 1, 4)],
    };
    const plates = [0, 600].map((x) => plate('A', x - 150, -150, x + 150, 150));
    const ratio =
      admittance(oxide, { plates }, tap('A', 0, 0), tap('A', 600, 0), 1e6).farads / (2 * EPSILON0_F_PER_UM * 300 ** 2);
    // The edges add about 2 %.
    expect(ratio).toBeGreaterThan(0.995);
    expect(ratio).toBeLessThan(1.03);
  });

  it('gives a crossing at least its parallel-plate capacitance, above that of the same wires apart', () => {
    const between = (startUm) => {
      const wires = [wire('M3', 60, [-190, 0], [190, 0]), wire('M1', 60, [0, startUm], [0, startUm + 380])];
      return admittance(stack, { wires }, tap('M3', 0, 0), tap('M1', 0, startUm), 1e9).farads;
    };
    const parallelPlateF = (EPSILON0_F_PER_UM * 60 * 60) / (0.2 / 6.7 + 5.65 / 2.65);
    expect(between(-190) - between(60)).toBeGreaterThan(0.7 * parallelPlateF);
    expect(between(-190) - between(60)).toBeLessThan(1.5 * parallelPlateF);
  });

  it.each([
    [14, 0.063e-12],
    [60, 1.089e-12],
    [400, 47.6e-12],
  ])('counts a %d µm capacitor once', (sideUm, capacitanceF) => {
    const { farads, siemens } = admittance(
      stack,
      capacitor(0, 0, sideUm, capacitanceF),
      tap('M3', 0, 0),
      tap('M1', 0, 0),
      1e7,
    );
    expect(farads / capacitanceF).toBeGreaterThan(0.999);
    expect(farads / capacitanceF).toBeLessThan(1.01);
    expect(siemens / (2 * Math.PI * 1e7 * farads)).toBeCloseTo(0.002, 3);
  });
});

describe('conduction', () => {
  it('is within 2 % in L and 8 % in R of FastHenry at every frequency, with corners as FastHenry has them', () => {
    for (const { name, inductance, resistance } of fastHenryErrors(withoutCapacitance({ squareCorners: true }))) {
      expect(Math.abs(inductance.self), name).toBeLessThan(0.02);
      expect(Math.abs(resistance.self), name).toBeLessThan(0.08);
      expect(Math.abs(inductance.mutualOverSelf), name).toBeLessThan(0.005);
      expect(Math.abs(resistance.mutualOverSelf), name).toBeLessThan(0.01);
    }
  });
});

describe('a film', () => {
  it('has its stated resistance at low frequency, and is shunted by its capacitance at high', () => {
    const body = wire('RES', 5, [0, 0], [500, 0], [500, 10], [0, 10], [0, 20], [500, 20]);
    const [from, to] = [tap('M1', -10, 0), tap('M1', 510, 20)];
    const plates = [plate('M1', -20, -20, 0, 2.5), plate('M1', 500, 17.5, 520, 40)];
    const some = { plates, resistances: [{ from, to, body, resistanceOhm: 3000 }] };
    expect(admittance(stack, some, from, to, 1e6).siemens * 3000).toBeCloseTo(1, 3);
    expect(admittance(stack, some, from, to, 3e9).farads).toBeGreaterThan(5e-15);
  });
});

describe("IHP's measurements, on the built-in process", () => {
  it("gives the coil's L, peak Q and self-resonance", () => {
    const figures = ihpFigures();
    for (const measured of Object.values(IHP_DIES)) {
      const error = (key) => Math.abs(figures[key] / measured[key] - 1);
      expect(error('inductanceH')).toBeLessThan(0.02);
      expect(error('peakQ')).toBeLessThan(0.07);
      expect(error('selfResonanceHz')).toBeLessThan(0.05);
    }
  });

  it("gives the line's S21 up to 20 GHz", () => {
    const errors = ihpLineErrors();
    expect(errors.at(-1).ghz).toBe(20);
    for (const { db, deg } of errors) {
      expect(Math.abs(db)).toBeLessThan(0.1);
      expect(Math.abs(deg)).toBeLessThan(2);
    }
  });
});

describe('a small circuit', () => {
  const { conductors, ports } = filter();
  const extraction = extract(stack, conductors, ports);

  it('is within 0.05 in S with the coarse model', () => {
    const coarse = extract(stack, conductors, ports, { coarse: true });
    expect(coarse.unknowns).toBeLessThan(extraction.unknowns / 2);
    expect(scatteringDistance(coarse.impedanceAt(2.4e9), extraction.impedanceAt(2.4e9))).toBeLessThan(0.05);
  });

  it.each([
    ['0.1 to 6 GHz', Array.from({ length: 101 }, (_, index) => 1e8 + index * 5.9e7)],
    ['1 MHz to 20 GHz, downward', Array.from({ length: 61 }, (_, index) => 2e10 / 2e4 ** (index / 60))],
    ['two points, one twice', [2e9, 1e9, 2e9]],
  ])('sweeps %s within 1e-4 in S of full solutions', (_, frequenciesHz) => {
    const swept = extraction.sweep(frequenciesHz);
    expect(swept).toHaveLength(frequenciesHz.length);
    for (let index = 1; index < swept.length; index += 7) {
      expect(scatteringDistance(swept[index], extraction.impedanceAt(frequenciesHz[index]))).toBeLessThan(1e-4);
    }
  });

  it('moves by less than 0.01 in S when the mesh is refined', () => {
    const refined = extract(stack, conductors, ports, { refinement: 2 });
    expect(refined.unknowns).toBeGreaterThan(2 * extraction.unknowns);
    for (const hz of [2.4e9, 5e9])
      expect(scatteringDistance(refined.impedanceAt(hz), extraction.impedanceAt(hz))).toBeLessThan(0.01);
  });

  it('gives the same figures when mirrored or turned', () => {
    const placement = { mirrored: true, quarterTurns: 1, origin: { x: 12_000, y: -7_000 } };
    const moved = ports.map(({ plus, minus }) => ({
      plus: placeTap(placement, plus),
      minus: minus.map((each) => placeTap(placement, each)),
    }));
    const turned = extract(stack, placeConductors(placement, conductors), moved);
    expect(scatteringDistance(turned.impedanceAt(3e9), extraction.impedanceAt(3e9))).toBeLessThan(1e-5);
  });

  it('changes little when a plate grows by 1 %', () => {
    const grown = filter({ sideUm: 60.6 });
    expect(
      scatteringDistance(extract(stack, grown.conductors, ports).impedanceAt(3e9), extraction.impedanceAt(3e9)),
    ).toBeLessThan(3e-4);
  });

  it('is passive and reciprocal, with ports across its parts too', () => {
    const inside = [-550, 550].map((x) => ({ plus: tap('M3', x, 0), minus: [tap('M1', x, 0)] }));
    const sizes = fc.record({ sideUm: fc.integer({ min: 30, max: 200 }), groundUm: fc.integer({ min: 10, max: 150 }) });
    fc.assert(
      fc.property(sizes, ({ sideUm, groundUm }) => {
        const circuit = filter({ sideUm, groundUm, capacitanceF: 0.2966e-15 * sideUm ** 2 });
        const model = extract(stack, circuit.conductors, [...ports, ...inside]);
        for (const { re, im } of model.sweep([0, 1e6, 1e7, 1e8, 1e9, 3e9, 5e9, 1e10, 2e10, 4e10])) {
          const [resistance, reactance] = [re, im].map((part) => Matrix.from1DArray(4, 4, [...part]));
          expect(resistance.isSymmetric() && reactance.isSymmetric()).toBe(true);
          expect(Math.min(...new EigenvalueDecomposition(resistance).realEigenvalues)).toBeGreaterThan(0);
        }
      }),
      { seed: 1, numRuns: 3 },
    );
  });

  it.each([0, 4, 7])('stays passive and sweeps truly on random stack %d', (seed) => {
    const model = extract(randomStack(seed), conductors, ports);
    const frequenciesHz = Array.from({ length: 41 }, (_, index) => 1e6 * 2e4 ** (index / 40));
    const swept = model.sweep(frequenciesHz);
    for (const { re } of swept) expect(Math.min(re[0], re[0] * re[3] - re[1] * re[2])).toBeGreaterThan(0);
    for (const index of [17, 33, 38])
      expect(scatteringDistance(swept[index], model.impedanceAt(frequenciesHz[index]))).toBeLessThan(1e-4);
  });

  it('holds until the metal spans a quarter wavelength, or until a conductive substrate carries eddy currents', () => {
    expect(extraction.validToHz / (2.998e14 / Math.sqrt(6.45) / 4 / Math.hypot(1680, 640))).toBeCloseTo(1, 2);
    expect(extraction.validityBasis).toContain('quarter wavelength');
    const doped = {
      ...stack,
      dielectrics: [dielectric(-500, 0, 11.9, { ohmCm: 0.01 }), ...stack.dielectrics.slice(1)],
    };
    const lossy = extract(doped, conductors, ports);
    expect(lossy.validToHz).toBeLessThan(1e8);
    expect(lossy.validityBasis).toContain('eddy currents');
  });

  it('is refused past the size limit, with a pointer to --draft', () => {
    const wires = Array.from({ length: 60 }, (_, row) => wire('M3', 20, [0, 40 * row], [20000, 40 * row]));
    const tooLarge = () =>
      extract(stack, conductorsOf({ wires }), [{ plus: tap('M3', 0, 0), minus: [tap('M3', 0, 40)] }]);
    expect(tooLarge).toThrow(UnmetError);
    expect(tooLarge).toThrow('--draft');
  });
});

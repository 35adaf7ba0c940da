import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seriesImpedance } from '../../src/em/inductance.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { fastHenryErrors, mohanErrors, squareSpiral } from './evidence.js';
import { fastHenryCases, idealVia, plate, tap, viaStack, wire } from './references.js';
import { metal, copperOnSilicon as stack } from './stacks.js';

function solve(some, plus, minus, frequencyHz, on = stack) {
  const { inductanceH, resistanceOhm } = seriesImpedance(on, conductorsOf(some), [{ plus, minus }], frequencyHz);
  return { henries: inductanceH[0][0], ohms: resistanceOhm[0][0] };
}

function solveWire(points, frequencyHz, widthUm = 20) {
  const ends = [points[0], points.at(-1)].map((point) => tap('M3', ...point));
  return solve({ wires: [wire('M3', widthUm, ...points)] }, ...ends, frequencyHz);
}

const M3_OHM_PER_SQUARE = 1 / 580;

describe('against references', () => {
  it('is within 2 % in L and 8 % in R of FastHenry, at every frequency', () => {
    const errors = fastHenryErrors();
    expect(errors).toHaveLength(40);
    for (const { name, frequencyHz, inductance, resistance } of errors) {
      const where = `${name} at ${frequencyHz} Hz`;
      expect(Math.abs(inductance.self), where).toBeLessThan(0.02);
      expect(Math.abs(resistance.self), where).toBeLessThan(0.08);
      expect(Math.abs(inductance.mutualOverSelf), where).toBeLessThan(0.005);
      expect(Math.abs(resistance.mutualOverSelf), where).toBeLessThan(0.01);
      if (!name.startsWith('common')) continue;
      expect(Math.abs(inductance.mutual), where).toBeLessThan(0.02);
      expect(Math.abs(resistance.mutual), where).toBeLessThan(0.08);
    }
  });

  // The fixture's figures for this weak coupling carry the error of FastHenry's multipole expansion.
  // These are FastHenry's with `-s ludecomp -m direct`, and 13 × 9 filaments.
  it.each([
    [1e6, -23.408e-12, 0],
    [9e8, -25.262e-12, 2.116e-3],
    [2.4e9, -25.379e-12, 3.328e-3],
    [6e9, -25.461e-12, 5.51e-3],
  ])('gives the mutual terms of two spirals within 2 % and 8 % of a direct solution at %d Hz', (hz, henries, ohms) => {
    const { conductors, ports } = fastHenryCases().find(({ name }) => name.startsWith('two-spirals'));
    const { inductanceH, resistanceOhm } = seriesImpedance(stack, conductors, ports, hz);
    expect(Math.abs(inductanceH[0][1] / henries - 1)).toBeLessThan(0.02);
    expect(Math.abs(resistanceOhm[0][1] - ohms)).toBeLessThan(0.08 * ohms + 1e-7);
  });

  it('gives a wire over a thin return strap as FastHenry does with 15 × 11 filaments, at 10 GHz', () => {
    const wires = [wire('M3', 60, [0, 0], [1000, 0]), wire('M1', 80, [0, 0], [1000, 0])];
    const { henries, ohms } = solve(
      { wires, vias: [idealVia('M1', 'M3', 1000, 0)] },
      tap('M3', 0, 0),
      tap('M1', 0, 0),
      1e10,
    );
    expect(Math.abs(henries / 101.84e-12 - 1)).toBeLessThan(0.02);
    expect(Math.abs(ohms / 0.6048 - 1)).toBeLessThan(0.03);
  });

  it('is as close to the spirals that Mohan measured as FastHenry is (6.6 % median, 9.5 % RMS)', () => {
    const { count, median, rms } = mohanErrors();
    expect(count).toBe(29);
    expect(median).toBeLessThan(0.07);
    expect(rms).toBeLessThan(0.1);
  });

  it('gives the DC inductance of a long bar by its geometric mean distance', () => {
    const expected = 2e-13 * 5000 * (Math.log(10000 / (0.2235 * 30)) - 1);
    expect(
      solveWire(
        [
          [0, 0],
          [5000, 0],
        ],
        0,
      ).henries / expected,
    ).toBeCloseTo(1, 2);
  });

  it('approaches the surface resistance of two close, wide strips at 40 GHz', () => {
    const strips = { layers: [metal('A', 0, 5, 5.8e7, 1), metal('B', 5.5, 5, 5.8e7, 1)], dielectrics: [] };
    strips.layers.push({ kind: 'via', name: 'V', below: 'A', above: 'B' });
    const wires = ['A', 'B'].map((layer) => wire(layer, 150, [0, 0], [3000, 0]));
    const vias = [{ ...viaStack('M1', 'M2', 3000, 0), bottom: 'A', top: 'B', cuts: [] }];
    const surfaceOhm = Math.sqrt((Math.PI * 40e9 * 4e-7 * Math.PI) / 5.8e7);
    const { ohms } = solve({ wires, vias }, tap('A', 0, 0), tap('B', 0, 0), 40e9, strips);
    expect(Math.abs(ohms / (2 * 20 * surfaceOhm) - 1)).toBeLessThan(0.08);
  });
});

describe('geometry', () => {
  const hook = [
    [0, 0],
    [400, 0],
    [400, 200],
    [100, 200],
    [100, 40],
    [350, 40],
  ];

  it('does not change when a coil is turned by 45°', () => {
    const square = solveWire(hook, 2.4e9);
    const turned = solveWire(
      hook.map(([x, y]) => [(x - y) / Math.SQRT2, (x + y) / Math.SQRT2]),
      2.4e9,
    );
    expect(turned.henries / square.henries).toBeCloseTo(1, 3);
    expect(turned.ohms / square.ohms).toBeCloseTo(1, 2);
  });

  it('gives the inductance of a regular octagon as FastHenry does with its direct solver', () => {
    const corners = Array.from({ length: 8 }, (_, n) =>
      [Math.cos, Math.sin].map((f) => 200 * f((n + 0.5) * (Math.PI / 4))),
    );
    expect(solveWire(corners, 1e6).henries / 0.70282e-9).toBeCloseTo(1, 2);
  });

  it('joins wires that cross or meet in a T, and counts a doubled wire once', () => {
    const wires = [
      wire('M3', 20, [0, 0], [600, 0]),
      wire('M3', 20, [200, -100], [200, 300]),
      wire('M3', 10, [50, 0], [150, 0]),
    ];
    const { ohms } = solve({ wires }, tap('M3', 0, 0), tap('M3', 200, 300), 0);
    expect(ohms / (25 * M3_OHM_PER_SQUARE)).toBeCloseTo(1, 6);
  });

  it('adds the resistance of via cuts in parallel, layer by layer', () => {
    const wires = [wire('M3', 20, [0, 0], [200, 0]), wire('M1', 20, [200, 0], [400, 0])];
    const { ohms } = solve({ wires, vias: [viaStack('M1', 'M3', 200, 0)] }, tap('M3', 0, 0), tap('M1', 400, 0), 0);
    expect(ohms / (110 * M3_OHM_PER_SQUARE + 5.2 / 36 / 58 / 4)).toBeCloseTo(1, 3);
  });

  it('lets a plate carry the wire that runs through it', () => {
    const wires = [wire('M3', 40, [0, 0], [600, 0])];
    const ends = [tap('M3', 0, 0), tap('M3', 600, 0)];
    const bare = solve({ wires }, ...ends, 0);
    const same = solve({ wires, plates: [plate('M3', 200, -20, 400, 20)] }, ...ends, 0);
    const wide = solve({ wires, plates: [plate('M3', 200, -100, 400, 100)] }, ...ends, 0);
    expect(same.ohms / bare.ohms).toBeCloseTo(1, 5);
    expect(same.henries / bare.henries).toBeCloseTo(1, 2);
    // One square, and ln(1/sin(πw/2W))·2/π for the two constrictions.
    const squares = 10 + 1 + (2 / Math.PI) * Math.log(1 / Math.sin(Math.PI / 10));
    // A coarse grid feels part of the constriction, never more than all of it.
    expect(wide.ohms / M3_OHM_PER_SQUARE).toBeGreaterThan((11 + squares) / 2);
    expect(wide.ohms / M3_OHM_PER_SQUARE).toBeLessThan(squares);
  });

  it('refuses a tap on the wrong layer, and a port that no metal closes', () => {
    const wires = [wire('M3', 20, [0, 0], [200, 0]), wire('M1', 20, [200, 0], [400, 0])];
    expect(() => solve({ wires }, tap('M1', 0, 0), tap('M3', 200, 0), 1e9)).toThrow('No conductor on M1 at (0, 0)');
    expect(() => solve({ wires }, tap('M3', 0, 0), tap('M1', 400, 0), 1e9)).toThrow('No metal joins');
  });
});

describe('properties', () => {
  const spiral = (turns, outer, width, frequencyHz) => {
    const { conductors, port } = squareSpiral('M3', turns, outer, width, 10);
    return solve(conductors, port.plus, port.minus, frequencyHz);
  };

  it('has L that falls and R that rises with frequency', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 10, max: 120 }), (turns, width) => {
        const figures = [1e6, 3e8, 3e9, 3e10].map((hz) => spiral(turns, 100 + 2.4 * turns * (width + 10), width, hz));
        for (let index = 1; index < figures.length; index++) {
          expect(figures[index].henries).toBeLessThan(figures[index - 1].henries);
          expect(figures[index].ohms).toBeGreaterThan(figures[index - 1].ohms);
        }
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  it.each([
    ['size', (step) => spiral(2, 300 + 2 * step, 25, 2.4e9), 1e-4, 2e-4],
    ['width', (step) => spiral(2, 400, 15 + step / 4, 2.4e9), 5e-4, 1e-2],
  ])('varies smoothly with %s', (_, at, mostInL, mostInR) => {
    const figures = Array.from({ length: 80 }, (_, step) => at(step));
    for (let step = 1; step < figures.length - 1; step++) {
      const bend = (key) => Math.abs((figures[step - 1][key] + figures[step + 1][key]) / figures[step][key] - 2);
      expect(bend('henries')).toBeLessThan(mostInL);
      expect(bend('ohms')).toBeLessThan(mostInR);
    }
  });
});

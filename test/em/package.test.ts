import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { extract } from '../../src/em/extract.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { H_PER_UM, pathIntegrals, selfIntegrals } from '../../src/em/package/filaments.js';
import { leadsOf, mountedStack } from '../../src/em/package/geometry.js';
import { leadBlock } from '../../src/em/package/lead-blocks.js';
import { portImpedance } from '../../src/em/solve/network.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { plate, tap, wire } from './references.js';
import { filter } from './small-circuit.js';
import { copperOnSilicon, dielectric, metal } from './stacks.js';

const AIR = { permittivity: 1, lossTangent: 0 };
const EPSILON0_F_PER_UM = 8.8541878e-18;
const thin = { layers: [metal('A', 0, 1, 5.8e7, 2)], dielectrics: [] };
const errorOf = (value, expected) => Math.abs(value / expected - 1);
const along = (length, y = 0, z = 0) => [
  [0, y, z],
  [length, y, z],
];

/** Grover, Inductance Calculations: two equal parallel filaments side by side. Lengths are µm. */
const parallelH = (length, gap) => 2e-13 * (length * Math.asinh(length / gap) - Math.hypot(length, gap) + gap);
/** Two equal squares on one axis. */
const squaresH = (side, gap) => 4 * (parallelH(side, gap) - parallelH(side, Math.hypot(side, gap)));

/** Neumann's integral by the midpoint rule. */
function neumannH(a, b) {
  const pieces = (path) =>
    path.slice(1).flatMap((to, index) => {
      const step = to.map((end, axis) => (end - path[index][axis]) / 100);
      return Array.from({ length: 100 }, (_, at) => ({
        step,
        middle: path[index].map((from, axis) => from + (at + 0.5) * step[axis]),
      }));
    });
  let sum = 0;
  const others = pieces(b);
  for (const p of pieces(a)) {
    for (const q of others) {
      const dot = p.step[0] * q.step[0] + p.step[1] * q.step[1] + p.step[2] * q.step[2];
      sum += dot / Math.hypot(p.middle[0] - q.middle[0], p.middle[1] - q.middle[1], p.middle[2] - q.middle[2]);
    }
  }
  return 1e-13 * sum;
}

describe('round conductors', () => {
  it("have Grover's mutual inductance, parallel and meeting at an angle", () => {
    expect(errorOf(H_PER_UM * pathIntegrals(along(1000), along(1000, 50)).current, parallelH(1000, 50))).toBeLessThan(
      1e-4,
    );
    const [l, m, far] = [500, 500, Math.hypot(200, 400)];
    const meetingH = 2e-13 * 0.6 * (l * Math.atanh(m / (l + far)) + m * Math.atanh(l / (m + far)));
    expect(
      errorOf(
        H_PER_UM *
          pathIntegrals(along(l), [
            [0, 0, 0],
            [300, 0, 400],
          ]).current,
        meetingH,
      ),
    ).toBeLessThan(1e-3);
  });

  it("have a long wire's inductance and capacitance over a plane", () => {
    const { current, charge } = selfIntegrals(along(100_000, 0, 200), 12.5, 0);
    for (const integral of [current, charge])
      expect(errorOf(integral / 1e5, 2 * Math.acosh(200 / 12.5))).toBeLessThan(0.005);
  });

  it("have Rosa's inductance at DC, and the resistance of the skin at 10 GHz", () => {
    const branch = [{ node: 0, weight: 1 }];
    const gold = { diameterNm: 25_000, heightNm: 0, conductivitySPerM: 4.1e7 };
    const blocks = [leadBlock(thin, gold, [{ path: along(2000), branch }])];
    const [low, high] = [1e5, 1e10].map((hz) => portImpedance({ nodes: 1, blocks, ports: [branch] }, hz));
    expect(errorOf(low.im[0] / (2e5 * Math.PI), 2e-13 * 2000 * (Math.log(4000 / 12.5) - 0.75))).toBeLessThan(0.003);
    const dcOhm = 2e-3 / (4.1e7 * Math.PI * 12.5e-6 ** 2);
    expect(errorOf(low.re[0], dcOhm)).toBeLessThan(1e-3);
    const depthM = 1 / Math.sqrt(Math.PI * 1e10 * 4e-7 * Math.PI * 4.1e7);
    expect(errorOf(high.re[0], dcOhm * (12.5e-6 / (2 * depthM) + 0.25))).toBeLessThan(0.035);
  });
});

describe("a package's layers", () => {
  it('take from a loop its mutual inductance with its image, with the plane on either side', () => {
    const conductors = conductorsOf({ wires: [wire('A', 4, [2, 0], [400, 0], [400, 400], [0, 400], [0, 2])] });
    const inductanceH = (stack) =>
      seriesImpedance(stack, conductors, [{ plus: tap('A', 2, 0), minus: tap('A', 0, 2) }], 1e6).inductanceH[0][0];
    for (const [side, distanceNm] of [
      ['above', 50_000],
      ['below', 200_000],
    ]) {
      const lostH = inductanceH(thin) - inductanceH(mountedStack(thin, { plane: { ...AIR, side, distanceNm } }));
      expect(errorOf(lostH, squaresH(400, distanceNm / 500 + 1))).toBeLessThan(0.01);
    }
  });

  const capacitanceF = (stack, some, plus, minus) =>
    -1 / (2e8 * Math.PI * extract(stack, conductorsOf(some), [{ plus, minus: [minus] }]).impedanceAt(1e8).im[0]);

  it('give plates between a substrate and a deep mould the mean of the two permittivities', () => {
    const layers = [metal('A', 0, 0.05, 5.8e7, 10)];
    const plates = [0, 300].map((x) => plate('A', x - 50, -50, x + 50, 50));
    const on = (stack) => capacitanceF(stack, { plates }, tap('A', 0, 0), tap('A', 300, 0));
    const mould = { permittivity: 4, lossTangent: 0, thicknessNm: 5e6 };
    const moulded = mountedStack({ layers, dielectrics: [dielectric(-5000, 0, 10)] }, { mould });
    expect(errorOf(on(moulded), 7 * on({ layers, dielectrics: [] }))).toBeLessThan(0.01);
  });

  it("give a strip under a plane Hammerstad's capacitance", () => {
    const stack = mountedStack(
      { layers: [metal('A', 0, 0.05, 5.8e7, 10)], dielectrics: [] },
      { plane: { ...AIR, side: 'above', distanceNm: 50_000 } },
    );
    const twoInSeries = (length) =>
      capacitanceF(
        stack,
        { wires: [0, 2000].map((y) => wire('A', 100, [0, y], [length, y])) },
        tap('A', 0, 0),
        tap('A', 0, 2000),
      );
    const expected = EPSILON0_F_PER_UM * (2 + 1.393 + 0.667 * Math.log(2 + 1.444));
    expect(errorOf((2 * (twoInSeries(2000) - twoInSeries(1000))) / 1000, expected)).toBeLessThan(0.02);
  });
});

describe('a mounted die', () => {
  const wires = { lengthNm: 600_000, heightNm: 100_000, diameterNm: 25_000, count: 1, conductivitySPerM: 4.1e7 };

  it("couples its bond wires to a coil as Neumann's integral does", () => {
    const loop = [
      [102, 100],
      [500, 100],
      [500, 500],
      [100, 500],
      [100, 102],
    ];
    const [signal, ground] = [tap('A', 40, 150), tap('A', 40, 450)];
    const conductors = conductorsOf({ wires: [wire('A', 4, ...loop), wire('A', 4, [40, 150], [40, 450])] });
    const die = { x0: 0, y0: 0, x1: 6e5, y1: 6e5 };
    const leads = leadsOf(thin, { wires }, { die, ports: [{ signal, grounds: [ground], side: 'west' }] });
    const { im } = extract(thin, conductors, [{ plus: tap('A', 102, 100), minus: [tap('A', 100, 102)] }], {
      leads,
    }).impedanceAt(1e8);
    const bond = (y) => [
      [40, y, 1],
      [40, y, 101],
      [-35, y, 101],
      [-560, y, 0],
    ];
    const [whole, onDie] = [
      [...bond(150).reverse(), ...bond(450)],
      [
        [40, 150, 1],
        [40, 450, 1],
      ],
    ].map((path) =>
      neumannH(
        path,
        loop.map(([x, y]) => [x, y, 0.5]),
      ),
    );
    expect(errorOf(im[1] / (2e8 * Math.PI) - onDie, whole - onDie)).toBeLessThan(0.02);
  });

  const { conductors, ports } = filter();
  const die = { x0: -9e5, y0: -6e5, x1: 9e5, y1: 6e5 };
  const placed = ports.map(({ plus, minus }) => ({ signal: plus, grounds: minus, side: 'west' }));
  const mounted = (mounting, stack = copperOnSilicon) =>
    extract(mountedStack(stack, mounting), conductors, [], {
      coarse: true,
      leads: leadsOf(stack, mounting, { die, ports: placed }),
    });

  const backed = { ...copperOnSilicon, backMetal: { thicknessNm: 4000, conductivitySPerM: 4.1e7 } };

  it.each([copperOnSilicon, backed])('stays passive on wires and on bumps, with back metal or none', (stack) => {
    const bumps = { heightNm: 60_000, diameterNm: 80_000, conductivitySPerM: 7e6 };
    for (const mounting of [
      { wires: { ...wires, count: 2 }, plane: { ...AIR, side: 'below', distanceNm: 0 } },
      {
        bumps,
        underfill: { permittivity: 3.5, lossTangent: 0.01 },
        plane: { ...AIR, side: 'above', distanceNm: 60_000 },
      },
    ]) {
      for (const { re } of mounted(mounting, stack).sweep([1e8, 2e9, 8e9])) {
        const losses = new EigenvalueDecomposition(Matrix.from1DArray(2, 2, [...re])).realEigenvalues;
        expect(Math.min(...losses)).toBeGreaterThan(0);
      }
    }
  });

  it("takes a wire-bonded die's back metal for the board's plane, if none is stated", () => {
    const [unstated, stated] = [undefined, { ...AIR, side: 'below', distanceNm: 0 }].map((plane) =>
      mounted({ wires, plane }, backed).impedanceAt(2e9),
    );
    expect(unstated).toEqual(stated);
  });

  it("refuses a wire that would touch the die's edge", () => {
    expect(() => mounted({ wires: { ...wires, lengthNm: 200_000 } })).toThrow(
      /would touch the die's edge: give it a length of at least 403 µm/,
    );
  });
});

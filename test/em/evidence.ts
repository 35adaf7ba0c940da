// The comparisons of docs/internals/validation.md. The tests bound them, and test/slow/solver-evidence.ts prints them.
import { loadPdk } from '../../src/apps/node/load.js';
import { selfResonanceHz } from '../../src/em/coil-figures.js';
import { extract } from '../../src/em/extract.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { scatteringFromImpedance } from '../../src/rf/parameters.js';
import { ihpCoil } from './ihp-coil.js';
import { fastHenryCases, fixtureText, tap, wire } from './references.js';
import { copperOnSilicon, dielectric, metal } from './stacks.js';

const LIGHT_UM_PER_S = 2.99792458e14;

export const worst = (errors) => errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);

/** Relative errors of a square matrix. Mutual terms are given against themselves and against the self terms. */
export function matrixErrors(ours, theirs) {
  const cells = theirs.flatMap((values, row) => values.map((value, column) => ({ row, column, value })));
  const mutual = cells.filter(({ row, column }) => row !== column);
  return {
    self: worst(theirs.map((values, row) => ours[row][row] / values[row] - 1)),
    mutual: worst(mutual.map(({ row, column, value }) => (value === 0 ? 0 : ours[row][column] / value - 1))),
    mutualOverSelf: worst(mutual.map(({ row, column, value }) => (ours[row][column] - value) / theirs[row][row])),
  };
}

/** `extract` in the shape of `seriesImpedance`. A dielectric of nearly no permittivity takes the capacitance away. */
export function withoutCapacitance(options) {
  const dielectrics = [dielectric(-50_000, 50_000, 1e-6)];
  return (stack, conductors, ports, frequencyHz) => {
    const probes = ports.map(({ plus, minus }) => ({ plus, minus: [minus] }));
    const { size, re, im } = extract({ ...stack, dielectrics }, conductors, probes, {
      highestHz: 1e10,
      ...options,
    }).impedanceAt(frequencyHz);
    const rows = (values, divisor) =>
      ports.map((_, row) => ports.map((_, column) => values[row * size + column] / divisor));
    return { inductanceH: rows(im, 2 * Math.PI * frequencyHz), resistanceOhm: rows(re, 1) };
  };
}

export function fastHenryErrors(solve = seriesImpedance) {
  return fastHenryCases().flatMap(({ name, conductors, ports, results }) =>
    results.map(({ frequencyHz, inductanceNh, resistanceOhm }) => {
      const ours = solve(copperOnSilicon, conductors, ports, frequencyHz);
      const oursNh = ours.inductanceH.map((row) => row.map((henries) => henries * 1e9));
      const inductance = matrixErrors(oursNh, inductanceNh);
      return { name, frequencyHz, inductance, resistance: matrixErrors(ours.resistanceOhm, resistanceOhm) };
    }),
  );
}

export function squareSpiral(layer, turns, outerUm, widthUm, spaceUm) {
  const points = Array.from({ length: 4 * turns + 1 }, (_, corner) => {
    const half = (quarter) => (outerUm - widthUm) / 2 - Math.floor(quarter / 4) * (widthUm + spaceUm);
    const [x, y] = [half(Math.max(corner - 1, 0)), half(corner)];
    return [
      [-x, -y],
      [x, -y],
      [x, y],
      [-x, y],
    ][corner % 4];
  });
  const port = { plus: tap(layer, ...points[0]), minus: tap(layer, ...points.at(-1)) };
  return { conductors: conductorsOf({ wires: [wire(layer, widthUm, ...points)] }), port };
}

/** The paper gives no metal thickness and no leads: 0.9 µm and none are assumed. */
export function mohanErrors() {
  const stack = { layers: [metal('TOP', 5, 0.9, 3e7, 2)], dielectrics: [] };
  const rows = fixtureText('mohan-1999.csv')
    .split('\n')
    .filter((line) => /^\d/.test(line));
  const errors = rows.map((line) => {
    const [, turns, outerUm, widthUm, spaceUm, measuredNh] = line.split(',').map(Number);
    const { conductors, port } = squareSpiral('TOP', turns, outerUm, widthUm, spaceUm);
    return (seriesImpedance(stack, conductors, [port], 1e6).inductanceH[0][0] * 1e9) / measuredNh - 1;
  });
  const sizes = errors.map(Math.abs).sort((a, b) => a - b);
  const rms = Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0) / sizes.length);
  return { count: sizes.length, median: sizes[sizes.length >> 1], rms, worst: sizes.at(-1) };
}

/** K(k)/K(k′), by the arithmetic-geometric mean. */
function ellipticRatio(modulus) {
  const mean = (start) => {
    let [a, b] = [1, start];
    for (let step = 0; step < 12; step++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
    return a;
  };
  return mean(modulus) / mean(Math.sqrt(1 - modulus ** 2));
}

/** Conformal mapping for thin metal, finite grounds and a finite substrate, by partial capacitances (Veyres and Hanna). */
export function coplanarClosedForm({ signalUm, gapUm, groundUm, substrateUm, permittivity }) {
  const edges = [signalUm / 2, signalUm / 2 + gapUm, signalUm / 2 + gapUm + groundUm];
  const ratio = ([a, b, c]) => ellipticRatio((a / b) * Math.sqrt((1 - (b / c) ** 2) / (1 - (a / c) ** 2)));
  const filling = ratio(edges.map((edge) => Math.sinh((Math.PI * edge) / (2 * substrateUm)))) / ratio(edges);
  const effectivePermittivity = 1 + ((permittivity - 1) / 2) * filling;
  return { impedanceOhm: 376.730313 / 4 / Math.sqrt(effectivePermittivity) / ratio(edges), effectivePermittivity };
}

export const COPLANAR_LINES = [
  { signalUm: 50, gapUm: 30, groundUm: 150, substrateUm: 500, permittivity: 11.9 },
  { signalUm: 100, gapUm: 10, groundUm: 100, substrateUm: 500, permittivity: 11.9 },
  { signalUm: 20, gapUm: 60, groundUm: 200, substrateUm: 300, permittivity: 4.6 },
  { signalUm: 80, gapUm: 40, groundUm: 80, substrateUm: 100, permittivity: 12.9 },
];

/** What the closed form describes: nearly perfect metal of nearly no thickness. */
export function thinMetalOn({ substrateUm, permittivity }) {
  return { layers: [metal('TOP', 0, 0.05, 1e12, 10)], dielectrics: [dielectric(-substrateUm, 0, permittivity)] };
}

/** Extracts 6 mm of line in 3-D, with a port at each end, and reads Z0 and εeff from its impedance matrix. */
export function extractedCoplanar(stack, layer, { signalUm, gapUm, groundUm }, frequencyHz) {
  const lengthUm = 6000;
  const pitch = (signalUm + groundUm) / 2 + gapUm;
  const wires = [0, pitch, -pitch].map((y) => wire(layer, y === 0 ? signalUm : groundUm, [0, y], [lengthUm, y]));
  const ports = [0, lengthUm].map((x) => ({
    plus: tap(layer, x, 0),
    minus: [tap(layer, x, pitch), tap(layer, x, -pitch)],
  }));
  const { im } = extract(stack, conductorsOf({ wires }), ports).impedanceAt(frequencyHz);
  const angle = Math.acos(im[0] / im[1]);
  return {
    impedanceOhm: -im[1] * Math.sin(angle),
    effectivePermittivity: ((angle * LIGHT_UM_PER_S) / (2 * Math.PI * frequencyHz * lengthUm)) ** 2,
  };
}

export function ihpFigures() {
  const { conductors, port } = ihpCoil();
  const frequenciesHz = Array.from({ length: 320 }, (_, index) => (index + 1) * 1e8);
  const impedances = extract(loadPdk('sg13g2'), conductors, [port]).sweep(frequenciesHz);
  return {
    resistanceOhm: impedances[0].re[0],
    inductanceH: impedances[9].im[0] / (2 * Math.PI * 1e9),
    peakQ: Math.max(...impedances.map(({ re, im }) => im[0] / re[0])),
    selfResonanceHz: selfResonanceHz(frequenciesHz, impedances),
  };
}

/** Ours less IHP's measured S21, of 880 × 15 µm of TopMetal2 over 90 µm of Metal1, at each measured frequency. */
export function ihpLineErrors() {
  const rows = fixtureText('ihp-line880.csv')
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(',').map(Number));
  const wires = [wire('TopMetal2', 15, [0, 0], [880, 0]), wire('Metal1', 90, [0, 0], [880, 0])];
  const ports = [0, 880].map((x) => ({ plus: tap('TopMetal2', x, 0), minus: [tap('Metal1', x, 0)] }));
  const impedances = extract(loadPdk('sg13g2'), conductorsOf({ wires }), ports).sweep(rows.map(([ghz]) => ghz * 1e9));
  return rows.map(([ghz, measuredDb, measuredDeg], index) => {
    const { re, im } = scatteringFromImpedance(impedances[index], 50);
    const [ourDb, ourDeg] = [20 * Math.log10(Math.hypot(re[2], im[2])), (Math.atan2(im[2], re[2]) * 180) / Math.PI];
    return { ghz, measuredDb, measuredDeg, db: ourDb - measuredDb, deg: ourDeg - measuredDeg };
  });
}

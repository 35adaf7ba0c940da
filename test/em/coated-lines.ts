// Two coated lines over a plane, by finite differences in 2-D. It shares no code with the solver.
import { extract } from '../../src/em/extract.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { BACK_METAL } from '../../src/pdk/pdk.js';
import { tap, wire } from './references.js';
import { dielectric, metal } from './stacks.js';

const EPSILON0_F_PER_UM = 8.8541878e-18;

/** The metal stands on `floor`. Each coat is a thickness and a permittivity. */
export const COATED_STACKS = {
  oxideAndNitride: {
    floor: [11.2, 4.1],
    metalUm: 3,
    coats: [
      [1.5, 4.1],
      [0.4, 6.6],
    ],
  },
  thinNitride: { floor: [100, 12.9], metalUm: 4, coats: [[0.5, 6.8]] },
  thickPolymer: { floor: [60, 5.3], metalUm: 10, coats: [[5, 3.1]] },
};

/** A stack, the lines' width and their gap. */
export const COATED_CASES = Object.entries({
  oxideAndNitride: [
    [2, 2],
    [12, 3],
    [6, 5],
    [15, 5],
    [15, 10],
    [10, 40],
  ],
  thinNitride: [
    [5, 3],
    [10, 10],
  ],
  thickPolymer: [
    [12, 8],
    [20, 12],
    [20, 30],
  ],
}).flatMap(([name, sizes]) => sizes.map((size) => [name, ...size]));

/** Lines at these places, with cells that grow from `cellUm` beside each of them. */
function graded(places, cellUm) {
  const sorted = [...new Set(places)].sort((a, b) => a - b);
  return sorted.flatMap((to, index) => {
    if (index === 0) return [to];
    const from = sorted[index - 1];
    const offsets = [];
    for (let size = cellUm, at = size; at < (to - from) / 2 - size / 3; size *= 1.3, at += size) offsets.push(at);
    return [...offsets.map((at) => from + at), (from + to) / 2, ...offsets.map((at) => to - at).reverse(), to];
  });
}

/** Solves in place. Row r of the lower band holds columns r − width to r. */
function solveBanded(band, width, values) {
  const at = (row, column) => row * width + column + width;
  for (let row = 0; row < values.length; row++) {
    const first = Math.max(0, row - width);
    for (let column = first; column <= row; column++) {
      let sum = band[at(row, column)];
      for (let k = first; k < column; k++) sum -= band[at(row, k)] * band[at(column, k)];
      band[at(row, column)] = column < row ? sum / band[at(column, column)] : Math.sqrt(sum);
    }
    for (let k = first; k < row; k++) values[row] -= band[at(row, k)] * values[k];
    values[row] /= band[at(row, row)];
  }
  for (let row = values.length - 1; row >= 0; row--) {
    values[row] /= band[at(row, row)];
    for (let k = Math.max(0, row - width); k < row; k++) values[k] -= band[at(row, k)] * values[row];
  }
}

/** Of one line for each µm, with the other at the same voltage and at the opposite one. Coats are round at corners. */
export function finiteDifferenceF({ floor, metalUm, coats }, widthUm, gapUm) {
  const [left, right] = [gapUm / 2, gapUm / 2 + widthUm];
  const reaches = coats.map((_, index) => coats.slice(0, index + 1).reduce((sum, [um]) => sum + um, 0));
  const [farUm, cellUm] = [30 * (right + floor[0]), metalUm / 60];
  const xs = graded([0, left, right, ...reaches.flatMap((um) => [Math.max(left - um, 0), right + um]), farUm], cellUm);
  const zs = graded([-floor[0], 0, metalUm, ...reaches.flatMap((um) => [um, metalUm + um]), farUm], cellUm);
  const permittivity = (x, z) => {
    const distance = Math.min(z, Math.hypot(Math.max(left - x, x - right, 0), Math.max(z - metalUm, 0)));
    return z < 0 ? floor[1] : (coats[reaches.findIndex((um) => distance < um)]?.[1] ?? 1);
  };
  const rows = zs.length;
  const links = xs.slice(1).flatMap((x, i) =>
    zs.slice(1).flatMap((z, j) => {
      const [dx, dz, node] = [x - xs[i], z - zs[j], i * rows + j];
      const half = permittivity(x - dx / 2, z - dz / 2) / 2;
      return [0, 1].flatMap((far) => [
        [node + far, node + far + rows, (half * dz) / dx],
        [node + far * rows, node + far * rows + 1, (half * dx) / dz],
      ]);
    }),
  );
  const [even, odd] = [false, true].map((isOdd) => {
    const band = new Float64Array(xs.length * rows * (rows + 1));
    const volts = new Float64Array(xs.length * rows);
    for (const [a, b, value] of links) {
      for (const node of [a, b]) band[node * rows + node + rows] += value;
      band[b * rows + a + rows] -= value;
    }
    for (let node = 0; node < volts.length; node++) {
      const [x, z] = [xs[Math.floor(node / rows)], zs[node % rows]];
      const isMetal = x >= left && x <= right && z >= 0 && z <= metalUm;
      if (isMetal || z === zs[0] || (isOdd && x === 0)) band[node * rows + node + rows] += 1e14;
      if (isMetal) volts[node] = 1e14;
    }
    solveBanded(band, rows, volts);
    return EPSILON0_F_PER_UM * links.reduce((sum, [a, b, value]) => sum + value * (volts[a] - volts[b]) ** 2, 0);
  });
  return { even, odd };
}

/** The same from the die's solver, as the difference of two lengths. */
export function extractedF({ floor, metalUm, coats }, widthUm, gapUm, isConformal = true) {
  let topUm = 0;
  const slabs = coats.map(([um, permittivity]) => {
    topUm += um;
    return { ...dielectric(topUm - um, topUm, permittivity), isConformal };
  });
  const stack = {
    layers: [metal('TOP', 0, metalUm, 3e7, Math.min(gapUm, metalUm))],
    dielectrics: [dielectric(-floor[0], 0, floor[1]), ...slabs],
    backMetal: { thicknessNm: 4000, conductivitySPerM: 3e7 },
  };
  const ys = [0, widthUm + gapUm];
  const ports = ys.map((y) => ({ plus: tap('TOP', 0, y), minus: [tap(BACK_METAL, 0, y)] }));
  const [short, long] = [1500, 3000].map((lengthUm) => {
    const wires = ys.map((y) => wire('TOP', widthUm, [0, y], [lengthUm, y]));
    const { im } = extract(stack, conductorsOf({ wires }), ports, { highestHz: 1e10 }).impedanceAt(1e7);
    return [im[0] + im[1], im[0] - im[1]].map((ohm) => -1 / (2e7 * Math.PI * ohm));
  });
  return { even: (long[0] - short[0]) / 1500, odd: (long[1] - short[1]) / 1500 };
}

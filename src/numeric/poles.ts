import * as portable from '../base/portable-math.js';
import { add, type Complex, complex, divide, magnitude, multiply, reciprocal, scale, subtract } from './complex.js';

/** Σ wₖ yₖ / (x − xₖ) over Σ wₖ / (x − xₖ). */
interface Barycentric {
  nodes: number[];
  weights: Complex[];
}

/** A fit this close, against the largest sample, has reached the samples' own rounding. */
const FITTED = 1e-12;
const ZERO = complex(0);

/**
 * The poles of a rational function through the samples, by the AAA algorithm of Nakatsukasa, Sète and Trefethen. A
 * resonance far narrower than the samples' spacing shows by its tails. Some poles may be spurious. `x` spans −1 to 1.
 */
export function polesOf(x: readonly number[], y: readonly Complex[]): Complex[] {
  const tolerance = FITTED * Math.max(...y.map(magnitude));
  const chosen: number[] = [];
  let weights: Complex[] = [];
  let errors = y.map(magnitude);
  while (2 * (chosen.length + 1) < x.length && Math.max(...errors) > tolerance) {
    chosen.push(errors.indexOf(Math.max(...errors)));
    const others = [...x.keys()].filter((at) => !chosen.includes(at));
    const loewner = chosen.map((node) => others.map((at) => scale(subtract(y[at], y[node]), 1 / (x[at] - x[node]))));
    weights = leastSingularVector(loewner);
    errors = x.map(() => 0);
    for (const [row, at] of others.entries()) {
      const misfit = sum(weights.map((weight, column) => multiply(weight, loewner[column][row])));
      const denominator = sum(weights.map((weight, column) => scale(weight, 1 / (x[at] - x[chosen[column]]))));
      errors[at] = magnitude(misfit) / magnitude(denominator);
    }
  }
  return denominatorRoots({ nodes: chosen.map((at) => x[at]), weights }).filter((pole) =>
    Number.isFinite(magnitude(pole)),
  );
}

function sum(terms: Complex[]): Complex {
  return terms.reduce(add, ZERO);
}

function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

function norm(vector: Complex[]): number {
  return Math.sqrt(vector.reduce((total, { re, im }) => total + re * re + im * im, 0));
}

/** By inverse iteration on the triangle of a Gram-Schmidt factorisation, which keeps the digits that AᴴA would lose. */
function leastSingularVector(columns: Complex[][]): Complex[] {
  const least = Math.max(1e-17 * norm(columns.flat()), 1e-100);
  const basis: Complex[][] = [];
  const triangle = columns.map((column) => {
    let rest = column;
    const shares = basis.map((unit) => {
      const share = sum(unit.map((value, row) => multiply(conjugate(value), rest[row])));
      rest = rest.map((value, row) => subtract(value, multiply(share, unit[row])));
      return share;
    });
    const length = Math.max(norm(rest), least);
    basis.push(rest.map((value) => scale(value, 1 / length)));
    return [...shares, complex(length)];
  });
  const vector = columns.map((_, index) => complex(1, index));
  for (let round = 0; round < 4; round++) {
    for (const [at, column] of triangle.entries()) {
      const known = sum(column.slice(0, at).map((value, row) => multiply(conjugate(value), vector[row])));
      vector[at] = divide(subtract(vector[at], known), column[at]);
    }
    for (let at = vector.length - 1; at >= 0; at--) {
      vector[at] = divide(vector[at], triangle[at][at]);
      for (let row = 0; row < at; row++) vector[row] = subtract(vector[row], multiply(triangle[at][row], vector[at]));
    }
    const largest = Math.max(...vector.map(({ re, im }) => Math.abs(re) + Math.abs(im)));
    for (const at of vector.keys()) vector[at] = scale(vector[at], 1 / largest);
  }
  return vector;
}

/** Aberth's simultaneous iteration on the polynomial Π(x − xₖ) · Σ wₖ / (x − xₖ). */
function denominatorRoots({ nodes, weights }: Barycentric): Complex[] {
  const roots = nodes.slice(1).map((_, index) => {
    const radians = 0.4 + (2 * Math.PI * index) / (nodes.length - 1);
    return complex(1.5 * portable.cos(radians), 1.5 * portable.sin(radians));
  });
  for (let round = 0, moves = true; moves && round < 60; round++) {
    moves = false;
    for (const [index, root] of roots.entries()) {
      const inverses = nodes.map((node) => reciprocal(subtract(root, complex(node))));
      const terms = inverses.map((inverse, at) => multiply(weights[at], inverse));
      const slope = sum(terms.map((term, at) => multiply(term, inverses[at])));
      const repulsion = sum(roots.map((other, at) => (at === index ? ZERO : reciprocal(subtract(root, other)))));
      const step = reciprocal(subtract(subtract(sum(inverses), divide(slope, sum(terms))), repulsion));
      if (!(magnitude(step) < Infinity)) continue;
      roots[index] = subtract(root, step);
      moves ||= magnitude(root) < 3 && magnitude(step) > 1e-11;
    }
  }
  return roots;
}

import * as portable from '../../base/portable-math.js';
import type { Complex } from '../../numeric/complex.js';
import type { ComplexMatrix } from '../../numeric/complex-matrix.js';
import {
  borderForm,
  borderResponse,
  eliminate,
  packedIndex,
  type SymmetricMatrix,
  triangle,
} from '../../numeric/symmetric.js';
import { lowerProducts } from '../../numeric/tiled-matrix.js';
import { addScaled, dot, scaled, splitParts } from '../../numeric/vectors.js';
import { scatteringFromImpedance } from '../../rf/parameters.js';
import { type FieldNetwork, portImpedance, requireFinite } from './network.js';
import { SnapshotSolver } from './snapshots.js';

/** What is left of a new vector below this fraction is rounding, which would break the balance of currents. */
const INDEPENDENT = 1e-6;

/**
 * A Galerkin projection of the network on its own solutions. The basis holds one pattern of currents for each port,
 * and then patterns that enter at no port. All are real and obey Kirchhoff's current law, so the projected network is
 * passive and reciprocal, and its error is of the second order in what the basis lacks.
 */
export class ReducedModel {
  private readonly solver: SnapshotSolver;
  private readonly basis: Float64Array[] = [];
  /** For each block and each of its matrices: the projection's lower triangle, and `lowerProducts` of the basis. */
  private readonly projections: { entries: Float64Array; products: Float64Array[] }[][];

  constructor(private readonly network: FieldNetwork) {
    this.solver = new SnapshotSolver(network);
    this.projections = network.blocks.map(({ matrices }) =>
      matrices.map(() => ({ entries: new Float64Array(), products: [] })),
    );
  }

  learn(frequencyHz: number): void {
    const known = this.basis.length;
    const parts = this.solver.currentsAt(frequencyHz).map(splitParts);
    if (known === 0) this.basis.push(...parts.map(([re]) => re.slice()));
    for (const [port, [re, im]] of parts.entries()) {
      const size = Math.sqrt(dot(re, re) + dot(im, im));
      addScaled(re, -1, this.basis[port]);
      for (const part of [re, im]) this.appendIfNew(part, size);
    }
    this.projectFrom(known);
  }

  impedanceAt(frequencyHz: number): ComplexMatrix {
    const negated = borderForm(this.solvedAt(frequencyHz), this.basis.length - this.network.ports.length);
    return requireFinite({ size: negated.size, re: scaled(negated.re, -1), im: scaled(negated.im, -1) }, frequencyHz);
  }

  /** Some of the blocks' unknowns, counted end to end, for these currents into the first ports. */
  currentsAt(frequencyHz: number, portCurrents: readonly Complex[], unknowns: readonly number[]): Complex[] {
    const ports = this.network.ports.length;
    const drive = new Float64Array(2 * ports);
    drive.set(portCurrents.flatMap(({ re, im }) => [re, im]));
    const circulating = borderResponse(this.solvedAt(frequencyHz), this.basis.length - ports, drive);
    const [re, im] = splitParts(Float64Array.of(...drive, ...scaled(circulating, -1)));
    return unknowns.map((unknown) => {
      const current = { re: 0, im: 0 };
      for (let index = 0; index < this.basis.length; index++) {
        current.re += re[index] * this.basis[index][unknown];
        current.im += im[index] * this.basis[index][unknown];
      }
      return current;
    });
  }

  /** With the circulating patterns eliminated, and the ports as the border. */
  private solvedAt(frequencyHz: number): SymmetricMatrix {
    const size = this.basis.length;
    const pivots = size - this.network.ports.length;
    const position = (index: number): number => (index + pivots) % size;
    const re = new Float64Array(triangle(size));
    const im = new Float64Array(triangle(size));
    for (const [index, block] of this.network.blocks.entries()) {
      for (const [matrix, factor] of block.factors(frequencyHz).entries()) {
        const { entries } = this.projections[index][matrix];
        if (factor.re !== 0) addScaled(re, factor.re, entries);
        if (factor.im !== 0) addScaled(im, factor.im, entries);
      }
    }
    return eliminate(size, pivots, (entries) => {
      for (let row = 0, from = 0; row < size; row++) {
        for (let column = 0; column <= row; column++, from++) {
          const at = 2 * packedIndex(position(row), position(column));
          entries[at] = re[from];
          entries[at + 1] = im[from];
        }
      }
    });
  }

  private appendIfNew(vector: Float64Array, size: number): void {
    const circulating = this.basis.slice(this.network.ports.length);
    for (const earlier of [...circulating, ...circulating]) addScaled(vector, -dot(vector, earlier), earlier);
    const norm = Math.sqrt(dot(vector, vector));
    if (norm > INDEPENDENT * size) this.basis.push(scaled(vector, 1 / norm));
  }

  private projectFrom(known: number): void {
    let start = 0;
    for (const [block, { size, matrices }] of this.network.blocks.entries()) {
      const slices = this.basis.map((each) => each.subarray(start, start + size));
      for (const [index, projection] of this.projections[block].entries()) {
        const { products } = projection;
        products.push(...lowerProducts(matrices[index], slices.slice(known)));
        const entries = new Float64Array(triangle(slices.length));
        entries.set(projection.entries);
        for (let row = known, at = triangle(known); row < slices.length; row++) {
          for (let column = 0; column <= row; column++) {
            entries[at++] = dot(slices[row], products[column]) + dot(slices[column], products[row]);
          }
        }
        projection.entries = entries;
      }
      start += size;
    }
  }
}

/** The sweep ends when one more solution moves no S-parameter by this much. What is left is some ten times less. */
const SETTLED = 5e-4;
const REFERENCE_OHM = 50;
/** So few frequencies are quicker to solve in full. */
const FEW = 4;

/** The largest difference between the S-parameters of two impedance matrices. */
export function scatteringDistance(a: ComplexMatrix, b: ComplexMatrix): number {
  const [first, second] = [a, b].map((impedance) => scatteringFromImpedance(impedance, REFERENCE_OHM));
  return Math.max(...first.re.map((re, at) => portable.hypot(re - second.re[at], first.im[at] - second.im[at])));
}

/**
 * Port impedances at and between many frequencies from a few full solutions, each made where the last one changed the
 * most.
 */
export function reducedResponse(
  network: FieldNetwork,
  frequenciesHz: readonly number[],
): (frequencyHz: number) => ComplexMatrix {
  const ascending = [...new Set(frequenciesHz)].sort((a, b) => a - b);
  if (ascending.length <= FEW) return (frequencyHz) => portImpedance(network, frequencyHz);
  const model = settledModel(network, ascending);
  return (frequencyHz) => model.impedanceAt(frequencyHz);
}

export function settledModel(network: FieldNetwork, ascendingHz: readonly number[]): ReducedModel {
  const model = new ReducedModel(network);
  const learnt = new Set<number>();
  const afterLearning = (...indices: number[]): ComplexMatrix[] => {
    for (const index of indices) {
      model.learn(ascendingHz[index]);
      learnt.add(index);
    }
    return ascendingHz.map((frequencyHz) => model.impedanceAt(frequencyHz));
  };
  let before = afterLearning(0, ascendingHz.length - 1);
  let now = afterLearning(Math.floor(ascendingHz.length * 0.4));
  while (learnt.size < ascendingHz.length) {
    const changes = now.map((impedance, index) => scatteringDistance(impedance, before[index]));
    if (learnt.size >= FEW && Math.max(...changes) < SETTLED) break;
    // The change is greatest where the model has just learnt; the error that is left lies between such places.
    const needs = changes.map(
      (change, index) => (change + Number.EPSILON) * Math.min(...[...learnt].map((each) => (each - index) ** 2)),
    );
    [before, now] = [now, afterLearning(needs.indexOf(Math.max(...needs)))];
  }
  return model;
}

import * as portable from '../base/portable-math.js';
import { scatteringFromImpedance } from '../circuit/parameters.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import { envelopeTimes } from '../numeric/envelope.js';
import { borderForm, eliminate, packedIndex, type SymmetricMatrix } from '../numeric/symmetric.js';
import { addScaled, dot, scaled, splitParts } from '../numeric/vectors.js';
import { type FieldNetwork, solveNetwork } from './network.js';

/** What is left of a new vector below this fraction is rounding, which would break the balance of currents. */
const INDEPENDENT = 1e-6;

/**
 * A Galerkin projection of the network on its own solutions. The basis holds one pattern of currents for each port,
 * and then patterns that enter at no port. All are real and obey Kirchhoff's current law, so the projected network is
 * passive and reciprocal, and it matches the full one in value and slope wherever that was solved.
 */
class ReducedModel {
  private readonly workspace: SymmetricMatrix[] = [];
  private readonly basis: Float64Array[] = [];
  /** For each block and each of its matrices, the projection's lower triangle. */
  private readonly projections: number[][][];

  constructor(private readonly network: FieldNetwork) {
    this.projections = network.blocks.map(({ matrices }) => matrices.map(() => []));
  }

  /** Solves the full network at one more frequency, and returns that solution. */
  learn(frequencyHz: number): ComplexMatrix {
    const { impedance, currents } = solveNetwork(this.network, frequencyHz, this.workspace);
    const parts = currents.map((byBlock) => splitParts(concatenated(byBlock)));
    if (this.basis.length === 0) for (const [re] of parts) this.append(re.slice());
    for (const [port, [re, im]] of parts.entries()) {
      const size = Math.sqrt(dot(re, re) + dot(im, im));
      addScaled(re, -1, this.basis[port]);
      for (const part of [re, im]) this.appendIfNew(part, size);
    }
    return impedance;
  }

  impedanceAt(frequencyHz: number): ComplexMatrix {
    const size = this.basis.length;
    const pivots = size - this.network.ports.length;
    const position = (index: number): number => (index + pivots) % size;
    const solved = eliminate(size, pivots, (entries) => {
      for (const [block, { factors }] of this.network.blocks.entries()) {
        for (const [matrix, { re, im }] of factors(frequencyHz).entries()) {
          const projection = this.projections[block][matrix];
          for (let row = 0, from = 0; row < size; row++) {
            for (let column = 0; column <= row; column++, from++) {
              const at = 2 * packedIndex(position(row), position(column));
              entries[at] += re * projection[from];
              entries[at + 1] += im * projection[from];
            }
          }
        }
      }
    });
    const negated = borderForm(solved, pivots);
    return { size: negated.size, re: scaled(negated.re, -1), im: scaled(negated.im, -1) };
  }

  private appendIfNew(vector: Float64Array, size: number): void {
    const circulating = this.basis.slice(this.network.ports.length);
    for (const earlier of [...circulating, ...circulating]) addScaled(vector, -dot(vector, earlier), earlier);
    const norm = Math.sqrt(dot(vector, vector));
    if (norm > INDEPENDENT * size) this.append(scaled(vector, 1 / norm));
  }

  private append(vector: Float64Array): void {
    this.basis.push(vector);
    let start = 0;
    for (const [block, { size, matrices }] of this.network.blocks.entries()) {
      const slices = this.basis.map((each) => each.subarray(start, start + size));
      for (const [index, matrix] of matrices.entries()) {
        const image = envelopeTimes(matrix, slices[slices.length - 1]);
        this.projections[block][index].push(...slices.map((slice) => dot(slice, image)));
      }
      start += size;
    }
  }
}

function concatenated(vectors: Float64Array[]): Float64Array {
  const whole = new Float64Array(vectors.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const vector of vectors) {
    whole.set(vector, start);
    start += vector.length;
  }
  return whole;
}

/** In S, at the frequency where the model seems worst and before it has learnt from that frequency. */
const TOLERANCE = 3e-4;
const REFERENCE_OHM = 50;
const FEWEST_SOLVES = 3;

/** The largest difference between the S-parameters of two impedance matrices. */
export function scatteringDistance(a: ComplexMatrix, b: ComplexMatrix): number {
  const [first, second] = [a, b].map((impedance) => scatteringFromImpedance(impedance, REFERENCE_OHM));
  return Math.max(...first.re.map((re, at) => portable.hypot(re - second.re[at], first.im[at] - second.im[at])));
}

/** Port impedances at many frequencies from a few full solutions, each made where the last one changed the most. */
export function reducedSweep(network: FieldNetwork, frequenciesHz: readonly number[]): ComplexMatrix[] {
  const model = new ReducedModel(network);
  const ascending = [...new Set(frequenciesHz)].sort((a, b) => a - b);
  const solved = new Map<number, ComplexMatrix>();
  const planned = [ascending.length - 1, Math.floor(ascending.length / 3), 0];
  let predicted: ComplexMatrix[] = [];
  let changes: number[] = [];
  for (let converged = false; !converged && solved.size < ascending.length; ) {
    const next = planned.find((index) => !solved.has(ascending[index])) ?? changes.indexOf(Math.max(...changes));
    const exact = model.learn(ascending[next]);
    solved.set(ascending[next], exact);
    converged = solved.size > FEWEST_SOLVES && scatteringDistance(exact, predicted[next]) < TOLERANCE;
    const before = predicted;
    predicted = ascending.map((frequencyHz) => solved.get(frequencyHz) ?? model.impedanceAt(frequencyHz));
    changes = predicted.map((now, index) =>
      solved.has(ascending[index]) || !before[index] ? -1 : scatteringDistance(now, before[index]),
    );
    converged &&= Math.max(...changes) < TOLERANCE;
  }
  return frequenciesHz.map((frequencyHz) => predicted[ascending.indexOf(frequencyHz)]);
}

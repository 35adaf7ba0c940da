import { InputError } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { type Complex, magnitude } from '../numeric/complex.js';
import { type ComplexMatrix, copyMatrix, entry } from '../numeric/complex-matrix.js';
import { solveInPlace } from '../numeric/complex-solve.js';
import type { Network } from './network.js';

/** Stands for an exact null, which JSON could not hold in dB. */
const FLOOR_DB = -300;

/** S = (Z + Z0)⁻¹ (Z − Z0), from the open-circuit impedance matrix. */
export function scatteringFromImpedance(z: ComplexMatrix, impedanceOhm: number): ComplexMatrix {
  const sum = copyMatrix(z);
  const s = copyMatrix(z);
  for (let port = 0; port < z.size; port++) {
    sum.re[port * z.size + port] += impedanceOhm;
    s.re[port * z.size + port] -= impedanceOhm;
  }
  solveInPlace(sum, { columns: z.size, re: s.re, im: s.im });
  return s;
}

export function decibels(wave: Complex): number {
  return Math.max(20 * portable.log10(magnitude(wave)), FLOOR_DB);
}

/** Ports count from 0: `parameterName(1, 0)` is S21. */
export function parameterName(to: number, from: number): string {
  return `S${to + 1}${from + 1}`;
}

export function sameFrequency(aHz: number, bHz: number): boolean {
  return Math.abs(aHz - bHz) <= 1e-9 * Math.max(aHz, bHz);
}

export function matrixAt({ frequenciesHz, s }: Network, frequencyHz: number): ComplexMatrix {
  const matrix = s[frequenciesHz.findIndex((candidateHz) => sameFrequency(candidateHz, frequencyHz))];
  if (!matrix) {
    const remedy = "add it to the design's frequencies, or choose one of frequenciesHz";
    throw new InputError(`the network has no point at ${frequencyHz} Hz: ${remedy}`);
  }
  return matrix;
}

/** Ports count from 0, and the frequency must be one of the network's. */
export function parameterAt(network: Network, to: number, from: number, frequencyHz: number): Complex {
  const matrix = matrixAt(network, frequencyHz);
  const isPort = (port: number): boolean => Number.isInteger(port) && port >= 0 && port < matrix.size;
  if (isPort(to) && isPort(from)) return entry(matrix, to, from);
  throw new InputError(`there is no path to port ${to} from port ${from}: ports count from 0 to ${matrix.size - 1}`);
}

import * as portable from '../../base/portable-math.js';
import type { Device } from '../../devices/device.js';
import { type Complex, magnitude, subtract } from '../../numeric/complex.js';
import { type ComplexMatrix, entry } from '../../numeric/complex-matrix.js';
import { leastSquares } from '../../numeric/least-squares.js';
import { scatteringFromImpedance } from '../../rf/parameters.js';
import { type EquivalentCircuit, terminalImpedances } from './circuit.js';
import { firstCircuit, type Sample } from './first-circuit.js';
import { across, inverse } from './matrices.js';
import type { PartResponse } from './response.js';

export interface FittedCircuit {
  circuit: EquivalentCircuit;
  /** Half the self-resonance, or the end of the field model. */
  highestHz: number;
  /** The largest relative error up to there in any S-parameter, driving-point impedance or mutual impedance. */
  error: number;
  /** Likewise in the real parts of the driving-point impedances alone, which set Q. */
  lossError: number;
}

export const REFERENCE_OHM = 50;
/** An S-parameter's error is taken against its own size, or against this near a null. */
const LEAST_WAVE = 0.01;

const FIT_POINTS = 14;
const ITERATIONS_A_ROUND = { oneBranch: 80, several: 30 };
const MOST_ROUNDS = 3;
/** The fit stops at this error, inside the field model's own. */
const ENOUGH = 0.015;
/** Milliohms beside femtofarads leave rounding noise that swamps the solver's own difference step. This lengthens it. */
const UNIT = 1024;
/** Resistances and time constants stay within e to this power of where they start. */
const LOG_RANGE = 7;
/** Of a Cholesky factor's diagonal, against its start. It keeps each coupling coefficient clear of 1. */
const LEAST_PIVOT = 0.02;
const LARGEST_FACTOR = 30;

/** What is compared at one frequency, each with the size against which its error counts. */
interface Observed {
  values: Complex[];
  sizes: number[];
  losses: number[];
}

export function fitCircuit(device: Device, response: PartResponse): FittedCircuit {
  const { frequenciesHz, admittances, resonanceHz = Infinity, validToHz } = response;
  const highestHz = Math.min(resonanceHz / 2, validToHz);
  const samples = frequenciesHz
    .map((frequencyHz, at) => ({ frequencyHz, admittances: admittances[at] }))
    .filter(({ frequencyHz }) => frequencyHz <= highestHz);
  const wanted = new Map(samples.map((sample) => [sample, observe(device, inverse(sample.admittances))]));
  const errorsAt = (circuit: EquivalentCircuit, sample: Sample): { values: Complex[]; losses: number[] } =>
    relativeErrors(observe(device, terminalImpedances(circuit, sample.frequencyHz)), wanted.get(sample) as Observed);

  const fitted = spread(samples);
  const first = firstCircuit(device, fitted);
  const unknowns: { start: number; lower: number; upper: number }[] = [];
  varied(first, (start, lower, upper) => {
    unknowns.push({ start: start / UNIT, lower: lower / UNIT, upper: upper / UNIT });
    return start;
  });
  const circuitOf = (x: number[]): EquivalentCircuit => {
    let next = 0;
    return varied(first, () => UNIT * x[next++]);
  };
  const residuals = (x: number[]): number[] => {
    const circuit = circuitOf(x);
    const all: number[] = [];
    for (const sample of fitted) {
      const { values, losses } = errorsAt(circuit, sample);
      for (const { re, im } of values) all.push(re, im);
      all.push(...losses);
    }
    return all;
  };
  const problem = { residuals, lower: unknowns.map(({ lower }) => lower), upper: unknowns.map(({ upper }) => upper) };
  let x = unknowns.map(({ start }) => start);
  const iterations = ITERATIONS_A_ROUND[device.branches.length === 1 ? 'oneBranch' : 'several'];
  for (let round = 1; ; round++) {
    x = leastSquares(problem, x, { iterations, tolerance: 0 }).x;
    const circuit = circuitOf(x);
    const errors = samples.map((sample) => errorsAt(circuit, sample));
    const error = Math.max(...errors.map(({ values }) => Math.max(...values.map(magnitude))));
    const lossError = Math.max(...errors.map(({ losses }) => Math.max(...losses.map(Math.abs))));
    if (Math.max(error, lossError) <= ENOUGH || round === MOST_ROUNDS) return { circuit, highestHz, error, lossError };
  }
}

/** Both ends, and between them points that are even in log f at the bottom and closer toward the top. */
function spread(samples: Sample[]): Sample[] {
  const [lowHz, highHz] = [samples[0].frequencyHz, samples[samples.length - 1].frequencyHz];
  const picked = Array.from({ length: FIT_POINTS }, (_, at) => {
    const depth = at / (FIT_POINTS - 1);
    const aimHz = highHz * portable.pow(lowHz / highHz, (0.3 + 0.7 * depth) * depth);
    return samples.find(({ frequencyHz }) => frequencyHz >= aimHz * (1 - 1e-9)) as Sample;
  });
  return [...new Set(picked)];
}

/** S; each branch with the rest open; and each terminal with the rest open, and with the rest grounded. */
function observe({ branches }: Device, z: ComplexMatrix): Observed {
  const observed: Observed = { values: [], sizes: [], losses: [] };
  const note = (value: Complex, size = magnitude(value)): void => {
    observed.values.push(value);
    observed.sizes.push(size);
  };
  const [s, y, ofBranches] = [scatteringFromImpedance(z, REFERENCE_OHM), inverse(z), across(z, branches)];
  for (let row = 0; row < z.size; row++) {
    for (let column = 0; column <= row; column++) {
      const wave = entry(s, row, column);
      note(wave, Math.max(magnitude(wave), LEAST_WAVE));
    }
    note(entry(z, row, row));
    note(entry(y, row, row));
    observed.losses.push(entry(y, row, row).re);
  }
  for (let row = 0; row < branches.length; row++) {
    for (let column = 0; column <= row; column++) note(entry(ofBranches, row, column));
    observed.losses.push(entry(ofBranches, row, row).re);
  }
  return observed;
}

function relativeErrors(found: Observed, wanted: Observed): { values: Complex[]; losses: number[] } {
  return {
    values: found.values.map((value, at) => {
      const { re, im } = subtract(value, wanted.values[at]);
      return { re: re / wanted.sizes[at], im: im / wanted.sizes[at] };
    }),
    losses: found.losses.map((loss, at) => loss / wanted.losses[at] - 1),
  };
}

/** Gives the next unknown, which has this start and these bounds. */
type Unknown = (start: number, lower: number, upper: number) => number;

/** The circuit with each value moved by an unknown of order one. Within their bounds it stays passive. */
function varied(first: EquivalentCircuit, unknown: Unknown): EquivalentCircuit {
  const positive = (value: number): number => value * portable.exp(unknown(0, -LOG_RANGE, LOG_RANGE));
  const orZero = (value: number): number => value * unknown(1, 0, Infinity);
  return {
    ...first,
    resistancesOhm: first.resistancesOhm.map(positive),
    inductancesH: variedInductances(first.inductancesH, unknown),
    skin: first.skin.map(({ inductancesH, resistancesOhm }) => ({
      inductancesH: variedInductances(inductancesH, unknown),
      resistancesOhm: resistancesOhm.map(positive),
    })),
    relaxationsS: first.relaxationsS.map(positive),
    shunts: first.shunts.map(({ nodes, capacitanceF, relaxingF }) => ({
      nodes,
      capacitanceF: orZero(capacitanceF),
      relaxingF: relaxingF.map(orZero),
    })),
  };
}

/** The unknowns are the entries of a Cholesky factor F, and L = F Fᵀ. */
function variedInductances(firstH: number[][], unknown: Unknown): number[][] {
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * (b[at] ?? 0), 0);
  const firstFactor: number[][] = [];
  for (const [row, entries] of firstH.entries()) {
    const own: number[] = [];
    for (const earlier of firstFactor) own.push((entries[own.length] - dot(own, earlier)) / earlier[own.length]);
    firstFactor.push([...own, Math.sqrt(Math.max(entries[row] - dot(own, own), LEAST_PIVOT ** 2 * entries[row]))]);
  }
  const factor = firstFactor.map((entries, row) => {
    const size = Math.sqrt(firstH[row][row]);
    return entries.map(
      (value, column) => size * unknown(value / size, column === row ? LEAST_PIVOT : -LARGEST_FACTOR, LARGEST_FACTOR),
    );
  });
  return factor.map((a) => factor.map((b) => dot(a, b)));
}

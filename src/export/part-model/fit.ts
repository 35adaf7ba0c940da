import * as portable from '../../base/portable-math.js';
import type { Device } from '../../devices/device.js';
import { type Complex, complex, magnitude, subtract } from '../../numeric/complex.js';
import { type ComplexMatrix, entry } from '../../numeric/complex-matrix.js';
import { leastSquares } from '../../numeric/least-squares.js';
import { scatteringFromImpedance } from '../../rf/parameters.js';
import { type Drive, type EquivalentCircuit, solveCircuit, valuesOf } from './circuit.js';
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

const FIT_POINTS = 16;
const ITERATIONS_A_ROUND = 25;
const MOST_ROUNDS = 6;
/** The fit stops at this error, inside the field model's own. */
const ENOUGH = 0.015;
const DIFFERENCE_STEP = 1e-6;
/** Resistances and time constants stay within e to this power of where they start. */
const LOG_RANGE = 7;
/** Of a Cholesky factor's diagonal, against its start. It keeps each coupling coefficient clear of 1. */
const LEAST_PIVOT = 0.02;
const LARGEST_FACTOR = 30;

/** A figure that is compared. It changes by `gain` times the change in the transfer impedance between two drives. */
interface Figure {
  value: Complex;
  /** Against which its error counts. */
  size: number;
  /** Its real part is also compared by itself. */
  isLoss: boolean;
  between: [first: number, second: number];
  gain: number;
}

export function fitCircuit(device: Device, response: PartResponse): FittedCircuit {
  const { frequenciesHz, admittances, resonanceHz = Infinity, validToHz } = response;
  const highestHz = Math.min(resonanceHz / 2, validToHz);
  const samples = frequenciesHz
    .map((frequencyHz, at) => ({ frequencyHz, admittances: admittances[at] }))
    .filter(({ frequencyHz }) => frequencyHz <= highestHz)
    .map((sample) => ({ ...sample, wanted: observe(device, inverse(sample.admittances)).figures }));
  const missesAt = (circuit: EquivalentCircuit, { frequencyHz, wanted }: (typeof samples)[number]): Complex[] =>
    observe(device, solveCircuit(circuit, frequencyHz).impedances).figures.map(({ value }, at) =>
      subtract(value, wanted[at].value),
    );

  const fitted = spread(samples);
  const first = firstCircuit(device, fitted);
  const [lower, upper]: number[][] = [[], []];
  let x: number[] = [];
  varied(first, (start, least, most) => {
    x.push(start);
    lower.push(least);
    upper.push(most);
    return start;
  });
  const circuitOf = (unknowns: number[]): EquivalentCircuit => {
    let next = 0;
    return varied(first, () => unknowns[next++]);
  };
  const residuals = (unknowns: number[]): number[] => {
    const circuit = circuitOf(unknowns);
    const all: number[] = [];
    for (const sample of fitted) {
      const misses = missesAt(circuit, sample);
      pushResiduals(all, sample.wanted, (at) => misses[at]);
    }
    return all;
  };
  const slopes = (unknowns: number[]): number[][] => {
    const circuit = circuitOf(unknowns);
    const values = valuesOf(circuit);
    const solved = fitted.map(({ frequencyHz }) => {
      const { impedances, slopes } = solveCircuit(circuit, frequencyHz);
      const { figures, drives } = observe(device, impedances);
      return { figures, ofValues: slopes(drives) };
    });
    return unknowns.map((unknown, index) => {
      const moved = valuesOf(circuitOf(unknowns.with(index, unknown + DIFFERENCE_STEP)));
      const changed = [...values.keys()].filter((at) => moved[at] !== values[at]);
      const all: number[] = [];
      for (const [sample, { figures, ofValues }] of solved.entries()) {
        pushResiduals(all, fitted[sample].wanted, (figure) => {
          const { between, gain } = figures[figure];
          const sum = { re: 0, im: 0 };
          for (const at of changed) {
            const { re, im } = ofValues[at](between[0], between[1]);
            const rate = (gain * (moved[at] - values[at])) / DIFFERENCE_STEP;
            sum.re += rate * re;
            sum.im += rate * im;
          }
          return sum;
        });
      }
      return all;
    });
  };
  for (let round = 1; ; round++) {
    const fit = leastSquares({ residuals, slopes, lower, upper }, x, { iterations: ITERATIONS_A_ROUND, tolerance: 0 });
    x = fit.x;
    const circuit = circuitOf(x);
    const errors = samples.map((sample) =>
      missesAt(circuit, sample).map((miss, at) => errorOf(miss, sample.wanted[at])),
    );
    const error = Math.max(...errors.flat().map(({ value }) => value));
    const lossError = Math.max(...errors.flat().map(({ loss }) => loss));
    if (Math.max(error, lossError) <= ENOUGH || round === MOST_ROUNDS) return { circuit, highestHz, error, lossError };
    // The worst point joins the fit. If it is there already, it now counts twice.
    const worst = errors.findIndex((ofSample) =>
      ofSample.some(({ value, loss }) => (error > ENOUGH ? value === error : loss === lossError)),
    );
    fitted.push(samples[worst]);
  }
}

function pushResiduals(all: number[], wanted: Figure[], missOf: (figure: number) => Complex): void {
  for (let at = 0; at < wanted.length; at++) {
    const { re, im } = missOf(at);
    all.push(re / wanted[at].size, im / wanted[at].size);
    if (wanted[at].isLoss) all.push(re / wanted[at].value.re);
  }
}

function errorOf(miss: Complex, { value, size, isLoss }: Figure): { value: number; loss: number } {
  return { value: magnitude(miss) / size, loss: isLoss ? Math.abs(miss.re / value.re) : 0 };
}

/** Ascending: both ends, and between them points that are even in log f at the bottom and closer toward the top. */
function spread<T extends Sample>(samples: T[]): T[] {
  const [lowHz, highHz] = [samples[0].frequencyHz, samples[samples.length - 1].frequencyHz];
  const picked = Array.from({ length: FIT_POINTS }, (_, at) => {
    const depth = 1 - at / (FIT_POINTS - 1);
    const aimHz = highHz * portable.pow(lowHz / highHz, (0.4 + 0.6 * depth) * depth);
    return samples.find(({ frequencyHz }) => frequencyHz >= aimHz * (1 - 1e-9)) as T;
  });
  return [...new Set(picked)];
}

/** S; each branch with the rest open; and each terminal with the rest open, and with the rest grounded. */
function observe({ branches }: Device, z: ComplexMatrix): { figures: Figure[]; drives: Drive[] } {
  const [s, y, ofBranches] = [scatteringFromImpedance(z, REFERENCE_OHM), inverse(z), across(z, branches)];
  const terminals = Array.from({ length: z.size }, (_, terminal) => terminal);
  const figures: Figure[] = [];
  const drives: Drive[] = [];
  const compare = (
    matrix: ComplexMatrix,
    gain: number,
    current: (drive: number, terminal: number) => Complex,
  ): void => {
    const start = drives.length;
    for (let row = 0; row < matrix.size; row++) {
      drives.push(terminals.map((terminal) => current(row, terminal)));
      for (let column = matrix === s || matrix === ofBranches ? 0 : row; column <= row; column++) {
        const value = entry(matrix, row, column);
        const size = Math.max(magnitude(value), matrix === s ? LEAST_WAVE : 0);
        const isLoss = row === column && (matrix === y || matrix === ofBranches);
        figures.push({ value, size, isLoss, between: [start + row, start + column], gain });
      }
    }
  };
  // dS = (1 − S) dZ (1 − S) / 2Z₀, and dY = −Y dZ Y.
  compare(s, 0.5 / REFERENCE_OHM, (row, at) => subtract(complex(Number(row === at)), entry(s, row, at)));
  compare(z, 1, (row, at) => complex(Number(row === at)));
  compare(y, -1, (row, at) => entry(y, row, at));
  compare(ofBranches, 1, (row, at) => complex(Number(branches[row][0] === at) - Number(branches[row][1] === at)));
  return { figures, drives };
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
    leads: first.leads.map(({ nodes, resistanceOhm }) => ({ nodes, resistanceOhm: positive(resistanceOhm) })),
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

// A fixture has 2N ports: the first N face outward, and the last N take the ports of an N-port, in order.
import { add, type Complex, complex, divide } from '../numeric/complex.js';
import { addToEntry, type ComplexMatrix, copyMatrix, entry, zeroMatrix } from '../numeric/complex-matrix.js';
import { solveInPlace } from '../numeric/complex-solve.js';
import { scatteringFromImpedance } from './parameters.js';

/** The four N × N blocks of a fixture's S matrix; side 1 is the outer one. */
export interface Fixture {
  s11: ComplexMatrix;
  s12: ComplexMatrix;
  s21: ComplexMatrix;
  s22: ComplexMatrix;
}

/** S11, S12, S21 and S22. */
export type TwoPort = readonly Complex[];

export const THRU: TwoPort = [complex(0), complex(1), complex(1), complex(0)];

/** An N-port as it is seen through a fixture: S11 + S12 (1 − S·S22)⁻¹ S·S21. */
export function connect({ s11, s12, s21, s22 }: Fixture, s: ComplexMatrix): ComplexMatrix {
  return addProduct(copyMatrix(s11), s12, afterBounces(s, s22, product(s, s21)));
}

/** The waves that reach that N-port, by rows, for a unit wave at each of the fixture's outer ports. */
export function innerWaves({ s21, s22 }: Fixture, s: ComplexMatrix): ComplexMatrix {
  return afterBounces(s22, s, copyMatrix(s21));
}

export function cascade(outer: Fixture, inner: Fixture): Fixture {
  const reversed = { s11: inner.s22, s12: inner.s21, s21: inner.s12, s22: inner.s11 };
  return {
    s11: connect(outer, inner.s11),
    s12: product(outer.s12, afterBounces(inner.s11, outer.s22, copyMatrix(inner.s12))),
    s21: product(inner.s21, afterBounces(outer.s22, inner.s11, copyMatrix(outer.s21))),
    s22: connect(reversed, outer.s22),
  };
}

/** One two-port on each port, with no coupling between them. */
export function uncoupled(twoPorts: readonly TwoPort[]): Fixture {
  const [s11, s12, s21, s22] = THRU.map((_, index) => {
    const diagonal = zeroMatrix(twoPorts.length);
    for (const [port, waves] of twoPorts.entries()) addToEntry(diagonal, port, port, waves[index]);
    return diagonal;
  });
  return { s11, s12, s21, s22 };
}

/** Adds `z` to the impedance matrix of what is connected, which need not have one. */
export function seriesImpedance(z: ComplexMatrix, impedanceOhm: number): Fixture {
  const loaded = copyMatrix(z);
  for (let port = 0; port < z.size; port++) addToEntry(loaded, port, port, complex(impedanceOhm));
  const reflection = scatteringFromImpedance(loaded, impedanceOhm);
  const through = { size: z.size, re: reflection.re.map((re) => -re), im: reflection.im.map((im) => -im) };
  for (let port = 0; port < z.size; port++) addToEntry(through, port, port, complex(1));
  return { s11: reflection, s12: through, s21: through, s22: reflection };
}

/** Turns the waves of a real reference into Kurokawa's power waves of another, whose real part must be positive. */
export function referenceStep(fromOhm: number, toOhm: Complex): TwoPort {
  const through = complex(2 * Math.sqrt(fromOhm * toOhm.re));
  return [complex(fromOhm - toOhm.re, toOhm.im), through, through, complex(toOhm.re - fromOhm, toOhm.im)].map((wave) =>
    divide(wave, add(toOhm, complex(fromOhm))),
  );
}

/** From a real reference for each port to one for all. */
export function renormalise(s: ComplexMatrix, fromOhm: readonly number[], toOhm: number): ComplexMatrix {
  if (fromOhm.every((ohm) => ohm === toOhm)) return s;
  return connect(uncoupled(fromOhm.map((ohm) => referenceStep(ohm, complex(toOhm)))), s);
}

export function entriesOfMatrix(s: ComplexMatrix): Complex[] {
  return Array.from(s.re, (_, index) => entry(s, Math.floor(index / s.size), index % s.size));
}

export function matrixOfEntries(byRows: readonly Complex[]): ComplexMatrix {
  const [re, im] = [Float64Array.from(byRows, (it) => it.re), Float64Array.from(byRows, (it) => it.im)];
  return { size: Math.sqrt(byRows.length), re, im };
}

/** (1 − A·B)⁻¹ · waves, in the place of `waves`. */
function afterBounces(a: ComplexMatrix, b: ComplexMatrix, waves: ComplexMatrix): ComplexMatrix {
  const loop = addProduct(zeroMatrix(a.size), a, b, -1);
  for (let port = 0; port < a.size; port++) loop.re[port * (a.size + 1)] += 1;
  solveInPlace(loop, { columns: waves.size, re: waves.re, im: waves.im });
  return waves;
}

function product(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  return addProduct(zeroMatrix(a.size), a, b);
}

function addProduct(sum: ComplexMatrix, a: ComplexMatrix, b: ComplexMatrix, sign = 1): ComplexMatrix {
  const { size } = sum;
  for (let row = 0; row < size; row++) {
    for (let inner = 0; inner < size; inner++) {
      const re = sign * a.re[row * size + inner];
      const im = sign * a.im[row * size + inner];
      for (let column = 0; column < size; column++) {
        const from = inner * size + column;
        sum.re[row * size + column] += re * b.re[from] - im * b.im[from];
        sum.im[row * size + column] += re * b.im[from] + im * b.re[from];
      }
    }
  }
  return sum;
}

import { add, type Complex, scale } from '../numeric/complex.js';

/** S-parameters from a file, as plain data, with one real reference impedance for all ports. */
export interface TabulatedNetwork {
  impedanceOhm: number;
  /** Ascending. */
  frequenciesHz: number[];
  /** For each frequency, the matrix by rows. */
  s: Complex[][];
}

/** A file's first and last frequencies are rounded, and group delay looks a hair past a band's edge. */
const END_TOLERANCE = 2e-5;

export function covers({ frequenciesHz }: TabulatedNetwork, frequencyHz: number, tolerance = END_TOLERANCE): boolean {
  const [firstHz, lastHz] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
  return frequencyHz >= firstHz * (1 - tolerance) && frequencyHz <= lastHz * (1 + tolerance);
}

/** Linear in the real and imaginary parts, as in scikit-rf. It does not extrapolate. */
export function interpolate(table: TabulatedNetwork, frequencyHz: number): Complex[] {
  if (!covers(table, frequencyHz, 2 * END_TOLERANCE))
    throw new RangeError(`The table has no data at ${frequencyHz} Hz`);
  const { frequenciesHz, s } = table;
  let [below, above] = [0, frequenciesHz.length - 1];
  if (above === 0) return s[0];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (frequenciesHz[middle] <= frequencyHz) below = middle;
    else above = middle;
  }
  const share = (frequencyHz - frequenciesHz[below]) / (frequenciesHz[above] - frequenciesHz[below]);
  return s[below].map((wave, index) => add(scale(wave, 1 - share), scale(s[above][index], share)));
}

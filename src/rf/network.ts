import type { ComplexMatrix } from '../numeric/complex-matrix.js';

/** S-parameters over ascending frequencies, with one real reference impedance for all ports. */
export interface Network {
  portNames: string[];
  impedanceOhm: number;
  frequenciesHz: number[];
  s: ComplexMatrix[];
}

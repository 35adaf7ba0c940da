import type { Complex } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';

/** S-parameters over ascending frequencies, with one real reference impedance for all ports. */
export interface Network {
  portNames: string[];
  impedanceOhm: number;
  frequenciesHz: number[];
  s: ComplexMatrix[];
  /** If present, `s` is in the power waves of these instead: for each frequency, each port's own impedance. */
  terminationsOhm?: Complex[][];
}

export function pointsWhere(network: Network, keeps: (frequencyHz: number, index: number) => boolean): Network {
  const { frequenciesHz, s, terminationsOhm } = network;
  const kept = frequenciesHz.map(keeps);
  const only = <Item>(items: Item[]): Item[] => items.filter((_, index) => kept[index]);
  const points = { ...network, frequenciesHz: only(frequenciesHz), s: only(s) };
  return terminationsOhm ? { ...points, terminationsOhm: only(terminationsOhm) } : points;
}

// The current in each wire and via of an extracted layout.
import type { Complex } from '../../numeric/complex.js';
import type { ComplexMatrix } from '../../numeric/complex-matrix.js';
import type { Bar, Mesh } from '../mesh/mesh.js';
import type { Resistor } from './direct-current.js';
import { contactDifference, type FieldNetwork } from './network.js';
import { settledModel } from './reduced-model.js';

/** Below any real conductor, and above the rounding of a solution. */
const LEAST_OHM = 1e-5;

export interface Currents {
  mesh: Mesh;
  bars: Bar[];
  /** The bars, then the mesh's posts, then its shorts. */
  resistors: Resistor[];
  impedanceAt(frequencyHz: number): ComplexMatrix;
  /** In each bar and then each post, for these currents into the first ports. */
  currentsAt(frequencyHz: number, portCurrents: readonly Complex[]): Complex[];
}

/** The network starts with a block for each set of bars, then one for the posts. It holds at and between `ascendingHz`. */
export function conductorCurrents(
  network: FieldNetwork,
  mesh: Mesh,
  barSets: Bar[][],
  ascendingHz: readonly number[],
): Currents {
  let end = 0;
  const unknowns = [...barSets, ...(mesh.posts.length > 0 ? [mesh.posts] : [])].flatMap((members, index) => {
    const { size, branches } = network.blocks[index];
    end += size;
    return members.map((_, member) => end - branches.length + member);
  });
  const model = settledModel(network, ascendingHz);
  const bars = barSets.flat();
  return {
    mesh,
    bars,
    resistors: [
      ...bars.map(({ from, to, dcResistanceOhm }) => ({ branch: contactDifference(from, to), ohm: dcResistanceOhm })),
      ...mesh.posts.map(({ branch, resistanceOhm }) => ({ branch, ohm: Math.max(resistanceOhm, LEAST_OHM) })),
      ...mesh.shorts.map((branch) => ({ branch, ohm: LEAST_OHM })),
    ],
    impedanceAt: (frequencyHz) => model.impedanceAt(frequencyHz),
    currentsAt: (frequencyHz, portCurrents) => model.currentsAt(frequencyHz, portCurrents, unknowns),
  };
}

import { addScaled, scaled } from '../../numeric/vectors.js';
import { SIGMAS_UM } from '../green/gaussians.js';
import type { Kernel } from '../green/kernel.js';

/** Terms are folded from the first whose σ is this many times the greatest distance within the pair. */
export const FOLD_RATIO = 2.5;

/**
 * Three sets of weights for each term, end to end. The first is the term's own. All terms from it on, seen from much
 * closer than its σ, act as that Gaussian with the second set, plus a constant with the third.
 */
interface PairWeights {
  values: Float64Array;
  offsets: Int32Array;
}

/** A kernel as plain data, between some layers. */
export interface KernelTable extends Omit<Kernel, 'weights'> {
  layers: string[];
  /** By the first layer, then the second. */
  pairs: PairWeights[];
}

const weightsByKernel = new WeakMap<Kernel, Map<string, PairWeights>>();

export function kernelTable(kernel: Kernel, layers: string[]): KernelTable {
  const known = weightsByKernel.get(kernel) ?? new Map<string, PairWeights>();
  weightsByKernel.set(kernel, known);
  const pairs = layers.flatMap((a) =>
    layers.map((b) => {
      const weights = known.get(`${a} ${b}`) ?? pairWeights(kernel, a, b);
      known.set(`${a} ${b}`, weights);
      return weights;
    }),
  );
  const { count, nearWidths, farWidths, settledTerm } = kernel;
  return { count, nearWidths, farWidths, settledTerm, layers, pairs };
}

function pairWeights(kernel: Kernel, layerA: string, layerB: string): PairWeights {
  const sets: Float64Array[] = [];
  let rest: Float64Array = new Float64Array(kernel.weights(layerA, layerB, SIGMAS_UM.length - 1).length);
  const flat = rest.slice();
  for (let term = SIGMAS_UM.length - 1; term >= 0; term--) {
    const own = kernel.weights(layerA, layerB, term);
    if (term >= kernel.settledTerm) {
      const curvature = (SIGMAS_UM[term] / (SIGMAS_UM[term + 1] ?? Infinity)) ** 2;
      addScaled(flat, 1 - curvature, rest);
      rest = scaled(rest, curvature);
      addScaled(rest, 1, own);
    }
    sets.unshift(own, rest, flat.slice());
  }
  const offsets = new Int32Array(sets.length + 1);
  for (const [index, { length }] of sets.entries()) offsets[index + 1] = offsets[index] + length;
  const values = new Float64Array(offsets[sets.length]);
  for (const [index, set] of sets.entries()) values.set(set, offsets[index]);
  return { values, offsets };
}

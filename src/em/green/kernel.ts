import { addScaled } from '../../numeric/vectors.js';
import { SIGMAS_UM } from './gaussians.js';
import type { Section } from './section.js';

/** One or more Green's functions, as weights of the ladder's Gaussians in the plane. */
export interface Kernel {
  count: number;
  /**
   * The field of a mode that sums to zero dies away like a dipole's, so two such modes are coupled only when the gap
   * between their elements is less than this many widths.
   */
  nearWidths: number;
  /** Past this many widths, only modes 0 are coupled. */
  farWidths: number;
  /** From this term on, no layer's profiles change. */
  settledTerm: number;
  /** By function, then profile of the first layer, then profile of the second. */
  weights(layerA: string, layerB: string, term: number): Float64Array;
}

/** Terms are folded from the first whose σ is this many times the greatest distance within the pair. */
export const FOLD_RATIO = 2.5;

/** All terms from one on, seen from much closer than its σ, act as that Gaussian (`rest`) plus a constant (`flat`). */
export function foldedWeights(
  weightsAt: (term: number) => Float64Array,
  from: number,
): { rest: Float64Array; flat: Float64Array } {
  const rest = weightsAt(from).slice();
  const flat = new Float64Array(rest.length);
  for (let term = from + 1; term < SIGMAS_UM.length; term++) {
    const curvature = (SIGMAS_UM[from] / SIGMAS_UM[term]) ** 2;
    addScaled(rest, curvature, weightsAt(term));
    addScaled(flat, 1 - curvature, weightsAt(term));
  }
  return { rest, flat };
}

/** A section's shapes times the weights: by function and mode, then strip and the other layer's profile. */
export function weigh(section: Section, term: number, weights: Float64Array, count: number): Float64Array {
  const { profiles, shapes } = section.meshes[term];
  const otherProfiles = weights.length / count / profiles;
  const rows = shapes.length / profiles;
  const weighted = new Float64Array(count * rows * otherProfiles);
  for (let index = 0, at = 0; index < count; index++) {
    for (let row = 0; row < rows; row++, at += otherProfiles) {
      for (let profile = 0; profile < profiles; profile++) {
        const value = shapes[row * profiles + profile];
        const start = (index * profiles + profile) * otherProfiles;
        for (let other = 0; other < otherProfiles; other++) weighted[at + other] += value * weights[start + other];
      }
    }
  }
  return weighted;
}

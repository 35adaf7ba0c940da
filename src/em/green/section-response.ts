import * as portable from '../../base/portable-math.js';
import { eliminate, triangle, unitResponse } from '../../numeric/symmetric.js';
import { splitParts } from '../../numeric/vectors.js';

/** A line source beside a cross-section, placed from the section's centre. */
export interface Neighbour {
  y: number;
  z: number;
  strength: number;
}

/** The logarithmic potential, at each place, of a neighbour and its mirror image of equal (1) or opposite (−1) sign. */
export function neighbourPotential(
  places: { y: number; z: number }[],
  { y, z, strength }: Neighbour,
  parity: 1 | -1,
): Float64Array {
  const potential = new Float64Array(places.length);
  for (const [index, place] of places.entries()) {
    const height = (place.z - z) ** 2;
    const logarithms = portable.log((place.y - y) ** 2 + height) + parity * portable.log((place.y + y) ** 2 + height);
    potential[index] = (-strength * logarithms) / (8 * Math.PI);
  }
  return potential;
}

interface SectionResponses {
  /** Real and imaginary parts of the distribution that sums to one when the section is alone. */
  alone: [Float64Array, Float64Array];
  /** The same for the distribution, summing to zero, that each potential induces. */
  induced: [Float64Array, Float64Array][];
}

/** Solves a cross-section whose complex symmetric matrix `fill` writes. */
export function sectionResponses(
  size: number,
  fill: (entries: Float64Array) => void,
  potentials: Float64Array[],
): SectionResponses {
  // One more unknown, the section's own potential, enforces the sum.
  const pivots = size + 1;
  const solved = eliminate(pivots + 1 + potentials.length, pivots, (entries) => {
    fill(entries);
    for (let box = 0; box < size; box++) entries[2 * (triangle(size) + box)] = 1;
    entries[2 * (triangle(pivots) + size)] = 1;
    for (const [index, potential] of potentials.entries()) {
      for (let box = 0; box < size; box++) entries[2 * (triangle(pivots + 1 + index) + box)] = potential[box];
    }
  });
  const response = (row: number): [Float64Array, Float64Array] =>
    splitParts(unitResponse(solved, pivots, row).subarray(0, 2 * size));
  return { alone: response(0), induced: potentials.map((_, index) => response(index + 1)) };
}

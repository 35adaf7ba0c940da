import { addScaled } from '../numeric/vectors.js';
import { type Footprint, flatMeans, footprintSpan, type Mitred, stripMeans } from './footprint.js';
import { REACH, SIGMAS_UM } from './gaussians.js';
import type { Section } from './section.js';

/** A straight piece of conductor, whose current or charge is uniform along it and a sum of modes across it. */
export interface Element extends Mitred {
  section: Section;
}

/** Every element is made here, with the same fields in the same order, which keeps the inner loops fast. */
export function elementOf(footprint: Footprint & Partial<Mitred>, section: Section): Element {
  const { x, y, alongX, alongY, length, width, startSlant = 0, endSlant = 0 } = footprint;
  return { x, y, alongX, alongY, length, width, startSlant, endSlant, section };
}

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

/**
 * A section's shapes times a kernel's weights, for each term: by function and mode, then strip and the other layer's
 * profile. All terms from one on, seen from much closer than its σ, act as that Gaussian (`rest`) plus a constant (`flat`).
 */
interface WeightedShapes {
  single: Float64Array[];
  rest: Float64Array[];
  flat: Float64Array[];
}

/** Terms are folded from the first whose σ is this many times the greatest distance within the pair. */
export const FOLD_RATIO = 2.5;
const MOST_STRIPS = 64;

/** Computes the mean of a kernel between the modes of two elements. */
export class Coupling {
  private readonly weighted = new Map<Section, Map<string, WeightedShapes>>();
  private readonly means = new Float64Array(MOST_STRIPS * MOST_STRIPS);
  private readonly spread = new Float64Array(MOST_STRIPS * MOST_STRIPS);
  private readonly result = new Float64Array(MOST_STRIPS * MOST_STRIPS * 4);

  constructor(private readonly kernel: Kernel) {}

  /**
   * By function, then mode of `a`, then mode of `b`. Unless `allModes` is set, only pairs that include a mode 0 are
   * computed. The array is reused by the next call.
   */
  between(a: Element, b: Element, allModes: boolean): Float64Array {
    const rowStep = allModes ? 1 : a.section.modes;
    const { nearest, farthest } = footprintSpan(a, b);
    const shapes = this.shapesFor(a.section, b.section.layer);
    this.result.fill(0, 0, this.kernel.count * a.section.modes * b.section.modes);
    for (let term = 0; term < SIGMAS_UM.length; term++) {
      const sigma = SIGMAS_UM[term];
      if (sigma * REACH < nearest) continue;
      const knotsA = a.section.meshes[term].knots;
      const knotsB = b.section.meshes[term].knots;
      stripMeans(this.means, a, knotsA, b, knotsB, sigma);
      if (sigma < FOLD_RATIO * farthest || term < this.kernel.settledTerm) {
        shapes.single[term] ??= weigh(
          a.section,
          term,
          this.kernel.weights(a.section.layer, b.section.layer, term),
          this.kernel.count,
        );
        this.accumulate(shapes.single[term], knotsA.length - 1, b.section, term, rowStep);
        continue;
      }
      if (!shapes.rest[term]) this.fold(shapes, a.section, b.section.layer, term);
      this.accumulate(shapes.rest[term], knotsA.length - 1, b.section, term, rowStep);
      flatMeans(this.means, a, knotsA, b, knotsB);
      this.accumulate(shapes.flat[term], knotsA.length - 1, b.section, term, rowStep);
      break;
    }
    return this.result;
  }

  private shapesFor(section: Section, otherLayer: string): WeightedShapes {
    let byLayer = this.weighted.get(section);
    if (!byLayer) {
      byLayer = new Map();
      this.weighted.set(section, byLayer);
    }
    let shapes = byLayer.get(otherLayer);
    if (!shapes) {
      shapes = {
        single: new Array(SIGMAS_UM.length),
        rest: new Array(SIGMAS_UM.length),
        flat: new Array(SIGMAS_UM.length),
      };
      byLayer.set(otherLayer, shapes);
    }
    return shapes;
  }

  private fold(shapes: WeightedShapes, section: Section, otherLayer: string, from: number): void {
    const { rest, flat } = foldedWeights((term) => this.kernel.weights(section.layer, otherLayer, term), from);
    shapes.rest[from] = weigh(section, from, rest, this.kernel.count);
    shapes.flat[from] = weigh(section, from, flat, this.kernel.count);
  }

  private accumulate(weightedA: Float64Array, stripsA: number, sectionB: Section, term: number, rowStep: number): void {
    const { means, spread, result } = this;
    const { knots, profiles, shapes } = sectionB.meshes[term];
    const stripsB = knots.length - 1;
    const boxes = stripsA * profiles;
    const modesB = sectionB.modes;
    for (let mode = 0; mode < modesB; mode++) {
      const shape = mode * stripsB * profiles;
      for (let i = 0; i < stripsA; i++) {
        for (let profile = 0; profile < profiles; profile++) {
          let sum = 0;
          for (let j = 0; j < stripsB; j++) sum += means[i * stripsB + j] * shapes[shape + j * profiles + profile];
          spread[i * profiles + profile] = sum;
        }
      }
      const step = mode === 0 ? 1 : rowStep;
      for (let start = 0, at = mode; start < weightedA.length; start += step * boxes, at += step * modesB) {
        let sum = 0;
        for (let box = 0; box < boxes; box++) sum += weightedA[start + box] * spread[box];
        result[at] += sum;
      }
    }
  }
}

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

import { addScaled } from '../numeric/vectors.js';
import { type Footprint, flatMeans, footprintSpan, type Mitred, stripMeans } from './footprint.js';
import { REACH, SIGMAS_UM } from './gaussians.js';
import { ModeSums } from './mode-sums.js';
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
 * The places in `ModeSums` of a section's shapes times a kernel's weights, for each term; 0 until they are needed.
 * All terms from one on, seen from much closer than its σ, act as that Gaussian (`rest`) plus a constant (`flat`).
 */
type WeightedPlaces = Record<'single' | 'rest' | 'flat', Int32Array>;

interface SectionPlaces {
  plain: Int32Array;
  /** By the other element's layer. */
  weighted: Map<string, WeightedPlaces>;
}

/** Terms are folded from the first whose σ is this many times the greatest distance within the pair. */
export const FOLD_RATIO = 2.5;

/** Computes the mean of a kernel between the modes of two elements. */
export class Coupling {
  private readonly places = new Map<Section, SectionPlaces>();
  private readonly sums: ModeSums;

  constructor(private readonly kernel: Kernel) {
    this.sums = new ModeSums(kernel.count);
  }

  /** Unless `allModes` is set, only pairs that include a mode 0 are computed. The result is reused by the next call. */
  between(a: Element, b: Element, allModes: boolean): ModeSums {
    const { sums } = this;
    const { nearest, farthest } = footprintSpan(a, b);
    const { single, rest, flat } = this.weightedPlaces(a.section, b.section.layer);
    const { plain } = this.placesOf(b.section);
    sums.start(a.section.modes, b.section.modes, allModes);
    for (let term = 0; term < SIGMAS_UM.length; term++) {
      const sigma = SIGMAS_UM[term];
      if (sigma * REACH < nearest) continue;
      const knotsA = a.section.meshes[term].knots;
      const { knots: knotsB, profiles } = b.section.meshes[term];
      const isLast = sigma >= FOLD_RATIO * farthest && term >= this.kernel.settledTerm;
      const places = isLast ? rest : single;
      if (places[term] === 0) this.keepWeighted(a.section, b.section.layer, term, isLast);
      stripMeans(sums.means, a, knotsA, b, knotsB, sigma);
      sums.add(places[term], knotsA.length - 1, plain[term], knotsB.length - 1, profiles);
      if (!isLast) continue;
      flatMeans(sums.means, a, knotsA, b, knotsB);
      sums.add(flat[term], knotsA.length - 1, plain[term], knotsB.length - 1, profiles);
      break;
    }
    return sums;
  }

  private placesOf(section: Section): SectionPlaces {
    let places = this.places.get(section);
    if (!places) {
      const { meshes, modes } = section;
      places = { plain: new Int32Array(meshes.length), weighted: new Map() };
      for (const [term, mesh] of meshes.entries()) {
        places.plain[term] = mesh === meshes[term - 1] ? places.plain[term - 1] : this.sums.keep(mesh.shapes, modes);
      }
      this.places.set(section, places);
    }
    return places;
  }

  private weightedPlaces(section: Section, otherLayer: string): WeightedPlaces {
    const { weighted } = this.placesOf(section);
    let places = weighted.get(otherLayer);
    if (!places) {
      const [single, rest, flat] = [0, 1, 2].map(() => new Int32Array(SIGMAS_UM.length));
      places = { single, rest, flat };
      weighted.set(otherLayer, places);
    }
    return places;
  }

  private keepWeighted(section: Section, otherLayer: string, term: number, folded: boolean): void {
    const { kernel, sums } = this;
    const places = this.weightedPlaces(section, otherLayer);
    const weightsAt = (each: number): Float64Array => kernel.weights(section.layer, otherLayer, each);
    const keep = (weights: Float64Array): number =>
      sums.keep(weigh(section, term, weights, kernel.count), kernel.count * section.modes);
    if (folded) {
      const { rest, flat } = foldedWeights(weightsAt, term);
      places.rest[term] = keep(rest);
      places.flat[term] = keep(flat);
    } else {
      places.single[term] = keep(weightsAt(term));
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

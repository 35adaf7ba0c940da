import { REACH, SIGMAS_UM } from '../green/gaussians.js';
import { FOLD_RATIO, foldedWeights, type Kernel, weigh } from '../green/kernel.js';
import type { Section } from '../green/section.js';
import type { Element } from '../mesh/element.js';
import { flatMeans, footprintSpan, stripMeans } from '../mesh/footprint.js';
import { ModeSums } from './mode-sums.js';

/** The places in `ModeSums` of a section's shapes times `single` or folded weights, by term. 0 until they are needed. */
type WeightedPlaces = Record<'single' | 'rest' | 'flat', Int32Array>;

interface SectionPlaces {
  plain: Int32Array;
  /** By the other element's layer. */
  weighted: Map<string, WeightedPlaces>;
}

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

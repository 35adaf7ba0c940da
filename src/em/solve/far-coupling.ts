import { addScaled } from '../../numeric/vectors.js';
import { intervalMean, REACH, SIGMAS_UM } from '../green/gaussians.js';
import { FOLD_RATIO, foldedWeights, type Kernel, weigh } from '../green/kernel.js';
import { firstModeOf, type Section } from '../green/section.js';
import type { Element } from '../mesh/element.js';
import { footprintSpan } from '../mesh/footprint.js';

/** By term, then function: each term's own weights, and its `foldedWeights`. */
type PairWeights = Record<'single' | 'rest' | 'flat', Float64Array[]>;

/** Mode 0 of a section as one even strip with the same totals and the same spread. */
interface Outline {
  section: Section;
  widthUm: number;
  /** Against each other section. */
  weights: Map<Section, PairWeights>;
}

function outlineOf(section: Section): Outline {
  const { knots, profiles, shapes } = firstModeOf(section).meshes[0];
  const totals = new Float64Array(profiles);
  let meanSquare = 0;
  for (let strip = 0; strip < knots.length - 1; strip++) {
    const shares = shapes.subarray(strip * profiles, (strip + 1) * profiles);
    const [low, high] = [knots[strip], knots[strip + 1]];
    addScaled(totals, 1, shares);
    meanSquare += (shares.reduce((sum, share) => sum + share) * (low * low + low * high + high * high)) / 3;
  }
  const meshes = section.meshes.map(() => ({ knots, profiles, shapes: totals }));
  return { section: { ...section, modes: 1, meshes }, widthUm: Math.sqrt(12 * meanSquare), weights: new Map() };
}

/** `Coupling` for mode 0 alone, between square-ended elements that are parallel or perpendicular, and far apart. */
export class FarCoupling {
  private readonly outlines = new Map<Section, Outline>();
  private readonly result: Float64Array;

  /** The kernel's profiles must be the same at every term. */
  constructor(private readonly kernel: Kernel) {
    this.result = new Float64Array(kernel.count);
  }

  /** By function. The array is reused by the next call. */
  between(a: Element, b: Element): Float64Array {
    const { result } = this;
    const first = this.outline(a.section);
    const second = this.outline(b.section);
    const { single, rest, flat } = first.weights.get(b.section) ?? this.contract(first, second, b.section);
    const { nearest, farthest } = footprintSpan(a, b);
    const along = (b.x - a.x) * a.alongX + (b.y - a.y) * a.alongY;
    const across = (b.y - a.y) * a.alongX - (b.x - a.x) * a.alongY;
    const parallel = a.alongX * b.alongX + a.alongY * b.alongY > 0.5;
    for (let index = 0; index < result.length; index++) result[index] = 0;
    for (let term = 0; term < SIGMAS_UM.length; term++) {
      const sigma = SIGMAS_UM[term];
      if (sigma * REACH < nearest) continue;
      const mean =
        intervalMean(a.length, parallel ? b.length : second.widthUm, along, sigma) *
        intervalMean(first.widthUm, parallel ? second.widthUm : b.length, across, sigma);
      const isLast = sigma >= FOLD_RATIO * farthest;
      addScaled(result, mean, isLast ? rest[term] : single[term]);
      if (!isLast) continue;
      addScaled(result, 1, flat[term]);
      break;
    }
    return result;
  }

  private outline(section: Section): Outline {
    const known = this.outlines.get(section);
    if (known) return known;
    const outline = outlineOf(section);
    this.outlines.set(section, outline);
    return outline;
  }

  private contract(a: Outline, b: Outline, key: Section): PairWeights {
    const totalsB = b.section.meshes[0].shapes;
    const single = SIGMAS_UM.map((_, term) => {
      const weighted = weigh(
        a.section,
        term,
        this.kernel.weights(a.section.layer, b.section.layer, term),
        this.kernel.count,
      );
      const sums = new Float64Array(this.kernel.count);
      for (let at = 0; at < weighted.length; at++)
        sums[Math.floor(at / totalsB.length)] += weighted[at] * totalsB[at % totalsB.length];
      return sums;
    });
    const folded = SIGMAS_UM.map((_, term) => foldedWeights((each) => single[each], term));
    const weights = { single, rest: folded.map(({ rest }) => rest), flat: folded.map(({ flat }) => flat) };
    a.weights.set(key, weights);
    return weights;
  }
}

import { memo } from '../../base/memo.js';
import { type Complex, complex } from '../../numeric/complex.js';
import { diagonalMatrix } from '../../numeric/envelope.js';
import { triangle } from '../../numeric/symmetric.js';
import { addScaled, dot, principalDirections, scaled } from '../../numeric/vectors.js';
import { layerNamed, type MetalLayer, metalNamed, type Slab, type Stack } from '../../pdk/pdk.js';
import { MU0_H_PER_UM, skinDepthUm, UM_PER_NM } from '../constants.js';
import { INVERSE_DISTANCE_WEIGHTS, meshMeans, SIGMAS_UM } from './gaussians.js';
import { planesNm, RECESSION, surfaceImpedanceOhm, withImages } from './ground-planes.js';
import type { Kernel } from './kernel.js';
import {
  endlessInteractions,
  gradedKnots,
  knotLadder,
  REMEMBERED_SECTIONS,
  type Section,
  sectionOf,
} from './section.js';
import { type Neighbour, neighbourPotential, sectionResponses } from './section-response.js';

export interface CurrentModeSettings {
  /** Where the modes must be good. They are exact at DC whatever these are. */
  frequenciesHz: number[];
  /** A mode is kept if it carries this fraction of a wire's loss, on average over the frequencies. */
  tolerance: number;
  /** Divides the cells at the surface. */
  refinement: number;
  nearWidths: number;
}

interface CurrentSection extends Section {
  /** For each two modes, the first moment across the width of the resistance that they share, over the DC resistance. */
  lateralMomentsUm: number[][];
}

/** Cells through a layer's thickness, from its middle. */
interface Heights {
  middleUm: number;
  knots: Float64Array;
  ladder: Float64Array[];
}

const SURFACE_CELL_IN_SKIN_DEPTHS = 0.45;
const CELL_GROWTH = 2.2;

/**
 * Skin and proximity effect in a few unknowns for each bar. Each cross-section is solved once in 2-D on a graded mesh,
 * alone and beside line currents; the principal components of those solutions become its modes. Mode 0 is the uniform
 * current. Every mode has the DC resistance of the bar, and none shares resistance with another.
 * As a kernel, this is μ0/(4πr) with its images, and then the squares of back metal that two currents share.
 */
export class CurrentModes implements Kernel {
  readonly count: number;
  readonly nearWidths: number;
  /** The far side of a coil drives eddy currents as much as the near side does. */
  readonly farWidths = Infinity;
  readonly settledTerm: number;
  private readonly heights = new Map<string, Heights>();
  private readonly sections = memo<CurrentSection>(REMEMBERED_SECTIONS);
  private readonly weightsByLayers = new Map<string, Float64Array[]>();

  constructor(
    private readonly stack: Stack,
    private readonly settings: CurrentModeSettings,
  ) {
    this.count = stack.backMetal ? 2 : 1;
    this.nearWidths = settings.nearWidths;
    for (const layer of stack.layers) {
      if (layer.kind === 'metal') this.heights.set(layer.name, heightsOf(layer, this.surfaceCellUm(layer)));
      if (layer.kind === 'film') this.heights.set(layer.name, heightsOf(layer, Infinity));
    }
    const lastChanges = [...this.heights.values()].map(({ ladder }) => ladder.indexOf(ladder[ladder.length - 1]));
    this.settledTerm = Math.max(0, ...lastChanges);
  }

  /** A bar of a plate's mesh has modes through its thickness only: the mesh itself spreads the current sideways. */
  section(layer: string, widthUm: number, inPlate = false): CurrentSection {
    return this.sections(`${layer} ${widthUm} ${inPlate}`, () => this.solveSection(layer, widthUm, inPlate));
  }

  weights(layerA: string, layerB: string, term: number): Float64Array {
    const key = `${layerA} ${layerB}`;
    let weights = this.weightsByLayers.get(key);
    if (!weights) {
      const [a, b] = [this.heightsIn(layerA), this.heightsIn(layerB)];
      weights = SIGMAS_UM.map((_, each) => this.weightsBetween(a, b, each));
      this.weightsByLayers.set(key, weights);
    }
    return weights[term];
  }

  /** Of the resistance and of each function. */
  factors(frequencyHz: number): Complex[] {
    const { backMetal } = this.stack;
    const surface = backMetal ? [surfaceImpedanceOhm(backMetal, frequencyHz)] : [];
    return [complex(1), complex(0, 2 * Math.PI * frequencyHz), ...surface];
  }

  /** The back metal's squares follow from how the inductance grows as it recedes: Wheeler's rule. */
  private weightsBetween(a: Heights, b: Heights, term: number): Float64Array {
    const planesUm = planesNm(this.stack).map((planeNm) => planeNm * UM_PER_NM);
    const inductances = weightsWithImages(a, b, term, planesUm);
    if (!this.stack.backMetal) return inductances;
    const stepUm = -RECESSION * planesUm[0];
    const receded = weightsWithImages(a, b, term, planesUm.with(0, planesUm[0] - stepUm));
    const squares = receded.map((weight, at) => (weight - inductances[at]) / (MU0_H_PER_UM * stepUm));
    return Float64Array.of(...inductances, ...squares);
  }

  private heightsIn(layer: string): Heights {
    const heights = this.heights.get(layer);
    if (!heights) throw new Error(`${layer} does not conduct`);
    return heights;
  }

  private surfaceCellUm(metal: MetalLayer): number {
    const depthUm = skinDepthUm(metal.conductivitySPerM, Math.max(...this.settings.frequenciesHz));
    return Math.max((SURFACE_CELL_IN_SKIN_DEPTHS * depthUm) / this.settings.refinement, SIGMAS_UM[0] / 2);
  }

  private solveSection(layer: string, widthUm: number, inPlate: boolean): CurrentSection {
    const heights = this.heightsIn(layer);
    const oneStrip = Float64Array.of(-widthUm / 2, widthUm / 2);
    if (layerNamed(this.stack, layer).kind === 'film')
      return currentSection(layer, oneStrip, [Float64Array.of(1)], heights);
    const metal = metalNamed(this.stack, layer);
    const growth = 1 + (CELL_GROWTH - 1) / Math.sqrt(this.settings.refinement);
    const knots = inPlate ? oneStrip : gradedKnots(widthUm, Math.min(this.surfaceCellUm(metal), widthUm / 12), growth);
    return currentSection(layer, knots, solveModes(metal, knots, heights.knots, this.settings), heights);
  }
}

function currentSection(layer: string, knots: Float64Array, modes: Float64Array[], heights: Heights): CurrentSection {
  const strips = cellsOf(knots);
  const weights = modes[0].map((share, box) => strips[Math.floor(box / (heights.knots.length - 1))].centre / share);
  const weighted = modes.map((mode) => mode.map((current, box) => current * weights[box]));
  return {
    ...sectionOf(layer, knots, modes, heights),
    lateralMomentsUm: modes.map((a) => weighted.map((b) => dot(a, b))),
  };
}

function heightsOf({ zBottomNm, thicknessNm }: Slab, surfaceCellUm: number): Heights {
  const knots = gradedKnots(thicknessNm * UM_PER_NM, surfaceCellUm, CELL_GROWTH);
  return { middleUm: (zBottomNm + thicknessNm / 2) * UM_PER_NM, knots, ladder: knotLadder(knots) };
}

function verticalWeights(knotsA: Float64Array, knotsB: Float64Array, riseUm: number, term: number): Float64Array {
  const weights = new Float64Array((knotsA.length - 1) * (knotsB.length - 1));
  const factor = (MU0_H_PER_UM / (4 * Math.PI)) * INVERSE_DISTANCE_WEIGHTS[term];
  meshMeans(weights, knotsA, knotsB, riseUm, SIGMAS_UM[term], factor);
  return weights;
}

function weightsWithImages(a: Heights, b: Heights, term: number, planesUm: number[]): Float64Array {
  const [knotsA, knotsB] = [a.ladder[term], b.ladder[term]];
  const cells = knotsB.length - 1;
  const sum = new Float64Array((knotsA.length - 1) * cells);
  for (const { zUm, isFlipped } of withImages(planesUm, b.middleUm, SIGMAS_UM[term])) {
    const knots = isFlipped ? knotsB.map((knot) => -knot).reverse() : knotsB;
    const weights = verticalWeights(knotsA, knots, zUm - a.middleUm, term);
    for (let at = 0; at < sum.length; at++)
      sum[at] += isFlipped ? -weights[at + cells - 1 - 2 * (at % cells)] : weights[at];
  }
  return sum;
}

/** The next turn of a coil, the rest of its turns, and wires on other metals. They choose modes, not results. */
function typicalNeighbours(widthUm: number, thicknessUm: number, spaceUm: number): Neighbour[] {
  const edge = widthUm / 2 + spaceUm;
  return [
    { y: edge + Math.min(widthUm / 4, spaceUm), z: 0, strength: 1 },
    { y: 2 * edge + widthUm, z: 0, strength: 3 },
    { y: edge, z: thicknessUm + spaceUm, strength: 0.3 },
    { y: edge, z: -thicknessUm - spaceUm, strength: 0.3 },
    { y: widthUm / 6, z: thicknessUm + widthUm / 3, strength: 0.5 },
    { y: widthUm / 6, z: -thicknessUm - widthUm / 3, strength: 0.5 },
  ];
}

function solveModes(
  metal: MetalLayer,
  knots: Float64Array,
  heights: Float64Array,
  { frequenciesHz, tolerance }: CurrentModeSettings,
): Float64Array[] {
  const widthUm = 2 * knots[knots.length - 1];
  const thicknessUm = metal.thicknessNm * UM_PER_NM;
  const boxes = cellsOf(knots).flatMap((strip) =>
    cellsOf(heights).map((level) => ({ y: strip.centre, z: level.centre, area: strip.size * level.size })),
  );
  const uniform = Float64Array.from(boxes, ({ area }) => area / (widthUm * thicknessUm));
  // Resistances, and the impedances below, are in units of the whole section's DC resistance.
  const resistances = uniform.map((share) => 1 / share);
  const inductances = endlessInteractions(knots, heights.length - 1, Math.max(widthUm, thicknessUm), (term) =>
    verticalWeights(heights, heights, 0, term),
  );
  const neighbours = typicalNeighbours(widthUm, thicknessUm, metal.minSpaceNm * UM_PER_NM);
  const potentials = ([1, -1] as const).flatMap((parity) =>
    neighbours.map((neighbour) => neighbourPotential(boxes, neighbour, parity)),
  );
  const even: Float64Array[] = [];
  const odd: Float64Array[] = [];
  for (const frequencyHz of frequenciesHz) {
    const omega = 2 * Math.PI * frequencyHz * metal.conductivitySPerM * 1e-6 * widthUm * thicknessUm;
    const fill = (entries: Float64Array): void => {
      for (let index = 0; index < inductances.length; index++) entries[2 * index + 1] = omega * inductances[index];
      for (let box = 0; box < boxes.length; box++) entries[2 * (triangle(box) + box)] = resistances[box];
    };
    const { alone, induced } = sectionResponses(boxes.length, fill, potentials);
    const loss = alone.reduce(
      (sum, part) =>
        sum +
        dot(
          part,
          part.map((value, box) => value * resistances[box]),
        ),
      0,
    );
    const weight = 1 / Math.sqrt(loss * frequenciesHz.length);
    addScaled(alone[0], -1, uniform);
    even.push(...alone.map((part) => scaled(part, weight)));
    for (const [index, parts] of induced.entries()) {
      (index < neighbours.length ? even : odd).push(
        ...parts.map((part) => scaled(part, weight * omega * MU0_H_PER_UM)),
      );
    }
  }
  return [
    uniform,
    ...[even, odd].flatMap((samples) => principalDirections(samples, diagonalMatrix(resistances), tolerance)),
  ];
}

function cellsOf(knots: Float64Array): { centre: number; size: number }[] {
  return Array.from(knots.subarray(1), (knot, index) => ({
    centre: (knot + knots[index]) / 2,
    size: knot - knots[index],
  }));
}

import { memo } from '../../base/memo.js';
import { fullEnvelope } from '../../numeric/envelope.js';
import { packedIndex, triangle } from '../../numeric/symmetric.js';
import { addScaled, principalDirections, scaled } from '../../numeric/vectors.js';
import type { Stack } from '../../pdk/pdk.js';
import { UM_PER_NM } from '../constants.js';
import { conductingLayer } from './conducting-layer.js';
import { SIGMAS_UM } from './gaussians.js';
import { dielectricAt, type Profile } from './layered-medium.js';
import type { PotentialKernel } from './potential-kernel.js';
import {
  endlessInteractions,
  firstModeOf,
  gradedKnots,
  REMEMBERED_SECTIONS,
  type Section,
  sectionOf,
} from './section.js';
import { type Neighbour, neighbourPotential, sectionResponses } from './section-response.js';

/** The face of a plate that looks at the other plate of its capacitor. Its charge belongs to the lumped capacitance. */
export type HiddenFace = 'lower' | 'upper' | 'none';

export interface ChargeModeSettings {
  /** The first gives mode 0. A substrate may be a dielectric at one and a conductor at another. */
  frequenciesHz: number[];
  /** A mode is kept if it holds about this fraction of a wire's electric energy. */
  tolerance: number;
  /** Divides the cells at the edges. */
  refinement: number;
}

const LOWER_FACE = 0;
const UPPER_FACE = 1;
const CELL_GROWTH = 3.5;
/** ε/C of a typical line, for each unit of length: the energy against which a mode is weighed. */
const TYPICAL_ELASTANCE = 0.3;

/** As `CurrentModes`, for the charge on a conductor's faces and walls. Mode 0 is that of the conductor alone. */
export class ChargeModes {
  private readonly sections = memo<Section>(REMEMBERED_SECTIONS);

  constructor(
    private readonly stack: Stack,
    readonly kernel: PotentialKernel,
    private readonly settings: ChargeModeSettings,
  ) {}

  section(layer: string, widthUm: number, hidden: HiddenFace = 'none'): Section {
    return this.sections(`${layer} ${widthUm} ${hidden}`, () => this.solveSection(layer, widthUm, hidden));
  }

  /** With mode 0 alone. */
  netSection(layer: string, widthUm: number): Section {
    return this.sections(`${layer} ${widthUm} net`, () => firstModeOf(this.section(layer, widthUm)));
  }

  private solveSection(layer: string, widthUm: number, hidden: HiddenFace): Section {
    const { frequenciesHz, tolerance, refinement } = this.settings;
    const profiles = this.kernel.profiles.get(layer) ?? [];
    const thicknessUm = (profiles[UPPER_FACE].topNm - profiles[LOWER_FACE].bottomNm) * UM_PER_NM;
    const middleNm = (profiles[UPPER_FACE].topNm + profiles[LOWER_FACE].bottomNm) / 2;
    // The outermost strips straddle the edges, so that the walls' charge is centred where the walls are.
    const edgeUm = Math.max(Math.min(widthUm, thicknessUm) / 30 / refinement, SIGMAS_UM[0] / 2);
    const knots = gradedKnots(widthUm + edgeUm, edgeUm, 1 + (CELL_GROWTH - 1) / Math.sqrt(refinement));
    const boxes = surfaceBoxes(knots, profiles, middleNm, hidden);
    const matrices = frequenciesHz.map((frequencyHz) => {
      const vertical = (term: number): Float64Array => this.kernel.losslessWeights(layer, term, frequencyHz);
      return restricted(endlessInteractions(knots, profiles.length, Math.max(widthUm, thicknessUm), vertical), boxes);
    });
    const permittivity = dielectricAt(this.stack.dielectrics, middleNm)?.permittivity ?? 1;
    const neighbours = typicalNeighbours(
      widthUm,
      thicknessUm,
      conductingLayer(this.stack, layer).minSpaceNm * UM_PER_NM,
    );
    const potentials = ([1, -1] as const).flatMap((parity) =>
      neighbours.map((neighbour) => scaled(neighbourPotential(boxes, neighbour, parity), 1 / permittivity)),
    );
    const [first, ...others] = matrices.map((matrix, index) => {
      const fill = (entries: Float64Array): void => {
        for (let at = 0; at < matrix.length; at++) entries[2 * at] = matrix[at];
      };
      return sectionResponses(boxes.length, fill, index === 0 ? potentials : []);
    });
    const [alone] = first.alone;
    const induced = first.induced.map(([re]) => re);
    const changes = others.map(({ alone: [other] }) => other);
    for (const change of changes) addScaled(change, -1, alone);
    const zeroSum = [[...changes, ...induced.slice(0, neighbours.length)], induced.slice(neighbours.length)].flatMap(
      (samples) =>
        principalDirections(
          samples,
          fullEnvelope(boxes.length, matrices[0]),
          (tolerance * TYPICAL_ELASTANCE) / permittivity,
        ),
    );
    const modes = [alone, ...zeroSum.map((mode) => scaled(mode, 1 / Math.sqrt(permittivity)))].map((mode) => {
      const everywhere = new Float64Array((knots.length - 1) * profiles.length);
      for (const [box, { index }] of boxes.entries()) everywhere[index] = mode[box];
      return everywhere;
    });
    return sectionOf(layer, knots, modes);
  }
}

interface SurfaceBox {
  index: number;
  y: number;
  z: number;
}

function surfaceBoxes(knots: Float64Array, profiles: Profile[], middleNm: number, hidden: HiddenFace): SurfaceBox[] {
  const strips = knots.length - 1;
  const hiddenProfile = { lower: LOWER_FACE, upper: UPPER_FACE, none: -1 }[hidden];
  const boxes: SurfaceBox[] = [];
  for (let strip = 0; strip < strips; strip++) {
    for (const [profile, { bottomNm, topNm }] of profiles.entries()) {
      if (profile === hiddenProfile || (profile > UPPER_FACE && strip > 0 && strip < strips - 1)) continue;
      const z = ((bottomNm + topNm) / 2 - middleNm) * UM_PER_NM;
      boxes.push({ index: strip * profiles.length + profile, y: (knots[strip] + knots[strip + 1]) / 2, z });
    }
  }
  return boxes;
}

/** A film is thinner than the narrowest Gaussian, so its two faces look alike; this keeps them independent. */
const STIFFENING = 1e-6;

function restricted(matrix: Float64Array, boxes: SurfaceBox[]): Float64Array {
  const part = new Float64Array(triangle(boxes.length));
  for (const [row, { index }] of boxes.entries()) {
    for (let column = 0; column <= row; column++)
      part[triangle(row) + column] = matrix[packedIndex(index, boxes[column].index)];
    part[triangle(row) + row] *= 1 + STIFFENING;
  }
  return part;
}

/** A wire alongside, and one above or below. They choose modes, not results. */
function typicalNeighbours(widthUm: number, thicknessUm: number, spaceUm: number): Neighbour[] {
  const clearance = Math.max(spaceUm, widthUm / 8);
  return [
    { y: widthUm / 2 + 1.3 * clearance, z: 0, strength: 1 },
    { y: widthUm / 4, z: thicknessUm / 2 + Math.max(spaceUm, widthUm / 3), strength: 0.5 },
    { y: widthUm / 4, z: -thicknessUm / 2 - Math.max(spaceUm, widthUm / 3), strength: 0.7 },
  ];
}

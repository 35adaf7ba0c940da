import { packedIndex, triangle } from '../../numeric/symmetric.js';
import { meshMeans, SIGMAS_UM } from './gaussians.js';

/** The modes of a cross-section on a mesh of strips across its width, times profiles through its thickness. */
interface SectionMesh {
  /** Edges of the strips, from the centre-line. */
  knots: Float64Array;
  profiles: number;
  /** The current or charge in each box: by mode, then strip, then profile. */
  shapes: Float64Array;
}

/** The ways in which current or charge may spread over a cross-section. Mode 0 sums to one, the others to zero. */
export interface Section {
  layer: string;
  modes: number;
  /** For each Gaussian of the ladder, the coarsest mesh that it cannot tell from the finest. */
  meshes: SectionMesh[];
}

export const REMEMBERED_SECTIONS = 400;

/** Knots on [−span/2, span/2] whose cells start at `edgeCell` and grow by `growth` toward the middle. */
export function gradedKnots(span: number, edgeCell: number, growth: number): Float64Array {
  const side = [span / 2];
  let cell = edgeCell;
  for (; side[side.length - 1] > 1.5 * cell; cell *= growth) side.push(side[side.length - 1] - cell);
  const middle = side[side.length - 1] > 0.6 * cell ? [0] : [];
  return Float64Array.from([...side.map((knot) => -knot), ...middle, ...side.reverse()]);
}

/** From these ratios of σ to the span, this many equal cells with the same moments stand in for a graded mesh. */
const COARSE_MESHES = [
  { fromRatio: 20, cells: 2 },
  { fromRatio: 2.5, cells: 3 },
  { fromRatio: 0.7, cells: 5 },
];

/** For each Gaussian, the knots that resolve it. Equal meshes are the same object. */
export function knotLadder(knots: Float64Array): Float64Array[] {
  const span = knots[knots.length - 1] - knots[0];
  const coarse = COARSE_MESHES.filter(({ cells }) => cells < knots.length - 1).map(({ fromRatio, cells }) => ({
    fromSigma: fromRatio * span,
    knots: Float64Array.from({ length: cells + 1 }, (_, index) => knots[0] + (span * index) / cells),
  }));
  return SIGMAS_UM.map((sigma) => coarse.find(({ fromSigma }) => sigma >= fromSigma)?.knots ?? knots);
}

/**
 * How much of each fine cell goes to each coarse one, by rows of coarse, so that n coarse cells keep n moments.
 * The running total up to a coarse knot is then the mean slope of that knot's Lagrange polynomial over the fine cell.
 */
function momentTransfer(fine: Float64Array, coarse: Float64Array): Float64Array {
  const fineCells = fine.length - 1;
  const coarseCells = coarse.length - 1;
  const transfer = new Float64Array(coarseCells * fineCells);
  const beyond = new Float64Array(fine.length);
  for (let knot = coarseCells; knot > 0; knot--) {
    for (let index = 0; index < fine.length; index++) {
      let lagrange = 1;
      for (let other = 0; other <= coarseCells; other++) {
        if (other !== knot) lagrange *= (fine[index] - coarse[other]) / (coarse[knot] - coarse[other]);
      }
      beyond[index] += lagrange;
    }
    for (let cell = 0; cell < fineCells; cell++) {
      const slope = (beyond[cell + 1] - beyond[cell]) / (fine[cell + 1] - fine[cell]);
      transfer[(knot - 1) * fineCells + cell] = slope * (coarse[knot] - coarse[knot - 1]);
    }
  }
  return transfer;
}

/** Moves the middle index of an array shaped [any][cells][inner] from the fine mesh to the coarse one. */
function coarsened(values: Float64Array, fine: Float64Array, coarse: Float64Array, inner: number): Float64Array {
  if (fine === coarse) return values;
  const transfer = momentTransfer(fine, coarse);
  const fineCells = fine.length - 1;
  const coarseCells = coarse.length - 1;
  const result = new Float64Array((values.length / fineCells) * coarseCells);
  for (let outer = 0; outer < values.length / (fineCells * inner); outer++) {
    for (let to = 0; to < coarseCells; to++) {
      for (let from = 0; from < fineCells; from++) {
        const share = transfer[to * fineCells + from];
        const source = (outer * fineCells + from) * inner;
        const target = (outer * coarseCells + to) * inner;
        for (let index = 0; index < inner; index++) result[target + index] += share * values[source + index];
      }
    }
  }
  return result;
}

/** `heights` is given when the profiles are cells of a mesh through the thickness, which can then be coarsened too. */
export function sectionOf(
  layer: string,
  knots: Float64Array,
  modes: Float64Array[],
  heights?: { knots: Float64Array; ladder: Float64Array[] },
): Section {
  const fineShapes = new Float64Array(modes.length * modes[0].length);
  for (const [index, mode] of modes.entries()) fineShapes.set(mode, index * mode.length);
  const fineProfiles = modes[0].length / (knots.length - 1);
  const across = knotLadder(knots);
  const meshes: SectionMesh[] = [];
  for (const [term, strips] of across.entries()) {
    if (strips === across[term - 1] && heights?.ladder[term] === heights?.ladder[term - 1]) {
      meshes.push(meshes[term - 1]);
      continue;
    }
    const lateral = coarsened(fineShapes, knots, strips, fineProfiles);
    const shapes = heights ? coarsened(lateral, heights.knots, heights.ladder[term], 1) : lateral;
    meshes.push({ knots: strips, profiles: shapes.length / modes.length / (strips.length - 1), shapes });
  }
  return { layer, modes: modes.length, meshes };
}

export function firstModeOf(section: Section): Section {
  const meshes = section.meshes.map((mesh) => ({
    ...mesh,
    shapes: mesh.shapes.subarray(0, mesh.shapes.length / section.modes),
  }));
  return { ...section, modes: 1, meshes };
}

/** Gaussians this much wider than a cross-section are constant over it, and so do not shape its modes. */
const FLAT_RATIO = 6;

/**
 * The lower triangle of the interactions, for each unit of length, between the boxes of one endless cross-section.
 * `vertical` gives a Gaussian's weight between each two profiles.
 */
export function endlessInteractions(
  knots: Float64Array,
  profiles: number,
  extentUm: number,
  vertical: (term: number) => Float64Array,
): Float64Array {
  const strips = knots.length - 1;
  const matrix = new Float64Array(triangle(strips * profiles));
  const lateral = new Float64Array(strips * strips);
  for (let term = 0; term < SIGMAS_UM.length && SIGMAS_UM[term] < FLAT_RATIO * extentUm; term++) {
    meshMeans(lateral, knots, knots, 0, SIGMAS_UM[term], SIGMAS_UM[term] * Math.sqrt(Math.PI));
    addKronecker(matrix, lateral, strips, vertical(term), profiles);
  }
  return matrix;
}

function addKronecker(sum: Float64Array, outer: Float64Array, strips: number, inner: Float64Array, size: number): void {
  for (let i = 0; i < strips; i++) {
    for (let p = 0; p < size; p++) {
      let at = packedIndex(i * size + p, 0);
      for (let j = 0; j <= i; j++) {
        const factor = outer[i * strips + j];
        const end = j < i ? size : p + 1;
        for (let q = 0; q < end; q++) sum[at++] += factor * inner[p * size + q];
      }
    }
  }
}

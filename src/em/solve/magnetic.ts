import { rectCentre, rectGap, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { triangle } from '../../numeric/symmetric.js';
import {
  type Precision,
  type TiledMatrix,
  tiledDiagonal,
  tiledMatrix,
  tiledTriangle,
} from '../../numeric/tiled-matrix.js';
import { MU0_H_PER_UM, UM_PER_NM } from '../constants.js';
import type { CurrentModes } from '../green/current-modes.js';
import { INVERSE_DISTANCE_WEIGHTS, intervalMean, SIGMAS_UM } from '../green/gaussians.js';
import { type Element, elementOf } from '../mesh/element.js';
import type { Bar, Mesh, Post } from '../mesh/mesh.js';
import { type Assembly, assembleBlocks, type BlockPlan } from './assemble.js';
import { type Block, contactDifference, resistorBlock } from './network.js';

/** Stands in for an ideal short: far below any wire, yet large enough to keep the nodal matrix well conditioned. */
const SHORT_OHM = 1e-5;
/** This far out, a Gaussian is lost in rounding. */
const VANISHED_SIGMAS = 5;

/** The bars in sets that share no flux: those along x and those along y, unless some run at a slant. */
export function couplingSets(bars: Bar[]): Bar[][] {
  const alongX = bars.filter((bar) => bar.alongY === 0);
  const alongY = bars.filter((bar) => bar.alongX === 0);
  const sets = alongX.length + alongY.length === bars.length ? [alongX, alongY] : [bars];
  return sets.filter((set) => set.length > 0);
}

/** Along x, along y, then the rest. In a set that has all three, the first two then meet in whole tiles of zeros. */
export function byDirection(bars: readonly Bar[]): Bar[] {
  const rank = ({ alongX, alongY }: Bar): number => (alongY === 0 ? 0 : alongX === 0 ? 1 : 2);
  return bars.toSorted((a, b) => rank(a) - rank(b));
}

export function currentElement(bar: Bar, modes: CurrentModes): Element {
  return elementOf(bar, modes.section(bar.layer, bar.width, bar.inPlate));
}

function resistanceAndReactance(frequencyHz: number): { re: number; im: number }[] {
  return [
    { re: 1, im: 0 },
    { re: 0, im: 2 * Math.PI * frequencyHz },
  ];
}

/** Each mode has the bar's DC resistance. In a mitred bar one edge is the shorter, so the modes share resistance too. */
function resistanceMatrix(bars: readonly Bar[], modes: CurrentModes, { size, firstInner }: Assembly): TiledMatrix {
  const moments = bars.map(({ layer, width, inPlate }) => modes.section(layer, width, inPlate).lateralMomentsUm);
  return tiledMatrix(size, (set) => {
    for (const [index, { startSlant = 0, endSlant = 0, length, dcResistanceOhm }] of bars.entries()) {
      const unknown = (mode: number): number => (mode ? firstInner[index] + mode - 1 : size - bars.length + index);
      for (let a = 0; a < moments[index].length; a++) {
        for (let b = 0; b <= a; b++) {
          const share = (a === b ? 1 : 0) + ((endSlant - startSlant) * moments[index][a][b]) / length;
          if (share !== 0) set(unknown(a), unknown(b), share * dcResistanceOhm);
        }
      }
    }
  });
}

export function barPlan(bars: readonly Bar[], modes: CurrentModes, precision: Precision): BlockPlan {
  return {
    elements: bars.map((bar) => currentElement(bar, modes)),
    kernel: modes,
    areCurrents: true,
    precision,
    finish: (inductances) => ({
      size: inductances.size,
      branches: bars.map(({ from, to }) => contactDifference(from, to)),
      matrices: [resistanceMatrix(bars, modes, inductances), ...inductances.matrices],
      factors: resistanceAndReactance,
    }),
  };
}

export function barBlock(bars: readonly Bar[], modes: CurrentModes): Block {
  return assembleBlocks([barPlan(bars, modes, 'double')])[0];
}

function postInductanceH(a: Post, b: Post): number {
  const [centreA, centreB] = [rectCentre(a.rect), rectCentre(b.rect)];
  const riseNm = b.zBottomNm + b.thicknessNm / 2 - a.zBottomNm - a.thicknessNm / 2;
  const gapNm = rectGap(a.rect, b.rect);
  let inverseDistance = 0;
  for (let term = SIGMAS_UM.length - 1; term >= 0 && SIGMAS_UM[term] * VANISHED_SIGMAS > gapNm * UM_PER_NM; term--) {
    const sigmaNm = SIGMAS_UM[term] / UM_PER_NM;
    inverseDistance +=
      INVERSE_DISTANCE_WEIGHTS[term] *
      intervalMean(rectWidth(a.rect), rectWidth(b.rect), centreB.x - centreA.x, sigmaNm) *
      intervalMean(rectHeight(a.rect), rectHeight(b.rect), centreB.y - centreA.y, sigmaNm) *
      intervalMean(a.thicknessNm, b.thicknessNm, riseNm, sigmaNm);
  }
  return (MU0_H_PER_UM / (4 * Math.PI)) * a.thicknessNm * b.thicknessNm * UM_PER_NM ** 2 * inverseDistance;
}

function postBlock(posts: readonly Post[]): Block {
  const inductances = new Float64Array(triangle(posts.length));
  for (const [row, post] of posts.entries()) {
    for (let column = 0; column <= row; column++)
      inductances[triangle(row) + column] = postInductanceH(post, posts[column]);
  }
  return {
    size: posts.length,
    branches: posts.map(({ branch }) => branch),
    matrices: [
      tiledDiagonal(posts.map(({ resistanceOhm }) => Math.max(resistanceOhm, SHORT_OHM))),
      tiledTriangle(posts.length, inductances),
    ],
    factors: resistanceAndReactance,
  };
}

/** Everything that conducts: a block for each of the sets of bars, then vias and shorts. */
export function conductionBlocks(mesh: Mesh, modes: CurrentModes): Block[] {
  return [...couplingSets(mesh.bars).map((set) => barBlock(set, modes)), ...viaAndShortBlocks(mesh)];
}

export function viaAndShortBlocks(mesh: Mesh): Block[] {
  return [
    ...(mesh.posts.length > 0 ? [postBlock(mesh.posts)] : []),
    ...mesh.shorts.map((branch) => resistorBlock(branch, SHORT_OHM)),
  ];
}

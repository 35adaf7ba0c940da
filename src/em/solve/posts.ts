// Vias, as upright currents. They share no flux with the level bars.
import * as portable from '../../base/portable-math.js';
import { rectCentre, rectGap, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { complex } from '../../numeric/complex.js';
import { triangle } from '../../numeric/symmetric.js';
import { type TiledMatrix, tiledDiagonal, tiledTriangle } from '../../numeric/tiled-matrix.js';
import type { Slab, Stack } from '../../pdk/pdk.js';
import { MU0_H_PER_UM, UM_PER_NM } from '../constants.js';
import { INVERSE_DISTANCE_WEIGHTS, intervalMean, SIGMAS_UM } from '../green/gaussians.js';
import { backPlaneNm, RECESSION, sheetResistanceOhm, surfaceImpedanceOhm } from '../green/ground-planes.js';
import type { Mesh, Post } from '../mesh/mesh.js';
import { type Block, resistorBlock } from './network.js';

/** Stands in for an ideal short: far below any wire, yet large enough to keep the nodal matrix well conditioned. */
const SHORT_OHM = 1e-5;
/** This far out, a Gaussian is lost in rounding. */
const VANISHED_SIGMAS = 5;

function partialInductanceH(a: Post, b: Post): number {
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

/** The lower triangle. The image of an upright current flows the same way, and a hole's wall reaches down to the plane. */
function inductancesH(posts: readonly Post[], planeNm: number | undefined): Float64Array {
  const heights = ({ isWall, zBottomNm, thicknessNm }: Post): Slab =>
    isWall && planeNm !== undefined
      ? { zBottomNm: planeNm, thicknessNm: zBottomNm + thicknessNm - planeNm }
      : { zBottomNm, thicknessNm };
  const standing = posts.map((post) => ({ ...post, ...heights(post) }));
  const matrix = new Float64Array(triangle(posts.length));
  for (const [column, post] of standing.entries()) {
    const image = planeNm !== undefined && { ...post, zBottomNm: 2 * planeNm - post.zBottomNm - post.thicknessNm };
    for (let row = column; row < posts.length; row++) {
      matrix[triangle(row) + column] =
        partialInductanceH(standing[row], post) + (image ? partialInductanceH(standing[row], image) : 0);
    }
  }
  return matrix;
}

function wallSquares({ isWall, rect, thicknessNm }: Post): number {
  return isWall ? thicknessNm / portable.hypot(rectWidth(rect), rectHeight(rect)) : 0;
}

/** A hole is plated like the back metal. At DC it has its stated resistance, or that of the plating if this is more. */
function postBlock(stack: Stack, posts: readonly Post[]): Block {
  const { backMetal } = stack;
  const planeNm = backPlaneNm(stack);
  const inductances = inductancesH(posts, planeNm);
  const platingOhm = backMetal ? sheetResistanceOhm(backMetal) : 0;
  const matrices: TiledMatrix[] = [
    tiledDiagonal(posts.map((post) => Math.max(post.resistanceOhm - platingOhm * wallSquares(post), SHORT_OHM))),
    tiledTriangle(posts.length, inductances),
  ];
  if (planeNm !== undefined) {
    const stepNm = -RECESSION * planeNm;
    const squares = inductancesH(posts, planeNm - stepNm).map(
      (receded, at) => (receded - inductances[at]) / (MU0_H_PER_UM * stepNm * UM_PER_NM),
    );
    for (const [index, post] of posts.entries()) squares[triangle(index) + index] += wallSquares(post);
    matrices.push(tiledTriangle(posts.length, squares));
  }
  return {
    size: posts.length,
    branches: posts.map(({ branch }) => branch),
    matrices,
    factors: (frequencyHz) => [
      complex(1),
      complex(0, 2 * Math.PI * frequencyHz),
      ...(backMetal ? [surfaceImpedanceOhm(backMetal, frequencyHz)] : []),
    ],
  };
}

export function viaAndShortBlocks({ stack, posts, shorts }: Mesh): Block[] {
  return [
    ...(posts.length > 0 ? [postBlock(stack, posts)] : []),
    ...shorts.map((branch) => resistorBlock(branch, SHORT_OHM)),
  ];
}

import { rectCentre, rectHeight, rectWidth } from '../geometry/shapes.js';
import { diagonalMatrix, fullEnvelope } from '../numeric/envelope.js';
import { triangle } from '../numeric/symmetric.js';
import { assemble, countModes } from './assemble.js';
import { MU0_H_PER_UM, UM_PER_NM } from './constants.js';
import type { Element } from './coupling.js';
import type { CurrentModes } from './current-modes.js';
import { arePerpendicular, cosineBetween } from './footprint.js';
import { INVERSE_DISTANCE_WEIGHTS, intervalMean, SIGMAS_UM } from './gaussians.js';
import type { Bar, Mesh, Post } from './mesh.js';
import { type Block, contactDifference, resistorBlock } from './network.js';

export type CurrentElement = Element & { bar: Bar };

/** Stands in for an ideal short: far below any wire, yet large enough to keep the nodal matrix well conditioned. */
const SHORT_OHM = 1e-5;

/** The bars in sets that share no flux: those along x and those along y, unless some run at a slant. */
export function currentElements(bars: readonly Bar[], modes: CurrentModes): CurrentElement[][] {
  const elements = bars.map((bar) => {
    const { x, y, alongX, alongY, length, width } = bar;
    return { x, y, alongX, alongY, length, width, section: modes.section(bar.layer, width, bar.inPlate), bar };
  });
  const alongX = elements.filter((element) => element.alongY === 0);
  const alongY = elements.filter((element) => element.alongX === 0);
  const sets = alongX.length + alongY.length === elements.length ? [alongX, alongY] : [elements];
  return sets.filter((set) => set.length > 0);
}

function resistanceAndReactance(frequencyHz: number): { re: number; im: number }[] {
  return [
    { re: 1, im: 0 },
    { re: 0, im: 2 * Math.PI * frequencyHz },
  ];
}

export function barBlock(elements: CurrentElement[], modes: CurrentModes): Block {
  const { indices, matrices } = assemble(elements, modes, (a, b) =>
    arePerpendicular(a, b) ? 0 : a.length * b.length * cosineBetween(a, b),
  );
  const resistances = new Float64Array(countModes(elements));
  for (const [element, { bar }] of elements.entries()) {
    for (const index of indices[element]) resistances[index] = bar.dcResistanceOhm;
  }
  return {
    size: resistances.length,
    branches: elements.map(({ bar }) => contactDifference(bar.from, bar.to)),
    matrices: [diagonalMatrix(resistances), ...matrices],
    factors: resistanceAndReactance,
  };
}

function postInductanceH(a: Post, b: Post): number {
  const [centreA, centreB] = [rectCentre(a.rect), rectCentre(b.rect)];
  const riseNm = b.zBottomNm + b.thicknessNm / 2 - a.zBottomNm - a.thicknessNm / 2;
  let inverseDistance = 0;
  for (const [term, sigmaUm] of SIGMAS_UM.entries()) {
    const sigmaNm = sigmaUm / UM_PER_NM;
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
      diagonalMatrix(posts.map(({ resistanceOhm }) => Math.max(resistanceOhm, SHORT_OHM))),
      fullEnvelope(posts.length, inductances),
    ],
    factors: resistanceAndReactance,
  };
}

/** Everything that conducts: bars, vias and shorts. */
export function conductionBlocks(mesh: Mesh, sets: CurrentElement[][], modes: CurrentModes): Block[] {
  return [
    ...sets.map((set) => barBlock(set, modes)),
    ...(mesh.posts.length > 0 ? [postBlock(mesh.posts)] : []),
    ...mesh.shorts.map((branch) => resistorBlock(branch, SHORT_OHM)),
  ];
}

import { rectCentre, rectHeight, rectWidth } from '../../geometry/shapes.js';
import {
  diagonalMatrix,
  diagonalsFor,
  type EnvelopeMatrix,
  entryIndex,
  fullEnvelope,
  zeroEnvelope,
} from '../../numeric/envelope.js';
import { triangle } from '../../numeric/symmetric.js';
import { MU0_H_PER_UM, UM_PER_NM } from '../constants.js';
import type { CurrentModes } from '../green/current-modes.js';
import { INVERSE_DISTANCE_WEIGHTS, intervalMean, SIGMAS_UM } from '../green/gaussians.js';
import { countModes, type Element, elementOf } from '../mesh/element.js';
import { arePerpendicular, cosineBetween } from '../mesh/footprint.js';
import type { Bar, Mesh, Post } from '../mesh/mesh.js';
import { assemble } from './assemble.js';
import { type Block, contactDifference, resistorBlock } from './network.js';

/** Stands in for an ideal short: far below any wire, yet large enough to keep the nodal matrix well conditioned. */
const SHORT_OHM = 1e-5;

/** The bars in sets that share no flux: those along x and those along y, unless some run at a slant. */
export function couplingSets(bars: Bar[]): Bar[][] {
  const alongX = bars.filter((bar) => bar.alongY === 0);
  const alongY = bars.filter((bar) => bar.alongX === 0);
  const sets = alongX.length + alongY.length === bars.length ? [alongX, alongY] : [bars];
  return sets.filter((set) => set.length > 0);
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
function resistanceMatrix(bars: readonly Bar[], modes: CurrentModes, indices: number[][]): EnvelopeMatrix {
  const tapers = bars.map(({ startSlant = 0, endSlant = 0 }) => endSlant - startSlant);
  const firstColumns = new Array<number>(indices.flat().length);
  for (const [index, own] of indices.entries()) {
    for (const row of own) firstColumns[row] = tapers[index] === 0 ? row : Math.min(...own);
  }
  const resistances = zeroEnvelope(diagonalsFor(firstColumns));
  for (const [index, { layer, width, inPlate, length, dcResistanceOhm }] of bars.entries()) {
    const { lateralMomentsUm } = modes.section(layer, width, inPlate);
    for (const [a, row] of indices[index].entries()) {
      for (const [b, column] of indices[index].entries()) {
        const share = (a === b ? 1 : 0) + (tapers[index] * lateralMomentsUm[a][b]) / length;
        if (share !== 0) resistances.values[entryIndex(resistances.diagonals, row, column)] = share * dcResistanceOhm;
      }
    }
  }
  return resistances;
}

export function barBlock(bars: readonly Bar[], modes: CurrentModes): Block {
  const elements = bars.map((bar) => currentElement(bar, modes));
  const inductances = assemble(elements, modes, (a, b) =>
    arePerpendicular(a, b) ? 0 : a.length * b.length * cosineBetween(a, b),
  );
  return {
    size: countModes(elements),
    branches: bars.map(({ from, to }) => contactDifference(from, to)),
    matrices: [resistanceMatrix(bars, modes, inductances.indices), ...inductances.matrices],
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

/** Everything that conducts: a block for each of the sets of bars, then vias and shorts. */
export function conductionBlocks(mesh: Mesh, modes: CurrentModes, sets = couplingSets(mesh.bars)): Block[] {
  return [
    ...sets.map((set) => barBlock(set, modes)),
    ...(mesh.posts.length > 0 ? [postBlock(mesh.posts)] : []),
    ...mesh.shorts.map((branch) => resistorBlock(branch, SHORT_OHM)),
  ];
}

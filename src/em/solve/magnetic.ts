import { diagonalIndex, type Precision, type TiledMatrix, tiledMatrix } from '../../numeric/tiled-matrix.js';
import type { CurrentModes } from '../green/current-modes.js';
import { type Element, elementOf } from '../mesh/element.js';
import type { Bar, Mesh } from '../mesh/mesh.js';
import { type Assembly, assembleBlocks, type BlockPlan } from './assemble.js';
import { type Block, contactDifference } from './network.js';
import { viaAndShortBlocks } from './posts.js';

/** Of a bar's own inductance, so that every pattern of currents still stores energy. */
const MOST_SAVED = 0.3;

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
    finish(inductances) {
      const { size, matrices } = inductances;
      for (const [index, { savedH = 0 }] of bars.entries()) {
        const at = diagonalIndex(matrices[0], size - bars.length + index);
        matrices[0].values[at] -= Math.min(savedH, MOST_SAVED * matrices[0].values[at]);
      }
      return {
        size,
        branches: bars.map(({ from, to }) => contactDifference(from, to)),
        matrices: [resistanceMatrix(bars, modes, inductances), ...matrices],
        factors: (frequencyHz) => modes.factors(frequencyHz),
      };
    },
  };
}

export function barBlock(bars: readonly Bar[], modes: CurrentModes): Block {
  return assembleBlocks([barPlan(bars, modes, 'double')])[0];
}

/** Everything that conducts: a block for each of the sets of bars, then vias and shorts. */
export function conductionBlocks(mesh: Mesh, modes: CurrentModes): Block[] {
  return [...couplingSets(mesh.bars).map((set) => barBlock(set, modes)), ...viaAndShortBlocks(mesh)];
}

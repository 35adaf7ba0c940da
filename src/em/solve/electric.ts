import type { PlateCapacitance } from '../../layout/conductors.js';
import { packedIndex } from '../../numeric/symmetric.js';
import { diagonalIndex, type Precision, tiledDiagonal } from '../../numeric/tiled-matrix.js';
import { type CapacitorRules, type MetalLayer, metalNamed, type Stack } from '../../pdk/pdk.js';
import { EPSILON0_F_PER_UM, UM_PER_NM } from '../constants.js';
import { dielectricAt, permittivityOf } from '../green/layered-medium.js';
import type { PotentialKernel } from '../green/potential-kernel.js';
import { type ChargeCell, gridUnder, statesOpeningAlone } from '../mesh/charge-cells.js';
import type { Mesh } from '../mesh/mesh.js';
import { assembleBlocks, type BlockPlan } from './assemble.js';
import { type Block, contactDifference, solveBlocks } from './network.js';

/** Cells overlap at junctions and in plates, and may nearly repeat each other. This keeps their matrix definite. */
const STIFFENING = 2e-4;

/** The currents that charge the cells. Each cell is a branch from its metal to infinity. */
export function chargePlan(cells: readonly ChargeCell[], kernel: PotentialKernel, precision: Precision): BlockPlan {
  const factors: Block['factors'] = (frequencyHz) => {
    const scale = 1 / (2 * Math.PI * frequencyHz * EPSILON0_F_PER_UM);
    return kernel.factors(frequencyHz).map(({ re, im }) => ({ re: scale * im, im: -scale * re }));
  };
  return {
    elements: cells.map(({ element }) => element),
    kernel,
    areCurrents: false,
    precision,
    finish({ size, matrices }) {
      for (const matrix of matrices) {
        for (let row = 0; row < size; row++) matrix.values[diagonalIndex(matrix, row)] *= 1 + STIFFENING;
      }
      return { size, branches: cells.map(({ contact }) => contact), matrices, hasLikeMatrices: true, factors };
    },
  };
}

export function chargeBlock(cells: readonly ChargeCell[], kernel: PotentialKernel): Block {
  return assembleBlocks([chargePlan(cells, kernel, 'double')])[0];
}

/** The plate-to-plate capacitance that the cells of two plates give when they are alone on the stack. */
function fieldCapacitanceF(
  top: ChargeCell[],
  bottom: ChargeCell[],
  kernel: PotentialKernel,
  frequencyHz: number,
): number {
  const block = chargeBlock([...top, ...bottom], kernel);
  const [{ inverse }] = solveBlocks([block], frequencyHz);
  let susceptance = 0;
  for (let row = 0; row < top.length; row++) {
    for (let column = top.length; column < block.branches.length; column++)
      susceptance -= inverse[2 * packedIndex(row, column) + 1];
  }
  return susceptance / (2 * Math.PI * frequencyHz);
}

/** The share of an opening's capacitance that the same area gives with the dielectrics left in it. */
function unopenedShare({ dielectrics, capacitor }: Stack, lower: MetalLayer, upper: MetalLayer): number {
  const vacuumGapNm = dielectrics.reduce((sum, { zBottomNm, thicknessNm, permittivity }) => {
    const fromNm = Math.max(zBottomNm, lower.zBottomNm + lower.thicknessNm);
    return sum + Math.max(Math.min(zBottomNm + thicknessNm, upper.zBottomNm) - fromNm, 0) / permittivity;
  }, 0);
  return (EPSILON0_F_PER_UM * UM_PER_NM) / vacuumGapNm / (capacitor as CapacitorRules).areaFPerNm2;
}

/**
 * A capacitor's stated value is all of its plate-to-plate capacitance. The plates' outer faces are in the field
 * solution and already give some of it, so the lumped branch holds the rest. It joins the plates over their overlap.
 * If the value is that of an opening alone, the field solution has the whole plates, and keeps all that lies outside it.
 */
export function capacitorBlocks(
  stack: Stack,
  mesh: Mesh,
  capacitances: readonly PlateCapacitance[],
  field: { cells: readonly ChargeCell[]; kernel: PotentialKernel; frequencyHz: number },
): Block[] {
  return capacitances.flatMap(({ top, bottom, capacitanceF }) => {
    const [topGrid, bottomGrid] = [top, bottom].map((tap) => gridUnder(mesh, tap));
    const [lower, upper] = [top, bottom]
      .map(({ layer }) => metalNamed(stack, layer))
      .sort((a, b) => a.zBottomNm - b.zBottomNm);
    let branch = contactDifference(mesh.contactAt(top), mesh.contactAt(bottom));
    let restF = capacitanceF;
    if (topGrid && bottomGrid) {
      const [topCells, bottomCells] = [topGrid, bottomGrid].map((grid) =>
        field.cells.filter((cell) => cell.grid === grid),
      );
      restF -= statesOpeningAlone(stack)
        ? capacitanceF * unopenedShare(stack, lower, upper)
        : fieldCapacitanceF(topCells, bottomCells, field.kernel, field.frequencyHz);
      branch = contactDifference(topGrid.contact(bottomGrid.madeRect), bottomGrid.contact(topGrid.madeRect));
    }
    if (restF <= 0) return [];
    // Where an opening brings the top plate down, only the slab on the bottom plate is left between them.
    const dielectric = dielectricAt(stack.dielectrics, lower.zBottomNm + lower.thicknessNm);
    const factors = (frequencyHz: number): { re: number; im: number }[] => {
      const { re, im } = permittivityOf(dielectric, frequencyHz);
      const lossTangent = -im / re;
      const scale = 1 / (2 * Math.PI * frequencyHz * (1 + lossTangent ** 2));
      return [{ re: scale * lossTangent, im: -scale }];
    };
    return [{ size: 1, branches: [branch], matrices: [tiledDiagonal([1 / restF])], factors }];
  });
}

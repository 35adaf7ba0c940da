import {
  add,
  type Complex,
  complex,
  divide,
  magnitude,
  multiply,
  reciprocal,
  subtract,
} from '../../numeric/complex.js';
import { pivotResponse } from '../../numeric/symmetric.js';
import { completeSolutions, type TailInverse } from '../../numeric/tiled-inverse.js';
import { addScaled, dot } from '../../numeric/vectors.js';
import { type Block, eliminateNodes, type FieldNetwork, solveBlocks } from './network.js';
import { type BranchAdmittances, branchCurrents, subtractOutflow } from './nodal.js';

/** A snapshot's error enters the reduced model squared, so a matrix this far from the true one serves. */
const REUSE_TOLERANCE = 0.03;

/** The number that turns one list of factors into the other, if one nearly does. */
function commonRatio(from: Complex[], to: Complex[]): Complex | undefined {
  const inner = (a: Complex[], b: Complex[]): Complex =>
    a.reduce((sum, { re, im }, index) => add(sum, multiply(complex(re, -im), b[index])), complex(0));
  const ratio = divide(inner(from, to), inner(from, from));
  const misfit = to.map((factor, index) => subtract(factor, multiply(ratio, from[index])));
  return magnitude(inner(misfit, misfit)) < REUSE_TOLERANCE ** 2 * magnitude(inner(to, to)) ? ratio : undefined;
}

/** Of one ampere. A frequency of megahertz or more leaves less than this at once. */
const MOST_IMBALANCE_A = 1e-8;
const MOST_PASSES = 4;

/**
 * The branches' currents by block and port. At a low frequency a capacitor takes megavolts to pass an ampere, and the
 * rounding of those unbalances the currents in its wires, so what is left over at the nodes is solved for again.
 */
function balancedCurrents(network: FieldNetwork, blocks: readonly BranchAdmittances[]): Float64Array[][] {
  const solvedNodes = eliminateNodes(network, blocks);
  const imbalances = network.ports.map((port) => {
    const intoNodes = new Float64Array(2 * network.nodes);
    for (const { node, weight } of port) intoNodes[2 * node] += weight;
    return intoNodes;
  });
  const totals = blocks.map(({ branches }) => imbalances.map(() => new Float64Array(2 * branches.length)));
  for (let pass = 0; pass < MOST_PASSES && imbalances.some((left) => dot(left, left) > MOST_IMBALANCE_A ** 2); pass++) {
    const voltages = imbalances.map((left) => pivotResponse(solvedNodes, left));
    for (const [index, block] of blocks.entries()) {
      for (const [port, currents] of branchCurrents(block, voltages).entries()) {
        addScaled(totals[index][port], 1, currents);
        subtractOutflow(imbalances[port], block.branches, currents);
      }
    }
  }
  return totals;
}

/** Solves a network for all its currents. They obey Kirchhoff's current law exactly, and the voltage law nearly. */
export class SnapshotSolver {
  /** The charge block, which costs the most, as it was last solved. */
  private readonly kept = new Map<Block, TailInverse & { factors: Complex[] }>();

  constructor(private readonly network: FieldNetwork) {}

  /** For one ampere into each port in turn: the blocks' currents end to end, real and imaginary parts alternating. */
  currentsAt(frequencyHz: number): Float64Array[] {
    const { blocks, ports } = this.network;
    const solved = this.solve(frequencyHz);
    const nets = balancedCurrents(this.network, solved);
    const currents = ports.map(() => new Float64Array(2 * blocks.reduce((sum, { size }) => sum + size, 0)));
    let start = 0;
    for (const [index, { size, branches }] of blocks.entries()) {
      const own = currents.map((all) => all.subarray(2 * start, 2 * (start + size)));
      const inner = size - branches.length;
      for (const [port, net] of nets[index].entries()) own[port].set(net, 2 * inner);
      const { factor } = solved[index];
      if (factor) completeSolutions(factor, inner, own);
      start += size;
    }
    return currents;
  }

  private solve(frequencyHz: number): (TailInverse & BranchAdmittances)[] {
    const { blocks } = this.network;
    const reused = blocks.map((block) => {
      const kept = this.kept.get(block);
      const ratio = kept && commonRatio(kept.factors, block.factors(frequencyHz));
      return kept && ratio && { ...kept, scale: reciprocal(ratio) };
    });
    const stale = blocks.filter((_, index) => !reused[index]);
    const solved = solveBlocks(stale, frequencyHz, true);
    for (const [index, block] of stale.entries()) {
      if (block.hasLikeMatrices) this.kept.set(block, { ...solved[index], factors: block.factors(frequencyHz) });
    }
    return blocks.map((block, index) => ({
      branches: block.branches,
      ...(reused[index] ?? { ...solved[stale.indexOf(block)], scale: complex(1) }),
    }));
  }
}

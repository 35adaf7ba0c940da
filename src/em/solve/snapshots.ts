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
import { borderResponse, detached, type SymmetricMatrix, triangle, unitResponse } from '../../numeric/symmetric.js';
import { type Block, eliminateBlock, eliminateNodes, type FieldNetwork, stampAdmittances } from './network.js';

/** The charge block, which costs the most, as it was last solved. */
interface KeptBlock {
  factors: Complex[];
  nodal: Float64Array;
}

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

function addTimes(sum: Float64Array, { re, im }: Complex, values: Float64Array): void {
  for (let at = 0; at < values.length; at += 2) {
    sum[at] += re * values[at] - im * values[at + 1];
    sum[at + 1] += re * values[at + 1] + im * values[at];
  }
}

function branchVoltages({ branches }: Block, voltages: Float64Array): Float64Array {
  const drive = new Float64Array(2 * branches.length);
  for (const [row, branch] of branches.entries()) {
    for (const { node, weight } of branch) {
      drive[2 * row] += weight * voltages[2 * node];
      drive[2 * row + 1] += weight * voltages[2 * node + 1];
    }
  }
  return drive;
}

/** Solves a network for all its currents. They obey Kirchhoff's current law exactly, and the voltage law nearly. */
export class SnapshotSolver {
  private readonly solved = new Map<Block, SymmetricMatrix>();
  private readonly kept = new Map<Block, KeptBlock>();

  constructor(private readonly network: FieldNetwork) {}

  /** For one ampere into each port in turn: the blocks' currents end to end, real and imaginary parts alternating. */
  currentsAt(frequencyHz: number): Float64Array[] {
    const { nodes, blocks, ports } = this.network;
    const nodal = new Float64Array(2 * triangle(nodes));
    const scales = blocks.map((block) => this.stamp(nodal, block, frequencyHz));
    const solvedNodes = eliminateNodes(this.network, nodal);
    return ports.map((_, port) => {
      const voltages = unitResponse(solvedNodes, nodes, port);
      const currents = new Float64Array(2 * blocks.reduce((sum, { size }) => sum + size, 0));
      let start = 0;
      for (const [index, block] of blocks.entries()) {
        const response = borderResponse(
          this.solved.get(block) as SymmetricMatrix,
          block.size,
          branchVoltages(block, voltages),
        );
        addTimes(currents.subarray(start), scales[index], response);
        start += response.length;
      }
      return currents;
    });
  }

  /** Adds a block's admittances, and returns what the stored solution of the block must be multiplied by. */
  private stamp(nodal: Float64Array, block: Block, frequencyHz: number): Complex {
    const kept = this.kept.get(block);
    const ratio = kept && commonRatio(kept.factors, block.factors(frequencyHz));
    if (kept && ratio) {
      addTimes(nodal, reciprocal(ratio), kept.nodal);
      return reciprocal(ratio);
    }
    const solved = detached(eliminateBlock(block, frequencyHz), this.solved.get(block));
    this.solved.set(block, solved);
    const own = block.hasLikeMatrices ? new Float64Array(nodal.length) : nodal;
    stampAdmittances(own, this.network.nodes, block, solved);
    if (own !== nodal) {
      this.kept.set(block, { factors: block.factors(frequencyHz), nodal: own });
      addTimes(nodal, complex(1), own);
    }
    return complex(1);
  }
}

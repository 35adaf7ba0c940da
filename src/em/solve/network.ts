import { UnmetError } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import { parallel } from '../../base/parallel.js';
import { Groups } from '../../geometry/groups.js';
import { type Complex, complex } from '../../numeric/complex.js';
import type { ComplexMatrix } from '../../numeric/complex-matrix.js';
import { borderForm, eliminate, type SymmetricMatrix, triangle } from '../../numeric/symmetric.js';
import { invertTail, type TailInverse } from '../../numeric/tiled-inverse.js';
import { type Precision, type TiledMatrix, tiledDiagonal } from '../../numeric/tiled-matrix.js';
import { type BranchAdmittances, nodalAdmittances } from './nodal.js';

/** A weighted sum of node voltages. Current that enters it divides among the nodes by the same weights. */
export type Contact = { node: number; weight: number }[];

export function contactDifference(plus: Contact, minus: Contact): Contact {
  return [...plus, ...minus.map(({ node, weight }) => ({ node, weight: -weight }))];
}

export function connectedPieces(branches: readonly Contact[]): Groups<number> {
  const pieces = new Groups<number>();
  for (const branch of branches) for (const { node } of branch) pieces.join(branch[0].node, node);
  return pieces;
}

export function isWithinOnePiece(pieces: Groups<number>, contact: Contact): boolean {
  return contact.every(({ node }) => pieces.leaderOf(node) === pieces.leaderOf(contact[0].node));
}

/**
 * Currents that are coupled to each other. The last unknowns are branches, with a voltage across each; those before
 * them are modes that carry no net current. The impedance matrix is the sum of `matrices`, each times its factor.
 * A matrix may stop short of the last rows.
 */
export interface Block {
  size: number;
  branches: Contact[];
  matrices: TiledMatrix[];
  /** Of its factorisation; double if absent. */
  precision?: Precision;
  factors(frequencyHz: number): Complex[];
  /** The matrices are of like size, so a small change in the factors is a small change in the block. */
  hasLikeMatrices?: boolean;
}

export interface FieldNetwork {
  nodes: number;
  blocks: Block[];
  ports: Contact[];
}

export function resistorBlock(branch: Contact, resistanceOhm: number): Block {
  return {
    size: 1,
    branches: [branch],
    matrices: [tiledDiagonal([resistanceOhm])],
    factors: () => [{ re: 1, im: 0 }],
  };
}

/** A block of fewer unknowns is solved in less time than it takes to send it to another thread. */
const FEWEST_SHARED = 1000;

const invertEach = parallel('invert', invertTail);

/** Each `inverse` holds the admittances between a block's branches. Factors are kept for blocks with inner modes. */
export function solveBlocks(blocks: readonly Block[], frequencyHz: number, keepsFactors = false): TailInverse[] {
  const systems = blocks.map(({ size, branches, matrices, factors, precision = 'double' }) => ({
    size,
    tail: branches.length,
    matrices,
    factors: factors(frequencyHz),
    precision,
    keepsFactor: keepsFactors && size > branches.length,
  }));
  const large = systems.filter(({ size }) => size >= FEWEST_SHARED).sort((a, b) => b.size - a.size);
  const solved = invertEach(large);
  return systems.map((system) => solved[large.indexOf(system)] ?? invertTail(system));
}

/** The nodal admittance matrix, bordered by the ports. */
export function eliminateNodes({ nodes, ports }: FieldNetwork, blocks: readonly BranchAdmittances[]): SymmetricMatrix {
  return eliminate(nodes + ports.length, nodes, (entries) => {
    entries.set(nodalAdmittances(nodes, blocks));
    for (const [index, port] of ports.entries()) {
      for (const { node, weight } of port) entries[2 * (triangle(nodes + index) + node)] += weight;
    }
  });
}

export function requireFinite(impedance: ComplexMatrix, frequencyHz: number): ComplexMatrix {
  if (impedance.re.every(Number.isFinite) && impedance.im.every(Number.isFinite)) return impedance;
  throw new UnmetError(`The field equations of this layout have no solution at ${formatQuantity(frequencyHz, 'Hz')}.`);
}

/** The open-circuit impedance matrix of the ports. */
export function portImpedance(network: FieldNetwork, frequencyHz: number): ComplexMatrix {
  const blocks = solveBlocks(network.blocks, frequencyHz).map(({ inverse }, index) => ({
    branches: network.blocks[index].branches,
    inverse,
    scale: complex(1),
  }));
  return requireFinite(borderForm(eliminateNodes(network, blocks), network.nodes), frequencyHz);
}

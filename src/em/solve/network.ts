import { UnmetError } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import { Groups } from '../../geometry/groups.js';
import type { Complex } from '../../numeric/complex.js';
import type { ComplexMatrix } from '../../numeric/complex-matrix.js';
import { addEnvelope, diagonalMatrix, type EnvelopeMatrix } from '../../numeric/envelope.js';
import { borderForm, eliminate, packedIndex, type SymmetricMatrix, triangle } from '../../numeric/symmetric.js';
import { addScaled } from '../../numeric/vectors.js';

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
 */
export interface Block {
  size: number;
  branches: Contact[];
  matrices: EnvelopeMatrix[];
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
    matrices: [diagonalMatrix([resistanceOhm])],
    factors: () => [{ re: 1, im: 0 }],
  };
}

/** The block's matrix, bordered so that elimination leaves the admittances between its branches. */
export function eliminateBlock(block: Block, frequencyHz: number): SymmetricMatrix {
  const { size, branches } = block;
  const factors = block.factors(frequencyHz);
  return eliminate(size + branches.length, size, (entries) => {
    for (const [index, { re, im }] of factors.entries()) addEnvelope(entries, block.matrices[index], re, im);
    for (let branch = 0; branch < branches.length; branch++) {
      entries[2 * (triangle(size + branch) + size - branches.length + branch)] = 1;
    }
  });
}

export function stampAdmittances(
  nodal: Float64Array,
  nodes: number,
  { size, branches }: Block,
  solved: SymmetricMatrix,
): void {
  const admittances = borderForm(solved, size);
  if (branches.length === 1) {
    for (const a of branches[0]) {
      for (const b of branches[0].filter(({ node }) => node <= a.node)) {
        nodal[2 * packedIndex(a.node, b.node)] += a.weight * b.weight * admittances.re[0];
        nodal[2 * packedIndex(a.node, b.node) + 1] += a.weight * b.weight * admittances.im[0];
      }
    }
    return;
  }
  const terms = termsByNode(branches);
  const currents = new Float64Array(2 * nodes);
  for (const [row, branch] of branches.entries()) {
    const lastNode = Math.max(...branch.map(({ node }) => node));
    nodeCurrents(currents.fill(0), admittances, row, terms, lastNode);
    for (const { node, weight } of branch) {
      addScaled(nodal.subarray(2 * triangle(node)), weight, currents.subarray(0, 2 * (node + 1)));
    }
  }
}

/** Every node of every branch, by ascending node. */
interface Terms {
  nodes: Int32Array;
  branches: Int32Array;
  weights: Float64Array;
}

function termsByNode(branches: readonly Contact[]): Terms {
  const terms = branches
    .flatMap((contact, branch) => contact.map(({ node, weight }) => ({ branch, node, weight })))
    .sort((a, b) => a.node - b.node);
  return {
    nodes: Int32Array.from(terms, ({ node }) => node),
    branches: Int32Array.from(terms, ({ branch }) => branch),
    weights: Float64Array.from(terms, ({ weight }) => weight),
  };
}

/** Adds what one volt across branch `row` draws from the nodes up to `lastNode`. */
function nodeCurrents(
  currents: Float64Array,
  { size, re, im }: ComplexMatrix,
  row: number,
  { nodes, branches, weights }: Terms,
  lastNode: number,
): void {
  for (let term = 0; term < nodes.length && nodes[term] <= lastNode; term++) {
    currents[2 * nodes[term]] += weights[term] * re[row * size + branches[term]];
    currents[2 * nodes[term] + 1] += weights[term] * im[row * size + branches[term]];
  }
}

/** The nodal admittance matrix, bordered by the ports. */
export function eliminateNodes({ nodes, ports }: FieldNetwork, nodal: Float64Array): SymmetricMatrix {
  return eliminate(nodes + ports.length, nodes, (entries) => {
    entries.set(nodal);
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
  const nodal = new Float64Array(2 * triangle(network.nodes));
  for (const block of network.blocks) stampAdmittances(nodal, network.nodes, block, eliminateBlock(block, frequencyHz));
  return requireFinite(borderForm(eliminateNodes(network, nodal), network.nodes), frequencyHz);
}

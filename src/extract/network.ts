import { Groups } from '../geometry/groups.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import { addEnvelope, diagonalMatrix, type EnvelopeMatrix } from '../numeric/envelope.js';
import {
  borderForm,
  borderResponse,
  detached,
  eliminate,
  packedIndex,
  type SymmetricMatrix,
  triangle,
  unitResponse,
} from '../numeric/symmetric.js';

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
  factors(frequencyHz: number): { re: number; im: number }[];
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

function stampAdmittances(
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
  const currents = new Float64Array(2 * nodes);
  for (const [row, branch] of branches.entries()) {
    currents.fill(0);
    for (let column = 0; column < branches.length; column++) {
      for (const { node, weight } of branches[column]) {
        currents[2 * node] += weight * admittances.re[row * branches.length + column];
        currents[2 * node + 1] += weight * admittances.im[row * branches.length + column];
      }
    }
    for (const { node, weight } of branch) {
      const start = 2 * triangle(node);
      for (let at = 0; at < 2 * (node + 1); at++) nodal[start + at] += weight * currents[at];
    }
  }
}

function eliminateNodes(
  { nodes, blocks, ports }: FieldNetwork,
  frequencyHz: number,
  onBlock?: (solved: SymmetricMatrix, index: number) => void,
): SymmetricMatrix {
  const nodal = new Float64Array(2 * triangle(nodes));
  for (const [index, block] of blocks.entries()) {
    const solved = eliminateBlock(block, frequencyHz);
    stampAdmittances(nodal, nodes, block, solved);
    onBlock?.(solved, index);
  }
  return eliminate(nodes + ports.length, nodes, (entries) => {
    entries.set(nodal);
    for (const [index, port] of ports.entries()) {
      for (const { node, weight } of port) entries[2 * (triangle(nodes + index) + node)] += weight;
    }
  });
}

/** The open-circuit impedance matrix of the ports. */
export function portImpedance(network: FieldNetwork, frequencyHz: number): ComplexMatrix {
  return borderForm(eliminateNodes(network, frequencyHz), network.nodes);
}

export interface NetworkSolution {
  impedance: ComplexMatrix;
  /** For one ampere into each port in turn, each block's currents, with real and imaginary parts alternating. */
  currents: Float64Array[][];
}

/** `solvedBlocks` is working space, which repeated calls on one network may share. */
export function solveNetwork(
  network: FieldNetwork,
  frequencyHz: number,
  solvedBlocks: SymmetricMatrix[],
): NetworkSolution {
  const solved = eliminateNodes(network, frequencyHz, (block, index) => {
    solvedBlocks[index] = detached(block, solvedBlocks[index]);
  });
  const currents = network.ports.map((_, port) => {
    const voltages = unitResponse(solved, network.nodes, port);
    return network.blocks.map(({ size, branches }, index) => {
      const drive = new Float64Array(2 * branches.length);
      for (const [row, branch] of branches.entries()) {
        for (const { node, weight } of branch) {
          drive[2 * row] += weight * voltages[2 * node];
          drive[2 * row + 1] += weight * voltages[2 * node + 1];
        }
      }
      return borderResponse(solvedBlocks[index], size, drive);
    });
  });
  return { impedance: borderForm(solved, network.nodes), currents };
}

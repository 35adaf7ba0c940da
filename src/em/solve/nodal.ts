// From the admittances between each block's branches to those between nodes, and back from voltages to currents.
import type { Complex } from '../../numeric/complex.js';
import { triangle } from '../../numeric/symmetric.js';
import { Workspace } from '../../numeric/wasm.js';
import type { Contact } from './network.js';

export interface BranchAdmittances {
  branches: readonly Contact[];
  /** A complex lower triangle, which is to be multiplied by `scale`. */
  inverse: Float64Array;
  scale: Complex;
}

/** Every node of every branch, by ascending node. */
interface Terms {
  nodes: Int32Array;
  branches: Int32Array;
  weights: Float64Array;
}

const space = new Workspace<'stampNode' | 'applyAdmittances'>();
const termsOfBranches = new WeakMap<readonly Contact[], Terms>();

function termsByNode(branches: readonly Contact[]): Terms {
  const known = termsOfBranches.get(branches);
  if (known) return known;
  const list = branches
    .flatMap((contact, branch) => contact.map(({ node, weight }) => ({ branch, node, weight })))
    .sort((a, b) => a.node - b.node);
  const terms = {
    nodes: new Int32Array(list.map(({ node }) => node)),
    branches: new Int32Array(list.map(({ branch }) => branch)),
    weights: new Float64Array(list.map(({ weight }) => weight)),
  };
  termsOfBranches.set(branches, terms);
  return terms;
}

/** As the `entries` of a `SymmetricMatrix`, valid until the next call here. */
export function nodalAdmittances(size: number, blocks: readonly BranchAdmittances[]): Float64Array {
  space.release();
  const nodal = space.zeros(16 * triangle(size));
  for (const { branches, inverse, scale } of blocks) {
    const terms = termsByNode(branches);
    const admittances = space.put(inverse);
    const currents = space.zeros(16 * branches.length);
    const lists = [terms.nodes, terms.branches, terms.weights].map((list) => space.put(list));
    for (let first = 0, end = 0; first < terms.nodes.length; first = end) {
      while (terms.nodes[end] === terms.nodes[first]) end++;
      space.kernel.stampNode(nodal, admittances, branches.length, currents, ...lists, first, end, scale.re, scale.im);
    }
    space.release(admittances);
  }
  return space.view(Float64Array, nodal, 2 * triangle(size));
}

/** Takes what the branches carry away from the currents into the nodes. */
export function subtractOutflow(intoNodes: Float64Array, branches: readonly Contact[], currents: Float64Array): void {
  const terms = termsByNode(branches);
  for (let term = 0; term < terms.nodes.length; term++) {
    intoNodes[2 * terms.nodes[term]] -= terms.weights[term] * currents[2 * terms.branches[term]];
    intoNodes[2 * terms.nodes[term] + 1] -= terms.weights[term] * currents[2 * terms.branches[term] + 1];
  }
}

/** For each list of node voltages. Real and imaginary parts alternate. */
export function branchCurrents(
  { branches, inverse, scale }: BranchAdmittances,
  voltages: Float64Array[],
): Float64Array[] {
  const terms = termsByNode(branches);
  space.release();
  const admittances = space.put(inverse);
  return voltages.map((volts) => {
    const across = new Float64Array(2 * branches.length);
    for (let term = 0; term < terms.nodes.length; term++) {
      const re = terms.weights[term] * volts[2 * terms.nodes[term]];
      const im = terms.weights[term] * volts[2 * terms.nodes[term] + 1];
      across[2 * terms.branches[term]] += scale.re * re - scale.im * im;
      across[2 * terms.branches[term] + 1] += scale.re * im + scale.im * re;
    }
    const currents = space.zeros(across.byteLength);
    space.kernel.applyAdmittances(currents, admittances, branches.length, space.put(across));
    return space.view(Float64Array, currents, across.length).slice();
  });
}

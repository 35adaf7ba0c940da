import { bandingOrder, diagonalsFor, type EnvelopeMatrix, entryIndex, zeroEnvelope } from '../../numeric/envelope.js';
import { triangle } from '../../numeric/symmetric.js';
import type { Kernel } from '../green/kernel.js';
import { countModes, type Element } from '../mesh/element.js';
import { areSquare, footprintSpan } from '../mesh/footprint.js';
import { Coupling } from './coupling.js';
import { FarCoupling } from './far-coupling.js';
import type { ModeSums } from './mode-sums.js';

/** Which modes of two elements are coupled. */
const NONE = 0;
const NET_WITH_NET = 1;
const NET_WITH_ALL = 2;
const ALL = 3;

function rangeOf(a: Element, b: Element, { nearWidths, farWidths }: Kernel): number {
  const { nearest } = footprintSpan(a, b);
  if (a.section.modes > 1 && b.section.modes > 1 && nearest < nearWidths * Math.sqrt(a.width * b.width)) return ALL;
  return nearest > farWidths * Math.max(a.width, b.width) && areSquare(a, b) ? NET_WITH_NET : NET_WITH_ALL;
}

interface Assembly {
  /** Each element's unknowns, by mode. All modes 0 come last, in the order of the elements. */
  indices: number[][];
  /** One for each function of the kernel. */
  matrices: EnvelopeMatrix[];
}

/** The kernel's means between all modes, times `factor` of each pair of elements. */
export function assemble(
  elements: readonly Element[],
  kernel: Kernel,
  factor: (a: Element, b: Element) => number,
): Assembly {
  const ranges = new Uint8Array(triangle(elements.length));
  for (let a = 0, pair = 0; a < elements.length; a++) {
    for (let b = 0; b <= a; b++, pair++) {
      if (factor(elements[a], elements[b]) !== 0)
        ranges[pair] = a === b ? ALL : rangeOf(elements[a], elements[b], kernel);
    }
  }
  const { indices, diagonals } = numberModes(elements, ranges);
  const matrices = Array.from({ length: kernel.count }, () => zeroEnvelope(diagonals));
  const coupling = new Coupling(kernel);
  const farCoupling = new FarCoupling(kernel);
  for (let a = 0, pair = 0; a < elements.length; a++) {
    for (let b = 0; b <= a; b++, pair++) {
      const range = ranges[pair];
      if (range === NONE) continue;
      // The second element's modes cost more than the first's.
      const richer = indices[a].length < indices[b].length ? b : a;
      const poorer = a + b - richer;
      const first = elements[richer];
      const second = elements[poorer];
      const scale = factor(first, second);
      if (range === NET_WITH_NET) {
        const means = farCoupling.between(first, second);
        const at = entryIndex(diagonals, indices[a][0], indices[b][0]);
        for (let index = 0; index < matrices.length; index++) matrices[index].values[at] = scale * means[index];
      } else {
        const sums = coupling.between(first, second, range === ALL);
        scatter(matrices, indices[richer], indices[poorer], sums, scale, range === ALL);
      }
    }
  }
  return { indices, matrices };
}

/** Each element's others that are coupled to it at least as fully as `least`. */
function neighbourLists(count: number, ranges: Uint8Array, least: number): number[][] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (let a = 0; a < count; a++) {
    for (let b = 0, pair = triangle(a); b < a; b++, pair++) {
      if (ranges[pair] < least) continue;
      neighbours[a].push(b);
      neighbours[b].push(a);
    }
  }
  return neighbours;
}

function numberModes(elements: readonly Element[], ranges: Uint8Array): { indices: number[][]; diagonals: Int32Array } {
  const firstNet = countModes(elements) - elements.length;
  const indices = elements.map((_, element) => [firstNet + element]);
  const firstOf = (others: number[], latest: number): number =>
    others.reduce((first, other) => (indices[other].length > 1 ? Math.min(first, indices[other][1]) : first), latest);
  const near = neighbourLists(elements.length, ranges, ALL);
  const firstColumns: number[] = [];
  for (const element of bandingOrder(near)) {
    const first = firstOf(near[element], firstColumns.length);
    for (let mode = 1; mode < elements[element].section.modes; mode++) {
      indices[element].push(firstColumns.length);
      firstColumns.push(first);
    }
  }
  for (const [element, others] of neighbourLists(elements.length, ranges, NET_WITH_ALL).entries()) {
    firstColumns.push(firstOf([element, ...others], firstNet));
  }
  return { indices, diagonals: diagonalsFor(firstColumns) };
}

function scatter(
  matrices: EnvelopeMatrix[],
  rows: number[],
  columns: number[],
  sums: ModeSums,
  scale: number,
  allModes: boolean,
): void {
  const { diagonals } = matrices[0];
  for (let index = 0; index < matrices.length; index++) {
    const { values } = matrices[index];
    for (let row = 0; row < rows.length; row++) {
      for (let column = 0; column < (allModes || row === 0 ? columns.length : 1); column++) {
        values[entryIndex(diagonals, rows[row], columns[column])] = scale * sums.sum(index, row, column);
      }
    }
  }
}

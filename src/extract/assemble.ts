import { bandingOrder, diagonalsFor, type EnvelopeMatrix, entryIndex, zeroEnvelope } from '../numeric/envelope.js';
import { Coupling, type Element, type Kernel } from './coupling.js';
import { footprintSpan } from './footprint.js';

export function countModes(elements: readonly Element[]): number {
  return elements.reduce((sum, { section }) => sum + section.modes, 0);
}

function areNear(a: Element, b: Element, nearWidths: number): boolean {
  if (a.section.modes === 1 || b.section.modes === 1) return false;
  return footprintSpan(a, b).nearest < nearWidths * Math.sqrt(a.width * b.width);
}

export interface Assembly {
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
  const neighbours: number[][] = elements.map(() => []);
  for (let a = 0; a < elements.length; a++) {
    for (let b = 0; b < a; b++) {
      if (factor(elements[a], elements[b]) === 0 || !areNear(elements[a], elements[b], kernel.nearWidths)) continue;
      neighbours[a].push(b);
      neighbours[b].push(a);
    }
  }
  const { indices, diagonals } = numberModes(elements, neighbours);
  const matrices = Array.from({ length: kernel.count }, () => zeroEnvelope(diagonals));
  const coupling = new Coupling(kernel);
  for (let a = 0; a < elements.length; a++) {
    const near = new Set([a, ...neighbours[a]]);
    for (let b = 0; b <= a; b++) {
      const scale = factor(elements[a], elements[b]);
      if (scale === 0) continue;
      const isNear = near.has(b);
      scatter(matrices, indices[a], indices[b], coupling.between(elements[a], elements[b], isNear), scale, isNear);
    }
  }
  return { indices, matrices };
}

function numberModes(
  elements: readonly Element[],
  neighbours: number[][],
): { indices: number[][]; diagonals: Int32Array } {
  const size = countModes(elements);
  const indices = elements.map((_, element) => [size - elements.length + element]);
  const firstColumns = new Array<number>(size).fill(0);
  let next = 0;
  for (const element of bandingOrder(neighbours)) {
    const first = Math.min(next, ...neighbours[element].map((other) => indices[other][1] ?? next));
    for (let mode = 1; mode < elements[element].section.modes; mode++) {
      firstColumns[next] = first;
      indices[element].push(next++);
    }
  }
  return { indices, diagonals: diagonalsFor(firstColumns) };
}

function scatter(
  matrices: EnvelopeMatrix[],
  rows: number[],
  columns: number[],
  means: Float64Array,
  scale: number,
  isNear: boolean,
): void {
  const { diagonals } = matrices[0];
  const stride = rows.length * columns.length;
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < (isNear || row === 0 ? columns.length : 1); column++) {
      const at = entryIndex(diagonals, rows[row], columns[column]);
      const from = row * columns.length + column;
      for (let index = 0; index < matrices.length; index++)
        matrices[index].values[at] = scale * means[index * stride + from];
    }
  }
}

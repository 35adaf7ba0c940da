import { packedIndex, triangle } from '../numeric/symmetric.js';
import { Coupling, type Element, type Kernel } from './coupling.js';

export function countModes(elements: readonly Element[]): number {
  return elements.reduce((sum, { section }) => sum + section.modes, 0);
}

/** Each element's unknowns, by mode, in the order of a block: every mode 0 comes after all the other modes. */
export function modeIndices(elements: readonly Element[]): number[][] {
  const firstNet = countModes(elements) - elements.length;
  let next = 0;
  return elements.map(({ section }, index) =>
    Array.from({ length: section.modes }, (_, mode) => (mode === 0 ? firstNet + index : next++)),
  );
}

/** For each function of the kernel, the lower triangle of its means between all modes, times `factor` of each pair. */
export function assemble(
  elements: readonly Element[],
  kernel: Kernel,
  factor: (a: Element, b: Element) => number,
): Float64Array[] {
  const coupling = new Coupling(kernel);
  const indices = modeIndices(elements);
  const matrices = Array.from({ length: kernel.count }, () => new Float64Array(triangle(countModes(elements))));
  for (let a = 0; a < elements.length; a++) {
    for (let b = 0; b <= a; b++) {
      const scale = factor(elements[a], elements[b]);
      if (scale !== 0) scatter(matrices, indices[a], indices[b], coupling.between(elements[a], elements[b]), scale);
    }
  }
  return matrices;
}

function scatter(
  matrices: Float64Array[],
  rows: number[],
  columns: number[],
  means: Float64Array,
  scale: number,
): void {
  const stride = rows.length * columns.length;
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) {
      const at = packedIndex(rows[row], columns[column]);
      const from = row * columns.length + column;
      for (let index = 0; index < matrices.length; index++) matrices[index][at] = scale * means[index * stride + from];
    }
  }
}

import { parallel } from '../../base/parallel.js';
import { eliminationPaths } from '../../numeric/ordering.js';
import { packedIndex, triangle } from '../../numeric/symmetric.js';
import {
  numberTiles,
  type Precision,
  REALS,
  SIDE,
  TILE_ENTRIES,
  type TiledMatrix,
  tileOf,
  tileRows,
} from '../../numeric/tiled-matrix.js';
import { Workspace } from '../../numeric/wasm.js';
import { CUBICS, REACH, SIGMAS_UM, STEPS_PER_UNIT } from '../green/gaussians.js';
import type { Kernel } from '../green/kernel.js';
import type { Section } from '../green/section.js';
import type { Element } from '../mesh/element.js';
import { FOLD_RATIO, type KernelTable, kernelTable } from './kernel-table.js';
import type { Block } from './network.js';

/** Which modes of two elements are coupled, as coupling.as counts. */
const NET_WITH_ALL = 2;
const ALL = 3;

/** A tile that two branches of the elimination tree share couples them. Past this many unknowns, padding costs less. */
const SHORTEST_PADDED_RUN = 32;

interface AssemblyRequest {
  elements: readonly Element[];
  kernel: KernelTable;
  /** Currents couple by the scalar product of their elements' lengths. */
  areCurrents: boolean;
  precision: Precision;
}

export interface Assembly {
  /** All modes 0 come last, in the order of the elements. Some unknowns before them are only padding. */
  size: number;
  /** Each element's unknown of mode 1, which those of its further modes follow. */
  firstInner: Int32Array;
  /** One for each function of the kernel. */
  matrices: TiledMatrix[];
}

/** A block whose couplings are yet to be computed. */
export interface BlockPlan extends Omit<AssemblyRequest, 'kernel'> {
  kernel: Kernel;
  finish(assembly: Assembly): Block;
}

/** Fewer elements take less time than it does to send them to another thread. */
const FEWEST_SHARED = 400;

const space = new Workspace<
  | 'setGaussian'
  | 'setKernel'
  | 'reserveElements'
  | 'newStrips'
  | 'newSection'
  | 'addElement'
  | 'classifyRow'
  | 'numberElement'
  | 'setMatrices'
  | 'coupleRow'
>();

const assembleEach = parallel('assemble', assemble);

/** The largest should come first. */
export function assembleBlocks(plans: readonly BlockPlan[]): Block[] {
  const requests = plans.map(({ elements, kernel, areCurrents, precision }) => {
    const layers = [...new Set(elements.map(({ section }) => section.layer))];
    return { elements, kernel: kernelTable(kernel, layers), areCurrents, precision };
  });
  const isShared = plans.reduce((sum, { elements }) => sum + elements.length, 0) >= FEWEST_SHARED;
  const assemblies = isShared ? assembleEach(requests) : requests.map(assemble);
  return plans.map(({ finish, precision }, index) => ({ ...finish(assemblies[index]), precision }));
}

/** The kernel's means between all modes. */
function assemble(request: AssemblyRequest): Assembly {
  const { elements, kernel, precision } = request;
  const wasm = space.kernel;
  const count = elements.length;
  load(request);
  const rangesAt = space.zeros(triangle(count));
  for (let a = 0; a < count; a++) wasm.classifyRow(rangesAt + triangle(a), a, kernel.nearWidths, kernel.farWidths);
  const ranges = space.view(Uint8Array, rangesAt, triangle(count));
  const innerModes = elements.map(({ section }) => section.modes - 1);
  const { size, firstInner } = numberModes(innerModes, ranges);
  for (let a = 0; a < count; a++) wasm.numberElement(a, size - count + a, firstInner[a]);
  const tileNumbers = markTiles(innerModes, ranges, size, firstInner);
  const pattern = numberTiles(tileNumbers, tileRows(size));
  const type = REALS[precision];
  const length = TILE_ENTRIES * pattern.columns.length;
  const values = space.zeros(kernel.count * length * type.BYTES_PER_ELEMENT);
  wasm.setMatrices(values, pattern.columns.length, space.put(tileNumbers), type.BYTES_PER_ELEMENT);
  for (let a = 0; a < count; a++) wasm.coupleRow(rangesAt + triangle(a), a);
  const all = space.view(type, values, kernel.count * length);
  const matrices = Array.from({ length: kernel.count }, (_, index) => ({
    ...pattern,
    values: all.slice(index * length, (index + 1) * length),
  }));
  return { size, firstInner, matrices };
}

function load({ elements, kernel, areCurrents }: AssemblyRequest): void {
  const wasm = space.kernel;
  const { count, layers, pairs, settledTerm } = kernel;
  space.release();
  wasm.setGaussian(space.put(CUBICS), CUBICS.length / 4, STEPS_PER_UNIT, REACH);
  const tables = space.put(
    Int32Array.from(pairs.flatMap(({ values, offsets }) => [space.put(values), space.put(offsets)])),
  );
  const sigmas = space.put(Float64Array.from(SIGMAS_UM));
  wasm.setKernel(sigmas, SIGMAS_UM.length, count, layers.length, tables, settledTerm, FOLD_RATIO, Number(areCurrents));
  const sections = [...new Set(elements.map(({ section }) => section))];
  wasm.reserveElements(sections.length, elements.length);
  const addresses = new Map(sections.map((section, number) => [section, loadSection(section, number, layers)]));
  for (const { x, y, alongX, alongY, length, width, startSlant, endSlant, section } of elements) {
    wasm.addElement(x, y, alongX, alongY, length, width, startSlant, endSlant, addresses.get(section) as number);
  }
}

function loadSection({ layer, modes, meshes }: Section, number: number, layers: string[]): number {
  const addresses = new Int32Array(meshes.length);
  for (const [term, { knots, profiles, shapes }] of meshes.entries()) {
    addresses[term] =
      meshes[term] === meshes[term - 1]
        ? addresses[term - 1]
        : space.kernel.newStrips(space.put(knots), knots.length - 1, profiles, space.put(shapes), modes);
  }
  return space.kernel.newSection(number, layers.indexOf(layer), modes, space.put(addresses));
}

function numberModes(innerModes: number[], ranges: Uint8Array): Pick<Assembly, 'size' | 'firstInner'> {
  const neighbours = innerModes.map((): number[] => []);
  for (let a = 0; a < neighbours.length; a++) {
    for (let b = 0, pair = triangle(a); b < a; b++, pair++) {
      if (ranges[pair] !== ALL) continue;
      neighbours[a].push(b);
      neighbours[b].push(a);
    }
  }
  const firstInner = new Int32Array(innerModes.length);
  let [next, runStart] = [0, 0];
  for (const path of eliminationPaths(neighbours, innerModes)) {
    if (next - runStart >= SHORTEST_PADDED_RUN) runStart = next = SIDE * tileRows(next);
    for (const element of path) {
      firstInner[element] = next;
      next += innerModes[element];
    }
  }
  return { size: SIDE * tileRows(next) + innerModes.length, firstInner };
}

/** Marks, in a whole triangle of tiles, those that hold a coupling. */
function markTiles(innerModes: number[], ranges: Uint8Array, size: number, firstInner: Int32Array): Int32Array {
  const marks = new Int32Array(triangle(tileRows(size)));
  const markInner = (row: number, element: number): void => {
    const end = firstInner[element] + innerModes[element];
    for (let inner = firstInner[element]; inner < end; inner = (inner | (SIDE - 1)) + 1) {
      marks[packedIndex(row >> 3, inner >> 3)] = 1;
    }
  };
  const firstNet = size - innerModes.length;
  for (let a = 0, pair = 0; a < innerModes.length; a++) {
    for (let b = 0; b <= a; b++, pair++) {
      const range = ranges[pair];
      if (range) marks[tileOf(firstNet + a, firstNet + b)] = 1;
      if (range < NET_WITH_ALL) continue;
      markInner(firstNet + a, b);
      markInner(firstNet + b, a);
      if (range === ALL) for (let mode = 0; mode < innerModes[a]; mode++) markInner(firstInner[a] + mode, b);
    }
  }
  return marks;
}

import { newKernel, reserve, type WasmKernel } from '../../numeric/wasm.js';

/** Of strips across a section, and of modes or functions times modes. Refinement 4 needs under half. */
const MOST = 128;
const MOST_PROFILES = 32;

/** Places in the kernel's memory, counted in numbers. */
const MEANS = 0;
const SUMS = MEANS + MOST * MOST;
const NET_SUMS = SUMS + 4 * MOST * MOST;
const SPREAD = NET_SUMS + MOST * MOST;
const SHAPES = SPREAD + MOST * MOST_PROFILES * MOST;

let shared: WasmKernel | undefined;

function sharedKernel(): WasmKernel {
  shared ??= newKernel();
  return shared;
}

function even(count: number): number {
  return count + (count % 2);
}

/**
 * Turns means between strips into means between modes, which is most of the work of assembly, in WebAssembly.
 * All instances share one memory, so only the newest may be used.
 */
export class ModeSums {
  private readonly wasm = sharedKernel();
  private numbers = this.view(SHAPES);
  private nextPlace = SHAPES;
  private modesA = 0;
  private modesB = 0;
  private allModes = false;

  constructor(private readonly functions: number) {}

  /** Where the caller writes the means between the strips of A and of B, by rows of A. `keep` may replace the array. */
  get means(): Float64Array {
    return this.numbers;
  }

  /** Stores `shapes`, which has `rows` rows of boxes, and returns its place. */
  keep(shapes: Float64Array, rows: number): number {
    const boxes = shapes.length / rows;
    const [place, width] = [this.nextPlace, even(rows)];
    this.nextPlace += boxes * width;
    if (this.nextPlace > this.numbers.length) this.numbers = this.view(2 * this.nextPlace);
    const { numbers } = this;
    numbers.fill(0, place, this.nextPlace);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let box = 0; box < boxes; box++) numbers[place + box * width + row] = shapes[at++];
    }
    return place;
  }

  /** Starts a pair of elements. Unless `allModes` is set, only pairs of modes that include a mode 0 are summed. */
  start(modesA: number, modesB: number, allModes: boolean): void {
    this.modesA = modesA;
    this.modesB = modesB;
    this.allModes = allModes;
    const { numbers } = this;
    for (let at = (allModes ? modesB : 1) * even(this.functions * modesA) - 1; at >= 0; at--) numbers[SUMS + at] = 0;
    for (let at = this.functions * even(modesB) - 1; at >= 0; at--) numbers[NET_SUMS + at] = 0;
  }

  /** Adds one Gaussian. A's rows are by function and mode, and the boxes of both are by strip and profile of B. */
  add(placeA: number, stripsA: number, placeB: number, stripsB: number, profiles: number): void {
    const { wasm, functions, modesA, modesB, allModes } = this;
    const widthA = even(functions * modesA);
    const widthB = even(modesB);
    const boxes = stripsA * profiles;
    wasm.product(SPREAD, MEANS, stripsB, 1, placeB, stripsA, stripsB, profiles * widthB, 0);
    wasm.product(SUMS, SPREAD, 1, widthB, placeA, allModes ? modesB : 1, boxes, widthA, 1);
    if (!allModes && modesB > 1) wasm.product(NET_SUMS, placeA, modesA, widthA, SPREAD, functions, boxes, widthB, 1);
  }

  /** `index` is the function's. */
  sum(index: number, modeA: number, modeB: number): number {
    return this.allModes || modeB === 0
      ? this.numbers[SUMS + modeB * even(this.functions * this.modesA) + index * this.modesA + modeA]
      : this.numbers[NET_SUMS + index * even(this.modesB) + modeB];
  }

  private view(count: number): Float64Array {
    reserve(this.wasm, 8 * count);
    return new Float64Array(this.wasm.memory.buffer);
  }
}

import { KERNEL_BASE64 } from './kernel.generated.js';

/** The functions of eliminate.as and product.as. They keep nothing in the memory themselves. */
export interface WasmKernel {
  memory: WebAssembly.Memory;
  eliminate(matrix: number, envelope: number, size: number, pivots: number): void;
  /**
   * Sets the matrix at `c` to A·B, or adds that to it. C and B are stored by rows, and have an even number of columns.
   * Entry (i, k) of A is at a + i·rowStep + k·termStep. Places count 8-byte numbers.
   */
  product(
    c: number,
    a: number,
    rowStep: number,
    termStep: number,
    b: number,
    rows: number,
    terms: number,
    columns: number,
    adds: 0 | 1,
  ): void;
}

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/** With a memory of its own. */
export function newKernel(): WasmKernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
  return new WebAssembly.Instance(compiled).exports as unknown as WasmKernel;
}

/** Growing the memory empties every earlier view of it. */
export function reserve({ memory }: WasmKernel, bytes: number): void {
  const missingBytes = bytes - memory.buffer.byteLength;
  if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
}

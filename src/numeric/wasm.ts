import { KERNEL_BASE64 } from './kernel.generated.js';

/** The kernel's functions, which the .as files document. All take and return numbers, and addresses count bytes. */
type Functions<Name extends string> = Record<Name | 'allocate' | 'allocateZeros' | 'release', WasmFunction>;
type WasmFunction = (...parameters: number[]) => number;

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

export interface NumbersType<Array extends Numbers> {
  new (buffer: ArrayBuffer, address: number, length: number): Array;
  readonly BYTES_PER_ELEMENT: number;
}

let compiled: WebAssembly.Module | undefined;

/** An instance of the WebAssembly kernel, made when first used, with a memory of its own that serves as a stack. */
export class Workspace<Name extends string> {
  #exports?: Functions<Name> & { memory: WebAssembly.Memory };

  get kernel(): Functions<Name> & { memory: WebAssembly.Memory } {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
    this.#exports ??= new WebAssembly.Instance(compiled).exports as never;
    return this.#exports;
  }

  /** Frees the allocation at `address` and all later ones; by default, everything. */
  release(address = 0): void {
    this.kernel.release(address);
  }

  zeros(bytes: number): number {
    return this.kernel.allocateZeros(bytes) >>> 0;
  }

  /** Copies the numbers in, converted if a type is given, and returns their address. */
  put(values: Numbers, type = values.constructor as NumbersType<Numbers>): number {
    const address = this.kernel.allocate(values.length * type.BYTES_PER_ELEMENT) >>> 0;
    this.view(type, address, values.length).set(values);
    return address;
  }

  /** The next allocation may empty it. */
  view<Array extends Numbers>(type: NumbersType<Array>, address: number, length: number): Array {
    return new type(this.kernel.memory.buffer, address, length);
  }
}

// AssemblyScript. scripts/build-kernel.mjs compiles all .as files, as one, into kernel.generated.ts.

const HEAP_START: usize = 4096;
// Loops that take two numbers at a time may read one past an array's end.
const SLACK: usize = 16;

let heapTop = HEAP_START;

export function allocate(bytes: usize): usize {
  const start = heapTop;
  heapTop += (bytes + SLACK + 63) & ~63;
  const missingPages = <i32>(heapTop >> 16) + 1 - memory.size();
  if (heapTop < start || (missingPages > 0 && memory.grow(max(missingPages, 64)) < 0)) unreachable();
  return start;
}

export function allocateZeros(bytes: usize): usize {
  const start = allocate(bytes);
  memory.fill(start, 0, bytes + SLACK);
  return start;
}

// Frees the allocation at `address` and all later ones.
export function release(address: usize): void {
  heapTop = max(address, HEAP_START);
}

@inline function numberAt(array: usize, index: i32): f64 {
  return load<f64>(array + (<usize>index << 3));
}

@inline function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + (<usize>index << 3));
}

@inline function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + (<usize>index << 2));
}

@inline function addressAt(array: usize, index: i32): usize {
  return load<usize>(array + (<usize>index << 2));
}

@inline function triangle(size: i32): i32 {
  return (size * (size + 1)) >> 1;
}

@inline function even(count: i32): i32 {
  return (count + 1) & ~1;
}

// sum + a·b, rounded twice: a fused one would differ between machines.
@inline function plusProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

@inline function minusProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.sub<T>(sum, v128.mul<T>(a, b));
}

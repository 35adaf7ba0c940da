// AssemblyScript. scripts/build-kernel.mjs compiles it into kernel.generated.ts; wasm.ts documents the arguments.

@inline function put(at: usize, sum: v128, adds: bool): void {
  v128.store(at, adds ? f64x2.add(v128.load(at), sum) : sum);
}

// Places and steps count numbers. `columns` is even. Eight columns at a time keep the adders busy.
export function product(
  c: usize, a: usize, rowStep: usize, termStep: usize, b: usize, rows: i32, terms: i32, columns: usize, adds: bool,
): void {
  const width = columns << 3;
  for (let row = 0; row < rows; row++, a += rowStep, c += columns) {
    let column: usize = 0;
    for (; column + 64 <= width; column += 64) {
      let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let term = 0, atA = a << 3, atB = (b << 3) + column; term < terms; term++, atA += termStep << 3, atB += width) {
        const factor = v128.load64_splat(atA);
        s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(atB)));
        s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(atB, 16)));
        s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(atB, 32)));
        s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(atB, 48)));
      }
      const at = (c << 3) + column;
      put(at, s0, adds);
      put(at + 16, s1, adds);
      put(at + 32, s2, adds);
      put(at + 48, s3, adds);
    }
    for (; column < width; column += 16) {
      let sum = f64x2.splat(0);
      for (let term = 0, atA = a << 3, atB = (b << 3) + column; term < terms; term++, atA += termStep << 3, atB += width) {
        sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(atA), v128.load(atB)));
      }
      put((c << 3) + column, sum, adds);
    }
  }
}

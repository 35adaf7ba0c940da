// AssemblyScript, for tiled-matrix.ts and tiled-inverse.ts, which document the layout. T is f32 or f64.
// A complex tile is a tile of real parts and then one of imaginary parts.

// Smaller numbers would multiply to subnormal ones in single precision, and those are slow.
const LEAST_SINGLE: f32 = 1e-17;

@inline function columnBytes<T>(): usize {
  return 8 * sizeof<T>();
}

@inline function planeBytes<T>(): usize {
  return 64 * sizeof<T>();
}

@inline function tileAt<T>(tiles: usize, index: i32): usize {
  return tiles + <usize>index * 2 * planeBytes<T>();
}

function addTilesOf<T>(tiles: usize, places: usize, values: usize, count: i32, re: T, im: T): void {
  const byRe = v128.splat<T>(re), byIm = v128.splat<T>(im);
  for (let index = 0; index < count; index++) {
    for (let at = tileAt<T>(tiles, integerAt(places, index)), end = at + planeBytes<T>(); at < end; at += 16, values += 16) {
      const value = v128.load(values);
      v128.store(at, plusProduct<T>(v128.load(at), value, byRe));
      v128.store(at + planeBytes<T>(), plusProduct<T>(v128.load(at + planeBytes<T>()), value, byIm));
    }
  }
}

@inline function productRe<T>(re: v128, im: v128, byRe: v128, byIm: v128): v128 {
  return minusProduct<T>(v128.mul<T>(re, byRe), im, byIm);
}

@inline function productIm<T>(re: v128, im: v128, byRe: v128, byIm: v128): v128 {
  return plusProduct<T>(v128.mul<T>(re, byIm), im, byRe);
}

@inline function subtractAt<T>(at: usize, value: v128): void {
  v128.store(at, v128.sub<T>(v128.load(at), value));
}

// C −= A·Bᵀ, two vectors of a column at a time. More would not stay in the registers.
function subtractProduct<T>(c: usize, a: usize, b: usize): void {
  for (let column: usize = 0; column < 8; column++) {
    for (let row: usize = 0; row < columnBytes<T>(); row += 32) {
      const at = c + column * columnBytes<T>() + row;
      let re0 = v128.splat<T>(0), re1 = re0, im0 = re0, im1 = re0;
      let atB = b + column * sizeof<T>();
      for (let atA = a + row, end = atA + planeBytes<T>(); atA < end; atA += columnBytes<T>(), atB += columnBytes<T>()) {
        const byRe = v128.load_splat<T>(atB), byIm = v128.load_splat<T>(atB, 64 * sizeof<T>());
        const ofRe0 = v128.load(atA), ofIm0 = v128.load(atA, 64 * sizeof<T>());
        const ofRe1 = v128.load(atA, 16), ofIm1 = v128.load(atA, 64 * sizeof<T>() + 16);
        re0 = v128.add<T>(re0, productRe<T>(ofRe0, ofIm0, byRe, byIm));
        im0 = v128.add<T>(im0, productIm<T>(ofRe0, ofIm0, byRe, byIm));
        re1 = v128.add<T>(re1, productRe<T>(ofRe1, ofIm1, byRe, byIm));
        im1 = v128.add<T>(im1, productIm<T>(ofRe1, ofIm1, byRe, byIm));
      }
      subtractAt<T>(at, re0);
      subtractAt<T>(at + 16, re1);
      subtractAt<T>(at + planeBytes<T>(), im0);
      subtractAt<T>(at + planeBytes<T>() + 16, im1);
    }
  }
}

@inline function flushed<T>(value: v128): v128 {
  return sizeof<T>() == 8 ? value : v128.andnot(value, f32x4.lt(f32x4.abs(value), f32x4.splat(LEAST_SINGLE)));
}

// Multiplies a tile by L⁻ᵀ of its column's diagonal tile, or factors that tile itself. Pivots are stored inverted.
function divideTile<T>(tile: usize, diagonal: usize): void {
  for (let column: usize = 0; column < 8; column++) {
    const start = tile + column * columnBytes<T>(), end = start + columnBytes<T>();
    const pivot = diagonal + column * 9 * sizeof<T>();
    for (let at = start; at < end; at += 16) {
      let re = v128.load(at), im = v128.load(at + planeBytes<T>());
      let earlier = tile + at - start;
      for (let by = diagonal + column * sizeof<T>(); by < pivot; by += columnBytes<T>(), earlier += columnBytes<T>()) {
        const byRe = v128.load_splat<T>(by), byIm = v128.load_splat<T>(by + planeBytes<T>());
        const ofRe = v128.load(earlier), ofIm = v128.load(earlier + planeBytes<T>());
        re = v128.sub<T>(re, productRe<T>(ofRe, ofIm, byRe, byIm));
        im = v128.sub<T>(im, productIm<T>(ofRe, ofIm, byRe, byIm));
      }
      v128.store(at, re);
      v128.store(at + planeBytes<T>(), im);
    }
    let scaleRe = load<T>(pivot), scaleIm = load<T>(pivot + planeBytes<T>());
    if (tile == diagonal) {
      const scale = inverseRoot(f64x2(<f64>scaleRe, <f64>scaleIm));
      scaleRe = <T>f64x2.extract_lane(scale, 0);
      scaleIm = <T>f64x2.extract_lane(scale, 1);
    }
    const byRe = v128.splat<T>(scaleRe), byIm = v128.splat<T>(scaleIm);
    for (let at = start; at < end; at += 16) {
      const re = v128.load(at), im = v128.load(at + planeBytes<T>());
      v128.store(at, flushed<T>(productRe<T>(re, im, byRe, byIm)));
      v128.store(at + planeBytes<T>(), flushed<T>(productIm<T>(re, im, byRe, byIm)));
    }
    store<T>(pivot, scaleRe);
    store<T>(pivot + planeBytes<T>(), scaleIm);
  }
}

function squaredNorm<T>(tile: usize): f64 {
  let sums = v128.splat<T>(0);
  for (let at = tile; at < tile + 2 * planeBytes<T>(); at += 16) sums = plusProduct<T>(sums, v128.load(at), v128.load(at));
  if (sizeof<T>() == 4) sums = f64x2.add(f64x2.promote_low_f32x4(sums), f64x2.promote_low_f32x4(swapped(sums)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

// `inRow` has a number for each column of tiles, and `norms` one for each tile. They start as zeros. A tile's norm is
// its sum of squares times the `weight` of its row, and a product of two tiles is left out if that of their norms is below 1.
function eliminateRowOf<T>(
  tiles: usize, rowStarts: usize, columns: usize, inRow: usize, norms: usize, row: i32, pivotRows: i32, weight: f64,
): void {
  const first = integerAt(rowStarts, row), end = integerAt(rowStarts, row + 1);
  for (let index = first; index < end; index++) {
    const tile = tileAt<T>(tiles, index);
    const column = integerAt(columns, index);
    const diagonal = integerAt(rowStarts, column + 1) - 1;
    for (let other = integerAt(rowStarts, column); other < diagonal; other++) {
      const own = integerAt(inRow, integerAt(columns, other));
      if (own < first || numberAt(norms, own) * numberAt(norms, other) < 1) continue;
      subtractProduct<T>(tile, tileAt<T>(tiles, own), tileAt<T>(tiles, other));
    }
    if (column >= pivotRows) continue;
    divideTile<T>(tile, tileAt<T>(tiles, diagonal));
    store<f64>(norms + (<usize>index << 3), weight * squaredNorm<T>(tile));
    store<i32>(inRow + (<usize>column << 2), index);
  }
}

function readBorderOf<T>(packed: usize, tiles: usize, rowEnds: usize, size: i32, scale: v128): void {
  for (let row = 0; row < size; row++) {
    const first = tileAt<T>(tiles, integerAt(rowEnds, row >> 3) - 1 - (row >> 3)) + <usize>(row & 7) * sizeof<T>();
    for (let column = 0; column <= row; column++, packed += 16) {
      const at = tileAt<T>(first, column >> 3) + <usize>(column & 7) * columnBytes<T>();
      v128.store(packed, times(f64x2(<f64>load<T>(at), <f64>load<T>(at + planeBytes<T>())), scale));
    }
  }
}

// One row of tiles of Lᵀ·x = 0 for the first `unknown` entries of x. Each entry is a vector of real parts and one of
// imaginary parts, with a lane for each solution.
function substituteRowOf<T>(tiles: usize, rowStarts: usize, columns: usize, x: usize, row: i32, unknown: i32): void {
  for (let index = integerAt(rowStarts, row + 1) - 1; index >= integerAt(rowStarts, row); index--) {
    const firstColumn = 8 * integerAt(columns, index);
    const isDiagonal = firstColumn == 8 * row;
    for (let column = min(8, unknown - firstColumn) - 1; column >= 0; column--) {
      const entries = tileAt<T>(tiles, index) + <usize>column * columnBytes<T>();
      const at = x + (<usize>(firstColumn + column) << 5);
      let re = v128.load(at), im = v128.load(at, 16);
      for (let below = isDiagonal ? column + 1 : 0; below < 8; below++) {
        const by = entries + <usize>below * sizeof<T>(), known = x + (<usize>(8 * row + below) << 5);
        const byRe = v128.load_splat<T>(by), byIm = v128.load_splat<T>(by + planeBytes<T>());
        re = v128.sub<T>(re, productRe<T>(v128.load(known), v128.load(known, 16), byRe, byIm));
        im = v128.sub<T>(im, productIm<T>(v128.load(known), v128.load(known, 16), byRe, byIm));
      }
      const pivot = entries + <usize>column * sizeof<T>();
      const byRe = v128.load_splat<T>(pivot), byIm = v128.load_splat<T>(pivot + planeBytes<T>());
      v128.store(at, isDiagonal ? flushed<T>(productRe<T>(re, im, byRe, byIm)) : re);
      v128.store(at, isDiagonal ? flushed<T>(productIm<T>(re, im, byRe, byIm)) : im, 16);
    }
  }
}

@inline function doublesAt<T>(at: usize): v128 {
  return sizeof<T>() == 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
}

// One row of real tiles times two vectors, always in double precision.
function multiplyRowOf<T>(values: usize, columns: usize, first: i32, end: i32, u: usize, v: usize, toU: usize, toV: usize): void {
  let u0 = f64x2.splat(0), u1 = u0, u2 = u0, u3 = u0, v0 = u0, v1 = u0, v2 = u0, v3 = u0;
  for (let index = first, at = values + <usize>first * planeBytes<T>(); index < end; index++) {
    for (let offset = <usize>integerAt(columns, index) << 6, last = offset + 64; offset < last; offset += 8, at += columnBytes<T>()) {
      const byU = v128.load64_splat(u + offset), byV = v128.load64_splat(v + offset);
      let entries = doublesAt<T>(at);
      u0 = plusProduct<f64>(u0, entries, byU);
      v0 = plusProduct<f64>(v0, entries, byV);
      entries = doublesAt<T>(at + 2 * sizeof<T>());
      u1 = plusProduct<f64>(u1, entries, byU);
      v1 = plusProduct<f64>(v1, entries, byV);
      entries = doublesAt<T>(at + 4 * sizeof<T>());
      u2 = plusProduct<f64>(u2, entries, byU);
      v2 = plusProduct<f64>(v2, entries, byV);
      entries = doublesAt<T>(at + 6 * sizeof<T>());
      u3 = plusProduct<f64>(u3, entries, byU);
      v3 = plusProduct<f64>(v3, entries, byV);
    }
  }
  v128.store(toU, u0);
  v128.store(toU, u1, 16);
  v128.store(toU, u2, 32);
  v128.store(toU, u3, 48);
  v128.store(toV, v0);
  v128.store(toV, v1, 16);
  v128.store(toV, v2, 32);
  v128.store(toV, v3, 48);
}

export function addTiles(bytes: i32, tiles: usize, places: usize, values: usize, count: i32, re: f64, im: f64): void {
  if (bytes == 4) addTilesOf<f32>(tiles, places, values, count, <f32>re, <f32>im);
  else addTilesOf<f64>(tiles, places, values, count, re, im);
}

export function eliminateRow(
  bytes: i32, tiles: usize, rowStarts: usize, columns: usize, inRow: usize, norms: usize, row: i32, pivotRows: i32, weight: f64,
): void {
  if (bytes == 4) eliminateRowOf<f32>(tiles, rowStarts, columns, inRow, norms, row, pivotRows, weight);
  else eliminateRowOf<f64>(tiles, rowStarts, columns, inRow, norms, row, pivotRows, weight);
}

export function readBorder(bytes: i32, packed: usize, tiles: usize, rowEnds: usize, size: i32, re: f64, im: f64): void {
  if (bytes == 4) readBorderOf<f32>(packed, tiles, rowEnds, size, f64x2(re, im));
  else readBorderOf<f64>(packed, tiles, rowEnds, size, f64x2(re, im));
}

export function substituteRow(bytes: i32, tiles: usize, rowStarts: usize, columns: usize, x: usize, row: i32, unknown: i32): void {
  if (bytes == 4) substituteRowOf<f32>(tiles, rowStarts, columns, x, row, unknown);
  else substituteRowOf<f64>(tiles, rowStarts, columns, x, row, unknown);
}

// `count` is even, and each vector and product has `length` numbers.
export function multiplyRow(
  bytes: i32, values: usize, columns: usize, first: i32, end: i32, vectors: usize, products: usize, length: usize, count: i32,
): void {
  for (const step = length << 3; count > 0; count -= 2, vectors += 2 * step, products += 2 * step) {
    if (bytes == 4) multiplyRowOf<f32>(values, columns, first, end, vectors, vectors + step, products, products + step);
    else multiplyRowOf<f64>(values, columns, first, end, vectors, vectors + step, products, products + step);
  }
}

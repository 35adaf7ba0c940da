// AssemblyScript, for symmetric.ts, which documents the layout.
// A complex number is one f64x2 vector: (re, im).

// Rows that are reduced together, so that they stay in the second-level cache while the earlier rows stream past.
const ROWS_IN_BLOCK: i32 = 16;

@inline function rowStart(matrix: usize, row: i32): usize {
  return matrix + <usize>row * <usize>(row + 1) * 8;
}

@inline function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

// The complex number whose partial products were summed in `straight` (rr, ii) and `crossed` (ri, ir).
@inline function gathered(straight: v128, crossed: v128): v128 {
  return f64x2(
    f64x2.extract_lane(straight, 0) - f64x2.extract_lane(straight, 1),
    f64x2.extract_lane(crossed, 0) + f64x2.extract_lane(crossed, 1),
  );
}

@inline function times(a: v128, b: v128): v128 {
  return gathered(f64x2.mul(a, b), f64x2.mul(a, swapped(b)));
}

function inverseRoot(a: v128): v128 {
  const re = f64x2.extract_lane(a, 0);
  const im = f64x2.extract_lane(a, 1);
  const modulus = sqrt(re * re + im * im);
  const larger = sqrt((modulus + abs(re)) / 2);
  const smaller = im / (2 * larger);
  return re >= 0 ? f64x2(larger / modulus, -smaller / modulus) : f64x2(smaller / modulus, -larger / modulus);
}

// Finishes the entries in rows i, i + 1 and columns j, j + 1. Columns before `from` are zero in one of the row pairs.
function reduceTile(matrix: usize, i: i32, j: i32, from: i32, pivots: i32): void {
  const rowI0 = rowStart(matrix, i);
  const rowI1 = rowStart(matrix, i + 1);
  const rowJ0 = rowStart(matrix, j);
  const rowJ1 = rowStart(matrix, j + 1);
  let s00 = f64x2.splat(0), s01 = s00, s10 = s00, s11 = s00;
  let c00 = s00, c01 = s00, c10 = s00, c11 = s00;
  const end = <usize>min(j, pivots) << 4;
  for (let k = <usize>from << 4; k < end; k += 16) {
    const a0 = v128.load(rowI0 + k);
    const a1 = v128.load(rowI1 + k);
    let b = v128.load(rowJ0 + k);
    s00 = f64x2.add(s00, f64x2.mul(a0, b));
    s10 = f64x2.add(s10, f64x2.mul(a1, b));
    b = swapped(b);
    c00 = f64x2.add(c00, f64x2.mul(a0, b));
    c10 = f64x2.add(c10, f64x2.mul(a1, b));
    b = v128.load(rowJ1 + k);
    s01 = f64x2.add(s01, f64x2.mul(a0, b));
    s11 = f64x2.add(s11, f64x2.mul(a1, b));
    b = swapped(b);
    c01 = f64x2.add(c01, f64x2.mul(a0, b));
    c11 = f64x2.add(c11, f64x2.mul(a1, b));
  }
  const column = <usize>j << 4;
  const onDiagonal = i == j;
  let x00 = f64x2.sub(v128.load(rowI0 + column), gathered(s00, c00));
  let x10 = f64x2.sub(v128.load(rowI1 + column), gathered(s10, c10));
  let x01 = f64x2.sub(v128.load(rowI0 + column, 16), gathered(s01, c01));
  let x11 = f64x2.sub(v128.load(rowI1 + column, 16), gathered(s11, c11));
  if (j < pivots) {
    const scale = onDiagonal ? inverseRoot(x00) : v128.load(rowJ0 + column);
    x00 = onDiagonal ? scale : times(x00, scale);
    x10 = times(x10, scale);
    const below = onDiagonal ? x10 : v128.load(rowJ1 + column);
    x01 = f64x2.sub(x01, times(x00, below));
    x11 = f64x2.sub(x11, times(x10, below));
  }
  if (j + 1 < pivots) {
    const scale = onDiagonal ? inverseRoot(x11) : v128.load(rowJ1 + column, 16);
    x01 = times(x01, scale);
    x11 = onDiagonal ? scale : times(x11, scale);
  }
  v128.store(rowI0 + column, x00);
  v128.store(rowI1 + column, x10);
  if (!onDiagonal) v128.store(rowI0 + column, x01, 16);
  v128.store(rowI1 + column, x11, 16);
}

function leadingZeros(matrix: usize, row: i32): i32 {
  const start = rowStart(matrix, row);
  let column = 0;
  while (column < row && !v128.any_true(f64x2.abs(v128.load(start + (<usize>column << 4))))) column++;
  return column;
}

// `size` is even. `envelope` has room for one i32 for each pair of rows.
export function eliminate(matrix: usize, envelope: usize, size: i32, pivots: i32): void {
  for (let i = 0; i < size; i += 2) {
    store<i32>(envelope + <usize>i * 2, min(leadingZeros(matrix, i), leadingZeros(matrix, i + 1)));
  }
  for (let block = 0; block < size; block += ROWS_IN_BLOCK) {
    const blockEnd = min(block + ROWS_IN_BLOCK, size);
    for (let j = 0; j < blockEnd; j += 2) {
      const firstInJ = load<i32>(envelope + <usize>j * 2);
      for (let i = max(block, j); i < blockEnd; i += 2) {
        const firstInI = load<i32>(envelope + <usize>i * 2);
        if (j + 1 >= firstInI) reduceTile(matrix, i, j, max(firstInI, firstInJ), pivots);
      }
    }
  }
}

// AssemblyScript, for nodal.ts. Matrices are packed complex lower triangles, and a complex number is one vector.

@inline function complexAt(array: usize, index: i32): usize {
  return array + (<usize>index << 4);
}

@inline function addAt(at: usize, weight: v128, value: v128): void {
  v128.store(at, plusProduct<f64>(v128.load(at), weight, value));
}

// Adds to one row of the nodal matrix. The terms are in the order of their nodes, and those from `first` to `end` are
// this node's. `currents` has room for one number for each branch.
export function stampNode(
  nodal: usize, admittances: usize, size: i32, currents: usize,
  nodes: usize, branches: usize, weights: usize, first: i32, end: i32, re: f64, im: f64,
): void {
  memory.fill(currents, 0, <usize>size << 4);
  for (let term = first; term < end; term++) {
    const row = integerAt(branches, term);
    const weight = f64x2.splat(numberAt(weights, term));
    for (let column = 0, at = triangle(row); column < size; at += column < row ? 1 : column + 1, column++) {
      addAt(complexAt(currents, column), weight, v128.load(complexAt(admittances, at)));
    }
  }
  const row = complexAt(nodal, triangle(integerAt(nodes, first)));
  const byRe = f64x2.splat(re), byIm = f64x2(-im, im);
  for (let term = 0; term < end; term++) {
    const current = v128.load(complexAt(currents, integerAt(branches, term)));
    const scaled = plusProduct<f64>(f64x2.mul(current, byRe), swapped(current), byIm);
    addAt(complexAt(row, integerAt(nodes, term)), f64x2.splat(numberAt(weights, term)), scaled);
  }
}

// `currents` starts as zeros.
export function applyAdmittances(currents: usize, admittances: usize, size: i32, voltages: usize): void {
  for (let row = 0; row < size; row++) {
    const own = v128.load(complexAt(voltages, row));
    const ownRe = f64x2.splat(f64x2.extract_lane(own, 0));
    const ownIm = f64x2(-f64x2.extract_lane(own, 1), f64x2.extract_lane(own, 1));
    let straight = f64x2.splat(0), crossed = straight;
    for (let column = 0; column < row; column++, admittances += 16) {
      const entry = v128.load(admittances), turned = swapped(entry);
      const voltage = v128.load(complexAt(voltages, column)), at = complexAt(currents, column);
      straight = plusProduct<f64>(straight, entry, voltage);
      crossed = plusProduct<f64>(crossed, turned, voltage);
      v128.store(at, plusProduct<f64>(plusProduct<f64>(v128.load(at), entry, ownRe), turned, ownIm));
    }
    v128.store(complexAt(currents, row), f64x2.add(gathered(straight, crossed), times(v128.load(admittances), own)));
    admittances += 16;
  }
}

// AssemblyScript. The mean of one Gaussian between the lengthwise strips of two elements, each strip weighted by its
// length over that of the centre-line. green/gaussians.ts has the same closed forms for single numbers.

// A section's mesh for one Gaussian, as green/section.ts describes it.
@unmanaged class Strips {
  count: i32;
  profiles: i32;
  knots: usize;
  middles: usize;
  inverseWidths: usize;
  shapes: usize;
  // The shapes by strip and profile, and then by an even number of modes.
  shapesByBox: usize;
}

// As mesh/element.ts has it, with the unknown of mode 0 and that of mode 1, which the others follow.
@unmanaged class Element {
  x: f64;
  y: f64;
  alongX: f64;
  alongY: f64;
  length: f64;
  width: f64;
  startSlant: f64;
  endSlant: f64;
  section: Section;
  net: i32;
  firstInner: i32;
}

const ALIGNED = 1e-9;
const MOST_STRIPS = 128;
// Means below this are rounding.
const NEGLIGIBLE_MEAN = 1e-12;

let cubics: usize = 0;
let stepsPerUnit: f64 = 0;
let lastPiece: f64 = 0;
let reach: f64 = 0;
// By strips of A, and then by an even number of strips of B.
let means: usize = 0;
let slopes: usize = 0;
let meansOfA: usize = 0;
let meansOfB: usize = 0;

// The last piece is a straight line, which goes on for ever.
export function setGaussian(table: usize, pieces: i32, steps: f64, reachInSigmas: f64): void {
  cubics = table;
  lastPiece = pieces - 1;
  stepsPerUnit = steps;
  reach = reachInSigmas;
  means = allocate(8 * MOST_STRIPS * MOST_STRIPS);
  slopes = allocateZeros(8 * MOST_STRIPS);
  meansOfA = allocate(8 * MOST_STRIPS);
  meansOfB = allocate(8 * MOST_STRIPS);
}

// Of two distances, in steps of the table.
@inline function twiceIntegrated(steps: v128): v128 {
  const position = f64x2.abs(steps);
  const piece = f64x2.floor(f64x2.pmin(f64x2.splat(lastPiece), position));
  const rest = f64x2.sub(position, piece);
  // Adding 2⁵² leaves the whole number in the low bits.
  const bits = f64x2.add(piece, f64x2.splat(4503599627370496));
  const a = cubics + (<usize>i32x4.extract_lane(bits, 0) << 5), b = cubics + (<usize>i32x4.extract_lane(bits, 2) << 5);
  const lowA = v128.load(a), highA = v128.load(a, 16), lowB = v128.load(b), highB = v128.load(b, 16);
  let value = plusProduct<f64>(v128.shuffle<f64>(highA, highB, 0, 2), rest, v128.shuffle<f64>(highA, highB, 1, 3));
  value = plusProduct<f64>(v128.shuffle<f64>(lowA, lowB, 1, 3), rest, value);
  return plusProduct<f64>(v128.shuffle<f64>(lowA, lowB, 0, 2), rest, value);
}

// The distances, in µm, between the unlike ends of two intervals, and between their like ends.
@inline function endDistances(offset: f64, reachOut: f64): v128 {
  return f64x2(offset + reachOut, offset - reachOut);
}

// The Gaussian's double integral over two intervals, over σ².
@inline function intervalIntegral(outer: v128, inner: v128, scale: v128): f64 {
  const parts = f64x2.sub(twiceIntegrated(f64x2.mul(outer, scale)), twiceIntegrated(f64x2.mul(inner, scale)));
  return f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1);
}

function intervalMean(lengthA: f64, lengthB: f64, offset: f64, sigma: f64): f64 {
  const outer = endDistances(offset, 0.5 * (lengthA + lengthB)), inner = endDistances(offset, 0.5 * (lengthA - lengthB));
  return intervalIntegral(outer, inner, f64x2.splat(stepsPerUnit / sigma)) * ((sigma * sigma) / (lengthA * lengthB));
}

// Writes `factor` times the fall, since the last call, of the table's slope over each strip as seen from `from`.
@inline function nextSlopes(to: usize, strips: Strips, from: f64, scale: v128, factor: f64): void {
  const origin = f64x2.splat(from), by = f64x2.splat(factor);
  const knots = strips.knots, inverseWidths = strips.inverseWidths, end = <usize>strips.count << 3;
  let values = twiceIntegrated(f64x2.mul(f64x2.sub(v128.load(knots), origin), scale));
  for (let at: usize = 0; at < end; at += 16) {
    let next = values;
    if (at + 8 < end) next = twiceIntegrated(f64x2.mul(f64x2.sub(v128.load(knots + at, 16), origin), scale));
    const slope = f64x2.mul(f64x2.sub(v128.shuffle<f64>(values, next, 1, 2), values), v128.load(inverseWidths + at));
    v128.store(to + at, f64x2.mul(by, f64x2.sub(v128.load(slopes + at), slope)));
    v128.store(slopes + at, slope);
    values = next;
  }
}

function meansAgainstInterval(to: usize, strips: Strips, centre: f64, length: f64, sigma: f64): void {
  const scale = f64x2.splat(stepsPerUnit / sigma), factor = (sigma * sigma) / length;
  for (let side = -0.5; side < 1; side += 1) nextSlopes(to, strips, centre + side * length, scale, factor);
}

function parallelMeans(a: Element, stripsA: Strips, b: Element, stripsB: Strips, along: f64, across: f64, sigma: f64): void {
  const isSlanted = a.startSlant != 0 || a.endSlant != 0 || b.startSlant != 0 || b.endSlant != 0;
  const lengthwise = isSlanted ? (sigma * sigma) / (a.length * b.length) : intervalMean(a.length, b.length, along, sigma);
  const scale = f64x2.splat(stepsPerUnit / sigma), rowBytes = <usize>even(stripsB.count) << 3;
  for (let knot = 0; knot <= stripsA.count; knot++) {
    const strip = max(knot - 1, 0);
    const factor = lengthwise * sigma * sigma * numberAt(stripsA.inverseWidths, strip);
    nextSlopes(means + <usize>strip * rowBytes, stripsB, numberAt(stripsA.knots, knot) - across, scale, factor);
  }
  if (!isSlanted) return;
  const least = f64x2.splat(NEGLIGIBLE_MEAN * lengthwise);
  for (let i = 0, at = means; i < stripsA.count; i++) {
    const startA = f64x2.splat(a.startSlant * numberAt(stripsA.middles, i) - 0.5 * a.length - along);
    const endA = f64x2.splat(a.endSlant * numberAt(stripsA.middles, i) + 0.5 * a.length - along);
    for (let j = 0; j < stripsB.count; j += 2, at += 16) {
      const sideways = v128.load(at);
      let sum = f64x2.splat(0);
      if (v128.any_true(f64x2.gt(f64x2.abs(sideways), least))) {
        const startB = plusProduct<f64>(f64x2.splat(-0.5 * b.length), f64x2.splat(b.startSlant), pairAt(stripsB.middles, j));
        const endB = plusProduct<f64>(f64x2.splat(0.5 * b.length), f64x2.splat(b.endSlant), pairAt(stripsB.middles, j));
        sum = twiceIntegrated(f64x2.mul(f64x2.sub(endB, startA), scale));
        sum = f64x2.sub(sum, twiceIntegrated(f64x2.mul(f64x2.sub(startB, startA), scale)));
        sum = f64x2.add(sum, twiceIntegrated(f64x2.mul(f64x2.sub(startB, endA), scale)));
        sum = f64x2.sub(sum, twiceIntegrated(f64x2.mul(f64x2.sub(endB, endA), scale)));
      }
      v128.store(at, f64x2.mul(sideways, sum));
    }
  }
}

// The means of strips that do not depend on each other: `meansOfA` times `meansOfB`.
function outerMeans(countA: i32, countB: i32): void {
  for (let i = 0, at = means; i < countA; i++) {
    for (let j = 0; j < countB; j += 2, at += 16) v128.store(at, f64x2.mul(f64x2.splat(numberAt(meansOfA, i)), pairAt(meansOfB, j)));
  }
}

@inline function stripLength(element: Element, strips: Strips, strip: i32): f64 {
  return element.length + (element.endSlant - element.startSlant) * numberAt(strips.middles, strip);
}

@inline function stripShift(element: Element, strips: Strips, strip: i32): f64 {
  return 0.5 * (element.endSlant + element.startSlant) * numberAt(strips.middles, strip);
}

function lengthShares(to: usize, element: Element, strips: Strips): void {
  const inverse = 1 / element.length;
  for (let strip = 0; strip < strips.count; strip++) store<f64>(to + (<usize>strip << 3), inverse * stripLength(element, strips, strip));
}

// For a Gaussian of endless width.
function flatMeans(a: Element, stripsA: Strips, b: Element, stripsB: Strips): void {
  lengthShares(meansOfA, a, stripsA);
  lengthShares(meansOfB, b, stripsB);
  outerMeans(stripsA.count, stripsB.count);
}

// Cuts each strip of `a` into short pieces, and turns each into a box square to `b` with the same spread.
function obliqueMeans(a: Element, stripsA: Strips, b: Element, stripsB: Strips, sigma: f64): void {
  const cos = cosineBetween(a, b), sin = b.alongX * a.alongY - b.alongY * a.alongX;
  const pieces = <i32>ceil(a.length / max(sigma / 4, a.width / 12));
  const scale = f64x2.splat(stepsPerUnit / sigma), rowBytes = <usize>even(stripsB.count) << 3;
  memory.fill(means, 0, <usize>stripsA.count * rowBytes);
  for (let i = 0, row = means; i < stripsA.count; i++, row += rowBytes) {
    const length = stripLength(a, stripsA, i), step = length / pieces;
    const offset = numberAt(stripsA.middles, i), strip = 1 / numberAt(stripsA.inverseWidths, i);
    const boxLength = sqrt(step * cos * step * cos + strip * sin * strip * sin);
    const boxWidth = sqrt(step * sin * step * sin + strip * cos * strip * cos);
    const factor = (sigma * sigma * step) / (boxLength * a.length * b.length);
    for (let piece = 0; piece < pieces; piece++) {
      const position = (piece + 0.5) * step - length / 2 + stripShift(a, stripsA, i);
      const along = alongOf(b, a) + position * cos - offset * sin;
      const across = acrossOf(b, a) + position * sin + offset * cos;
      if (abs(along) - (boxLength + b.length + b.width) / 2 > reach * sigma) continue;
      if (abs(across) - (boxWidth + b.width) / 2 > reach * sigma) continue;
      meansAgainstInterval(meansOfB, stripsB, across, boxWidth, sigma);
      for (let j = 0; j < stripsB.count; j++) {
        const lengthB = stripLength(b, stripsB, j), centre = along - stripShift(b, stripsB, j);
        const outer = endDistances(centre, 0.5 * (boxLength + lengthB)), inner = endDistances(centre, 0.5 * (boxLength - lengthB));
        store<f64>(row + (<usize>j << 3), numberAt(row, j) + factor * intervalIntegral(outer, inner, scale) * numberAt(meansOfB, j));
      }
    }
  }
}

@inline function cosineBetween(a: Element, b: Element): f64 {
  return a.alongX * b.alongX + a.alongY * b.alongY;
}

// The centre of `b` in the frame of `a`.
@inline function alongOf(a: Element, b: Element): f64 {
  return (b.x - a.x) * a.alongX + (b.y - a.y) * a.alongY;
}

@inline function acrossOf(a: Element, b: Element): f64 {
  return (b.y - a.y) * a.alongX - (b.x - a.x) * a.alongY;
}

// Parallel or perpendicular.
@inline function areSquare(a: Element, b: Element): bool {
  return cosineBetween(a, b) > 1 - ALIGNED || abs(cosineBetween(a, b)) < ALIGNED;
}

// Perpendicular pairs ignore the slants.
function stripMeans(a: Element, stripsA: Strips, b: Element, stripsB: Strips, sigma: f64): void {
  if (cosineBetween(a, b) > 1 - ALIGNED) {
    parallelMeans(a, stripsA, b, stripsB, alongOf(a, b), acrossOf(a, b), sigma);
  } else if (areSquare(a, b)) {
    meansAgainstInterval(meansOfA, stripsA, acrossOf(a, b), b.length, sigma);
    meansAgainstInterval(meansOfB, stripsB, acrossOf(b, a), a.length, sigma);
    outerMeans(stripsA.count, stripsB.count);
  } else {
    obliqueMeans(a, stripsA, b, stripsB, sigma);
  }
}

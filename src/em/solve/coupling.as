// AssemblyScript, for assemble.ts: the mean of a kernel between the modes of each two elements.

@unmanaged class Section {
  number: i32;
  layer: i32;
  modes: i32;
  // `Strips`, by term.
  meshes: usize;
  // Mode 0 as one even strip with the same spread, and the same total in each profile.
  evenWidth: f64;
  totals: usize;
  // Made when first needed, by the other element's layer or section and then as `weightsOf` counts.
  weighted: usize;
  farWeights: usize;
}

// Which modes of two elements are coupled.
const NONE: u8 = 0;
const NET_WITH_NET: u8 = 1;
const NET_WITH_ALL: u8 = 2;
const ALL: u8 = 3;

// Each term has three sets of weights, as kernel-table.ts describes them.
const SINGLE = 0;
const REST = 1;
const FLAT = 2;

// Of modes, of functions times modes, and of profiles. Refinement 4 needs under half.
const MOST_MODES = 128;
const MOST_PROFILES = 32;

let sigmas: usize = 0;
let terms = 0;
let functions = 0;
let layers = 0;
let sections = 0;
let settledTerm = 0;
let foldRatio: f64 = 0;
// For each two layers, the address of the weights and that of their offsets.
let weightTables: usize = 0;
let elements: usize = 0;
let elementCount = 0;
// Currents couple by the scalar product of their lengths.
let areCurrents = false;

// By mode of B, then by function and mode of A; and for mode 0 of A, by function and mode of B.
let sums: usize = 0;
let netSums: usize = 0;
let spread: usize = 0;

export function setKernel(
  ladder: usize, termCount: i32, functionCount: i32, layerCount: i32, tables: usize, settled: i32, fold: f64, currents: bool,
): void {
  sigmas = ladder;
  terms = termCount;
  functions = functionCount;
  layers = layerCount;
  weightTables = tables;
  settledTerm = settled;
  foldRatio = fold;
  areCurrents = currents;
  sums = allocate(32 * MOST_MODES * MOST_MODES);
  netSums = allocate(32 * MOST_MODES);
  spread = allocate(8 * MOST_STRIPS * MOST_PROFILES * MOST_MODES);
}

export function reserveElements(sectionCount: i32, count: i32): void {
  sections = sectionCount;
  elements = allocate(<usize>count << 2);
  elementCount = 0;
}

export function newStrips(knots: usize, count: i32, profiles: i32, shapes: usize, modes: i32): usize {
  const strips = changetype<Strips>(allocate(offsetof<Strips>()));
  strips.count = count;
  strips.profiles = profiles;
  strips.knots = allocateZeros(<usize>(count + 1) << 3);
  memory.copy(strips.knots, knots, <usize>(count + 1) << 3);
  strips.middles = allocateZeros(<usize>count << 3);
  strips.inverseWidths = allocateZeros(<usize>count << 3);
  for (let strip = 0; strip < count; strip++) {
    store<f64>(strips.middles + (<usize>strip << 3), (numberAt(knots, strip) + numberAt(knots, strip + 1)) / 2);
    store<f64>(strips.inverseWidths + (<usize>strip << 3), 1 / (numberAt(knots, strip + 1) - numberAt(knots, strip)));
  }
  strips.shapes = shapes;
  const boxes = count * profiles;
  strips.shapesByBox = allocateZeros(<usize>(boxes * even(modes)) << 3);
  for (let mode = 0; mode < modes; mode++) {
    for (let box = 0; box < boxes; box++) {
      store<f64>(strips.shapesByBox + (<usize>(box * even(modes) + mode) << 3), numberAt(shapes, mode * boxes + box));
    }
  }
  return changetype<usize>(strips);
}

export function newSection(number: i32, layer: i32, modes: i32, meshes: usize): usize {
  const section = changetype<Section>(allocate(offsetof<Section>()));
  section.number = number;
  section.layer = layer;
  section.modes = modes;
  section.meshes = meshes;
  section.weighted = allocateZeros(<usize>(3 * terms * layers) << 2);
  section.farWeights = allocateZeros(<usize>sections << 2);
  const strips = stripsOf(section, 0);
  section.totals = allocateZeros(<usize>strips.profiles << 3);
  let meanSquare: f64 = 0;
  for (let strip = 0; strip < strips.count; strip++) {
    const low = numberAt(strips.knots, strip), high = numberAt(strips.knots, strip + 1);
    for (let profile = 0; profile < strips.profiles; profile++) {
      const share = numberAt(strips.shapes, strip * strips.profiles + profile);
      store<f64>(section.totals + (<usize>profile << 3), numberAt(section.totals, profile) + share);
      meanSquare += (share * (low * low + low * high + high * high)) / 3;
    }
  }
  section.evenWidth = sqrt(12 * meanSquare);
  return changetype<usize>(section);
}

export function addElement(
  x: f64, y: f64, alongX: f64, alongY: f64, length: f64, width: f64, startSlant: f64, endSlant: f64, section: usize,
): void {
  const element = changetype<Element>(allocate(offsetof<Element>()));
  element.x = x;
  element.y = y;
  element.alongX = alongX;
  element.alongY = alongY;
  element.length = length;
  element.width = width;
  element.startSlant = startSlant;
  element.endSlant = endSlant;
  element.section = changetype<Section>(section);
  store<usize>(elements + <usize>(4 * elementCount++), changetype<usize>(element));
}

export function numberElement(index: i32, net: i32, firstInner: i32): void {
  elementAt(index).net = net;
  elementAt(index).firstInner = firstInner;
}

@inline function elementAt(index: i32): Element {
  return changetype<Element>(addressAt(elements, index));
}

@inline function stripsOf(section: Section, term: i32): Strips {
  return changetype<Strips>(addressAt(section.meshes, term));
}

// Bounds on the distance between a point of one element and a point of the other: the nearest, then the farthest.
@inline function spanOf(a: Element, b: Element): v128 {
  const cos = abs(cosineBetween(a, b)), sin = abs(a.alongX * b.alongY - a.alongY * b.alongX);
  const zero = f64x2.splat(0);
  const along = f64x2.pmax(zero, endDistances(abs(alongOf(a, b)), -(a.length + (cos * b.length + sin * b.width)) / 2));
  const across = f64x2.pmax(zero, endDistances(abs(acrossOf(a, b)), -(a.width + (sin * b.length + cos * b.width)) / 2));
  return f64x2.sqrt(plusProduct<f64>(f64x2.mul(along, along), across, across));
}

// Writes how an element is coupled to each of those up to itself.
export function classifyRow(ranges: usize, index: i32, nearWidths: f64, farWidths: f64): void {
  const a = elementAt(index);
  for (let other = 0; other < index; other++) {
    const b = elementAt(other);
    const nearest = f64x2.extract_lane(spanOf(a, b), 0);
    let range = nearest > farWidths * max(a.width, b.width) && areSquare(a, b) ? NET_WITH_NET : NET_WITH_ALL;
    if (a.section.modes > 1 && b.section.modes > 1 && nearest < nearWidths * sqrt(a.width * b.width)) range = ALL;
    store<u8>(ranges + <usize>other, areCurrents && abs(cosineBetween(a, b)) < ALIGNED ? NONE : range);
  }
  store<u8>(ranges + <usize>index, ALL);
}

// By function, then profile of A, then profile of B. `set` is three times the term, plus SINGLE, REST or FLAT.
@inline function weightsOf(a: Section, b: Section, set: i32): usize {
  const pair = 2 * (a.layer * layers + b.layer);
  return addressAt(weightTables, pair) + (<usize>integerAt(addressAt(weightTables, pair + 1), set) << 3);
}

// A's shapes times the weights: by strip and B's profile, and then by an even number of functions times modes.
function weigh(a: Section, b: Section, set: i32): usize {
  const strips = stripsOf(a, set / 3), profilesB = stripsOf(b, set / 3).profiles;
  const weights = weightsOf(a, b, set), width = even(functions * a.modes);
  const weighted = allocateZeros(<usize>(strips.count * profilesB * width) << 3);
  for (let strip = 0, row = weighted; strip < strips.count; strip++) {
    for (let other = 0; other < profilesB; other++, row += <usize>width << 3) {
      for (let index = 0; index < functions; index++) {
        for (let mode = 0; mode < a.modes; mode++) {
          let sum: f64 = 0;
          for (let profile = 0; profile < strips.profiles; profile++) {
            const shape = numberAt(strips.shapes, (mode * strips.count + strip) * strips.profiles + profile);
            sum += shape * numberAt(weights, (index * strips.profiles + profile) * profilesB + other);
          }
          store<f64>(row + (<usize>(index * a.modes + mode) << 3), sum);
        }
      }
    }
  }
  return weighted;
}

@inline function weightedShapes(a: Section, b: Section, set: i32): usize {
  const slot = a.weighted + (<usize>(3 * terms * b.layer + set) << 2);
  if (!load<usize>(slot)) store<usize>(slot, weigh(a, b, set));
  return load<usize>(slot);
}

// Sets or adds to `columns` numbers, an even count: the sum of `count` rows, each times a factor.
@inline function combineRows(
  to: usize, factors: usize, factorStep: usize, rows: usize, rowBytes: usize, count: i32, columns: i32, adds: bool,
): void {
  const end = factors + <usize>count * factorStep, bytes = <usize>columns << 3, zero = f64x2.splat(0);
  let column: usize = 0;
  for (; column + 64 <= bytes; column += 64) {
    const at = to + column;
    let s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    for (let by = factors, row = rows + column; by < end; by += factorStep, row += rowBytes) {
      const factor = v128.load64_splat(by);
      s0 = plusProduct<f64>(s0, factor, v128.load(row));
      s1 = plusProduct<f64>(s1, factor, v128.load(row, 16));
      s2 = plusProduct<f64>(s2, factor, v128.load(row, 32));
      s3 = plusProduct<f64>(s3, factor, v128.load(row, 48));
    }
    v128.store(at, adds ? f64x2.add(v128.load(at), s0) : s0);
    v128.store(at, adds ? f64x2.add(v128.load(at, 16), s1) : s1, 16);
    v128.store(at, adds ? f64x2.add(v128.load(at, 32), s2) : s2, 32);
    v128.store(at, adds ? f64x2.add(v128.load(at, 48), s3) : s3, 48);
  }
  for (; column < bytes; column += 16) {
    let sum = adds ? v128.load(to + column) : zero;
    for (let by = factors, row = rows + column; by < end; by += factorStep, row += rowBytes) {
      sum = plusProduct<f64>(sum, v128.load64_splat(by), v128.load(row));
    }
    v128.store(to + column, sum);
  }
}

// Adds the coupling of every mode of A with mode 0 of B. The steps lead through `means` by strips of A and of B.
function addWithNet(to: usize, a: Section, b: Section, term: i32, set: i32, stepA: usize, stepB: usize): void {
  const countA = stripsOf(a, term).count, stripsB = stripsOf(b, term), width = even(functions * a.modes);
  const rowBytes = <usize>stripsB.profiles << 3;
  // With an odd count of profiles, each row spills one number into the next, which then overwrites it.
  for (let strip: usize = 0; strip < <usize>countA; strip++) {
    combineRows(spread + strip * rowBytes, means + strip * stepA, stepB, stripsB.shapes, rowBytes, stripsB.count, even(stripsB.profiles), false);
  }
  combineRows(to, spread, 8, weightedShapes(a, b, set), <usize>width << 3, countA * stripsB.profiles, width, true);
}

function addWithAll(a: Section, b: Section, term: i32, set: i32): void {
  const countA = stripsOf(a, term).count, stripsB = stripsOf(b, term), width = even(functions * a.modes);
  const columns = stripsB.profiles * even(b.modes), rowBytes = <usize>columns << 3;
  for (let strip = 0; strip < countA; strip++) {
    const row = means + (<usize>(strip * even(stripsB.count)) << 3);
    combineRows(spread + <usize>strip * rowBytes, row, 8, stripsB.shapesByBox, rowBytes, stripsB.count, columns, false);
  }
  const weighted = weightedShapes(a, b, set), boxes = countA * stripsB.profiles;
  for (let mode: usize = 0; mode < <usize>b.modes; mode++) {
    combineRows(sums + ((mode * width) << 3), spread + (mode << 3), <usize>even(b.modes) << 3, weighted, <usize>width << 3, boxes, width, true);
  }
}

function addMeans(a: Section, b: Section, term: i32, kind: i32, range: u8): void {
  const set = 3 * term + kind, rowBytes = <usize>even(stripsOf(b, term).count) << 3;
  if (range == ALL) return addWithAll(a, b, term, set);
  addWithNet(sums, a, b, term, set, rowBytes, 8);
  if (b.modes > 1) addWithNet(netSums, b, a, term, set, 8, rowBytes);
}

@inline function clear(numbers: usize, count: i32): void {
  for (let at = numbers, end = at + (<usize>count << 3); at < end; at += 16) v128.store(at, f64x2.splat(0));
}

@inline function firstTermReaching(distance: f64): i32 {
  let term = 0;
  while (term < terms && numberAt(sigmas, term) * reach < distance) term++;
  return term;
}

function sumModes(a: Element, b: Element, range: u8): void {
  const span = spanOf(a, b), foldedSigma = foldRatio * f64x2.extract_lane(span, 1);
  clear(sums, (range == ALL ? b.section.modes : 1) * even(functions * a.section.modes));
  clear(netSums, functions * b.section.modes);
  for (let term = firstTermReaching(f64x2.extract_lane(span, 0)); term < terms; term++) {
    const stripsA = stripsOf(a.section, term), stripsB = stripsOf(b.section, term);
    const isLast = numberAt(sigmas, term) >= foldedSigma && term >= settledTerm;
    stripMeans(a, stripsA, b, stripsB, numberAt(sigmas, term));
    addMeans(a.section, b.section, term, isLast ? REST : SINGLE, range);
    if (!isLast) continue;
    flatMeans(a, stripsA, b, stripsB);
    addMeans(a.section, b.section, term, FLAT, range);
    break;
  }
}

// The weights between two even strips, by set and then by an even number of functions. Profiles must be settled.
function weighTotals(a: Section, b: Section): usize {
  const profilesA = stripsOf(a, 0).profiles, profilesB = stripsOf(b, 0).profiles;
  const table = allocateZeros(<usize>(3 * terms * even(functions)) << 3);
  for (let set = 0; set < 3 * terms; set++) {
    for (let index = 0, weight = weightsOf(a, b, set); index < functions; index++) {
      let sum: f64 = 0;
      for (let p = 0; p < profilesA; p++) {
        for (let q = 0; q < profilesB; q++, weight += 8) sum += numberAt(a.totals, p) * load<f64>(weight) * numberAt(b.totals, q);
      }
      store<f64>(table + (<usize>(set * even(functions) + index) << 3), sum);
    }
  }
  return table;
}

@inline function addToSums(weights: usize, set: i32, mean: f64): void {
  for (let index = 0; index < functions; index += 2) {
    addAt(sums + (<usize>index << 3), f64x2.splat(mean), pairAt(weights, set * even(functions) + index));
  }
}

// For mode 0 alone, between square-ended elements that are parallel or perpendicular, and far apart.
function sumNets(a: Element, b: Element): void {
  const slot = a.section.farWeights + (<usize>b.section.number << 2);
  if (!load<usize>(slot)) store<usize>(slot, weighTotals(a.section, b.section));
  const weights = load<usize>(slot), span = spanOf(a, b), foldedSigma = foldRatio * f64x2.extract_lane(span, 1);
  const isParallel = cosineBetween(a, b) > 0.5, widthA = a.section.evenWidth;
  const lengthB = isParallel ? b.length : b.section.evenWidth, widthB = isParallel ? b.section.evenWidth : b.length;
  const along = alongOf(a, b), across = acrossOf(a, b), inverseAreas = 1 / (a.length * widthA * lengthB * widthB);
  const outerAlong = endDistances(along, 0.5 * (a.length + lengthB)), innerAlong = endDistances(along, 0.5 * (a.length - lengthB));
  const outerAcross = endDistances(across, 0.5 * (widthA + widthB)), innerAcross = endDistances(across, 0.5 * (widthA - widthB));
  clear(sums, functions);
  for (let term = firstTermReaching(f64x2.extract_lane(span, 0)); term < terms; term++) {
    const sigma = numberAt(sigmas, term), scale = f64x2.splat(stepsPerUnit / sigma), isLast = sigma >= foldedSigma;
    const integral = intervalIntegral(outerAlong, innerAlong, scale) * intervalIntegral(outerAcross, innerAcross, scale);
    addToSums(weights, 3 * term + (isLast ? REST : SINGLE), integral * (sigma * sigma * sigma * sigma * inverseAreas));
    if (!isLast) continue;
    addToSums(weights, 3 * term + FLAT, 1);
    break;
  }
}

// Where `coupleRow` writes: a tiled matrix for each function, end to end, and the number of each tile of the triangle.
let matrices: usize = 0;
let matrixBytes: usize = 0;
let tileNumbers: usize = 0;
let isSingle = false;

export function setMatrices(values: usize, tiles: i32, numbers: usize, bytes: i32): void {
  matrices = values;
  matrixBytes = <usize>tiles * 64 * <usize>bytes;
  tileNumbers = numbers;
  isSingle = bytes == 4;
}

// Writes one entry of every matrix, from numbers that are `step` apart.
@inline function scatter(a: Element, modeA: i32, b: Element, modeB: i32, from: usize, step: i32, scale: f64): void {
  const first = modeA ? a.firstInner + modeA - 1 : a.net, second = modeB ? b.firstInner + modeB - 1 : b.net;
  const row = max(first, second), column = min(first, second);
  const entry = <usize>(64 * integerAt(tileNumbers, triangle(row >> 3) + (column >> 3)) + 8 * (column & 7) + (row & 7));
  for (let index = 0, matrix = matrices; index < functions; index++, matrix += matrixBytes) {
    const value = scale * numberAt(from, index * step);
    if (isSingle) store<f32>(matrix + (entry << 2), <f32>value);
    else store<f64>(matrix + (entry << 3), value);
  }
}

function couple(a: Element, b: Element, range: u8): void {
  const scale = areCurrents ? a.length * b.length * cosineBetween(a, b) : 1;
  if (range == NET_WITH_NET) {
    sumNets(a, b);
    return scatter(a, 0, b, 0, sums, 1, scale);
  }
  sumModes(a, b, range);
  const modesA = a.section.modes, modesB = b.section.modes;
  for (let modeB = 0; modeB < modesB; modeB++) {
    if (modeB > 0 && range != ALL) scatter(a, 0, b, modeB, netSums + (<usize>modeB << 3), modesB, scale);
    else for (let modeA = 0; modeA < modesA; modeA++) {
      scatter(a, modeA, b, modeB, sums + (<usize>(modeB * even(functions * modesA) + modeA) << 3), modesA, scale);
    }
  }
}

export function coupleRow(ranges: usize, index: i32): void {
  const a = elementAt(index);
  for (let other = 0; other <= index; other++) {
    const b = elementAt(other), range = load<u8>(ranges + <usize>other);
    // The second element's modes cost more than the first's. Of an oblique pair the first is cut into pieces.
    const swaps = isSingle && !areSquare(a, b) ? b.length < a.length : a.section.modes < b.section.modes;
    if (range != NONE) couple(swaps ? b : a, swaps ? a : b, range);
  }
}

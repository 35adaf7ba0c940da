import { describe, expect, it } from 'vitest';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { flatten } from '../../src/gds/flatten.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { writeGds } from '../../src/gds/write.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { checkGds } from '../../src/verify/check.js';
import { Drawing, point } from '../support/drawing.js';
import { ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const MASKS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'.split('');
const pdk = ipd3With(`
layers:
${MASKS.map((name, index) => `  ${name}: { kind: mask, gds: ${100 + index}/0 }`).join('\n')}
  VIA2: { array: { beyond: 2, minSpace: 8um } }
derivedLayers:
  crossing: L and M
  spare: 99/7
rules:
  w: { for: [A, B], layer: $, minWidth: 4um }
  w45: { layer: C, minWidth: 5um, diagonal: true, run: 10um }
  wide: { layer: D not Z, maxWidth: 30um }
  long: { layer: E, maxLength: 20um }
  s.wide: { layer: F, minSpace: 5um, widerThan: 6um, run: 50um, outside: Z }
  s45: { layer: G, minSpace: 5um, diagonal: true }
  apart: { layer: H, minSpace: 5um, to: I }
  beside: { layer: J, minSpace: 5um, to: K, mayCross: true }
  within: { layer: crossing, minEnclosure: 2um, by: N }
  past: { layer: O, minEnclosure: 2um, by: P, mayCross: true }
  exit: { layer: Q, minExit: 7um, of: R }
  corner: { layer: S, minDiagonal: 10um }
  square: { layer: T, orthogonal: true }
  small: { layer: U, minArea: 100 um2 }
  large: { layer: U, maxArea: 400 um2 }
  total: { layer: V, maxTotalArea: 200 um2 }
  single: { layer: W, maxCount: 1 }
  share: { layer: X wider 10um touching Y, minShare: 10%, of: Y }
  banned: { layer: spare, forbidden: true }
  ringed: { layer: B not (Z rings holes), forbidden: true }
  contact: { layer: E touching A avoiding (I squares grown 2um), forbidden: true }
  held: { layer: K avoiding (K inside Z) touching Z, forbidden: true }
`);

const finished = ipd3With(`
layers:
  SEAL: { kind: marker, gds: 40/0 }
  PADS: { kind: marker, gds: 41/0 }
  M1: { density: { max: 20% }, windowDensity: { max: 40%, window: 100um, step: 25um } }
dieEdge: 50um
finishing:
  padMarker: PADS
  padLead: 7um
  sealRing:
    padSpace: 30um
    bands: { SEAL: { inset: 10um, width: 10um }, M3: { inset: 10um, width: 10um }, VIA2: { inset: 14um, width: 2um } }
  fill:
    M1: { gds: 1/22, minSize: 2um, maxSize: 6um, minSpace: 2um, clearance: { M1: 3um } }
    M2: { gds: 3/22, minSize: 1um, maxSize: 10um, minSpace: 1um, across: { layer: M1, overhang: 1um } }
  slits:
    M3: { gds: 5/24, maxMetalWidth: 40um, minSize: 3um, maxSize: 20um, enclosure: 2um, exempt: [PADS] }
`);

const box = ([x0, y0, x1, y1]) => rectCorners({ x0, y0, x1, y1 }).map(({ x, y }) => point(x, y));
const raw = (d, layer, datatype, ...corners) => {
  d.cell.polygons.push({ layer, datatype, points: box(corners) });
  return d;
};
const frame = (d, layer, inset, width, side = 400) => {
  const [low, high] = [inset, side - inset];
  d.box(layer, low, low, high, low + width).box(layer, low, high - width, high, high);
  return d.box(layer, low, low, low + width, high).box(layer, high - width, low, high, high);
};
const die = (d) => d.box('OUTLINE', 0, 0, 400, 400);
const sealed = (d, viaWidth = 2) => frame(frame(frame(die(d), 'SEAL', 10, 10), 'M3', 10, 10), 'VIA2', 14, viaWidth);
const slanted = (d, layer, x, across, length = 40) =>
  d.polygon(layer, [x, 0], [x + across, 0], [x + across + length, length], [x + length, length]);
const cuts = (d, count, pitchX, pitchY) => {
  d.square('M2', 15, 15, 70).square('M3', 15, 15, 70);
  for (let at = 0; at < count * count; at++)
    d.square('VIA2', (at % count) * pitchX, Math.floor(at / count) * pitchY, 6);
  return d;
};

/** An array reference to a cell with one rectangle. */
function array(d, layer, [x, y, width, height], [columns, rows], [pitchX, pitchY = pitchX], turn = {}) {
  d.leaves ??= [];
  const leaf = emptyCell(`fill${d.leaves.length}`);
  leaf.polygons.push({ layer, datatype: 22, points: box([0, 0, width, height]) });
  d.leaves.push(leaf);
  const ends = { columnsEnd: point(x + columns * pitchX, y), rowsEnd: point(x, y + rows * pitchY) };
  const placed = { origin: point(x, y), mirrored: false, angleDeg: 0, magnification: 1, ...turn };
  d.cell.references.push({ cell: leaf.name, ...placed, array: { columns, rows, ...ends } });
  return d;
}
const libraryWithArrays = (d) => libraryOf('drawing', [d.cell, ...(d.leaves ?? [])]);

/** Each is drawn twice: with e = 0 at the limit, and with e one grid step past it. */
const PAIRS = [
  ['A w', (d, e) => d.box('A', 0, 0, 4 - e, 20)],
  ['C w45', (d, e) => d.polygon('C', [0, 0], [7.1 - e, 0], [47.1 - e, 40], [40, 40])],
  ['D wide', (d, e) => d.box('D', 0, 0, 100, 100).box('Z', 30 + e, 0, 100, 100)],
  ['E long', (d, e) => d.box('E', 0, 0, 5, 20 + e)],
  ['F s.wide', (d, e) => d.box('F', 0, 0, 10, 60).box('F', 15 - e, 0, 25, 60)],
  ['F s.wide', (d, e) => d.box('F', 0, 0, 6 + e, 60).box('F', 9, 0, 11, 60)],
  ['F s.wide', (d, e) => d.box('F', 0, 0, 10, 80).box('F', 12, 30 - e, 14, 120)],
  [
    'F s.wide',
    (d, e) =>
      d
        .box('F', 0, 0, 10, 80)
        .box('F', 12, 0, 22, 80)
        .box('Z', -5, 50 + e, 30, 90),
  ],
  [
    'G s45',
    (d, e) =>
      slanted(slanted(d, 'G', 0, 10), 'G', 17.1 - e, 10)
        .square('G', 0, -50, 8)
        .square('G', 10, -50, 8),
  ],
  ['H apart', (d, e) => d.box('H', 0, 0, 10, 10).box('I', 13, 14 - e, 30, 30)],
  ['H apart', (d, e) => d.square('H', e ? 0 : 60, 0, 10).square('I', 0, 0, 100)],
  [
    'J beside',
    (d, e) =>
      d
        .square('J', 0, 0, 10)
        .square('K', 0, 0, 20)
        .box('J', 15 - e, 0, 30, 10),
  ],
  ['L within', (d, e) => d.box('L', -50, -5, 50, 5).box('M', -5, -50, 5, 50).square('N', e, 0, 14)],
  ['O past', (d, e) => d.box('O', -50, -5, 50, 5).box('P', -5, -7, 5, 7 - e)],
  [
    'Q exit',
    (d, e) =>
      d
        .square('Q', 0, 0, 40)
        .square('R', 0, 0, 40)
        .box('Q', 0, -5, 27 - e, 5),
  ],
  ['S corner', (d, e) => d.polygon('S', [0, 0], [30, 0], [30, 22.9 + e], [22.9 + e, 30], [0, 30])],
  ['T square', (d, e) => d.polygon('T', [0, 0], [30, 0], [30, 30 - e], [30 - e, 30], [0, 30])],
  ['U small', (d, e) => d.box('U', 0, 0, 10, 10 - e)],
  ['U large', (d, e) => d.box('U', 0, 0, 20, 20 + e)],
  ['V total', (d, e) => d.box('V', 0, 0, 10, 10).box('V', 20, 0, 30, 10 + e)],
  ['W single', (d, e) => d.box('W', 0, 0, 10, 10).box('W', 10 + e, 0, 20, 10)],
  [
    'X share',
    (d, e) =>
      d
        .box('X', 0, 0, 20, 20)
        .box('X', 0, 0, 90, 5)
        .box('Y', 5, 8, 15, 12 - e),
  ],
  ['spare banned', (d, e) => raw(d.square('A', 0, 0, 9), 99, e ? 7 : 8, 0, 0, 1, 1)],
  ['B ringed', (d, e) => frame(d, 'Z', 0, 5, 40).box('B', 5 - e, 10, 20, 20)],
  [
    'E contact',
    (d, e) =>
      d
        .square('A', 0, 0, 10)
        .square('E', 0, 0, 4)
        .square('I', 6 + e, 0, 4),
  ],
  ['K held', (d, e) => d.square('Z', 0, 0, 10).square('K', e, 0, 10)],
  ['VIA2 via-array', (d, e) => cuts(d, 3, 12, 14 - e)],
  ['VIA2 via-array', (d, e) => cuts(d, e ? 3 : 2, 12, 12)],
  ...[
    ['M1.fill width', (d, e) => array(d, 1, [0, 0, 2 - e, 4], [9, 9], [8])],
    ['M1.fill max-length', (d, e) => array(d, 1, [0, 0, 6 + e, 4], [9, 9], [9])],
    ['M1.fill space', (d, e) => array(d, 1, [0, 0, 4, 4], [9, 9], [8, 6 - e])],
    ['M1.fill space', (d, e) => array(array(d, 1, [0, 0, 4, 4], [9, 9], [12]), 1, [42 - e, 12, 4, 4], [9, 3], [12])],
    ['M1.fill grid', (d, e) => array(d, 1, [0, 0, 4, 4], [9, 9], [8 + e / 5])],
    ['M1.fill clearance', (d, e) => array(d.box('M1', 47 - e, -20, 57, 200), 1, [0, 0, 4, 4], [9, 9], [20])],
    ['M1.fill clearance', (d, e) => array(d.box('M1', 0, 0, 99, 99), 1, [e ? 20 : 120, 20, 4, 4], [5, 5], [8])],
    ['M1.fill die-edge', (d, e) => array(sealed(d), 1, [316 + e, 100, 4, 4], [5, 5], [20])],
    ['M1.fill overhang', (d, e) => array(array(d, 1, [0, 0, 4, 4], [9, 9], [8]), 3, [-1 + e, 1, 6, 2], [9, 9], [8])],
    ['M1 density', (d, e) => array(sealed(d), 1, [125, 125, 5, 5], [5, 10], [10]).box('M1', 197.5 - e, 125, 225, 225)],
    ['M3 unslit-width', (d, e) => raw(d.box('M3', 0, 0, 83 + e, 60), 5, 24, 40, 20, 43, 40)],
    ['M3.slit enclosure', (d, e) => raw(d.box('M3', 0, 0, 30, 60), 5, 24, 2 - e, 20, 6, 40)],
    [
      'M3.slit slit-place',
      (d, e) => raw(d.box('M3', 0, 0, 30, 60).box('PADS', 0, 0, 30, 20 + e), 5, 24, 9, 20, 13, 40),
    ],
    [
      'M3 pad-lead',
      (d, e) =>
        d
          .pad('P', 0, 0)
          .square('PADS', 0, 0, 80)
          .box('M3', 0, -5, 47 - e, 5),
    ],
    ['M1.fill clearance', (d, e) => array(d.box('RES', 46 - e, -20, 56, 200), 1, [0, 0, 4, 4], [9, 9], [20])],
    [
      'M3.slit clearance',
      (d, e) =>
        raw(d.box('M3', 0, 0, 30, 60).square('M2', 15, 10, 20).square('VIA2', 15, 10, 6), 5, 24, 12, 15 - e, 18, 30),
    ],
    ['OUTLINE seal-ring', (d, e) => (e ? die(d) : sealed(d))],
    ['VIA2 seal-ring', (d, e) => sealed(d, 2 + e)],
    ['M3 die-edge', (d, e) => sealed(d).box('M3', 50 - e, 100, 70, 120)],
  ].map((pair) => [...pair, finished]),
];

const CASES = PAIRS.flatMap(([rule, draw, process = pdk], index) =>
  [0, 0.05].map((e) => ({
    name: `${index}: ${rule}, ${e ? 'past' : 'at'} its limit`,
    library: libraryWithArrays(draw(new Drawing(process).square('M2', 300, 120, 9), e)),
    process,
    broken: e ? [rule] : [],
  })),
);

const brokenRules = (library, process) =>
  [...new Set(checkGds(library, process).violations.map(({ layer, rule }) => `${layer} ${rule}`))].sort();

describe('the rules of a real deck', () => {
  it.each(CASES)('judges $name', ({ library, process, broken }) => {
    expect(brokenRules(library, process)).toEqual(broken);
  });

  it.skipIf(!hasKlayout)('agrees with the exported KLayout deck on each pair', () => {
    // One run judges all the legal layouts that have no outline, side by side.
    const legal = CASES.filter(({ process, broken }) => process === pdk && broken.length === 0);
    const together = emptyCell('top');
    together.polygons = legal.flatMap(({ library }, index) =>
      library.cells[0].polygons.map((polygon) => ({
        ...polygon,
        points: polygon.points.map(({ x, y }) => ({ x: x + 1e6 * index, y })),
      })),
    );
    const jobs = [
      { name: 'at the limits', library: libraryOf('legal', [together]), process: pdk, broken: [] },
      ...CASES.filter((each) => !legal.includes(each)),
    ];
    const verdicts = klayoutVerdicts(jobs.map(({ library, process }) => ({ gds: writeGds(library), pdk: process })));
    const distinct = (rules) => [...new Set(rules.map((rule) => rule.split(' ').slice(0, 2).join(' ')))];
    expect(verdicts.map(({ rules }, index) => [jobs[index].name, distinct(rules)])).toEqual(
      jobs.map(({ name, broken }) => [name, broken]),
    );
  });

  it('finds in arrays, however they lie, what it finds in their cells drawn one by one', () => {
    let seed = 17;
    const below = (count) => {
      seed = (seed * 48271) % 2147483647;
      return seed % count;
    };
    const seen = new Set();
    for (let trial = 0; trial < 30; trial++) {
      const d = die(new Drawing(finished));
      const [x, y] = [60 + below(200), 60 + below(200)];
      d.polygon('M1', [x, y], [x + 20, y], [x + 50, y + 30], [x + 50, y + 60], [x, y + 60]);
      for (const layer of [1, 1, 3]) {
        const cell = [60 + below(260), 60 + below(260), 2 + below(5), 2 + below(5)];
        const pitch = [0, 1].map(() => (6 + below(9)) * (below(4) ? 1 : -1));
        array(d, layer, cell, [1 + below(12), 1 + below(12)], pitch, {
          angleDeg: 90 * below(4),
          mirrored: below(2) > 0,
        });
      }
      const library = libraryWithArrays(d);
      const flat = emptyCell('top');
      flat.polygons = flatten(library).layers.flatMap(({ polygons, ...on }) =>
        polygons.map((points) => ({ ...on, points })),
      );
      const broken = brokenRules(library, finished);
      expect(broken, `trial ${trial}`).toEqual(brokenRules(libraryOf('flat', [flat]), finished));
      for (const rule of broken) seen.add(rule);
    }
    expect([...seen]).toEqual(expect.arrayContaining(['M1.fill clearance', 'M1.fill space', 'M1.fill overhang']));
  });

  it('finds a gap in a seal ring', () => {
    const d = frame(frame(die(new Drawing(finished)), 'SEAL', 10, 10), 'M3', 10, 10);
    expect(brokenRules(d.library, finished)).toEqual(['VIA2 seal-ring']);
  });

  it('checks the leads of pads that have no marker', () => {
    const process = ipd3With('finishing: { padLead: 7um }');
    const withLead = (endUm) => new Drawing(process).pad('P', 0, 0).box('M3', 0, -5, endUm, 5).library;
    expect([47, 46.95].map((endUm) => brokenRules(withLead(endUm), process))).toEqual([[], ['M3 pad-lead']]);
  });

  it("names the foundry's rule for a figure that has a source", () => {
    const process = ipd3With('layers: { M3: { minWidth: { foundry: 10um, source: M3.W.1 } } }');
    const [{ message }] = checkGds(new Drawing(process).box('M3', 0, 0, 9, 50).library, process).violations;
    expect(message).toBe('M3 is 9 µm wide; the minimum is 10 µm (M3.W.1), at (4.5, 25) µm');
  });

  it('keeps wires as far apart as wide metal must be', () => {
    const process = ipd3With('rules: { S.2: { layer: M3, minSpace: 14um, widerThan: 30um, run: 50um } }');
    expect(wiringRules(process).spaceNm).toBe(14_000);
  });

  it.each([
    ['{ layer: M4, minWidth: 1um }', /rules\.R\.layer: there is no layer "M4"/],
    ['{ layer: M1 nor M2, minWidth: 1um }', /"nor" is not an operation/],
    ['{ layer: (M1 and M2, minWidth: 1um }', /bracket is not closed/],
    ['{ layer: $, minWidth: 1um }', /needs a list of layers/],
    ['{ layer: M1 }', /give one of minWidth/],
    ['{ layer: M1, minWidth: 1um, minSpace: 1um }', /a rule has one check/],
    ['{ layer: M1, minWidth: 1um, to: M2 }', /rules\.R\.to: it does not go with minWidth/],
    ['{ layer: M1, minEnclosure: 1um }', /needs "by"/],
    ['{ layer: a, forbidden: true } }\nderivedLayers: { a: b or M1, b: a', /derived from itself/],
  ])('refuses the rule %s', (rule, message) => {
    expect(() => ipd3With(`rules: { R: ${rule} }`)).toThrow(message);
  });
});

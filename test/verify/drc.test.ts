import { describe, expect, it } from 'vitest';
import { libraryOf } from '../../src/gds/library.js';
import { writeGds } from '../../src/gds/write.js';
import { loadPdk } from '../../src/index.js';
import { checkGds } from '../../src/verify/check.js';
import { MAX_FINDINGS } from '../../src/verify/drc/drc.js';
import { Drawing, sampleDie } from '../support/drawing.js';
import { ipd3, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();
const foundry = ipd3With(`
layers:
  M2: { minArea: 200um2, maxWidth: 50um }
  M3: { density: { min: 10%, max: 50% } }
  M1: { density: { max: 30%, window: 100um } }
`);
const filled = (d) => d.box('OUTLINE', 0, 0, 400, 400).box('M3', 40, 40, 360, 140);
const onMetals = (d) => d.square('M2', 0, 0, 10).square('M3', 0, 0, 10);
const [gaas2, glass3] = ['gaas2', 'glass3'].map((name) => loadPdk(name));
const byOpening = (d, topUm) =>
  d.square('M1', 0, 0, 28).square('M2', 0, 0, topUm).square('MIM', 0, 0, 20).square('CAP', 0, 0, 20);
const onPlate = (d, x) =>
  d
    .square('M1', 0, 0, 50)
    .square('TOP', 0, 0, 40)
    .square('CAP', 0, 0, 40)
    .square('M2', x, 0, 20)
    .square('VIA1', x, 0, 12);

/** Each case: what is drawn, and the violations as [layer and rule, measured µm, place]. */
const CASES = [
  ['the least width and space', (d) => d.box('M3', 0, 0, 10, 50).box('M3', 20, 0, 30, 50), []],
  [
    'slivers that merge into a legal wire',
    (d) => d.box('M3', 0, 0, 4, 50).box('M3', 4, 0, 7, 50).box('M3', 6, 0, 10, 50),
    [],
  ],
  ['a narrow wire', (d) => d.box('M3', 0, 0, 9.95, 50), [['M3 width', 9.95, [4.975, 25]]]],
  ['a narrow gap', (d) => d.box('M1', 0, 0, 10, 50).box('M1', 14.95, 0, 30, 50), [['M1 space', 4.95, [12.475, 25]]]],
  [
    'a notch',
    (d) => d.box('M3', 0, 0, 10, 50).box('M3', 14, 0, 24, 50).box('M3', 0, 0, 24, 10),
    [['M3 space', 4, [12, 30]]],
  ],
  ['corners 6 by 8 apart', (d) => d.box('M3', 0, 0, 20, 20).box('M3', 26, 28, 50, 50), []],
  ['corners 3 by 4 apart', (d) => d.box('M3', 0, 0, 20, 20).box('M3', 23, 24, 50, 50), [['M3 space', 5, [21.5, 22]]]],
  ['a diagonal neck', (d) => d.box('M3', 0, 0, 20, 20).box('M3', 17, 16, 50, 50), [['M3 width', 5, [18.5, 18]]]],
  [
    'corners that touch',
    (d) => d.box('M3', 0, 0, 20, 20).box('M3', 20, 20, 50, 50),
    [
      ['M3 space', 0, [20, 20]],
      ['M3 width', 0, [20, 20]],
    ],
  ],
  [
    'a small hole',
    (d) => d.box('M1', 0, 0, 22, 10).box('M1', 0, 12, 22, 22).box('M1', 0, 0, 10, 22).box('M1', 12, 0, 22, 22),
    [['M1 space', 2, [11, 11]]],
  ],
  [
    'an octagon',
    (d) => d.polygon('M3', [10, 0], [30, 0], [40, 10], [40, 30], [30, 40], [10, 40], [0, 30], [0, 10]),
    [],
  ],
  [
    'a slanted edge',
    (d) => d.polygon('M3', [0, 0], [40, 0], [40, 30], [36, 33], [0, 33]),
    [['M3 angle', 5, [38, 31.5]]],
  ],
  ['an acute corner', (d) => d.polygon('M3', [0, 0], [80, 0], [40, 40], [0, 40]), [['M3 width', 0, [80, 0]]]],
  [
    'corners off grid',
    (d) => d.box('M3', 0, 0, 20.01, 20),
    [
      ['M3 grid', 0.01, [20.01, 0]],
      ['M3 grid', 0.01, [20.01, 20]],
    ],
  ],
  ['a via just enclosed', (d) => onMetals(d).square('VIA2', 0, 0, 6), []],
  ['a small via', (d) => onMetals(d).box('VIA2', -3, -3, 3, 2), [['VIA2 via-size', 5, [0, -0.5]]]],
  [
    'a via near an edge',
    (d) => d.square('M2', 0, 0, 20).square('M3', 0.5, 0, 10).square('VIA2', 0, 0, 6),
    [['VIA2 enclosure', 1.5]],
  ],
  [
    'a via with no metal above',
    (d) => d.square('M2', 0, 0, 20).square('VIA2', 0, 0, 6),
    [['VIA2 enclosure', 0, [0, 0]]],
  ],
  [
    'a pad opening near an edge',
    (d) => d.square('M3', 0, 0, 80).square('PAD', 1, 0, 70),
    [['PAD enclosure', 4, [38, 0]]],
  ],
  [
    'a hole in the metal under a pad opening',
    (d) =>
      d
        .box('M3', 0, 0, 80, 30)
        .box('M3', 0, 50, 80, 80)
        .box('M3', 0, 0, 30, 80)
        .box('M3', 50, 0, 80, 80)
        .square('PAD', 40, 40, 70),
    [
      ['PAD enclosure', 0],
      ['PAD enclosure', 0],
    ],
  ],
  ['metal just inside the die', (d) => d.box('OUTLINE', 0, 0, 100, 100).box('M1', 30, 30, 70, 70), []],
  [
    'metal near the die edge',
    (d) => d.box('OUTLINE', 0, 0, 100, 100).box('M1', 29, 30, 70, 70),
    [['M1 die-edge', 29, [14.5, 50]]],
  ],
  [
    'metal outside the die',
    (d) => d.box('OUTLINE', 0, 0, 100, 100).box('M1', 300, 30, 320, 70),
    [['M1 die-edge', 0, [310, 50]]],
  ],
  [
    'metal near the line between two dies',
    (d) =>
      d
        .box('OUTLINE', 0, 0, 100, 100)
        .box('OUTLINE', 100, 0, 200, 100)
        .box('M1', 30, 30, 80, 70)
        .box('M1', 130, 30, 170, 70),
    [['M1 die-edge', 20, [90, 50]]],
  ],
  ['M2 crossing M1', (d) => d.box('M1', -50, -5, 50, 5).box('M2', -5, -50, 5, 50), [['M2 stray-overlap', 10, [0, 0]]]],
  ['M2 joined to M1', (d) => d.box('M1', -50, -5, 50, 5).box('M2', -5, -50, 5, 50).square('VIA1', 0, 0, 6), []],
  [
    'a via between the plates',
    (d) => d.capacitor('C', 0, 0, 60).square('VIA1', 20, 20, 6),
    [['VIA1 via-in-capacitor', 6, [20, 20]]],
  ],
  [
    'a top plate past its marker',
    (d) => d.capacitor('C', 0, 0, 60).box('M2', 0, -30, 32, 30),
    [['M2 stray-overlap', 2, [31, 0]]],
  ],
  [
    'a marker past its top plate',
    (d) => d.capacitor('C', 0, 0, 60).box('CAP', 0, -30, 31, 30),
    [
      ['CAP enclosure', 2, [32, 0]],
      ['CAP capacitor-plate', 1, [30.5, 0]],
    ],
  ],
  ['a short contact', (d) => d.box('M1', 0, 0, 20, 20).box('RES', 16, 5, 60, 15), [['RES contact', 4, [18, 10]]]],
  [
    'film that only abuts its metal',
    (d) => d.box('M1', 0, 0, 20, 20).box('RES', 20, 5, 60, 15),
    [['RES contact', 0, [20, 10]]],
  ],
  ['a whole die', () => sampleDie(pdk), []],
  ['a wire under a coil', () => sampleDie(pdk).box('M1', 470, 200, 490, 320), [['M1 foreign-metal', 20, [480, 285]]]],
  [
    'a wire across a coil',
    () => sampleDie(pdk).box('M3', 400, 200, 420, 520),
    [['IND foreign-metal', 220, [410, 360]]],
  ],
  ['film under a coil', () => sampleDie(pdk).square('RES', 400, 290, 8), [['RES foreign-metal', 8, [400, 290]]]],
  [
    'the optional rules at their limits',
    (d) => filled(d).box('M2', 40, 200, 50, 220).box('M2', 100, 200, 150, 300),
    [],
    foundry,
  ],
  ['a small area', (d) => filled(d).box('M2', 40, 200, 50, 219), [['M2 min-area', undefined, [45, 209.5]]], foundry],
  [
    'wide metal',
    (d) => filled(d).box('M2', 100, 200, 160, 300).box('M2', 100, 200, 300, 220),
    [['M2 max-width', 60, [130, 250]]],
    foundry,
  ],
  [
    'a sparse die',
    (d) => d.box('OUTLINE', 0, 0, 400, 400).box('M3', 40, 40, 140, 140),
    [['M3 density', undefined, [200, 200]]],
    foundry,
  ],
  ['a dense window', (d) => filled(d).square('M1', 250, 250, 60), [['M1 density', undefined, [250, 250]]], foundry],
  [
    'an opening of any size',
    (d) => d.square('M1', 0, 0, 40).square('M2', 0, 0, 40).box('VIA', -3, -15, 3, 15),
    [],
    gaas2,
  ],
  [
    'a slim opening',
    (d) => d.square('M1', 0, 0, 40).square('M2', 0, 0, 40).box('VIA', -3, -15, 2, 15),
    [['VIA via-size', 5]],
    gaas2,
  ],
  ['a plain crossing', (d) => d.box('M1', -50, -5, 50, 5).box('M2', -5, -50, 5, 50), [], gaas2],
  ['a capacitor by opening', (d) => byOpening(d, 24), [], gaas2],
  [
    'an opening near the edge of its top metal',
    (d) => byOpening(d, 22),
    [
      ['MIM enclosure', 1],
      ['MIM enclosure', 1],
    ],
    gaas2,
  ],
  ['a via on a plate', (d) => onPlate(d, 0), [], glass3],
  ['a via near the edge of a plate', (d) => onPlate(d, 12), [['VIA1 enclosure', 2]], glass3],
].map(([name, draw, expected, process = pdk]) => ({
  name,
  library: draw(new Drawing(process)).library,
  expected,
  process,
}));

describe('DRC', () => {
  it.each(CASES)('judges $name', ({ library, expected, process }) => {
    const { violations } = checkGds(library, process);
    const found = violations.map(({ layer, rule, measuredUm, atUm }, index) =>
      [`${layer} ${rule}`, measuredUm, atUm].slice(0, expected[index]?.length),
    );
    expect(found).toEqual(expected);
  });

  it.skipIf(!hasKlayout)('breaks the same rules as the exported KLayout deck in every case', () => {
    const verdicts = klayoutVerdicts(CASES.map(({ library, process }) => ({ gds: writeGds(library), pdk: process })));
    const distinct = (rules) => [...new Set(rules.map((rule) => rule.split(' ').slice(0, 2).join(' ')))].sort();
    expect(verdicts.map(({ rules }, index) => [CASES[index].name, distinct(rules)])).toEqual(
      CASES.map(({ name, expected }) => [name, distinct(expected.map(([rule]) => rule))]),
    );
  });

  it('reads any database unit, and sees a corner that is off grid by less than a nanometre', () => {
    const inUnit = (unitM, x1) => ({ ...new Drawing(pdk).box('M3', 0, 0, x1, 200).library, unitM });
    const rules = (library) => checkGds(library, pdk).violations.map(({ rule }) => rule);
    expect(rules(inUnit(1e-10, 100))).toEqual([]);
    expect(rules(inUnit(1e-10, 99.5))).toEqual(['width']);
    expect(rules(inUnit(1e-10, 100.001))).toEqual(['grid', 'grid']);
    expect(rules(inUnit(5e-9, 2))).toEqual([]);
  });

  it('checks each top cell alone, and says which one is at fault', () => {
    const cell = (name, x0, x1) => ({ ...new Drawing(pdk).box('M3', x0, 0, x1, 50).cell, name });
    const { violations } = checkGds(libraryOf('two', [cell('sound', 0, 10), cell('thin', 11, 20)]), pdk);
    expect(violations.map(({ message }) => message)).toEqual([
      'M3 is 9 µm wide; the minimum is 10 µm, at (15.5, 25) µm in cell thin',
    ]);
  });

  it('says what it did not check, and refuses to pass a file in which it saw nothing', () => {
    const drawing = new Drawing(pdk).square('M3', 0, 0, 20);
    drawing.cell.polygons.push({ ...drawing.cell.polygons[0], layer: 99 });
    expect(checkGds(drawing.library, pdk).warnings).toEqual([
      expect.stringContaining('99/0'),
      expect.stringContaining('no OUTLINE'),
    ]);
    drawing.cell.polygons.shift();
    expect(() => checkGds(drawing.library, pdk)).toThrow(/Nothing is drawn on any layer of ipd3/);
  });

  it('warns of a shorted coil even without a design', () => {
    const { violations, warnings } = checkGds(sampleDie(pdk).box('M3', 400, 275, 412, 305).library, pdk);
    expect([violations, warnings]).toEqual([
      [],
      [expect.stringMatching(/^A coil has a bridge between its turns, at \(4\d\d, 290\)/)],
    ]);
  });

  it('stops listing a rule that fails everywhere', () => {
    const drawing = new Drawing(pdk);
    for (let index = 0; index < 2 * MAX_FINDINGS; index++) drawing.box('M3', 30 * index, 0, 30 * index + 5, 20);
    const { violations, warnings } = checkGds(drawing.library, pdk);
    expect(violations).toHaveLength(MAX_FINDINGS);
    expect(warnings).toContainEqual(expect.stringContaining('stopped after'));
  });
});

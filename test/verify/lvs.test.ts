import { describe, expect, it } from 'vitest';
import { formatValueRecord, LETTERING_CELL } from '../../src/gds/annotations.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { writeGds } from '../../src/gds/write.js';
import { checkGds } from '../../src/verify/check.js';
import { Drawing, point, SAMPLE_YAML, sampleDesign, sampleDie } from '../support/drawing.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();

const withTexts = (die, change) => {
  die.cell.texts = die.cell.texts.flatMap(change);
  return die;
};
const renamed = (die, names) => withTexts(die, (label) => ({ ...label, text: names[label.text] ?? label.text }));
const nameless = (die) => withTexts(die, (label) => (label.layer === 60 ? [] : label));
const recorded = (die, part, nominal, target) =>
  die.text('OUTLINE', formatValueRecord({ part, nominal, target }), 50, 50);
const grownC1 = (die) => die.capacitor('C1', 220, 350, 44);
const GROWN_F = 589.53e-15;

/** Splits a path at a gap in one of its straight runs. */
function cutPath(die, startsAt, after, [x0, y0], [x1, y1]) {
  const path = die.cell.paths.find(
    ({ points }) => points[0].x === startsAt[0] * 1000 && points[0].y === startsAt[1] * 1000,
  );
  die.cell.paths.push({ ...path, points: [point(x1, y1), ...path.points.slice(after + 1)] });
  path.points = [...path.points.slice(0, after + 1), point(x0, y0)];
  return die;
}

/** Each case: the edit, the mismatches as [kind, message, place to within 25 µm], and a change to the design's text. */
const CASES = [
  ['the die as drawn', (die) => die, []],
  ['no names', nameless, []],
  ['swapped names', (die) => renamed(die, { C1: 'C2', C2: 'C1' }), []],
  ['floating metal', (die) => die.square('M3', 800, 500, 30), []],
  [
    'a cut wire',
    (die) => cutPath(die, [560, 360], 0, [600, 360], [620, 360]),
    [['open', /Net out is open: L1 .* pad P2/, [610, 360]]],
  ],
  [
    'a cut ground',
    (die) => cutPath(die, [100, 100], 0, [400, 100], [420, 100]),
    [['open', /Net gnd is open/, [410, 100]]],
  ],
  ['a dropped via', (die) => die.erase('VIA1', 700, 100, 5), [['open', /Net gnd is open: C2/, [700, 100]]]],
  [
    'a dropped via and no names',
    (die) => nameless(die).erase('VIA1', 700, 100, 5),
    [['open', /Net gnd is open: C2/, [700, 100]]],
  ],
  [
    'a bridge between nets',
    (die) => die.box('M3', 1000, 110, 1020, 360),
    [['short', /Nets gnd and out are shorted/, [1010, 235]]],
  ],
  ['a via between the plates', (die) => die.square('VIA1', 232, 362, 6), [['short', /gnd and in/, [232, 362]]]],
  [
    'a bridge between turns',
    (die) => die.box('M3', 400, 275, 412, 305),
    [['short', /L1 \(in, out\) has a bridge/, [406, 290]]],
  ],
  ['a via onto the underpass', (die) => die.via(500, 360), [['short', /L1 .* via that shorts/]]],
  ['a filled centre', (die) => die.box('M3', 360, 310, 470, 460), [['short', /L1 .* filled gap/]]],
  [
    'a cut turn',
    (die) => cutPath(die, [300, 350], 2, [400, 270], [425, 270]),
    [['open', /L1 .* is broken/, [412, 270]]],
  ],
  ['a dropped via in the coil', (die) => die.erase('VIA2', 410, 360, 5), [['open', /L1 .* is broken/, [410, 360]]]],
  [
    'a wire into the coil',
    (die) => die.box('M3', 400, 110, 420, 270),
    [['short', /L1 .* should have 2 leads .* has 3/]],
  ],
  [
    'no coil marker',
    (die) => die.erase('IND', 300, 250, 1),
    [
      ['short', /in and out/],
      ['missing-part', /inductor L1/],
    ],
  ],
  ['no capacitor marker', (die) => die.erase('CAP', 200, 330, 1), [['missing-part', /capacitor C1 \(in, gnd\)/]]],
  [
    'an extra capacitor',
    (die) => die.capacitor('Cx', 1000, 360, 30),
    [['extra-part', /capacitor of 277.4 fF, named Cx/, [1000, 360]]],
  ],
  ['a capacitor 1.5 % up', (die) => die.capacitor('C1', 220, 350, 40.3), []],
  [
    'a capacitor 2.5 % up',
    (die) => die.capacitor('C1', 220, 350, 40.5),
    [['value', /C1 .* 500.6 fF.* 2 % .* 488.5 fF/, [220, 350]]],
  ],
  ['a widened resistor', (die) => die.box('RES', 870, 225, 930, 245), [['value', /R1 .* measures 15\d/]]],
  ['a small bump on a resistor', (die) => die.box('RES', 890, 235, 895, 245), []],
  ['a cut resistor', (die) => cutPath(die, [850, 285], 1, [870, 235], [880, 235]), [['missing-part', /resistor R1/]]],
  [
    'swapped ports',
    (die) => renamed(die, { P1: 'P2', P2: 'P1' }),
    [
      ['short', /in/],
      ['short', /in/],
      ['open', /in/],
      ['open', /out/],
    ],
  ],
  [
    'no port label',
    (die) => renamed(die, { P2: 'other' }),
    [
      ['missing-port', /Pad P2 of net out/],
      ['extra-port', /no port other/],
    ],
  ],
  [
    "a port whose layer is not its wire's",
    (die) => withTexts(die, (label) => (label.text === 'P1' ? { ...label, layer: 1 } : label)),
    [['open', /Pad P1 of net in is open: its text is on M1/, [100, 350]]],
  ],
  ['a covered pad', (die) => die.erase('PAD', 65, 315, 1), [['open', /Pad P1 .* no opening/, [100, 350]]]],
  ['a tuned value', (die) => recorded(grownC1(die), 'C1', 488.48e-15, GROWN_F), []],
  [
    'a part that is not at its tuned value',
    (die) => recorded(die, 'C1', 488.48e-15, GROWN_F),
    [['value', /tuned value of 589.5 fF/]],
  ],
  [
    'a value tuned for another design',
    (die) => recorded(grownC1(die), 'C1', 500e-15, GROWN_F),
    [['value', /design's 488.5 fF/]],
  ],
  [
    'a tuned value that the design locks',
    (die) => recorded(grownC1(die), 'C1', 488.48e-15, GROWN_F),
    [['value', /design's 488.5 fF/]],
    ['488.48fF', '488.48fF, lock: true'],
  ],
  ['a tuned coil', (die) => recorded(die, 'L1', 1e-9, 0.64e-9), [], ['0.64nH', '1nH']],
  ['a coil built for another value', (die) => recorded(die, 'L1', 2e-9, 2e-9), [['value', /L1 .* was drawn for 2 nH/]]],
  ['a part given by its dimensions', (die) => die, [], ['value: 488.48fF', 'width: 40um, height: 40um']],
  [
    'a part of other dimensions',
    (die) => recorded(die, 'C1', undefined, 488.48e-15),
    [['value', /C1/]],
    ['value: 488.48fF', 'width: 50um'],
  ],
  ['names that are code in Ruby', (die) => renamed(die, { P1: 'µ"#{exit}\\' }), [], ['P1', `'µ"#{exit}\\'`]],
  ...[
    [[488.48, 493, 503], []],
    [[488.48, 493, 512], [['value', /C5/]]],
  ].map(([values, expected]) => [
    `parallel parts of ${values.join(', ')} fF, whose tolerances overlap`,
    (die) => {
      for (const [name, x, side] of [
        ['C3', 780, 40],
        ['C4', 625, 40.2],
        ['C5', 1010, 40.5],
      ]) {
        die.capacitor(name, x, 360, side).wire('M1', 20, [x, 360], [x, 100]).via(x, 100);
      }
      return die;
    },
    expected,
    [
      'components:',
      `components:${values.map((fF, at) => `\n  C${3 + at}: { type: capacitor, value: ${fF}fF, nets: [out, gnd] }`).join('')}`,
    ],
  ]),
  [
    'parallel parts',
    (die) => nameless(die.capacitor('C3', 780, 360, 40).wire('M1', 20, [780, 360], [780, 100]).via(780, 100)),
    [],
    ['components:', 'components:\n  C3: { type: capacitor, value: 488.48fF, nets: [out, gnd] }'],
  ],
].map(([name, edit, expected, change = ['', '']]) => ({
  name,
  library: edit(sampleDie(pdk)).library,
  expected,
  design: designFrom(SAMPLE_YAML.replace(...change)),
}));

const placed = (cell, xUm, angleDeg = 0) => ({
  cell,
  origin: point(xUm, 0),
  mirrored: false,
  angleDeg,
  magnification: 1,
});

describe('LVS', () => {
  it.each(CASES)('judges $name', ({ library, design, expected }) => {
    const { match, mismatches } = checkGds(library, pdk, design).lvs;
    expect(mismatches).toMatchObject(
      expected.map(([kind, message]) => ({ kind, message: expect.stringMatching(message) })),
    );
    expect(match).toBe(expected.length === 0);
    for (const [index, [, , place]] of expected.entries()) {
      const { atUm, message } = mismatches[index];
      if (place) expect(Math.hypot(atUm[0] - place[0], atUm[1] - place[1]), message).toBeLessThan(25);
    }
  });

  it.skipIf(!hasKlayout)('agrees with the exported KLayout deck in every case', () => {
    const verdicts = klayoutVerdicts(CASES.map(({ library, design }) => ({ gds: writeGds(library), pdk, design })));
    expect(verdicts.map(({ match }, index) => [CASES[index].name, match])).toEqual(
      CASES.map(({ name, expected }) => [name, expected.length === 0]),
    );
  });

  it('warns of floating metal, but not of lettering', () => {
    const die = sampleDie(pdk);
    const letters = { ...new Drawing(pdk).square('M3', 700, 500, 30).cell, name: LETTERING_CELL };
    die.cell.references.push(placed(LETTERING_CELL, 0));
    const verdict = () => checkGds(libraryOf('lettered', [letters, die.cell]), pdk, sampleDesign());
    expect(verdict()).toEqual({ violations: [], lvs: { match: true, mismatches: [] } });
    die.square('M1', 800, 500, 30);
    expect(verdict().warnings).toEqual([expect.stringMatching(/^Floating metal .*: M1 at \(\d+, \d+\) µm\.$/)]);
  });

  it('finds the die among others, moved and turned, and never passes over a damaged copy', () => {
    const sound = { ...sampleDie(pdk).cell, name: 'sound' };
    const damaged = { ...sampleDie(pdk).via(500, 360).cell, name: 'damaged' };
    const other = { ...new Drawing(pdk).box('OUTLINE', 0, 0, 300, 300).pad('P1', 150, 150).cell, name: 'other' };
    const check = (...cells) => {
      const references = cells.map(({ name }, index) => placed(name, 5000 * index + 123, 90 * index));
      return checkGds(libraryOf('reticle', [...cells, { ...emptyCell('reticle'), references }]), pdk, sampleDesign());
    };
    expect(check(other, sound)).toMatchObject({ violations: [], lvs: { match: true } });
    expect(check(other, sound, damaged).lvs.mismatches).toMatchObject([{ kind: 'short' }]);
  });
});

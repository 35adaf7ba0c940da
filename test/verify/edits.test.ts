import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { standardsFor } from '../../src/finish/deembed.js';
import { build } from '../../src/flow/build.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { drcOutcome, lvsOutcome } from '../../src/report/summary.js';
import { entryText } from '../../src/report/table.js';
import { checkGds } from '../../src/verify/check.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts, runKlayout } from '../support/klayout.js';
import { scratchFile } from '../support/outside.js';

const pdk = ipd3();

const DESIGN = `
name: pi
frequencies: [2.4GHz]
die: 1.5x1.2mm
ports: { P1: { net: in, side: west, at: 600um }, P2: { net: out, side: north } }
components:
  C1: { type: capacitor, value: 1.2pF, width: 50um, nets: [in, gnd] }
  L2: { type: inductor, width: 250um, trace: 14um, turns: 2.5, at: [750um, 550um], rotate: 0, nets: [in, out] }
  C3: { type: capacitor, value: 1.5pF, nets: [out, gnd] }
  R4: { type: resistor, value: 300ohm, legs: 3, nets: [out, gnd] }
`;
const OTHER = `
name: other
frequencies: [2.4GHz]
ports: { P1: in, P2: out }
components:
  C1: { type: capacitor, value: 1.2pF, nets: [in, out] }
  C3: { type: capacitor, value: 0.4pF, nets: [out, gnd] }
`;

const PATH = 'redraw_outline { |_, ring| DPath.new(ring, 2) }';
const NEAR_EDGE = "square('M3', DPoint.new(25, 25), 30)";
const NO_TEXTS = 'delete_texts(/ipd/)';
const AS_RELEASED = 'delete_texts(/ipd (die|masks)/)';
const NO_C3 = "part('C3').delete; delete_texts(/part=C3/); delete_texts(/C3/, 'NAME')";
const TURNED = 'layout.transform(Trans.new(Trans::R90, 123_450, -6_700))';
const CHAMFER = `coil = shapes('M3', part('L2').cell); region = Region.new(coil); box = shapes('IND', part('L2').cell).each.first.bbox
  corner = (region & Region.new(box.enlarged(-9000, -9000))).bbox.p2 + Vector.new(4000, 4000)
  coil.clear; coil.insert(region - Region.new(Polygon.new([corner, corner - Vector.new(8000, 0), corner - Vector.new(0, 8000)])))`;
const ROUNDED = `coil = shapes('M3', part('L2').cell); region = Region.new(coil).merged; box = region.bbox
  round = region.rounded_corners(43_000, 57_000, 32); axes = Region.new(Box.new(-900_000, -30_000, 900_000, 30_000))
  coil.clear; coil.insert((round - axes) + (region & axes))`;
const lostC3 = { lvs: ['missing-part'] };

/**
 * Each: the edit, in Ruby for test/support/klayout/edit.rb, and what must be found: the rules broken, the kinds of
 * mismatch, and the changed layers. With `deck`, the exported KLayout decks must agree.
 */
const EDITS = [
  ['nothing', '', { changed: [], deck: true }],
  ['flattened and turned', `flatten; ${TURNED}`, { changed: [] }],
  [
    'merged',
    "flatten; metal = shapes('M3'); merged = Region.new(metal).merged; metal.clear; metal.insert(merged)",
    { changed: [] },
  ],
  [
    'cut into trapezoids',
    "flatten; metal = shapes('M3'); cut = Region.new(metal).decompose_trapezoids_to_region; metal.clear; metal.insert(cut)",
    { changed: [] },
  ],
  ['no name of the die, turned', `delete_texts(/ipd die/); flatten; ${TURNED}`, { changed: [] }],
  ['no texts of the build', NO_TEXTS, { changed: [] }],
  ['no texts, flattened and turned', `${NO_TEXTS}; flatten; ${TURNED}`, { changed: [] }],
  [
    'the whole die mirrored',
    'flatten; layout.transform(Trans.new(Trans::M0))',
    { lvs: ['port-place', 'part-place'], changed: [] },
  ],
  ['via cuts removed', "shapes('VIA2', part('C3').cell).each.to_a.drop(1).each(&:delete)", { changed: ['VIA2'] }],
  [
    'a via cut moved',
    "shapes('VIA2', part('C3').cell).each.min_by { |cut| [cut.bbox.left, cut.bbox.bottom] }.transform(Trans.new(-100, 0))",
    { changed: ['VIA2'] },
  ],
  ['floating metal', "square('M1', DPoint.new(90, 90), 30)", { changed: ['M1'] }],
  [
    'a pinned coil mirrored',
    "part('L2').cell.transform(Trans.new(Trans::M0))",
    { lvs: ['part-place'], changed: ['M3'] },
  ],
  ['a coil chamfered', CHAMFER, { changed: ['M3'] }],
  ['a coil of stated size made round', ROUNDED, { drc: ['grid', 'angle'], lvs: ['value'], changed: ['M3'] }],
  ['a capacitor deleted', NO_C3, lostC3],
  ['a port label added', "label('P3', place_of('P2'))", { lvs: ['extra-port'], changed: [], deck: true }],
  ['a port label moved on its pad', "text('P1').transform(DTrans.new(DVector.new(9, 9)))", { changed: [] }],
  [
    'an opening added',
    "square('M3', DPoint.new(120, 120), 90); square('PAD', DPoint.new(120, 120), 70)",
    { lvs: ['extra-pad'], deck: true },
  ],
  [
    'a ground pad deleted',
    "opening(place_of('GND')).delete; text('GND').delete",
    { lvs: ['pad'], changed: ['PAD'], deck: true },
  ],
  [
    'a ground pad deleted, as released',
    `${AS_RELEASED}; opening(place_of('GND')).delete; text('GND').delete`,
    { lvs: ['pad'] },
  ],
  ['a ground label deleted', "text('GND').delete", { lvs: ['extra-pad', 'pad'] }],
  [
    'an opening shrunk',
    "pad = opening(place_of('P1')); pad.dbox = pad.dbbox.enlarged(-4, -4)",
    { lvs: ['pad'], deck: true },
  ],
  ['the outline as a path', PATH, { changed: [], deck: true }],
  ['that, and metal at the edge', `${PATH}; ${NEAR_EDGE}`, { drc: ['die-edge'], deck: true }],
  [
    'a path of no width',
    `redraw_outline { |_, ring| DPath.new(ring, 0) }; ${NEAR_EDGE}`,
    { drc: ['die-edge'], changed: ['M3'] },
  ],
  [
    'four paths',
    `redraw_outline { |_, ring| ring.each_cons(2).map { |ends| DPath.new(ends, 1) } }; ${NEAR_EDGE}`,
    { drc: ['die-edge'], changed: ['M3'] },
  ],
  [
    'a frame',
    'redraw_outline { |box, _| DPolygon.new(box).tap { |frame| frame.insert_hole(box.enlarged(-5, -5)) } }',
    { changed: [], deck: true },
  ],
  [
    'a path made a polygon',
    `redraw_outline { |_, ring| DPath.new(ring, 2).polygon }; ${NEAR_EDGE}`,
    { drc: ['die-edge'] },
  ],
  ['four bars', 'redraw_outline { |_, ring| ring.each_cons(2).map { |ends| DBox.new(*ends).enlarged(1, 1) } }', {}],
  ['an open path', 'redraw_outline { |_, ring| DPath.new(ring.first(4), 0) }', { drc: ['outline'], deck: true }],
  ['no outline', 'outline.delete', { changed: ['OUTLINE'], says: 'no violation, but die-edge not checked' }],
  [
    'a larger outline',
    'outline.dbox = outline.dbbox + DPoint.new(1600, 1200)',
    { changed: ['OUTLINE'], says: 'die size' },
  ],
  ['a panel of two', 'panel(nil, DTrans::R90)', { changed: [] }],
  ['a flat panel of two', 'panel(nil, DTrans::R270); flatten', { changed: [] }],
  ['a panel outlined in paths', `${PATH}; panel`, { changed: [] }],
  [
    'a copy that lost via cuts',
    "panel { shapes('VIA2', part('C3').cell).each.first.delete }; flatten",
    { changed: ['VIA2'] },
  ],
  ['a copy that lost a part', `panel { ${NO_C3} }`, lostC3],
  ['that, as released', `${AS_RELEASED}; panel { ${NO_C3} }`, lostC3],
  ['that, with no texts, turned and flat', `panel(nil, DTrans::R90) { ${NO_C3}; ${NO_TEXTS} }; flatten`, lostC3],
  ['that, with no names either', `panel { ${NO_C3}; ${NO_TEXTS}; delete_texts(/./, 'NAME') }; flatten`, lostC3],
  ['that, with no outline', `panel { ${NO_C3}; outline.delete }; panel; flatten`, { drc: ['die-edge'], ...lostC3 }],
  ['a panel with another design', "panel('OTHER')", { changed: [], says: 'holds 2 dies' }],
  ['that, as released', `${AS_RELEASED}; panel('OTHER') { ${AS_RELEASED} }`, {}],
  ['that, with no texts', `${NO_TEXTS}; panel('OTHER') { ${NO_TEXTS} }; flatten`, {}],
  ['a panel with a standard', "panel('THRU')", { changed: [] }],
  ['that, with no texts', `panel('THRU') { ${NO_TEXTS} }; flatten`, {}],
].map(([name, edit, wanted], index) => ({ name, edit, wanted, index }));

/** Each: a change to the design after its mask was made, and the kinds of mismatch. */
const REVISIONS = [
  ['side: north', 'side: south', ['port-place']],
  ['at: 600um', 'at: 620um', ['port-place']],
  ['[750um, 550um]', '[750um, 560um]', ['part-place']],
  ['rotate: 0', 'rotate: 180', ['part-place']],
  ['rotate: 0', 'mirror: true', ['part-place']],
  ['width: 250um', 'width: 252um', ['dimension']],
  ['trace: 14um', 'trace: 14.4um', ['dimension']],
  ['width: 50um', 'width: 60um', ['dimension']],
  ['1.5pF', '1.5pF, aspect: 2', ['dimension']],
  ['legs: 3', 'legs: 5', ['dimension']],
  ['die:', 'pads: bond\ndie:', ['pad']],
  ['die:', 'pads: { style: probe, pitch: 200um }\ndie:', ['pad']],
  ['die:', 'wires: [{ net: in, points: [[100um, 100um], [200um, 100um]] }]\ndie:', ['wire']],
  [', P2: { net: out, side: north }', '', ['extra-port', 'extra-pad']],
  ['1.5x1.2mm', '1.6x1.2mm', []],
  ['name: pi', 'name: renamed', []],
];

const design = designFrom(DESIGN);
const distinct = (items) => [...new Set(items)];
const kindsOf = ({ lvs }) => distinct(lvs.mismatches.map(({ kind }) => kind));

let gds: Uint8Array;
beforeAll(() => {
  ({ gds } = build(design, pdk, { stage: 'draft' }));
});

describe('a mask made before its design changed', () => {
  it.each(REVISIONS)('from %s to %j', (before, after, kinds) => {
    const library = readGds(gds, 'die.gds');
    const revised = designFrom(DESIGN.replace(before, after));
    expect(kindsOf(checkGds(library, pdk, revised))).toEqual(kinds);
    const top = library.cells.at(-1);
    top.texts = top.texts.filter(({ text }) => !text.startsWith('ipd'));
    expect(kindsOf(checkGds(library, pdk, revised))).toEqual(kinds);
  });
});

describe.skipIf(!hasKlayout)('a die edited in KLayout', () => {
  let paths: string[];
  beforeAll(() => {
    const from = scratchFile('die.gds', gds);
    const other = scratchFile('other.gds', build(designFrom(OTHER), pdk, { stage: 'draft' }).gds);
    const [{ layouts }] = standardsFor(readGds(gds, from), design, pdk);
    const thru = scratchFile('thru.gds', writeGds(layoutToLibrary(layouts.thru, pdk)));
    const layers = Object.fromEntries(pdk.layers.map(({ name, gds }) => [name, [gds.layer, gds.datatype]]));
    layers.PIN = [layers.M3[0], pdk.pinDatatype];
    const jobs = EDITS.map(({ edit, index }) => ({
      from,
      layers,
      edit: edit.replace("'OTHER'", JSON.stringify(other)).replace("'THRU'", JSON.stringify(thru)),
      to: `${from}.${index}.gds`,
    }));
    runKlayout('edit.rb', jobs);
    paths = jobs.map(({ to }) => to);
  });

  it.each(EDITS)('$index: $name', ({ index, wanted: { drc = [], lvs = [], changed, says = '' } }) => {
    const verdict = checkGds(readGds(readFileSync(paths[index]), paths[index]), pdk, design);
    expect([distinct(verdict.violations.map(({ rule }) => rule)), kindsOf(verdict)]).toEqual([drc, lvs]);
    expect(verdict.lvs.match).toBe(lvs.length === 0);
    if (changed) expect((verdict.changed ?? []).flatMap(({ layers }) => layers)).toEqual(changed);
    const words = [drcOutcome(verdict), lvsOutcome(verdict), ...(verdict.warnings ?? [])].map(entryText);
    expect(words.join('\n')).toContain(says);
  });

  it('gets the same verdict from the exported decks', () => {
    const cases = EDITS.filter(({ wanted }) => wanted.deck);
    const verdicts = klayoutVerdicts(cases.map(({ index }) => ({ gds: paths[index], pdk, design })));
    expect(
      verdicts.map(({ rules, match }, at) => [cases[at].name, rules.map((rule) => rule.split(' ')[1]), match]),
    ).toEqual(cases.map(({ name, wanted: { drc = [], lvs = [] } }) => [name, drc, lvs.length === 0]));
  });
});

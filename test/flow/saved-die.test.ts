import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withCommentsOf } from '../../src/document/file/keep-comments.js';
import { quantityText } from '../../src/document/file/part-values.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { build } from '../../src/flow/build.js';
import { split } from '../../src/flow/split/split.js';
import { readGds } from '../../src/gds/read.js';
import { parseQuantity } from '../../src/input/quantity.js';
import { checkGds } from '../../src/verify/check.js';
import { partNamed } from '../support/dies.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { changedMasks, redraft, savedFrom, savedText } from '../support/saved.js';

const DRAFT = { stage: 'draft' } as const;
const pdk = ipd3();
const TEXT = savedText('small');
const base = redraft(TEXT);
const lineOf = (text, start) => text.split('\n').findIndex((line) => line.includes(start)) + 1;
const valuesOf = (values) => ({ values: Object.entries(values).map(([name, text]) => ({ name, text })) });

function edited(...pairs) {
  return pairs.reduce((text, [from, to]) => {
    expect(text).toMatch(from);
    return text.replace(from, to);
  }, TEXT);
}

/** The parts whose cell or place is not as it was. */
function changedParts({ layout }) {
  const shapes = (part) => JSON.stringify([part?.cell.dimensions, part?.placement.origin]);
  return layout.parts.filter((part) => shapes(part) !== shapes(partNamed(base, part.name))).map(({ name }) => name);
}

function expectRoundTrip(design, process = pdk) {
  const fresh = build(design, process, DRAFT);
  const text = layoutText(fresh.saved);
  const again = redraft(text, {}, process);
  expect(Buffer.from(again.gds).equals(fresh.gds)).toBe(true);
  expect(layoutText(again.saved)).toBe(text);
  return again.saved;
}

describe('a layout file', () => {
  it('keeps awkward names, limits, hand wires and the specification', () => {
    const design = designFrom(`name: odd one
frequencies: [1GHz, 2.45GHz]
die: 1.2x0.9mm
impedance: 75ohm
package: { signal: 0.3nH, ground: 0.1nH }
values: { "no": { value: 1.23456789pF, min: 1pF } }
ports: { "2": { net: "a: b", side: west, impedance: 35-12j ohm }, "1": { net: "null", side: east } }
components:
  "C#1": { type: capacitor, value: "no", topPlate: "null", nets: ["a: b", "null"] }
  "R [µ]": { type: resistor, value: 220, lock: true, nets: ["null", gnd] }
wires: [{ net: "a: b", points: [[300um, 600um], [400um, 600um]] }]
goals: [{ parameter: S21, above: -3dB, band: [1GHz, 2GHz] }, { parameter: S11, below: -5dB, at: 2GHz }]
sweep: { from: 0.5GHz, to: 3GHz, points: 11 }`);
    const facts = (of) =>
      JSON.parse(
        JSON.stringify({ ...of, wires: 0, layout: 0, pdkSource: 0 }, (key, it) => (key === 'source' ? undefined : it)),
      );
    const saved = expectRoundTrip(design);
    expect(facts(saved)).toEqual(facts(design));
    expect(saved.layout.wires.filter(({ role }) => role === 'hand')).toHaveLength(1);
  });

  it('gives each pad of a pad map one place', () => {
    const design = designFrom(`name: bumped
frequencies: 2GHz
die: 0.9x0.7mm
pads: bump
ports: { P1: { net: a, pad: [150um, 350um] }, P2: { net: b, pad: [750um, 350um] } }
groundPads: [[150um, 150um], [750um, 150um]]
biasPads: { V: { net: v, pad: [450um, 560um] } }
components:
  C1: { type: capacitor, value: 1pF, nets: [a, b] }
  C2: { type: capacitor, value: 1pF, nets: [b, gnd] }
  R3: { type: resistor, value: 500, nets: [b, v] }`);
    const text = layoutText(expectRoundTrip(design));
    const moved = text
      .replace('- [750um, 150um]', '- [700um, 130um]')
      .replace('pad: [450um, 560um]', 'pad: [400um, 570um]');
    const { pads } = redraft(moved).report;
    expect(pads.map(({ name, padUm }) => `${name} ${padUm}`).sort()).toEqual([
      'GND 150,150',
      'GND 700,130',
      'P1 150,350',
      'P2 750,350',
      'V 400,570',
    ]);
  });

  it('writes every quantity so that it reads back exactly', () => {
    const property = fc.property(fc.double({ min: 1e-17, max: 1e-5, noNaN: true }), (farads) => {
      expect(parseQuantity(quantityText(farads, 'F'), 'capacitance')).toBe(farads);
      expect(parseQuantity(quantityText(1e12 * farads, 'Ω'), 'resistance')).toBe(1e12 * farads);
    });
    fc.assert(property, { seed: 1 });
  });

  it('keeps a comment with its entry, or with the section of one that is gone', () => {
    const written = edited(
      [/^ {2}L2:/m, '  # reviewed\n  L2:'],
      ['[530.45um, 440um]], extend: [0um, 0um] }', '$& # feed'],
    );
    const moved = layoutText(redraft(written.replace('[670um, 440um]', '[670um, 460um]')).saved);
    const kept = withCommentsOf(written, layoutText(savedFrom(written)), moved);
    expect(kept).toMatch(/^ {2}# reviewed\n {2}L2:/m);
    expect(kept).toMatch(/^# feed\nwires:/m);
    expect(layoutText(savedFrom(kept))).toBe(moved);
  });
});

describe('a trim', () => {
  it.each(['0.76pF', '0.84pF'])("to %s changes one capacitor's top plate and marker alone", (value) => {
    const trimmed = redraft(TEXT, valuesOf({ C3: value }));
    expect(changedParts(trimmed)).toEqual(['C3']);
    expect(changedMasks(base, trimmed)).toEqual(['M2', 'CAP']);
    expect(Number(partNamed(trimmed, 'C3').cell.achieved) / parseQuantity(value, 'capacitance')).toBeCloseTo(1, 2);
    const undone = redraft(layoutText(trimmed.saved), valuesOf({ C3: '0.8pF' }));
    expect(changedMasks(base, undone)).toEqual([]);
  });

  it('resizes all that share a name, and stretches the leads of a coil', () => {
    expect(changedParts(redraft(TEXT, valuesOf({ Cx: '0.9pF' })))).toEqual(['C1', 'C3']);
    const trimmed = redraft(TEXT, valuesOf({ L2: '2.3nH' }));
    expect(changedParts(trimmed)).toEqual(['L2']);
    expect(trimmed.saved.layout.vias).toEqual(base.saved.layout.vias);
  });

  it('follows size before drawn, and drawn before value', () => {
    const value = ['nets: [in, gnd], value: Cx', 'nets: [in, gnd], value: 0.7pF'];
    const drawn = ['drawn: 0.8pF', 'drawn: 0.75pF'];
    const size = ['width: 51.4um', 'width: 40um'];
    const cellOf = (...edits) => partNamed(redraft(edited(...edits)), 'C1').cell;
    expect(1e12 * Number(cellOf(value).achieved)).toBeCloseTo(0.7, 2);
    expect(1e12 * Number(cellOf(value, drawn).achieved)).toBeCloseTo(0.75, 2);
    expect(cellOf(value, drawn, size).dimensions).toEqual({ widthUm: 40, heightUm: 51.3 });
  });
});

describe('an edit', () => {
  it.each([
    ['moves a part', ['[950um, 440um]', '[950um, 480um]'], ['R4']],
    ['resizes a part that has no value', ['height: 120um', 'height: 100um'], ['R4']],
    ['removes a part', [/^ {2}R4:.*\n.*\n/m, ''], []],
    ['adds a part', [/^components:\n/m, '$&  R5: { type: resistor, value: 1k, nets: [in, gnd] }\n'], ['R5']],
    ['deletes a wire', [/^.*\[\[950um, 512.5um\].*\n/m, ''], []],
    ['moves a pad', ['pad: [70um, 440um]', 'pad: [70um, 400um]'], []],
  ])('that %s changes no other part, says what it did, and is saved', (_, edit, parts) => {
    const result = redraft(edited(edit));
    expect(changedParts(result)).toEqual(parts);
    expect(result.report.warnings).not.toEqual(base.report.warnings);
    const again = redraft(layoutText(result.saved));
    // The stored file was drawn on an earlier ipd3, which every build of it mentions.
    expect(again.report.warnings.filter((warning) => !base.report.warnings.includes(warning))).toEqual([]);
    expect(Buffer.from(again.gds).equals(result.gds)).toBe(true);
  });

  it('keeps a wire without a role as it is drawn', () => {
    const wire = '  - { net: gnd, width: 30um, points: [[400um, 80um], [400um, 200um]] }\n';
    const { saved } = redraft(edited([/^wires:\n/m, `$&${wire}`]));
    expect(layoutText(saved)).toContain(wire.replace('width', 'layer: M3, width'));
  });

  it.each([
    [['[350um, 440um]', '[600um, 440um]'], '  C1:', /C1.*L2|L2.*C1/],
    [['[350um, 440um]', '[350.02um, 440um]'], '  C1:', /grid/],
    [['width: 259.1um', 'width: 60um'], '  L2:', /width 60 µm cannot be drawn; the nearest/],
    [['width: 51.4um', 'width: 51.4'], '  C1:', /"width" has no unit/],
    [['width: 51.4um, ', ''], '  C1:', /C1.size/],
    [['turns: 2.75', 'turns: 2.7'], '  L2:', /cannot have turns 2.7/],
    [['drawn: 2.4nH', 'drwan: 2.4nH'], '  L2:', /did you mean "drawn"/],
    [['drawn: 1.224534kohm', 'drawn: 1kohm'], '  R4:', /its size defines it/],
    [['[530.45um, 440um]]', '[530.45um, 450um]]'], '[530.45um', /neither x nor y/],
    [['layer: M1, width: 48um', 'layer: M7, width: 48um'], 'M7', /no metal layer "M7"/],
    [['layoutVersion: 1', 'layoutVersion: 2\nnovelty: 1'], 'layoutVersion', /version 1, not "2"/],
    [['"gridNm":50', '"gridNm":'], 'process:', /damaged/],
  ])('%j is refused at its line', (edit, start, reason) => {
    const text = edited(edit);
    expect(() => redraft(text)).toThrow(
      new RegExp(`^die.layout.yaml:${lineOf(text, start)}: [\\s\\S]*(${reason.source})`),
    );
  });

  it('by a script leaves the earlier result as it was', () => {
    const design = structuredClone(base.saved);
    const part = design.layout.parts.find(({ name }) => name === 'C1');
    part.placement.origin.x += 20_000;
    part.drawn = 0.82e-12;
    expect(changedParts(build(design, pdk, DRAFT))).toEqual(['C1']);
    part.placement.origin.x += 0.5;
    expect(() => build(design, pdk, DRAFT)).toThrow('design.layout.parts[0].placement.origin.x must be a whole number');
  });
});

describe('on a changed process', () => {
  const denser = ipd3With('capacitor: { perArea: 0.37 fF/um2 }');

  it('the die is drawn as it stands, and the build says what changed', () => {
    const { gds, report, saved } = redraft(TEXT, {}, denser);
    expect(Buffer.from(gds).equals(base.gds)).toBe(true);
    expect(report.status).toBe('ok');
    expect(report.warnings.join()).toMatch(
      /perArea was 0.2966 fF\/um2 and is 0.37 fF\/um2.*C1 was drawn for 800 fF and is 99\d/,
    );
    expect(layoutText(saved)).toBe(layoutText(base.saved));
  });

  it("a coil's recorded Q is not used", () => {
    const thinner = redraft(TEXT, {}, ipd3With('layers: { M3: { thickness: 4um } }'));
    expect(partNamed(thinner, 'L2').cell.q).toBeLessThan(0.9 * partNamed(base, 'L2').cell.q);
  });

  it('a stricter rule moves no shape, and is checked', () => {
    const { gds, report } = redraft(TEXT, {}, ipd3With('layers: { M3: { minSpace: 12um } }'));
    expect(Buffer.from(gds).equals(base.gds)).toBe(true);
    expect(report.checks.violations.map(({ rule, layer }) => `${layer} ${rule}`)).toContain('M3 space');
  });

  it('retuning meets the goals again, with every part and pad where it was', () => {
    const design = savedFrom(TEXT.replace('below: -22dB', 'below: -27dB'));
    const { report, saved, gds } = build(design, denser, { retune: true });
    expect(report.goals[0].untunedDb).toBeGreaterThan(-27);
    expect(report.status).toBe('ok');
    const places = ({ layout }) => [layout.die, layout.ports, layout.vias, layout.parts.map((part) => part.placement)];
    expect(places(saved)).toEqual(places(base.saved));
    const again = redraft(layoutText(saved), {}, denser);
    expect(Buffer.from(again.gds).equals(gds)).toBe(true);
    expect(again.report.warnings).toEqual([]);
  });
});

describe('a split', () => {
  const splitOf = (...vary) => split(savedFrom(TEXT), pdk, { vary, scribeNm: 80_000, draft: true });

  it('makes every combination, each with its mark, and a panel that matches the design', () => {
    const { variants, gds, differingLayers } = splitOf('C1=-4%,0', 'C3=0.78pF,+4%');
    const picofarads = variants.map(({ result }) =>
      ['C1', 'C3'].map((name) => Number((1e12 * Number(partNamed(result, name).cell.achieved)).toFixed(2))),
    );
    expect(picofarads).toEqual([
      [0.77, 0.78],
      [0.77, 0.83],
      [0.8, 0.78],
      [0.8, 0.83],
    ]);
    expect(variants.map(({ result }) => result.saved.layout.marks.at(-1).lines)).toEqual([['A'], ['B'], ['C'], ['D']]);
    expect(differingLayers).toEqual(['M2', 'CAP']);
    expect(changedMasks(variants[0].result, variants[3].result)).toEqual(differingLayers);
    expect(checkGds(readGds(gds, 'split.gds'), pdk, base.saved)).toMatchObject({
      violations: [],
      lvs: { match: true },
    });
  });

  it.each([
    [['C1'], /give a name and its values/],
    [['C9=1%'], /no part or value "C9"/],
    [['C1=4'], /neither a change/],
    [['C1=1nH'], /is an inductance/],
    [['C1=0,0%'], /given twice/],
    [['R4=1%'], /its dimensions define it/],
    [['Cx=1%', 'C3=1%'], /C3 is varied twice/],
    [['C1=0,10000%'], /Variant B \(C1=10000%\)/],
  ])('refuses %j', (vary, reason) => {
    expect(() => splitOf(...vary)).toThrow(reason);
  });
});

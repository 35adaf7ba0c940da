import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { checkAgainstPdk } from '../../src/design/check-against-pdk.js';
import { parseDie } from '../../src/design/die-request.js';
import { parseDesign } from '../../src/design/parse-design.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';
import { mutations } from '../support/mutations.js';
import { projectRoot } from '../support/outside.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

const BASE = `name: t
frequencies: [2GHz]
values:
  La: 2nH
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  L1: { type: inductor, value: La, nets: [in, mid] }
  C1: { type: capacitor, value: 1pF, nets: [mid, gnd] }
  L2: { type: inductor, value: La, nets: [mid, out] }
`;

const DIVIDER = readFileSync(join(projectRoot, 'examples', 'dual-band-wilkinson.yaml'), 'utf8');
const changed = (from, to) => (from === '' ? `${BASE}${to}\n` : BASE.replace(from, to));
const withoutPlaces = (design) => JSON.stringify(design, (key, value) => (/source$/i.test(key) ? undefined : value));

describe('an optional key left empty', () => {
  const design = (more, part = '') =>
    parseDesign(
      `frequencies: 1GHz\nports: { P1: { net: a, side: } }\ncomponents:\n  min: { type: resistor, value: 5, nets: [a, 0], ${part} }\n${more}`,
      'd.yaml',
    );

  it.each(['description:', 'description: ""', 'description: null', 'name:', 'die: { width: }', 'pads: ~', 'sweep:'])(
    'counts as absent: %s',
    (line) => {
      expect(design(line, 'min: null, at: ')).toEqual(design(''));
    },
  );

  it("is fine as a PDK's description", () => {
    const text = readFileSync(join(projectRoot, 'pdk', 'ipd3', 'pdk.yaml'), 'utf8');
    expect(parsePdk(text.replace(/^description:.*(\n +.*)*/m, 'description:'), 'p.yaml').description).toBe('');
  });

  it('is refused where a value may have been forgotten, or the key is unknown', () => {
    expect(refusal(() => design('pdk:'))).toMatch(/^d\.yaml:5: pdk: it is empty/);
    expect(refusal(() => design('', 'lock'))).toMatch(/lock: it is empty/);
    expect(refusal(() => design('descripton:'))).toMatch(/did you mean "description"/);
  });
});

describe('a design file', () => {
  it('gives the divider', () => {
    const { design } = example('dual-band-wilkinson');
    expect(design).toMatchObject({ die: { widthNm: 4_500_000, heightNm: 2_200_000 }, frequenciesHz: [1.8e9, 2.4e9] });
    expect(design.components).toHaveLength(21);
    expect(design.components[10]).toMatchObject({ even: { nominal: 2.1e-9 }, odd: { nominal: 0.53e-9 } });
    expect(design.goals[4]).toMatchObject({ parameter: 'S21', to: 1, from: 0, sense: 'above', limitDb: -3.7 });
  });

  it('reads the same as JSON', () => {
    const json = JSON.stringify(parse(DIVIDER), null, '\t');
    expect(withoutPlaces(designFrom(json))).toBe(withoutPlaces(designFrom(DIVIDER)));
  });

  it('reads every optional key', () => {
    const design = designFrom(`
version: 1
die: { width: 1mm, height: auto, maxAspect: 2 }
frequencies: 900MHz
impedance: 75R
pads: { style: bond, pitch: 250um }
lettering: yes
sweep: { from: 1GHz, to: 3GHz }
values: { Ca: { value: 1pF, min: 0.5pF } }
ports:
  2: { net: a, side: North, at: 300um }
  1: a
components:
  L: { type: inductor, width: 0.3mm, height: 200um, trace: 20um, space: 10um, turns: 2.25, nets: [a, 0],
       at: [400um, 0.5mm], rotate: -90, mirror: true }
  M: { type: inductor, value: { value: 2nH, lock: true }, aspect: 1.5, maxArea: 0.1mm2, minQ: 30, nets: [a, GND] }
  C: { type: capacitor, value: Ca, max: 2pF, nets: [a, gnd] }
  D: { type: capacitor, value: Ca, cell: mine, nets: [a, gnd] }
  R: { type: resistor, height: 80um, legs: 3, nets: [a, gnd] }
wires: [{ net: a, points: [[1mm, 0], [1mm, 50um]], layer: M1, width: 30um }]
goals: [{ parameter: s21, above: -3.5, below: -3, at: [2GHz, 1GHz] }]
symmetry:
`);
    const shared = { nominal: 1e-12, sharedAs: 'Ca', min: 0.5e-12, max: 2e-12 };
    expect(design).toMatchObject({
      name: 'design',
      impedanceOhm: 75,
      frequenciesHz: [9e8],
      pads: { style: 'bond', pitchNm: 250_000 },
      lettering: true,
      sweep: { fromHz: 1e9, toHz: 3e9, points: 201 },
      ports: [
        { name: '2', side: 'north', atNm: 300_000 },
        { name: '1', net: 'a' },
      ],
      components: [
        {
          nets: ['a', 'gnd'],
          dimensions: { widthNm: 300_000, heightNm: 200_000, traceNm: 20_000, spaceNm: 10_000, turns: 2.25 },
          at: { x: 400_000, y: 500_000 },
          orientation: { mirrored: true, quarterTurns: 3 },
        },
        { value: { locked: true }, dimensions: { aspect: 1.5, maxAreaNm2: 1e11, minQ: 30 }, nets: ['a', 'gnd'] },
        { value: shared },
        { value: shared, cell: 'mine' },
        { dimensions: { heightNm: 80_000, legs: 3 } },
      ],
      wires: [
        {
          layer: 'M1',
          widthNm: 30_000,
          points: [
            { x: 1e6, y: 0 },
            { x: 1e6, y: 50_000 },
          ],
        },
      ],
      goals: [
        { sense: 'below', limitDb: -3, frequenciesHz: [1e9, 2e9] },
        { sense: 'above', limitDb: -3.5 },
      ],
    });
    expect(design.die).toEqual({ widthNm: 1e6, maxAspect: 2 });
  });

  it.each([
    ['frequencies:', 'frequences:', 2, /unknown key "frequences"; did you mean "frequencies"/],
    ['value: 1pF', 'valeu: 1pF', 10, /unknown key "valeu"; did you mean "value"/],
    ['side: west', 'sdie: west', 6, /did you mean "side"/],
    ['side: west', 'side: left', 6, /not one of east, north, west, south/],
    ['type: capacitor', 'type: capacitr', 10, /did you mean "capacitor"/],
    ['1pF', '1,5pF', 10, /decimals with a point/],
    ['La: 2nH', 'La: 2pF', 4, /La, for inductor L1: "2pF" is a capacitance/],
    ['La: 2nH', 'La: 2.1', 4, /no unit.*2\.1nH/],
    ['La: 2nH', 'La:', 4, /values\.La: it is empty/],
    ['La: 2nH', 'La: 2nH\n  Spare: -1pF', 5, /negative/],
    ['La: 2nH', 'La: { value: 2nH, min: 3nH }', 4, /below its min of 3 nH/],
    ['La: 2nH', 'La: 2nH\n  La: 3nH', 5, /duplicate name "La"/],
    ['1pF', '-1pF', 10, /capacitor C1: "-1pF" is negative/],
    ['value: La', 'value: Lb', 9, /"Lb" is neither a quantity nor a name in "values"; did you mean "La"/],
    [/2nH([\s\S]*)1pF/, '2n$1La', 10, /value of both inductor L1 and capacitor C1/],
    ['[mid, gnd]', '[mdi, gnd]', 10, /net "mdi" has only one connection, at C1; did you mean "mid"/],
    ['[mid, out]', '[mid, otu]', 11, /net "otu" has only one.*so has net "out", at port P2 on line 7/],
    ['[mid, gnd]', '[0, gnd]', 10, /shorted/],
    ['[mid, gnd]', '[mid]', 10, /needs two nets/],
    [', nets: [mid, gnd]', '', 10, /"nets" is missing/],
    ['[mid, gnd]', 'mid', 10, /expected a list, but found "mid"/],
    ['value: 1pF', 'height: 50um', 10, /needs "value", or else the dimensions "width"/],
    ['value: La', 'width: 300um, turns: 2', 9, /"width", "trace" and "turns"/],
    ['value: La', 'value: La, turns: 2.3', 9, /quarter turn/],
    ['value: La', 'value: La, rotate: 45', 9, /multiple of 90/],
    ['value: La', 'value: La, trace: 20', 9, /no unit.*20um/],
    ['value: 1pF', 'value: 1pF, legs: 3', 10, /"legs" does not apply/],
    ['net: out', 'net: gnd', 7, /port P2: it is on ground/],
    ['side: east', 'at: 1mm', 7, /give "side" too/],
    ['  P2', `${[...'abcdefg'].map((name) => `  ${name}: in\n`).join('')}  P2`, 14, /9 ports.*limit of 8/],
    ['name: t', 'name: ../t', 1, /cannot name the output files/],
    ['name: t', 'name: a\\b', 1, /cannot name the output files/],
    ['name: t', 'name: NUL', 1, /Windows reserves it/],
    ['name: t', 'name: a\ufffd', 1, /save the file as UTF-8/],
    ['  C1:', '  "C\\n1":', 10, /on one line/],
    ['[2GHz]', '[2.4]', 2, /no unit.*2\.4GHz/],
    ['[2GHz]', '[]', 2, /at least one/],
    [
      '',
      '  A: { type: resistor, value: 9, nets: [x, 0] }\n  B: { type: resistor, value: 9, nets: [x, 0] }',
      12,
      /A, B: not connected to any port/,
    ],
    ['', 'version: 2', 12, /version 1, not "2"/],
    ['', 'die: { width: 3mm, hieght: 1mm }', 12, /did you mean "height"/],
    ['', 'die: { width: -3mm }', 12, /die\.width: "-3mm" is negative/],
    ['', 'die: { width: 3000mm }', 12, /32-bit limit/],
    ['', 'die: [3mm, 1mm]', 12, /expected a single value or a map/],
    ['', 'goals: [{ parameter: S31, below: -3dB }]', 12, /no port 3/],
    ['', 'goals: [{ parameter: "S1,10", below: -3dB }]', 12, /at most 8 ports/],
    ['', 'goals: [{ parameter: S11 }]', 12, /give a limit/],
    ['', 'goals: [{ parameter: S11, below: 20dB }]', 12, /did you mean -20dB/],
    ['', 'symmetry: [[L1, C1]]', 12, /types differ/],
    ['', 'symmetry: [[L1, P1]]', 12, /part cannot mirror a port/],
    ['', 'symmetry: [[P1, P2]]', 12, /west and east do not mirror/],
    ['', 'symmetry: [[L1, L3]]', 12, /no part or port "L3"/],
    ['', 'symmetry:\n  - [L1, L2]\n  - [L2, L1]', 14, /already in another pair/],
    [/La(, nets: .mid, out. }\n)/, '3nH$1symmetry: [[L1, L2]]', 12, /2 nH and 3 nH/],
    ['', 'wires: [{ net: mid, points: [[0, 0], [1mm, 1mm]] }]', 12, /along x or along y/],
    ['', 'wires: [{ net: mid, layer: M4, points: [[0, 0], [0, 1mm]] }]', 12, /no metal "M4"/],
    ['', 'pads: { size: 50um }', 12, /at least 70 µm/],
    ['', 'pads: { pitch: 85um }', 12, /pitch of at least 90 µm/],
    ['', 'sweep: { from: 2GHz, to: 1GHz }', 12, /above "from"/],
  ])('refuses %s changed to %s, naming file, line and cause', (from, to, line, cause) => {
    const message = refusal(() => checkAgainstPdk(designFrom(changed(from, to)), ipd3()));
    expect(message).toMatch(cause);
    expect(message).toMatch(new RegExp(`^design\\.yaml:${line}: `));
  });

  it('refuses more than the stated number of parts', () => {
    const parts = Array.from({ length: 500 }, (_, index) => `  R${index}: { type: resistor, value: 9, nets: [in, 0] }`);
    expect(refusal(() => designFrom(BASE + parts.join('\n')))).toMatch(/limit of 500 parts/);
  });

  it('takes names that JavaScript gives a meaning to', () => {
    const design = designFrom(BASE.replace('C1:', 'constructor:').replaceAll('La', 'toString'));
    expect(design.components.map(({ name, value }) => [name, value.nominal])).toEqual([
      ['L1', 2e-9],
      ['constructor', 1e-12],
      ['L2', 2e-9],
    ]);
  });

  it('never throws anything but its own error', () => {
    for (const text of mutations(DIVIDER, 200)) worksOrRefuses(() => designFrom(text));
  });
});

describe('a die size', () => {
  it.each(['3x1.5mm', '3mm x 1500um', '3 × 1.5 mm', '3000X1500µm'])('reads %s', (text) => {
    expect(parseDie(text)).toEqual({ widthNm: 3e6, heightNm: 1.5e6 });
  });

  it('leaves a side free', () => {
    expect(['auto', '1.2mmxauto', 'autox1mm'].map(parseDie)).toEqual([{}, { widthNm: 1.2e6 }, { heightNm: 1e6 }]);
  });

  it.each(['3x1.5', '3mm', '0x1mm', '1.2xauto', '1x2x3mm', ''])('refuses "%s"', (text) => {
    expect(refusal(() => parseDie(text))).toMatch(/no unit|not a die size|zero/);
  });
});

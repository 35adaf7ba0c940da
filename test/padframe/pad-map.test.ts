import { describe, expect, it } from 'vitest';
import { spiceSubcircuit } from '../../src/circuit/spice.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';
import { readDesignOrLayout } from '../../src/document/file/read-layout.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { dieModel, fastHenryDeck } from '../../src/export/fasthenry.js';
import { fullWaveModel } from '../../src/export/openems/build-model.js';
import { standardsFor } from '../../src/finish/deembed.js';
import { build } from '../../src/flow/build.js';
import { flatten } from '../../src/gds/flatten.js';
import { readGds } from '../../src/gds/read.js';
import { checkGds } from '../../src/verify/check.js';
import { draft, faultsOf, wiringOf } from '../support/dies.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomPadDesign } from '../support/pad-maps.js';
import { refusal } from '../support/refusal.js';

const pdk = ipd3();
const PARTS = `
components:
  R1: { type: resistor, value: 30ohm, nets: [a, b] }
  C1: { type: capacitor, value: 1pF, nets: [b, gnd] }
  R2: { type: resistor, value: 200ohm, nets: [b, dc] }
`;
const MAPPED = `
die: 1x0.8mm
pads: bump
groundPads: [[80um, 80um], [903.3um, 687um]]
biasPads: { VDC: { net: dc, pad: [500um, 700um] } }
ports: { IN: { net: a, pad: [471.5um, 383.25um] }, OUT: { net: b, side: east } }${PARTS}`;
const PLAIN_PARTS = PARTS.replace('b, dc', 'a, gnd');
const designOf = (text) => designFrom(`name: trial\nfrequencies: [2.4GHz]\n${text}`);

/** The pin texts in the GDSII bytes, as name to places in µm. */
function pinsOf({ gds }) {
  const pins = {};
  for (const { text, at, datatype } of flatten(readGds(gds, 'die.gds')).texts) {
    if (datatype === pdk.pinDatatype) pins[text] = [...(pins[text] ?? []), [at.x / 1000, at.y / 1000]];
  }
  return pins;
}

describe('a bump map', () => {
  const design = designOf(MAPPED);
  const result = build(design, pdk, { stage: 'extracted' });
  const library = readGds(result.gds, 'die.gds');

  it('has each pad where the design puts it, and no others', () => {
    expect(faultsOf(result)).toEqual([]);
    const { OUT, ...placed } = pinsOf(result);
    expect(placed).toEqual({
      IN: [[471.5, 383.25]],
      VDC: [[500, 700]],
      GND: [
        [80, 80],
        [903.3, 687],
      ],
    });
    expect(OUT[0][0]).toBeGreaterThan(870);
    expect(wiringOf(result, 'gnd').wires.every(({ widthNm }) => widthNm >= 24_000)).toBe(true);
  });

  it('extracts a passive, reciprocal two-port that starts as the schematic with its bias pad open', () => {
    const { layout, schematic } = result.networks;
    expect(layout.portNames).toEqual(['IN', 'OUT']);
    for (const { re, im } of layout.s) {
      expect(Math.hypot(re[1] - re[2], im[1] - im[2])).toBeLessThan(1e-9);
      // 1 − SᴴS is positive semi-definite.
      const [first, second] = [0, 1].map(
        (port) => 1 - [port, port + 2].reduce((sum, at) => sum + re[at] ** 2 + im[at] ** 2, 0),
      );
      const cross = [0, 2].reduce(
        ([x, y], at) => [x + re[at] * re[at + 1] + im[at] * im[at + 1], y + re[at] * im[at + 1] - im[at] * re[at + 1]],
        [0, 0],
      );
      expect(Math.min(first, first * second - cross[0] ** 2 - cross[1] ** 2)).toBeGreaterThanOrEqual(-1e-9);
    }
    // S21 of 30 Ω in series is 100 / 130.
    expect(layout.s[0].re[2]).toBeCloseTo(100 / 130, 1);
    expect(Math.abs(layout.s[0].re[2] - schematic.s[0].re[2])).toBeLessThan(0.01);
  });

  const EDITS = [
    ['471.5um', '481.5um', /Pad IN lies at/],
    ['903.3um', '893.3um', /ground pad at .* is missing/],
    [', [903.3um, 687um]]', ']', /further pad GND/],
    ['pads: bump', 'pads: { style: bump, size: 90um }', /opening of 90/],
    ['VDC: { net: dc', 'VDC: { net: a', /./],
    ['VDC:', 'VCC:', /VCC .* missing/],
  ];
  const edited = EDITS.map(([from, to]) =>
    designOf(MAPPED.replace(from, to).replace('VDC: { net: a', 'DC2: dc, VDC: { net: a')),
  );

  it('fails LVS against a design with other pads', () => {
    for (const [index, other] of [...edited, designOf(MAPPED.replace('east', 'south'))].entries()) {
      const { mismatches } = checkGds(library, pdk, other).lvs;
      expect(mismatches.map(({ message }) => message).join()).toMatch(
        EDITS[index]?.[2] ?? /design has it on the south/,
      );
    }
  });

  it.skipIf(!hasKlayout)('gets the same verdicts from KLayout', () => {
    const verdicts = klayoutVerdicts([design, ...edited].map((each) => ({ gds: result.gds, pdk, design: each })));
    expect(verdicts.map(({ match }) => match)).toEqual([true, ...edited.map(() => false)]);
    expect(verdicts[0].rules).toEqual([]);
  });

  it('comes back from its SPICE netlist, where the bias pad is the last pin', () => {
    const netlist = spiceSubcircuit(design, result.layout);
    expect(netlist).toMatch(/^.subckt trial a b dc\w*$/m);
    const padsOf = ({ ports, groundPads, biasPads }) =>
      JSON.stringify([ports, groundPads, biasPads], ['name', 'net', 'pad', 'x', 'y']);
    expect(padsOf(parseSpice(netlist, 'trial.cir').design)).toBe(padsOf(design));
  });

  it('builds again from its layout file, also with a bump moved', () => {
    const text = layoutText(result.saved);
    const rebuilt = (layoutFile) =>
      build(readDesignOrLayout(layoutFile, 'trial.layout.yaml').design, pdk, { stage: 'draft' });
    const [same, moved] = [text, text.replace('pad: [471.5um, 383.25um]', 'pad: [461.5um, 383.25um]')].map(rebuilt);
    expect([same, moved].flatMap(faultsOf)).toEqual([]);
    expect(same.gds).toEqual(result.gds);
    expect(pinsOf(moved).IN).toEqual([[461.5, 383.25]]);
  });

  it('goes to FastHenry, and is refused by what needs GSG pads', () => {
    expect(fastHenryDeck(pdk, dieModel(result.layout), 1e9).portNames).toEqual(['IN', 'OUT']);
    expect(() => standardsFor(library, design, pdk)).toThrow(/only for GSG pads in a ground ring/);
    const request = { workingHz: [1e9], sweepHz: [1e9], impedanceOhm: 50 };
    expect(() => fullWaveModel(library, pdk, request)).toThrow(/needs GSG pads/);
  });
});

describe('pads that are left to the placer', () => {
  it('puts a bump on every side, a pitch apart', () => {
    const result = draft(`pads: bump\nports: { P1: a, P2: b }${PLAIN_PARTS}`);
    expect(faultsOf(result)).toEqual([]);
    const pads = Object.values(pinsOf(result)).flat();
    const { x1, y1 } = result.layout.die;
    const gapsUm = pads.map(([x, y]) => [x, y, x1 / 1000 - x, y1 / 1000 - y]);
    expect(pads).toHaveLength(4);
    for (const side of [0, 1, 2, 3]) expect(Math.min(...gapsUm.map((gaps) => gaps[side]))).toBeLessThan(90);
    for (const [index, [x, y]] of pads.entries())
      for (const other of pads.slice(index + 1))
        expect(Math.hypot(x - other[0], y - other[1])).toBeGreaterThanOrEqual(200);
  });

  it('reads GS from left to right, as seen from outside', () => {
    const text = `pads: { pattern: GS }\nports: { P1: { net: a, side: south }, P2: { net: b, side: north, pattern: SG } }`;
    const result = draft(text + PLAIN_PARTS);
    expect(faultsOf(result)).toEqual([]);
    const { P1, P2, GND } = pinsOf(result);
    expect(GND).toEqual([P1, P2].map(([[x, y]]) => [x - 150, y]));
    expect(result.layout.ports.map(({ grounds }) => grounds.length)).toEqual([1, 1]);
    const mirrored = designOf(text.replace('SG', 'GS') + PLAIN_PARTS);
    expect(checkGds(readGds(result.gds, 'die.gds'), pdk, mirrored).lvs.mismatches[0].message).toMatch(
      /not in a GS row/,
    );
  });

  const SYMMETRIC = `
components:
  Ra: { type: resistor, value: 50ohm, nets: [in, p] }
  Rb: { type: resistor, value: 50ohm, nets: [in, n] }
  Ca: { type: capacitor, value: 1pF, nets: [p, gnd] }
  Cb: { type: capacitor, value: 1pF, nets: [n, gnd] }
symmetry: [[P, N], [Ra, Rb], [Ca, Cb]]`;

  it('centres the GSSG row of a mirrored pair on the axis', () => {
    const ports = 'ports: { IN: { net: in, side: west }, P: { net: p, side: east }, N: n }\ndifferential: [[P, N]]';
    const result = draft(`pads: { pattern: GSSG }\n${ports}${SYMMETRIC}`);
    expect([...faultsOf(result), ...result.report.warnings]).toEqual([]);
    const { P, N, GND } = pinsOf(result);
    const row = [...P, ...N, ...GND].filter(([x]) => x === P[0][0]).map(([, y]) => y - result.layout.die.y1 / 2000);
    expect(row.map(Math.abs)).toEqual([75, 75, 225, 225]);
    expect(GND).toHaveLength(4);
  });

  it('gives a mirrored port the image of its partner’s pad', () => {
    const ports = 'ports: { IN: in, P: { net: p, pad: [700um, 187um] }, N: { net: n, side: south } }';
    const result = draft(`die: 0.9x0.8mm\npads: bump\n${ports}${SYMMETRIC}`);
    expect([...faultsOf(result), ...result.report.warnings]).toEqual([]);
    expect(pinsOf(result).N).toEqual([[700, 613]]);
  });
});

describe('seeded netlists on seeded pads', () => {
  const dies = [0, 1, 2]
    .map((seed) => randomPadDesign(seed, 5))
    .map((design) => ({ design, pdk, ...build(design, pdk, { stage: 'draft' }) }));

  it('pass DRC and LVS', () => {
    expect(dies.flatMap(faultsOf)).toEqual([]);
  });

  it.skipIf(!hasKlayout)('pass in KLayout too', () => {
    expect(klayoutVerdicts(dies)).toEqual(dies.map(() => ({ rules: [], match: true, faults: [] })));
  });
});

describe('a process that allows no metal under a pad', () => {
  const strict = ipd3With('layers: { PAD: { keepOut: [M1, M2, RES] } }');
  const design = designOf(`ports: { P1: a, P2: b }${PLAIN_PARTS}`);
  const [usual, kept] = [pdk, strict].map((process) => build(design, process, { stage: 'draft' }));

  it('has the ring’s bridges go round, and finds those that do not', () => {
    expect(faultsOf(kept)).toEqual([]);
    const { violations } = checkGds(readGds(usual.gds, 'die.gds'), strict);
    expect(violations.map(({ layer, rule }) => `${layer} ${rule}`)).toEqual(['M1 under-pad', 'M1 under-pad']);
  });

  it.skipIf(!hasKlayout)('is held to it by KLayout', () => {
    expect(klayoutVerdicts([usual, kept].map(({ gds }) => ({ gds, pdk: strict })))).toEqual([
      { rules: ['M1 under-pad'] },
      { rules: [] },
    ]);
  });

  it('must name layers that can lie there', () => {
    expect(refusal(() => ipd3With('layers: { PAD: { keepOut: [M3] } }'))).toMatch(/keepOut.*"M3" is not/);
  });
});

describe('pads that cannot be drawn', () => {
  it.each([
    ['[80um, 80um]', '[79um, 80um]', /:6: ground pad 1 is at .* at least 80 µm inside/],
    ['[500um, 700um]', '[500um, 490um]', /:7: VDC is at .* at least 110 µm from IN/],
    ['side: east', 'side: east, pattern: GS', /"groundPads" are the only ones/],
    ['383.25um]', '383.25um], side: west, at: 1um', /leave out "at"/],
    ['[[80um, 80um], [903.3um, 687um]]', '[]', /at least one ground pad/],
    ['pads: bump', 'pads: bump\nwires: [{ net: a, points: [[471um, 383um], [700um, 383um]] }]', /into the pad of IN/],
    ['VDC:', 'OUT:', /has that name/],
    ['nets: [a, b]', 'nets: [a, b], at: [480um, 400um]', /R1 .* overlaps the pad of IN/],
  ])('are refused: %s as %s', (from, to, cause) => {
    expect(() => draft(MAPPED.replace(from, to))).toThrow(cause);
  });

  it('are refused: GSSG without a pair', () => {
    expect(() => draft(`pads: { pattern: GSSG }\nports: { P1: a, P2: b }${PLAIN_PARTS}`)).toThrow(/"differential"/);
  });
});

describe('via cuts', () => {
  const cutsOf = ({ cuts }) => cuts.filter(({ layer }) => layer === 'VIA2').length;

  it('are two or more where a crowded via has no room to widen', () => {
    const { layout, report } = draft(`
pads: bump
ports: { P1: a, P2: b }
components:
  C1: { type: capacitor, value: 1pF, nets: [a, gnd] }
  L1: { type: inductor, value: 3nH, nets: [a, m] }
  C2: { type: capacitor, value: 1.8pF, nets: [m, gnd] }
  L2: { type: inductor, value: 3nH, nets: [m, b] }
  C3: { type: capacitor, value: 1pF, nets: [b, gnd] }`);
    expect(Math.min(...layout.wiring.flatMap(({ conductors }) => conductors.vias.map(cutsOf)))).toBeGreaterThan(1);
    expect(report.warnings).toEqual([]);
  });

  it('are named in the report where a plate is too small for two', () => {
    const { layout, report } = draft(`
ports: { P1: a }
components:
  C1: { type: capacitor, value: 0.2pF, nets: [a, gnd] }
  C2: { type: capacitor, value: 0.06pF, nets: [a, gnd] }`);
    expect(layout.parts.map(({ cell }) => cutsOf(cell.conductors.vias[0]))).toEqual([4, 1]);
    expect(report.warnings).toEqual([expect.stringMatching(/^C2 hangs on a single via cut/)]);
  });
});

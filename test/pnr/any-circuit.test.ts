import { describe, expect, it } from 'vitest';
import { build } from '../../src/flow/build.js';
import { draft, faultsOf } from '../support/dies.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { ladderText, randomDesign, SHAPES } from '../support/netlists.js';

const pdk = ipd3();

describe('seeded netlists with no hints', () => {
  // One small netlist of each shape, and one large. `npm run validate random-netlists` has 200.
  const designs = Array.from({ length: SHAPES.length + 1 }, (_, index) =>
    randomDesign(1002 + index, index < SHAPES.length ? 8 : 24),
  );
  const results = new Map();
  const resultOf = (design) =>
    results.get(design) ?? results.set(design, build(design, pdk, { stage: 'draft' })).get(design);

  it.each(designs)('$name routes and passes DRC and LVS', (design) => {
    expect(faultsOf(resultOf(design))).toEqual([]);
    // Only a plate under 0.074 pF has no room for a second cut.
    const { layout, report } = resultOf(design);
    const tiny = layout.parts.filter(({ cell }) => cell.type === 'capacitor' && cell.achieved < 0.074e-12);
    const isOfTiny = (text) => tiny.some(({ name }) => text.startsWith(`${name} hangs on a single via`));
    expect(report.warnings.filter((text) => !isOfTiny(text))).toEqual([]);
  });

  it.skipIf(!hasKlayout)('pass in KLayout too', () => {
    const verdicts = klayoutVerdicts(designs.map((design) => ({ gds: resultOf(design).gds, pdk, design })));
    expect(verdicts.map(({ rules, match }) => ({ rules, match }))).toEqual(
      designs.map(() => ({ rules: [], match: true })),
    );
  });
});

describe('circuits at the edges', () => {
  it('crosses two nets whose ends are in reversed order on different layers', () => {
    const result = draft(`
die: { width: 1.6mm, height: 1.6mm }
ports:
  P1: { net: a, side: west, at: 400um }
  P2: { net: b, side: west, at: 1200um }
  P3: { net: c, side: east, at: 1200um }
  P4: { net: d, side: east, at: 400um }
components:
  L1: { type: inductor, value: 1nH, nets: [a, c] }
  L2: { type: inductor, value: 1nH, nets: [b, d] }`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.layout.wiring.some(({ net, conductors }) => net !== 'gnd' && conductors.vias.length > 0)).toBe(true);
  });

  it('wires a symmetric lattice, whose arms must cross the axis', () => {
    const result = draft(`
die: auto
ports: { P1: { net: a, side: west }, P2: { net: b, side: west }, P3: { net: c, side: east }, P4: { net: d, side: east } }
components:
  La: { type: inductor, value: 2nH, nets: [a, c] }
  Lb: { type: inductor, value: 2nH, nets: [b, d] }
  Ca: { type: capacitor, value: 1pF, nets: [a, d] }
  Cb: { type: capacitor, value: 1pF, nets: [b, c] }
symmetry: [[P1, P2], [P3, P4], [La, Lb], [Ca, Cb]]`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.report.warnings.join()).toMatch(/could not be drawn as mirror images/);
  });

  it('builds one part on one port, and two ports on one net', () => {
    const parts = 'components: { R1: { type: resistor, value: 50ohm, nets: [a, gnd] } }';
    expect(faultsOf(draft(`die: auto\nports: { P1: { net: a } }\n${parts}`))).toEqual([]);
    expect(
      faultsOf(draft(`die: auto\nports: { P1: { net: a, side: north }, P2: { net: a, side: north } }\n${parts}`)),
    ).toEqual([]);
  });

  it('refuses too many parts before drawing any', () => {
    expect(() => designFrom(ladderText(501))).toThrow(/limit of 500 parts/);
  });
});

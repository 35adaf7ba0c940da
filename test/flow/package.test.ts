import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../src/apps/node/load.js';
import { lumpedLeads } from '../../src/circuit/lumped-leads.js';
import { spiceSubcircuit } from '../../src/circuit/spice.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { build } from '../../src/flow/build.js';
import { zeroMatrix } from '../../src/numeric/complex-matrix.js';
import { extractImpedances, makeSurrogate } from '../../src/optimise/surrogate.js';
import { decibels, parameterAt } from '../../src/rf/parameters.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { scratchFile } from '../support/outside.js';
import { refusal } from '../support/refusal.js';

const WIRES = 'wires: { length: 700um, height: 150um, diameter: 25um, count: 2 }';
const BUMPS = 'bumps: { height: 60um, diameter: 80um }';
const section = (given) =>
  designFrom(`name: section
die: { width: 1mm, height: 0.9mm }
package: ${given}
frequencies: 2.4GHz
sweep: { from: 1GHz, to: 3GHz, points: 2 }
pads: bond
ports: { IN: { net: a, side: west }, OUT: { net: b, side: east } }
components:
  L1: { type: inductor, value: 2nH, nets: [a, b] }
  C1: { type: capacitor, value: 1pF, nets: [b, gnd] }
goals: [{ parameter: S11, below: -10dB }]`);

describe('a physical package', () => {
  it('leaves the bare die as it is, is what goals and tuning see, and is saved', () => {
    const pdk = ipd3();
    const design = section(
      `{ ${WIRES}, mould: { permittivity: 3.8, lossTangent: 0.01, thickness: 0.4mm }, plane: { below: 25um } }`,
    );
    const result = build(design, pdk, { stage: 'extracted' });
    const bare = build({ ...design, package: undefined }, pdk, { stage: 'extracted' });
    expect(result.gds).toEqual(bare.gds);
    expect(result.networks.layout).toEqual(bare.networks.layout);

    const [goal] = result.report.goals;
    const s11 = (network) => parameterAt(network, 0, 0, 2.4e9);
    const apart = (a, b) => Math.hypot(s11(a).re - s11(b).re, s11(a).im - s11(b).im);
    const { layout, packaged } = result.networks;
    expect(goal.bareDb).toBe(bare.report.goals[0].valueDb);
    expect(goal.valueDb).toBeCloseTo(decibels(s11(packaged)), 6);
    expect(apart(packaged, layout)).toBeGreaterThan(0.05);
    const impedances = extractImpedances(design, pdk, result.layout, [2.4e9], 'fine');
    expect(apart(makeSurrogate(design, result.layout, impedances).predict(), packaged)).toBeLessThan(1e-3);

    const files = [
      scratchFile('a.cir', spiceSubcircuit(design, result.layout)),
      scratchFile('a.layout.yaml', layoutText(result.saved)),
    ];
    for (const file of files) expect(loadDesign(file).design.package.mounting).toEqual(design.package.mounting);
  });

  it('gives a schematic the loop inductance of a ground-signal-ground row', () => {
    const s = { ...zeroMatrix(2), re: Float64Array.of(-1, 0, 0, -1) };
    const withLeads = lumpedLeads(
      section('{ bumps: { height: 2mm, diameter: 20um, conductivity: 1e12 S/m } }'),
      ipd3(),
    );
    const [{ re, im }] = withLeads({ frequenciesHz: [1e9], s: [s] }).s;
    const mutualH = (gap) => 2e-13 * (2000 * Math.asinh(2000 / gap) - Math.hypot(2000, gap) + gap);
    const loopH = 1.5 * mutualH(10) + 0.5 * mutualH(400) - 2 * mutualH(200);
    // With both ports driven alike, each row carries its own return.
    const reactanceOhm = (100 * (im[0] + im[1])) / ((1 - re[0] - re[1]) ** 2 + (im[0] + im[1]) ** 2);
    expect(reactanceOhm / (2e9 * Math.PI * loopH)).toBeCloseTo(1, 2);
  });

  it.each([
    [`{ ${WIRES}, ${BUMPS} }`, /:3: package: give "wires" or "bumps", not both/],
    [`{ ${BUMPS}, plane: { below: 60um } }`, /faces its board/],
    [`{ ${BUMPS}, plane: { above: 50um } }`, /would cut through the bumps: "above" is at least 60 µm/],
    [`{ ${WIRES}, plane: { above: 150um } }`, /would cut through the wires/],
    [`{ ${WIRES}, underfill: { permittivity: 3 } }`, /"underfill" goes with "bumps"/],
    [`{ ${WIRES.replace('count: 2', 'count: 3')} }`, /:3: package: the wires of one pad need 125 µm/],
    [`{ ${WIRES.replace('count: 2', 'drop: 1mm')}, plane: { below: 0 } }`, /land beyond the plane/],
    [`{ ${WIRES.replace('700um', '700mm')} }`, /outside the sizes that are modelled/],
    ['{ plane: { permittivity: 4 } }', /give one of "below" and "above"/],
    ['{ mould: { permittivity: 0.5, thickness: 1mm } }', /less than the permittivity of vacuum/],
  ])('refuses %s', (given, message) => {
    expect(refusal(() => build(section(given), ipd3(), { stage: 'draft' }))).toMatch(message);
  });
});

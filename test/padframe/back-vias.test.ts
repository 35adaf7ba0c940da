import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { completeLayout } from '../../src/eco/complete-layout.js';
import { standardsFor } from '../../src/finish/deembed.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { manhattan } from '../../src/geometry/shapes.js';
import { checkGds } from '../../src/verify/check.js';
import { draftDocument, faultsIn, gdsOf } from '../eco/edits.js';
import { designFrom } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = loadPdk('gaas2');
const PARTS = `
  C0: { type: capacitor, value: 1pF, nets: [in, gnd] }
  Ra: { type: resistor, value: 200ohm, nets: [in, a] }
  Rb: { type: resistor, value: 200ohm, nets: [in, b] }
  Ca: { type: capacitor, value: 1pF, nets: [a, gnd] }
  Cb: { type: capacitor, value: 1pF, nets: [b, gnd] }`;
const splitter = (parts = PARTS, rest = '') =>
  designFrom(`name: splitter
frequencies: [2.4GHz]
die: { width: 2.4mm, height: 1.4mm }
ports: { P1: { net: in, side: west }, P2: { net: a, side: east }, P3: { net: b, side: east } }
symmetry: [[P2, P3], [Ra, Rb], [Ca, Cb]]
${rest}
components:${parts}`);
const design = splitter();
const drawn = draftDocument(design, pdk);
const holesOf = ({ vias }) => vias.filter(({ bottom }) => bottom === 'backMetal');
const placeOf = (name, { parts } = drawn) => parts.find((part) => part.name === name).placement.origin;
const nearestHoleNm = (document, at) => Math.min(...holesOf(document).map((via) => manhattan(via.at, at)));

describe('a die over back metal', () => {
  it('is clean, with no ring, and a via at each ground pad and beside each shunt part', () => {
    expect(faultsIn(drawn, design, pdk)).toEqual([]);
    expect(drawn.wires.filter(({ net, role }) => net === 'gnd' && role === 'frame')).toEqual([]);
    for (const at of drawn.ports.flatMap(({ grounds }) => grounds)) expect(nearestHoleNm(drawn, at)).toBe(0);
    for (const name of ['C0', 'Ca', 'Cb']) expect(nearestHoleNm(drawn, placeOf(name))).toBeLessThan(150_000);
  });

  it.skipIf(!hasKlayout)('is clean to KLayout too', () => {
    expect(klayoutVerdicts([{ gds: gdsOf(drawn, pdk), pdk, design }])).toMatchObject([{ rules: [], match: true }]);
  });

  it('has its vias in mirrored pairs', () => {
    for (const { at } of holesOf(drawn)) expect(nearestHoleNm(drawn, { x: at.x, y: drawn.die.y1 - at.y })).toBe(0);
  });

  it('is fed by microstrip of 50 Ω', () => {
    // Hammerstad's formula, with the GaAs and the polyimide on it as one substrate of the same height and capacitance.
    const [height, permittivity] = [105.26, 105.26 / (100 / 12.9 + 5 / 2.9 + 0.26 / 6.8)];
    const feeds = drawn.wires.filter(({ role }) => role === 'frame');
    expect(feeds).toHaveLength(3);
    const ratio = (feeds[0].widthNm / 1000 + 5) / height;
    const effective = (permittivity + 1) / 2 + (permittivity - 1) / 2 / Math.sqrt(1 + 12 / ratio);
    const ohms = (60 / Math.sqrt(effective)) * Math.log(8 / ratio + ratio / 4);
    expect(Math.abs(ohms / 50 - 1)).toBeLessThan(0.08);
  });

  it('has standards with its feed, and a short that is a via', () => {
    const sets = standardsFor(readGds(gdsOf(drawn, pdk), 'die.gds'), design, pdk);
    const { points } = drawn.wires.find(({ role, net }) => role === 'frame' && net === 'in');
    expect(sets[0].referenceNm).toBe(manhattan(points[0], points[1]));
    for (const [name, layout] of Object.entries(sets[0].layouts)) {
      expect(checkGds(layoutToLibrary(layout, pdk), pdk).violations).toEqual([]);
      expect(layout.wiring.flatMap(({ conductors }) => holesOf(conductors))).toHaveLength(name === 'short' ? 6 : 4);
    }
  });

  it('refuses ground pads too close for their vias', () => {
    const crowded = designFrom(`die: { width: 1mm, height: 1mm }
frequencies: [2.4GHz]
groundPads: [[150um, 150um], [270um, 150um]]
ports: { P1: { net: in } }
components: { C1: { type: capacitor, value: 1pF, nets: [in, gnd] } }`);
    expect(() => draftDocument(crowded, pdk)).toThrow(
      /ground pad 2 .* via to the back metal.* 140 µm from ground pad 1/,
    );
  });
});

describe('an edit over back metal', () => {
  function completed(document, against = design) {
    const result = completeLayout(document, against, pdk);
    expect(faultsIn(result.document, against, pdk)).toEqual([]);
    return result;
  }
  const own = holesOf(drawn)
    .filter(({ role }) => role === 'routed')
    .sort((a, b) => b.at.y - a.at.y)[0];

  it('changes nothing if there is none', () => {
    expect(completeLayout(drawn, design, pdk).document).toBe(drawn);
  });

  it('gives a new shunt part a via of its own', () => {
    const added = `${PARTS}\n  C9: { type: capacitor, value: 2pF, nets: [in, gnd], at: [400um, 1150um] }`;
    const { document, notes } = completed(drawn, splitter(added));
    expect(nearestHoleNm(document, placeOf('C9', document))).toBeLessThan(120_000);
    expect(notes.join()).toMatch(/Added a via to the back metal/);
  });

  it('takes a via away with its part', () => {
    const { document } = completed(drawn, splitter(PARTS.replace(/\n {2}C0.*/, '')));
    expect(holesOf(document).length).toBeLessThan(holesOf(drawn).length);
  });

  it('wires a via where it was moved to', () => {
    const at = { x: own.at.x, y: 1_280_000 };
    const { document } = completed({ ...drawn, vias: drawn.vias.map((via) => (via === own ? { ...via, at } : via)) });
    expect(holesOf(document)).toHaveLength(holesOf(drawn).length);
    expect(document.wires.some(({ points }) => points.some((point) => manhattan(point, at) === 0))).toBe(true);
  });

  it('takes the vias and the feed along with a pad', () => {
    const [port, ...others] = drawn.ports;
    const at = { x: port.at.x, y: port.at.y + 300_000 };
    const { document } = completed({ ...drawn, ports: [{ ...port, at }, ...others] });
    expect(holesOf(document)).toHaveLength(holesOf(drawn).length);
    for (const ground of document.ports[0].grounds) expect(nearestHoleNm(document, ground)).toBe(0);
    expect(document.wires.find(({ role, net }) => role === 'frame' && net === 'in').points[1]).toEqual(at);
  });
});

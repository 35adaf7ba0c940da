import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { nominalValue } from '../../src/design/design.js';
import { parseDesign } from '../../src/design/parse-design.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';

const design = parseDesign(
  `name: ipd goals
pdk: sg13g2
die: { width: 2.5mm, maxAspect: 3 }
frequencies: [1.8GHz, 2400000001Hz]
impedance: 75
values: { Cs: { value: 1.2pF, min: 1pF, max: 1.3pF }, Le: 2.1nH }
ports: { "2": { net: temper, side: west, at: 300um }, "é \\\\": Out, P3: out, P4: out }
components:
  C1: { type: capacitor, value: Cs, nets: [temper, gnd], aspect: 2, at: [400um, 250.005um], rotate: 90, mirror: true }
  c1: { type: capacitor, value: Cs, nets: [out, gnd] }
  shunt a: { type: capacitor, value: 1pF, lock: true, nets: [Out, gnd] }
  shunt_a: { type: capacitor, value: 1pF, nets: [out, gnd] }
  L2: { type: inductor, value: 3.5nH, min: 3.2nH, max: 3.5nH, nets: [temper, a b], minQ: 20, space: 12um }
  L3: { type: inductor, width: 200um, height: 220um, trace: 10um, turns: 2.5, nets: [a b, a_b] }
  pair: { type: common-inductor, even: { value: Le, lock: true }, odd: 0.5nH, nets: [out, Out, a_b], maxArea: 0.09mm2 }
  R1: { type: resistor, value: 100, legs: 3, cell: mine, nets: [out, Out] }
symmetry: [[shunt a, shunt_a]]
goals: [{ parameter: S21, above: -3dB, at: 2GHz }]
pads: { size: 90um }
wires: [{ net: a b, points: [[0um, 10um], [50um, 10um]], layer: M2, width: 15um }]
lettering: true
sweep: { from: 100MHz, to: 6GHz, points: 60 }`,
  'd.yaml',
);

function netlist(ratio) {
  const drawn = (value = 2e-9) => (value.even ? { even: value.even * ratio, odd: value.odd * ratio } : value * ratio);
  return schematicSubcircuit(design, new Map(design.components.map((part) => [part.name, drawn(nominalValue(part))])));
}

const plain = (read) => JSON.parse(JSON.stringify(read, (key, value) => (/source$/i.test(key) ? undefined : value)));
const valuesIn = (text) => parseSpice(text, 'f.cir').design.components.map(nominalValue);

describe('NAME.cir', () => {
  it('gives back every field and name of its design', () => {
    const { design: again, notes } = parseSpice(netlist(1), 'f.cir');
    expect(plain(again)).toEqual(plain(design));
    expect(notes).toEqual([]);
  });

  it('gives the drawn values, except where they break a lock, a bound or an equality', () => {
    const pair = { even: 2.1e-9, odd: 0.505e-9 };
    expect(valuesIn(netlist(1.01))).toEqual([1.212e-12, 1.212e-12, 1e-12, 1e-12, 3.5e-9, undefined, pair, 101]);
  });

  it('takes an edited element over its comment', () => {
    const edited = netlist(1.01).replace('3.535e-9\n', '3.3n\n').replace('1.212e-12\n', '1.1p\n');
    expect(valuesIn(edited).slice(0, 5)).toEqual([1.1e-12, 1.212e-12, 1e-12, 1e-12, 3.3e-9]);
    expect(parseSpice(edited, 'f.cir').notes.join()).toMatch(/differs from the other parts of Cs/);
  });

  it('is read as the first release wrote it', () => {
    const text = readFileSync(new URL('netlists/released.cir', import.meta.url), 'utf8');
    expect(parseSpice(text, 'f.cir')).toMatchObject({
      design: { name: 'gamma_match', frequenciesHz: [2.4e9], ports: [{ name: 'P1', net: 'temper' }, { name: 'P2' }] },
      notes: [],
    });
  });
});

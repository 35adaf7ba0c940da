# Every key of design format 1. It is read, not built.
$schema: design.schema.json
version: 1
name: every_key
description: All the keys
pdk: foundry.pdk.yaml
die: { width: 3mm, height: auto, maxAspect: 2.5 }
frequencies: [2.4GHz, 1800MHz]
impedance: 75ohm
values:
  Cs: { value: 1.2pF, min: 1pF, max: 1.5pF }
  Ls: { value: 2n1, lock: true }
ports:
  P1: { net: in, side: west, at: 500um }
  P2: { net: a, side: north }
  P3: { net: b, side: south }
  P4: tap
components:
  Ca: { type: capacitor, value: Cs, aspect: 2, nets: [in, a] }
  Cb: { type: capacitor, value: Cs, aspect: 2, nets: [in, b] }
  C1: { type: capacitor, width: 40um, height: 30um, at: [1mm, 400um], rotate: 270, mirror: true, nets: [in, 0] }
  L1: { type: inductor, value: Ls, maxArea: 0.1mm2, nets: [in, tap] }
  L2: { type: inductor, value: 3nH, minQ: 20, min: 2nH, max: 4nH, nets: [tap, GND] }
  L3: { type: inductor, width: 330um, trace: 25um, space: 12um, turns: 2.5, nets: [tap, gnd] }
  Lc: { type: common-inductor, even: { value: 2.1nH, max: 2.2nH }, odd: 0.53nH, nets: [a, b, gnd] }
  R1: { type: resistor, value: 100, legs: 3, lock: true, nets: [a, b] }
  R2: { type: resistor, cell: bar, value: 2.2k, nets: [tap, gnd] }
symmetry: [[Ca, Cb], [P2, P3]]
goals:
  - { parameter: S11, below: -15dB }
  - { parameter: S21, above: -4dB, below: -3dB, at: 2GHz }
pads: { style: bond, size: 100um, pitch: 200um }
wires:
  - { net: in, layer: M1, width: 20um, points: [[400um, 500um], [600um, 500um], [600um, 700um]] }
lettering: true
sweep: { from: 0.5GHz, to: 4GHz, points: 36 }

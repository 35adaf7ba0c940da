# Lumped Wilkinson divider for 5.5 GHz.
name: wilkinson
die: auto
frequencies: [5.5GHz]
values: { Larm: 2.046nH, Cend: 0.409pF }
ports:
  P1: { net: in, side: west }
  P2: { net: a, side: north }
  P3: { net: b, side: south }
components:
  C1: { type: capacitor, value: 0.818pF, nets: [in, gnd] }
  La: { type: inductor, value: Larm, nets: [in, a] }
  Lb: { type: inductor, value: Larm, nets: [in, b] }
  Ca: { type: capacitor, value: Cend, nets: [a, gnd] }
  Cb: { type: capacitor, value: Cend, nets: [b, gnd] }
  R1: { type: resistor, value: 100ohm, nets: [a, b] }
symmetry: [[P2, P3], [La, Lb], [Ca, Cb]]
goals:
  - { parameter: S11, below: -22dB }
  - { parameter: S22, below: -22dB }
  - { parameter: S23, below: -22dB }
  - { parameter: S21, above: -3.35dB }

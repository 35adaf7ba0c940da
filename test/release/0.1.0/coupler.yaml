# Quadrature hybrid for 2.4 GHz: a branch-line coupler with low-pass through arms and high-pass branches,
# which needs only two coils. P1 feeds P2 and P3 equally, 90 degrees apart, and P4 is isolated.
name: coupler
pdk: ipd3
die: auto
frequencies: [2.4GHz]

values:
  Lthrough: 2.345nH
  Cbranch: 1.326pF
  Ccorner: 0.549pF

ports:
  P1: { net: input, side: west }
  P2: { net: through, side: east }
  P3: { net: coupled, side: east }
  P4: { net: isolated, side: west }

components:
  L12: { type: inductor, value: Lthrough, nets: [input, through] }
  L43: { type: inductor, value: Lthrough, nets: [isolated, coupled] }
  C14: { type: capacitor, value: Cbranch, nets: [input, isolated] }
  C23: { type: capacitor, value: Cbranch, nets: [through, coupled] }
  C1: { type: capacitor, value: Ccorner, nets: [input, gnd] }
  C2: { type: capacitor, value: Ccorner, nets: [through, gnd] }
  C3: { type: capacitor, value: Ccorner, nets: [coupled, gnd] }
  C4: { type: capacitor, value: Ccorner, nets: [isolated, gnd] }

symmetry:
  - [P1, P4]
  - [P2, P3]
  - [L12, L43]
  - [C1, C4]
  - [C2, C3]

goals:
  - { parameter: S11, below: -20dB }
  - { parameter: S41, below: -20dB }
  - { parameter: S21, above: -3.6dB }
  - { parameter: S31, above: -3.6dB }

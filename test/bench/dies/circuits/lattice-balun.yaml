# Lattice balun from 50 ohm to 100 ohm differential at 2.45 GHz.
name: lattice_balun
die: auto
frequencies: [2.45GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: p, side: north }
  P3: { net: n, side: south }
components:
  L1: { type: inductor, value: 4.594nH, nets: [in, p] }
  C1: { type: capacitor, value: 0.919pF, nets: [p, gnd] }
  C2: { type: capacitor, value: 0.919pF, nets: [in, n] }
  L2: { type: inductor, value: 4.594nH, nets: [n, gnd] }
goals:
  - { parameter: S11, below: -20dB }
  - { parameter: S21, above: -3.45dB }
  - { parameter: S31, above: -3.45dB }

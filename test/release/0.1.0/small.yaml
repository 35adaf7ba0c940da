name: small
frequencies: [2.4GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: a, side: north }
  P3: { net: b, side: south }
components:
  L1: { type: inductor, value: 1nH, nets: [in, mid] }
  C1: { type: capacitor, value: 0.5pF, nets: [mid, gnd] }
  Ra: { type: resistor, value: 50ohm, nets: [mid, a] }
  Rb: { type: resistor, value: 50ohm, nets: [mid, b] }
symmetry: [[P2, P3], [Ra, Rb]]
goals:
  - { parameter: S11, below: -10dB }
sweep: { from: 1GHz, to: 3GHz, points: 3 }

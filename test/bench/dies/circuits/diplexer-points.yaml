# A Wi-Fi diplexer with a trap in each arm, held at its band edges, on bond pads with no package.
name: diplexer_points
die: { width: 1.4mm, height: 1.2mm }
frequencies: [2.45GHz, 5.5GHz]
pads: bond
ports:
  ANT: { net: ant, side: west }
  LB: { net: low, side: north }
  HB: { net: high, side: south }
components:
  L1: { type: inductor, value: 2.75nH, nets: [ant, a] }
  C1: { type: capacitor, value: 0.875pF, nets: [a, ta] }
  L2: { type: inductor, value: 0.96nH, nets: [ta, gnd] }
  L3: { type: inductor, value: 1.77nH, nets: [a, low] }
  C2: { type: capacitor, value: 0.56pF, nets: [ant, b] }
  L4: { type: inductor, value: 1.89nH, nets: [b, tb] }
  C3: { type: capacitor, value: 2.2pF, nets: [tb, gnd] }
  C4: { type: capacitor, value: 0.83pF, nets: [b, high] }
goals:
  - { parameter: S21, above: -0.7dB, at: [2.4GHz, 2.5GHz] }
  - { parameter: S31, below: -22dB, at: [2.4GHz, 2.5GHz] }
  - { parameter: S11, below: -15dB, at: [2.4GHz, 2.5GHz, 5.15GHz, 5.85GHz] }
  - { parameter: S31, above: -0.8dB, at: [5.15GHz, 5.85GHz] }
  - { parameter: S21, below: -22dB, at: [5.15GHz, 5.85GHz] }

# Fifth-order Chebyshev high-pass filter: 0.1 dB ripple, 4.4 GHz corner.
name: high_pass
die: { width: 1.2mm, height: 0.8mm }
frequencies: [5.15GHz, 5.85GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  C1: { type: capacitor, value: 0.631pF, nets: [in, a] }
  L2: { type: inductor, value: 1.319nH, nets: [a, gnd] }
  C3: { type: capacitor, value: 0.366pF, nets: [a, b] }
  L4: { type: inductor, value: 1.319nH, nets: [b, gnd] }
  C5: { type: capacitor, value: 0.631pF, nets: [b, out] }
goals:
  - { parameter: S11, below: -15dB }
  - { parameter: S21, above: -0.7dB }
  - { parameter: S21, below: -27dB, at: [2.45GHz] }

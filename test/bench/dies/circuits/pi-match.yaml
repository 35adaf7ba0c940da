# A low-pass pi section that is 50 ohm through at 2.4 GHz and rejects the second harmonic.
name: pi_match
die: auto
frequencies: [2.4GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  C1: { type: capacitor, value: 1.326pF, nets: [in, gnd] }
  L1: { type: inductor, value: 3.316nH, nets: [in, out] }
  C2: { type: capacitor, value: 1.326pF, nets: [out, gnd] }
goals:
  - { parameter: S11, below: -20dB }
  - { parameter: S21, above: -0.4dB }
  - { parameter: S21, below: -9dB, at: [4.8GHz] }

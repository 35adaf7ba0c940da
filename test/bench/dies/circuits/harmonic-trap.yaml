# Passes 2.45 GHz. A series tank stops the second harmonic, and a shunt resonator the third.
name: harmonic_trap
die: { width: 1.1mm, height: 0.9mm }
frequencies: [2.45GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  C1: { type: capacitor, value: 0.6pF, nets: [in, gnd] }
  L1: { type: inductor, value: 1.9nH, nets: [in, out] }
  C2: { type: capacitor, value: 0.555pF, nets: [in, out] }
  C3: { type: capacitor, value: 0.55pF, nets: [out, trap] }
  L2: { type: inductor, value: 0.85nH, nets: [trap, gnd] }
goals:
  - { parameter: S11, below: -18dB }
  - { parameter: S21, above: -0.45dB }
  - { parameter: S21, below: -25dB, at: [4.9GHz, 7.35GHz] }

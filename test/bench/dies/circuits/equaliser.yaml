# Constant-resistance bridged-T slope equaliser: 6 dB at low frequencies, falling toward none.
name: equaliser
die: auto
frequencies: [1GHz, 4GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  Ra: { type: resistor, value: 50ohm, nets: [in, mid] }
  Rb: { type: resistor, value: 50ohm, nets: [mid, out] }
  Rbridge: { type: resistor, value: 50ohm, nets: [in, out] }
  Cbridge: { type: capacitor, value: 1.5pF, nets: [in, out] }
  Rshunt: { type: resistor, value: 50ohm, nets: [mid, foot] }
  Lshunt: { type: inductor, value: 3.75nH, nets: [foot, gnd] }
goals:
  - { parameter: S11, below: -20dB }
  - { parameter: S21, below: -5dB, at: [1GHz] }
  - { parameter: S21, above: -2.4dB, at: [4GHz] }

# Band-pass filter for 2.4 to 2.5 GHz: two resonators, coupled by capacitors.
# Chebyshev with 0.1 dB of ripple and 18 % bandwidth (Matthaei, Young and Jones, 1964, section 8.11).
name: band_pass
pdk: ipd3
die: auto
frequencies: [2.4GHz, 2.5GHz]

values:
  Cport: 1.52pF
  Ctank: 2pF
  Ltank: 1.2nH

ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }

components:
  Cin: { type: capacitor, value: Cport, nets: [in, first] }
  C1: { type: capacitor, value: Ctank, nets: [first, gnd] }
  L1: { type: inductor, value: Ltank, nets: [first, gnd] }
  C12: { type: capacitor, value: 0.874pF, nets: [first, second] }
  C2: { type: capacitor, value: Ctank, nets: [second, gnd] }
  L2: { type: inductor, value: Ltank, nets: [second, gnd] }
  Cout: { type: capacitor, value: Cport, nets: [second, out] }

goals:
  - { parameter: S11, below: -16dB }
  - { parameter: S21, above: -1.6dB }
  - { parameter: S21, below: -30dB, at: [1.2GHz] }
  - { parameter: S21, below: -12dB, at: [4.9GHz] }

# A 50 ohm delay line of twelve bridged sections, behind a 2 dB pad: forty parts.
name: delay_line
die: { width: 3mm, height: 2mm }
frequencies: [0.9GHz]
values: { L: 2nH, Cshunt: 0.8pF, Cbridge: 0.1pF, Cend: 0.4pF }
ports:
  P1: { net: in, side: west }
  P2: { net: n12, side: east }
components:
  R1: { type: resistor, value: 6ohm, lock: true, nets: [in, pad] }
  R2: { type: resistor, value: 220ohm, lock: true, nets: [pad, gnd] }
  R3: { type: resistor, value: 6ohm, lock: true, nets: [pad, n0] }
  C0: { type: capacitor, value: Cend, nets: [n0, gnd] }
  L1: { type: inductor, value: L, nets: [n0, n1] }
  Cb1: { type: capacitor, value: Cbridge, nets: [n0, n1] }
  C1: { type: capacitor, value: Cshunt, nets: [n1, gnd] }
  L2: { type: inductor, value: L, nets: [n1, n2] }
  Cb2: { type: capacitor, value: Cbridge, nets: [n1, n2] }
  C2: { type: capacitor, value: Cshunt, nets: [n2, gnd] }
  L3: { type: inductor, value: L, nets: [n2, n3] }
  Cb3: { type: capacitor, value: Cbridge, nets: [n2, n3] }
  C3: { type: capacitor, value: Cshunt, nets: [n3, gnd] }
  L4: { type: inductor, value: L, nets: [n3, n4] }
  Cb4: { type: capacitor, value: Cbridge, nets: [n3, n4] }
  C4: { type: capacitor, value: Cshunt, nets: [n4, gnd] }
  L5: { type: inductor, value: L, nets: [n4, n5] }
  Cb5: { type: capacitor, value: Cbridge, nets: [n4, n5] }
  C5: { type: capacitor, value: Cshunt, nets: [n5, gnd] }
  L6: { type: inductor, value: L, nets: [n5, n6] }
  Cb6: { type: capacitor, value: Cbridge, nets: [n5, n6] }
  C6: { type: capacitor, value: Cshunt, nets: [n6, gnd] }
  L7: { type: inductor, value: L, nets: [n6, n7] }
  Cb7: { type: capacitor, value: Cbridge, nets: [n6, n7] }
  C7: { type: capacitor, value: Cshunt, nets: [n7, gnd] }
  L8: { type: inductor, value: L, nets: [n7, n8] }
  Cb8: { type: capacitor, value: Cbridge, nets: [n7, n8] }
  C8: { type: capacitor, value: Cshunt, nets: [n8, gnd] }
  L9: { type: inductor, value: L, nets: [n8, n9] }
  Cb9: { type: capacitor, value: Cbridge, nets: [n8, n9] }
  C9: { type: capacitor, value: Cshunt, nets: [n9, gnd] }
  L10: { type: inductor, value: L, nets: [n9, n10] }
  Cb10: { type: capacitor, value: Cbridge, nets: [n9, n10] }
  C10: { type: capacitor, value: Cshunt, nets: [n10, gnd] }
  L11: { type: inductor, value: L, nets: [n10, n11] }
  Cb11: { type: capacitor, value: Cbridge, nets: [n10, n11] }
  C11: { type: capacitor, value: Cshunt, nets: [n11, gnd] }
  L12: { type: inductor, value: L, nets: [n11, n12] }
  Cb12: { type: capacitor, value: Cbridge, nets: [n11, n12] }
  C12: { type: capacitor, value: Cend, nets: [n12, gnd] }
goals:
  - { parameter: S22, below: -20dB }
  - { parameter: S21, above: -3.6dB }

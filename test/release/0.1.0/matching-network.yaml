# Two low-pass sections that match 12.5 ohm to 50 ohm from 2.2 to 2.7 GHz.
# The load stands for a power transistor's input, so tuning must leave it alone.
name: matching_network
pdk: ipd3
die: auto
frequencies: [2.2GHz, 2.45GHz, 2.7GHz]
pads: bond

ports:
  P1: { net: in, side: west }

components:
  C1: { type: capacitor, value: 1.3pF, nets: [in, gnd] }
  L1: { type: inductor, value: 1.624nH, nets: [in, mid] }
  C2: { type: capacitor, value: 2.598pF, nets: [mid, gnd] }
  L2: { type: inductor, value: 0.812nH, nets: [mid, load] }
  Rload: { type: resistor, value: 12.5ohm, lock: true, nets: [load, gnd] }

goals:
  - { parameter: S11, below: -20dB }

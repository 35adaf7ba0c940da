# Band-pass filter for 5G band n77 on six bumps. Traps reject 2.4 GHz and 5 GHz Wi-Fi.
# With coils of Q 30 and capacitors of Q 100, the schematic has 1.8 dB of insertion loss, 16 dB of return loss,
# and 26 dB and 21 dB of rejection. The goals leave the die a little for its wiring.
name: bump_band_pass
pdk: ipd3
die: { width: 1.6mm, height: 0.8mm }
frequencies: [3.3GHz, 4.2GHz]

pads: { style: bump, size: 100um }
groundPads: [[550um, 130um], [550um, 670um], [1050um, 130um], [1050um, 670um]]

ports:
  IN: { net: in, pad: [130um, 400um] }
  OUT: { net: out, pad: [1470um, 400um] }

components:
  C1: { type: capacitor, value: 0.78pF, nets: [in, gnd] }
  L1: { type: inductor, value: 0.69nH, nets: [in, tank] }
  C2: { type: capacitor, value: 1.27pF, nets: [in, tank] }
  L2: { type: inductor, value: 0.6nH, nets: [tank, gnd] }
  C3: { type: capacitor, value: 3.05pF, nets: [tank, gnd] }
  C4: { type: capacitor, value: 1.05pF, nets: [tank, mid] }
  L3: { type: inductor, value: 3.06nH, nets: [mid, trap] }
  C5: { type: capacitor, value: 1.44pF, nets: [trap, gnd] }
  C6: { type: capacitor, value: 1.15pF, nets: [mid, out] }

goals:
  - { parameter: S21, above: -2.2dB, band: [3.3GHz, 4.2GHz] }
  - { parameter: S11, below: -14dB, band: [3.3GHz, 4.2GHz] }
  - { parameter: S21, below: -25dB, band: [0.7GHz, 2.5GHz] }
  - { parameter: S21, below: -20dB, band: [5.15GHz, 5.95GHz] }

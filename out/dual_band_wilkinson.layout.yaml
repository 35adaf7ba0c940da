# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: dual_band_wilkinson
pdk: ipd3
die: { width: 4500um, height: 2200um, fixed: [width, height] }
frequencies: [1.8GHz, 2.4GHz]
impedance: 50ohm

symmetry:
  - [P2, P3]
  - [L1a, L1b]
  - [L2a, L2b]
  - [L3a, L3b]
  - [C1a, C1b]
  - [C2a, C2b]
  - [C3a, C3b]
  - [C4a, C4b]
  - [C5a, C5b]

goals:
  - { parameter: S11, below: -23dB }
  - { parameter: S22, below: -23dB }
  - { parameter: S33, below: -23dB }
  - { parameter: S23, below: -23dB }
  - { parameter: S21, above: -3.7dB }
  - { parameter: S31, above: -3.7dB }

values:
  Cx1: 0.9862pF
  Lx: 1.9268nH
  Cx2: 0.4065pF
  Lcom_even: 2.1nH
  Lcom_odd: 0.53nH
  CR: 1.2819pF
  LR: 1.1467nH
  Rm: 100ohm
  Cm1: 1.0585pF
  Cm2: 6.8905pF
  Lm: 0.8nH

ports:
  P1: { net: in, side: west, pad: [70um, 1100um], size: 80um, grounds: [[70um, 1250um], [70um, 950um]] }
  P2: { net: out_a, side: north, pad: [3184.05um, 2130um], size: 80um, grounds: [[3334.05um, 2130um], [3034.05um, 2130um]] }
  P3: { net: out_b, side: south, pad: [3184.05um, 70um], size: 80um, grounds: [[3034.05um, 70um], [3334.05um, 70um]] }

components:
  C1a: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.8339682pF,
      at: [955.3um, 1183.5um], size: { width: 52.4um, height: 52.5um }, stamp: 2pax-twi3-jzpu-4h4y }
  L1a: { type: inductor, nets: [in, mid_a], value: Lx, drawn: 1.40447nH,
      at: [995.3um, 1442.5um], rotate: 90, order: [2, 1], size: { turns: 2, width: 305.4um, height: 305.4um, trace: 25um, space: 10um }, stamp: 19x2-yhid-rsk0-tefs }
  C2a: { type: capacitor, nets: [mid_a, gnd], value: Cx2, drawn: 0.4108389pF,
      at: [1227.15um, 1382um], size: { width: 36.6um, height: 36.7um }, stamp: ghn1-t2y1-jzpu-89x6 }
  L2a: { type: inductor, nets: [mid_a, tap_a], value: Lx, drawn: 1.40447nH,
      at: [1556.35um, 1382um], rotate: 180, order: [2, 1], size: { turns: 1.5, width: 454.6um, height: 454.6um, trace: 50um, space: 10um }, stamp: ujhc-yhid-rsk0-tefs }
  C3a: { type: capacitor, nets: [tap_a, gnd], value: Cx1, drawn: 0.8339682pF,
      at: [2704.05um, 1485.3um], size: { width: 52.4um, height: 52.5um }, stamp: 2pax-twi3-jzpu-4h4y }
  C1b: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.8339682pF,
      at: [955.3um, 1016.5um], mirror: true, size: { width: 52.4um, height: 52.5um }, stamp: 2pax-twi3-jzpu-4h4y }
  L1b: { type: inductor, nets: [in, mid_b], value: Lx, drawn: 1.40447nH,
      at: [995.3um, 757.5um], rotate: 270, mirror: true, order: [2, 1], size: { turns: 2, width: 305.4um, height: 305.4um, trace: 25um, space: 10um }, stamp: 19x2-yhid-rsk0-tefs }
  C2b: { type: capacitor, nets: [mid_b, gnd], value: Cx2, drawn: 0.4108389pF,
      at: [1227.15um, 818um], mirror: true, size: { width: 36.6um, height: 36.7um }, stamp: ghn1-t2y1-jzpu-89x6 }
  L2b: { type: inductor, nets: [mid_b, tap_b], value: Lx, drawn: 1.40447nH,
      at: [1556.35um, 818um], rotate: 180, mirror: true, order: [2, 1], size: { turns: 1.5, width: 454.6um, height: 454.6um, trace: 50um, space: 10um }, stamp: ujhc-yhid-rsk0-tefs }
  C3b: { type: capacitor, nets: [tap_b, gnd], value: Cx1, drawn: 0.8339682pF,
      at: [2704.05um, 714.7um], mirror: true, size: { width: 52.4um, height: 52.5um }, stamp: 2pax-twi3-jzpu-4h4y }
  Lcom: { type: common-inductor, nets: [tap_a, tap_b, gnd], even: Lcom_even, odd: Lcom_odd, drawn: { even: 2.375864nH, odd: 0.7188741nH },
      at: [2187.4um, 1100um], size: { turns: 1.5, width: 602um, height: 602um, trace: 40um, space: 27.8um, shift: -46.3um }, stamp: 2sh9-qcx5-wzpl-8dpd-uzvl }
  C4a: { type: capacitor, nets: [tap_a, gnd], value: CR, drawn: 0.9788283pF,
      at: [2187.4um, 1525.3um], size: { width: 56.9um, height: 56.8um }, stamp: 7bev-f9h5-jzpu-5tye }
  L3a: { type: inductor, nets: [tap_a, out_a], value: LR, drawn: 0.6852284nH,
      at: [2941.2um, 1485.3um], size: { turns: 1.5, width: 284.3um, height: 284.3um, trace: 40um, space: 10um }, stamp: tp9m-j0b5-rsk0-ulao }
  C5a: { type: capacitor, nets: [out_a, gnd], value: CR, drawn: 0.9788283pF,
      at: [3184.05um, 1485.3um], size: { width: 56.9um, height: 56.8um }, stamp: 7bev-f9h5-jzpu-5tye }
  C4b: { type: capacitor, nets: [tap_b, gnd], value: CR, drawn: 0.9788283pF,
      at: [2187.4um, 674.7um], mirror: true, size: { width: 56.9um, height: 56.8um }, stamp: 7bev-f9h5-jzpu-5tye }
  L3b: { type: inductor, nets: [tap_b, out_b], value: LR, drawn: 0.6852284nH,
      at: [2941.2um, 714.7um], mirror: true, size: { turns: 1.5, width: 284.3um, height: 284.3um, trace: 40um, space: 10um }, stamp: tp9m-j0b5-rsk0-ulao }
  C5b: { type: capacitor, nets: [out_b, gnd], value: CR, drawn: 0.9788283pF,
      at: [3184.05um, 714.7um], mirror: true, size: { width: 56.9um, height: 56.8um }, stamp: 7bev-f9h5-jzpu-5tye }
  Rm: { type: resistor, nets: [out_a, out_b], value: Rm, drawn: 139.5145ohm,
      at: [2989.75um, 1100um], rotate: 270, size: { legs: 3, trace: 20um, space: 15um, height: 91.6um }, fixed: [legs], stamp: 2l2y-e01e-01tx-cvpz }
  Cm1: { type: capacitor, nets: [out_a, tank], value: Cm1, drawn: 1.119691pF,
      at: [3183.05um, 1295.4um], size: { width: 60.9um, height: 60.8um }, stamp: rnxk-qwxc-jzpu-3rdt }
  Cm2: { type: capacitor, nets: [tank, out_b], value: Cm2, drawn: 7.136467pF,
      at: [3183.05um, 1100um], order: [2, 1], size: { width: 154.5um, height: 154.6um }, stamp: gfw2-igpo-jzpu-qjdf }
  Lm: { type: inductor, nets: [tank, out_b], value: Lm, drawn: 0.5370553nH,
      at: [3430.1um, 1100um], order: [2, 1], size: { turns: 1.75, width: 180.1um, height: 180.1um, trace: 20um, space: 10um }, stamp: 6bha-6b1p-rsk0-0ej5 }

wires:
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3091.55um, 1764.6um], [722.3um, 1764.6um], [722.3um, 1192.5um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[722.3um, 1007.5um], [722.3um, 435.4um], [3091.55um, 435.4um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3276.55um, 435.4um], [3623.35um, 435.4um], [3623.35um, 1764.6um], [3276.55um, 1764.6um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[722.3um, 1192.5um], [722.3um, 1007.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[722.3um, 1232.5um], [70um, 1232.5um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[722.3um, 967.5um], [70um, 967.5um]], extend: [0um, 40um] }
  - { net: in, role: frame, layer: M3, width: 83.7um, points: [[682.3um, 1100um], [70um, 1100um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3276.55um, 1764.6um], [3091.55um, 1764.6um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3316.55um, 1764.6um], [3316.55um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3051.55um, 1764.6um], [3051.55um, 2130um]], extend: [0um, 40um] }
  - { net: out_a, role: frame, layer: M3, width: 83.7um, points: [[3184.05um, 1804.6um], [3184.05um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3091.55um, 435.4um], [3276.55um, 435.4um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3051.55um, 435.4um], [3051.55um, 70um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3316.55um, 435.4um], [3316.55um, 70um]], extend: [0um, 40um] }
  - { net: out_b, role: frame, layer: M3, width: 83.7um, points: [[3184.05um, 395.4um], [3184.05um, 70um]], extend: [0um, 40um] }
  - { net: in, role: routed, layer: M1, width: 36um, points: [[955.3um, 920.2um], [955.3um, 954.6um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M1, width: 36um, points: [[955.3um, 1245.4um], [955.3um, 1279.8um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 36um, points: [[682.3um, 1100um], [955.3um, 1100um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 36um, points: [[955.3um, 954.6um], [955.3um, 1245.4um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M1, width: 36um, points: [[1288.75um, 1382um], [1319.05um, 1382um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 24um, points: [[995.3um, 1251.4um], [1227.15um, 1251.4um]], extend: [12um, 12um] }
  - { net: mid_a, role: routed, layer: M3, width: 24um, points: [[1227.15um, 1382um], [1288.75um, 1382um]], extend: [12um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 24um, points: [[995.3um, 1251.4um], [995.3um, 1279.8um]], extend: [12um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 24um, points: [[1227.15um, 1251.4um], [1227.15um, 1382um]], extend: [12um, 12um] }
  - { net: mid_b, role: routed, layer: M1, width: 36um, points: [[1288.75um, 818um], [1319.05um, 818um]], extend: [0um, 0um] }
  - { net: mid_b, role: routed, layer: M3, width: 24um, points: [[1227.15um, 818um], [1288.75um, 818um]], extend: [12um, 0um] }
  - { net: mid_b, role: routed, layer: M3, width: 24um, points: [[995.3um, 948.6um], [1227.15um, 948.6um]], extend: [12um, 12um] }
  - { net: mid_b, role: routed, layer: M3, width: 24um, points: [[995.3um, 920.2um], [995.3um, 948.6um]], extend: [0um, 12um] }
  - { net: mid_b, role: routed, layer: M3, width: 24um, points: [[1227.15um, 818um], [1227.15um, 948.6um]], extend: [12um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1793.65um, 1382um], [1831.3um, 1382um]], extend: [0um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1831.3um, 1466.7um], [2187.4um, 1466.7um]], extend: [12um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2648.15um, 1485.3um], [2789.05um, 1485.3um]], extend: [12um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2187.4um, 1525.3um], [2648.15um, 1525.3um]], extend: [12um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1831.3um, 1382um], [1831.3um, 1466.7um]], extend: [12um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2187.4um, 1411um], [2187.4um, 1525.3um]], extend: [0um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2648.15um, 1485.3um], [2648.15um, 1525.3um]], extend: [12um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2187.4um, 674.7um], [2648.15um, 674.7um]], extend: [12um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2648.15um, 714.7um], [2789.05um, 714.7um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1831.3um, 733.3um], [2187.4um, 733.3um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1793.65um, 818um], [1831.3um, 818um]], extend: [0um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1831.3um, 733.3um], [1831.3um, 818um]], extend: [12um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2187.4um, 674.7um], [2187.4um, 789um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2648.15um, 674.7um], [2648.15um, 714.7um]], extend: [12um, 12um] }
  - { net: out_a, role: routed, layer: M1, width: 36um, points: [[3093.35um, 1485.3um], [3122.45um, 1485.3um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 24um, points: [[2989.75um, 1158.3um], [2989.75um, 1186.1um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[2989.75um, 1220.1um], [3122.45um, 1220.1um]], extend: [12um, 12um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[3122.45um, 1295.4um], [3183.05um, 1295.4um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[3122.45um, 1485.3um], [3184.05um, 1485.3um]], extend: [12um, 12um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[2989.75um, 1186.1um], [2989.75um, 1220.1um]], extend: [0um, 12um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[3122.45um, 1220.1um], [3122.45um, 1485.3um]], extend: [12um, 12um] }
  - { net: out_a, role: routed, layer: M3, width: 24um, points: [[3184.05um, 1485.3um], [3184.05um, 1804.6um]], extend: [12um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3093.35um, 714.7um], [3122.45um, 714.7um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 24um, points: [[2989.75um, 1013.9um], [2989.75um, 1041.7um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[3122.45um, 714.7um], [3184.05um, 714.7um]], extend: [12um, 12um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[2989.75um, 979.9um], [3183.05um, 979.9um]], extend: [12um, 12um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[3183.05um, 1100um], [3330.05um, 1100um]], extend: [12um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[2989.75um, 979.9um], [2989.75um, 1013.9um]], extend: [12um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[3122.45um, 714.7um], [3122.45um, 979.9um]], extend: [12um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[3184.05um, 395.4um], [3184.05um, 714.7um]], extend: [0um, 12um] }
  - { net: out_b, role: routed, layer: M3, width: 24um, points: [[3183.05um, 979.9um], [3183.05um, 1100um]], extend: [12um, 12um] }
  - { net: tank, role: routed, layer: M1, width: 36um, points: [[3183.05um, 1100um], [3183.05um, 1295.4um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M1, width: 24um, points: [[3430.1um, 1200.05um], [3430.1um, 1234.7um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3183.05um, 1234.7um], [3408.1um, 1234.7um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3408.1um, 1234.7um], [3430.1um, 1234.7um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1851.55um, 674.7um], [2187.4um, 674.7um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 36um, points: [[2187.4um, 674.7um], [2267um, 674.7um]], extend: [39.6um, 30um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[2267um, 714.7um], [2704.05um, 714.7um]], extend: [30um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[722.3um, 1100um], [955.3um, 1100um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2544.7um, 1100um], [2624.45um, 1100um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[2267um, 1485.3um], [2704.05um, 1485.3um]], extend: [30um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1851.55um, 1525.3um], [2187.4um, 1525.3um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 36um, points: [[2187.4um, 1525.3um], [2267um, 1525.3um]], extend: [39.6um, 30um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[955.3um, 1016.5um], [955.3um, 1183.5um]], extend: [30.2um, 30.2um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1227.15um, 435.4um], [1227.15um, 818um]], extend: [0um, 22.05um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1227.15um, 1382um], [1227.15um, 1764.6um]], extend: [22.05um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1851.55um, 674.7um], [1851.55um, 1525.3um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2187.4um, 435.4um], [2187.4um, 674.7um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2187.4um, 1525.3um], [2187.4um, 1764.6um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[2267um, 674.7um], [2267um, 714.7um]], extend: [18um, 12um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[2267um, 1485.3um], [2267um, 1525.3um]], extend: [12um, 18um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[2624.45um, 435.4um], [2624.45um, 1764.6um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2704.05um, 435.4um], [2704.05um, 714.7um]], extend: [0um, 12um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2704.05um, 714.7um], [2704.05um, 1485.3um]], extend: [12um, 12um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2704.05um, 1485.3um], [2704.05um, 1764.6um]], extend: [12um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3184.05um, 435.4um], [3184.05um, 714.7um]], extend: [0um, 32.55um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3184.05um, 1485.3um], [3184.05um, 1764.6um]], extend: [32.55um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [722.3um, 1192.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [722.3um, 1007.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3276.55um, 1764.6um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3091.55um, 1764.6um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3091.55um, 435.4um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3276.55um, 435.4um], size: [35um, 80um] }
  - { net: in, role: routed, layers: [M1, M3], at: [955.3um, 1245.4um], size: [36um, 36um] }
  - { net: in, role: routed, layers: [M1, M3], at: [955.3um, 954.6um], size: [36um, 36um] }
  - { net: mid_a, role: routed, layers: [M1, M3], at: [1288.75um, 1382um], size: [24um, 24um] }
  - { net: mid_b, role: routed, layers: [M1, M3], at: [1288.75um, 818um], size: [24um, 24um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3122.45um, 1485.3um], size: [24um, 24um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [2989.75um, 1186.1um], size: [24um, 24um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3122.45um, 714.7um], size: [24um, 24um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [2989.75um, 1013.9um], size: [24um, 24um] }
  - { net: tank, role: routed, layers: [M1, M3], at: [3430.1um, 1234.7um], size: [24um, 24um] }
  - { net: tank, role: routed, layers: [M1, M3], at: [3183.05um, 1234.7um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2187.4um, 1764.6um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2187.4um, 435.4um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2704.05um, 1764.6um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2704.05um, 435.4um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [1227.15um, 1764.6um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [1227.15um, 435.4um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2624.45um, 1764.6um], size: [60um, 60um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2624.45um, 435.4um], size: [60um, 60um] }

# The rest is a record for the next build.
stamp: 1fegnr6
coilQ: { 0itnwgc: 28.16340309980555, 03x8cr0: 40.03489949885607, 0ar9pyj: 33.440306989943785, 0j28t9g: 26.637525073452892, 0nfa8gv: 18.014567740853682 }
process: |
  {"capacitor":{"areaFPerNm2":2.966e-22,"bottomEnclosureNm":3000,"edgeFPerNm":8.7e-20,"maxVoltageV":50},
   "description":"Three copper layers and a resistive film on high-resistivity silicon",
   "dieEdgeNm":30000,
   "dielectrics":[
    {"conductivitySPerM":0.03333333333333333,"lossTangent":0,"name":"silicon","permittivity":11.9,"thicknessNm":500000,"zBottomNm":-500000},
    {"conductivitySPerM":0,"lossTangent":0.002,"name":"dielectric1","permittivity":6.7,"thicknessNm":2200,"zBottomNm":0},
    {"conductivitySPerM":0,"lossTangent":0.002,"name":"dielectric2","permittivity":2.65,"thicknessNm":18650,"zBottomNm":2200}],
   "figures":[
    ["","grid = assumed 0.05um","pinDatatype = assumed 25","dieEdge = assumed 30um"],
    ["layers.M1","gds = assumed 1/0","z = assumed 1um","thickness = assumed 1um","conductivity = assumed 5.8e7 S/m","maxCurrent = assumed 8 mA/um","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.VIA1","gds = assumed 2/0","conductivity = assumed 5.8e7 S/m","maxCurrent = assumed 100mA","size = assumed 6um","minSpace = assumed 6um","enclosure = assumed 2um"],
    ["layers.M2","gds = assumed 3/0","z = assumed 2.2um","thickness = assumed 0.65um","conductivity = assumed 5.8e7 S/m","maxCurrent = assumed 5 mA/um","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.VIA2","gds = assumed 4/0","conductivity = assumed 5.8e7 S/m","maxCurrent = assumed 100mA","size = assumed 6um","minSpace = assumed 6um","enclosure = assumed 2um"],
    ["layers.M3","gds = assumed 5/0","z = assumed 7.85um","thickness = assumed 10um","conductivity = assumed 5.8e7 S/m","maxCurrent = assumed 40 mA/um","minWidth = assumed 10um","minSpace = assumed 10um"],
    ["layers.RES","gds = assumed 6/0","z = assumed 1um","thickness = assumed 0.05um","sheetResistance = assumed 10 ohm/sq","contactOverlap = assumed 5um","maxCurrent = assumed 2 mA/um","maxPower = assumed 20 W/mm2","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.PAD","gds = assumed 7/0","enclosure = assumed 5um","minWidth = assumed 60um","minSpace = assumed 20um"],
    ["layers.IND","gds = assumed 20/0"],
    ["layers.CAP","gds = assumed 21/0"],
    ["layers.NAME","gds = assumed 60/0"],
    ["layers.OUTLINE","gds = assumed 61/0"],
    ["substrate.silicon","thickness = assumed 500um","permittivity = assumed 11.9","resistivity = assumed 3000 ohm cm"],
    ["dielectrics.dielectric1","thickness = assumed 2.2um","permittivity = published 6.7","lossTangent = assumed 0.002"],
    ["dielectrics.dielectric2","thickness = assumed 18.65um","permittivity = published 2.65","lossTangent = assumed 0.002"],
    ["capacitor","perArea = assumed 0.2966 fF/um2","perEdge = assumed 0.087 fF/um","bottomEnclosure = assumed 3um","maxVoltage = assumed 50V"],
    ["pads.probe","size = assumed 80um","pitch = assumed 150um"],
    ["pads.bond","size = assumed 100um","pitch = assumed 200um"],
    ["tolerances","capacitance = assumed 5%","sheetResistance = assumed 10%","coilThickness = assumed 10%","lineWidth = assumed 0.5um"],
    ["wafer","diameter = assumed 200mm","scribe = assumed 80um","edgeExclusion = assumed 3mm"]],
   "gridNm":50,
   "layers":[
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":1},"kind":"metal","maxCurrentAPerM":8000,"minSpaceNm":5000,"minWidthNm":5000,"name":"M1","thicknessNm":1000,"widthBiasNm":0,"zBottomNm":1000},
    {"above":"M2","below":"M1","enclosureNm":2000,"gds":{"datatype":0,"layer":2},"kind":"via","maxCurrentA":0.1,"minSpaceNm":6000,"name":"VIA1","resistancePerCutOhm":0.00009578544061302681,"sizeNm":6000,"thicknessNm":200,"zBottomNm":2000},
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":3},"kind":"metal","maxCurrentAPerM":5000,"minSpaceNm":5000,"minWidthNm":5000,"name":"M2","thicknessNm":650,"widthBiasNm":0,"zBottomNm":2200},
    {"above":"M3","below":"M2","enclosureNm":2000,"gds":{"datatype":0,"layer":4},"kind":"via","maxCurrentA":0.1,"minSpaceNm":6000,"name":"VIA2","resistancePerCutOhm":0.0023946360153256703,"sizeNm":6000,"thicknessNm":5000,"zBottomNm":2850},
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":5},"kind":"metal","maxCurrentAPerM":40000,"minSpaceNm":10000,"minWidthNm":10000,"name":"M3","thicknessNm":10000,"widthBiasNm":0,"zBottomNm":7850},
    {"contactMetal":"M1","contactOverlapNm":5000,"gds":{"datatype":0,"layer":6},"kind":"film","maxCurrentAPerM":2000,"maxPowerWPerM2":20000000,"minSpaceNm":5000,"minWidthNm":5000,"name":"RES","sheetOhmPerSquare":10,"thicknessNm":50,"zBottomNm":1000},
    {"enclosureNm":5000,"gds":{"datatype":0,"layer":7},"kind":"opening","metal":"M3","minSpaceNm":20000,"minWidthNm":60000,"name":"PAD"},
    {"gds":{"datatype":0,"layer":20},"kind":"marker","name":"IND"},
    {"gds":{"datatype":0,"layer":21},"kind":"marker","name":"CAP"},
    {"gds":{"datatype":0,"layer":60},"kind":"marker","name":"NAME"},
    {"gds":{"datatype":0,"layer":61},"kind":"marker","name":"OUTLINE"}],
   "name":"ipd3",
   "pads":{"bond":{"pitchNm":200000,"sizeNm":100000},"probe":{"pitchNm":150000,"sizeNm":80000}},
   "pinDatatype":25,
   "roles":{"bottomPlate":"M1","capacitorMarker":"CAP","coil":"M3","coilMarker":"IND","film":"RES","name":"NAME","outline":"OUTLINE","padOpening":"PAD","topPlate":"M2","underpass":"M1"},
   "tolerances":{"capacitance":0.05,"coilThickness":0.1,"lineWidthNm":500,"sheetResistance":0.1},
   "wafer":{"diameterNm":200000000,"edgeExclusionNm":3000000,"scribeNm":80000}}
# Written by ipd, with checksum d3675f5d0bbcc794

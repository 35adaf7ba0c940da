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
  P2: { net: out_a, side: north, pad: [3130um, 2130um], size: 80um, grounds: [[3280um, 2130um], [2980um, 2130um]] }
  P3: { net: out_b, side: south, pad: [3130um, 70um], size: 80um, grounds: [[2980um, 70um], [3280um, 70um]] }

components:
  C1a: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.6298877pF,
      at: [650um, 1340um], size: { width: 45.5um, height: 45.5um }, stamp: 529o-vfdc-jzpu-4h4y }
  L1a: { type: inductor, nets: [in, mid_a], value: Lx, drawn: 1.789623nH,
      at: [970um, 1340um], mirror: true, size: { turns: 2.25, width: 319.1um, height: 319.1um, trace: 25um, space: 10um }, stamp: o8gi-964t-rsk0-tefs }
  C2a: { type: capacitor, nets: [mid_a, gnd], value: Cx2, drawn: 0.3739809pF,
      at: [970um, 1660um], size: { width: 34.9um, height: 35um }, stamp: fulx-2k2q-jzpu-89x6 }
  L2a: { type: inductor, nets: [mid_a, tap_a], value: Lx, drawn: 1.789623nH,
      at: [1490um, 1420um], rotate: 180, order: [2, 1], size: { turns: 1.5, width: 449.1um, height: 449.1um, trace: 32um, space: 10um }, stamp: ecfe-964t-rsk0-tefs }
  C3a: { type: capacitor, nets: [tap_a, gnd], value: Cx1, drawn: 0.6298877pF,
      at: [2570um, 1580um], size: { width: 45.5um, height: 45.5um }, stamp: 529o-vfdc-jzpu-4h4y }
  C1b: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.6298877pF,
      at: [650um, 860um], mirror: true, size: { width: 45.5um, height: 45.5um }, stamp: 529o-vfdc-jzpu-4h4y }
  L1b: { type: inductor, nets: [in, mid_b], value: Lx, drawn: 1.789623nH,
      at: [970um, 860um], size: { turns: 2.25, width: 319.1um, height: 319.1um, trace: 25um, space: 10um }, stamp: o8gi-964t-rsk0-tefs }
  C2b: { type: capacitor, nets: [mid_b, gnd], value: Cx2, drawn: 0.3739809pF,
      at: [970um, 540um], mirror: true, size: { width: 34.9um, height: 35um }, stamp: fulx-2k2q-jzpu-89x6 }
  L2b: { type: inductor, nets: [mid_b, tap_b], value: Lx, drawn: 1.789623nH,
      at: [1490um, 780um], rotate: 180, mirror: true, order: [2, 1], size: { turns: 1.5, width: 449.1um, height: 449.1um, trace: 32um, space: 10um }, stamp: ecfe-964t-rsk0-tefs }
  C3b: { type: capacitor, nets: [tap_b, gnd], value: Cx1, drawn: 0.6298877pF,
      at: [2570um, 620um], mirror: true, size: { width: 45.5um, height: 45.5um }, stamp: 529o-vfdc-jzpu-4h4y }
  Lcom: { type: common-inductor, nets: [tap_a, tap_b, gnd], even: Lcom_even, odd: Lcom_odd, drawn: { even: 3.705805nH, odd: 0.9103246nH },
      at: [2170um, 1100um], rotate: 180, mirror: true, size: { turns: 2, width: 533.3um, height: 533.3um, trace: 20um, space: 26.1um, shift: -5.4um }, stamp: 3bnt-bjad-wzpl-8dpd-uzvl }
  C4a: { type: capacitor, nets: [tap_a, gnd], value: CR, drawn: 0.4965894pF,
      at: [2170um, 1580um], size: { width: 40.3um, height: 40.4um }, stamp: kxn4-zbmm-jzpu-5tye }
  L3a: { type: inductor, nets: [tap_a, out_a], value: LR, drawn: 0.5420936nH,
      at: [2850um, 1580um], size: { turns: 1.5, width: 208.3um, height: 208.3um, trace: 25um, space: 10um }, stamp: b2n3-leqd-rsk0-ulao }
  C5a: { type: capacitor, nets: [out_a, gnd], value: CR, drawn: 0.4965894pF,
      at: [3130um, 1500um], size: { width: 40.3um, height: 40.4um }, stamp: kxn4-zbmm-jzpu-5tye }
  C4b: { type: capacitor, nets: [tap_b, gnd], value: CR, drawn: 0.4965894pF,
      at: [2170um, 620um], mirror: true, size: { width: 40.3um, height: 40.4um }, stamp: kxn4-zbmm-jzpu-5tye }
  L3b: { type: inductor, nets: [tap_b, out_b], value: LR, drawn: 0.5420936nH,
      at: [2850um, 620um], mirror: true, size: { turns: 1.5, width: 208.3um, height: 208.3um, trace: 25um, space: 10um }, stamp: b2n3-leqd-rsk0-ulao }
  C5b: { type: capacitor, nets: [out_b, gnd], value: CR, drawn: 0.4965894pF,
      at: [3130um, 700um], mirror: true, size: { width: 40.3um, height: 40.4um }, stamp: kxn4-zbmm-jzpu-5tye }
  Rm: { type: resistor, nets: [out_a, out_b], value: Rm, drawn: 160.0134ohm,
      at: [3130um, 1100um], rotate: 270, size: { legs: 3, trace: 20um, space: 15um, height: 105.2um }, fixed: [legs], stamp: wa2b-jc80-01tx-cvpz }
  Cm1: { type: capacitor, nets: [out_a, tank], value: Cm1, drawn: 1.107257pF,
      at: [3450um, 1500um], order: [2, 1], size: { width: 60.5um, height: 60.5um, bottomPlate: 319.5um }, stamp: gsu1-cuwu-jzpu-3rdt }
  Cm2: { type: capacitor, nets: [tank, out_b], value: Cm2, drawn: 8.145713pF,
      at: [3450um, 1100um], size: { width: 165.1um, height: 165.2um }, stamp: geg7-9lwe-jzpu-qjdf }
  Lm: { type: inductor, nets: [tank, out_b], value: Lm, drawn: 0.4033193nH,
      at: [3770um, 1100um], rotate: 270, size: { turns: 1.25, width: 218.5um, height: 218.5um, trace: 32um, space: 10um }, stamp: yy8i-40yj-rsk0-0ej5 }

wires:
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3037.5um, 1820um], [490um, 1820um], [490um, 1192.5um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[490um, 1007.5um], [490um, 380um], [3037.5um, 380um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3222.5um, 380um], [4010um, 380um], [4010um, 1820um], [3222.5um, 1820um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[490um, 1192.5um], [490um, 1007.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[490um, 1232.5um], [70um, 1232.5um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[490um, 967.5um], [70um, 967.5um]], extend: [0um, 40um] }
  - { net: in, role: frame, layer: M3, width: 83.7um, points: [[450um, 1100um], [70um, 1100um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3222.5um, 1820um], [3037.5um, 1820um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3262.5um, 1820um], [3262.5um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[2997.5um, 1820um], [2997.5um, 2130um]], extend: [0um, 40um] }
  - { net: out_a, role: frame, layer: M3, width: 83.7um, points: [[3130um, 1860um], [3130um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3037.5um, 380um], [3222.5um, 380um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[2997.5um, 380um], [2997.5um, 70um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3262.5um, 380um], [3262.5um, 70um]], extend: [0um, 40um] }
  - { net: out_b, role: frame, layer: M3, width: 83.7um, points: [[3130um, 340um], [3130um, 70um]], extend: [0um, 40um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[650um, 860um], [800.45um, 860um]], extend: [12um, 0um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[450um, 1100um], [650um, 1100um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[650um, 1340um], [800.45um, 1340um]], extend: [12um, 0um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[650um, 860um], [650um, 1340um]], extend: [12um, 12um] }
  - { net: mid_a, role: routed, layer: M1, width: 36um, points: [[1210um, 1420um], [1255.45um, 1420um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M1, width: 36um, points: [[970um, 1509.55um], [970um, 1580um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 36um, points: [[970um, 1580um], [1210um, 1580um]], extend: [18um, 18um] }
  - { net: mid_a, role: routed, layer: M3, width: 36um, points: [[970um, 1580um], [970um, 1660um]], extend: [18um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 36um, points: [[1210um, 1420um], [1210um, 1580um]], extend: [0um, 18um] }
  - { net: mid_b, role: routed, layer: M1, width: 36um, points: [[1210um, 780um], [1255.45um, 780um]], extend: [0um, 0um] }
  - { net: mid_b, role: routed, layer: M1, width: 36um, points: [[970um, 620um], [970um, 690.45um]], extend: [0um, 0um] }
  - { net: mid_b, role: routed, layer: M3, width: 36um, points: [[970um, 620um], [1210um, 620um]], extend: [18um, 18um] }
  - { net: mid_b, role: routed, layer: M3, width: 36um, points: [[970um, 540um], [970um, 620um]], extend: [0um, 18um] }
  - { net: mid_b, role: routed, layer: M3, width: 36um, points: [[1210um, 620um], [1210um, 780um]], extend: [18um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1724.55um, 1420um], [1770um, 1420um]], extend: [0um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1770um, 1500um], [2170um, 1500um]], extend: [12um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2170um, 1580um], [2735.85um, 1580um]], extend: [12um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1770um, 1420um], [1770um, 1500um]], extend: [12um, 12um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2170um, 1376.65um], [2170um, 1580um]], extend: [0um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2170um, 620um], [2735.85um, 620um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1770um, 700um], [2170um, 700um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1724.55um, 780um], [1770um, 780um]], extend: [0um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1770um, 700um], [1770um, 780um]], extend: [12um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2170um, 620um], [2170um, 823.35um]], extend: [12um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 36um, points: [[3210um, 1500um], [3450um, 1500um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 36um, points: [[2964.15um, 1580um], [3010um, 1580um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 24um, points: [[3130um, 1165.1um], [3130um, 1220um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3130um, 1500um], [3210um, 1500um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3010um, 1580um], [3130um, 1580um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3130um, 1220um], [3130um, 1860um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[2964.15um, 620um], [3010um, 620um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3450um, 1100um], [3650.75um, 1100um]], extend: [18um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 24um, points: [[3130um, 980um], [3130um, 1034.9um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3450um, 940um], [3450um, 1100um]], extend: [0um, 18um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3010um, 620um], [3130um, 620um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3130um, 940um], [3450um, 940um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3130um, 340um], [3130um, 980um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3450um, 1260um], [3770um, 1260um]], extend: [0um, 12um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3450um, 1100um], [3450um, 1500um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3770um, 1219.25um], [3770um, 1260um]], extend: [0um, 12um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 620um], [2570um, 620um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[1770um, 700um], [2170um, 700um]], extend: [18um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[490um, 860um], [650um, 860um]], extend: [0um, 27.85um] }
  - { net: gnd, role: routed, layer: M1, width: 36um, points: [[490um, 1100um], [1887.95um, 1100um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[490um, 1340um], [650um, 1340um]], extend: [0um, 27.85um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[1770um, 1500um], [2170um, 1500um]], extend: [18um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 1580um], [2570um, 1580um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[970um, 380um], [970um, 540um]], extend: [0um, 19.15um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[970um, 1660um], [970um, 1820um]], extend: [19.15um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 36um, points: [[1770um, 700um], [1770um, 1500um]], extend: [30um, 30um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 380um], [2170um, 620um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 620um], [2170um, 700um]], extend: [39.6um, 30um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 1500um], [2170um, 1580um]], extend: [30um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2170um, 1580um], [2170um, 1820um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2570um, 380um], [2570um, 620um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2570um, 620um], [2570um, 1580um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2570um, 1580um], [2570um, 1820um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3130um, 380um], [3130um, 700um]], extend: [0um, 24.95um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3130um, 1500um], [3130um, 1820um]], extend: [24.95um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [490um, 1192.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [490um, 1007.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3222.5um, 1820um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3037.5um, 1820um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3037.5um, 380um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3222.5um, 380um], size: [35um, 80um] }
  - { net: mid_a, role: routed, layers: [M1, M3], at: [970um, 1580um], size: [36um, 36um] }
  - { net: mid_a, role: routed, layers: [M1, M3], at: [1210um, 1420um], size: [36um, 36um] }
  - { net: mid_b, role: routed, layers: [M1, M3], at: [970um, 620um], size: [36um, 36um] }
  - { net: mid_b, role: routed, layers: [M1, M3], at: [1210um, 780um], size: [36um, 36um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3010um, 1580um], size: [36um, 36um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3130um, 1220um], size: [24um, 24um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3210um, 1500um], size: [36um, 36um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3010um, 620um], size: [36um, 36um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3130um, 980um], size: [24um, 24um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3450um, 940um], size: [36um, 36um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [490um, 1340um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [490um, 860um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [970um, 1820um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [970um, 380um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2570um, 1820um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2570um, 380um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2170um, 1820um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2170um, 380um], size: [79.2um, 79.2um] }

# The rest is a record for the next build.
stamp: 19y2tmq
coilQ: { 0u9fr59: 29.103231685432657, 0c1cfqw: 35.612866131100546, 0pmursb: 34.72273455140272, 1om2uaa: 20.72934138128231, 0w7qejv: 21.711669864214564 }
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
# Written by ipd, with checksum a3c29c746ca9981b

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
  P2: { net: out_a, side: north, pad: [3330um, 2130um], size: 80um, grounds: [[3480um, 2130um], [3180um, 2130um]] }
  P3: { net: out_b, side: south, pad: [3330um, 70um], size: 80um, grounds: [[3180um, 70um], [3480um, 70um]] }

components:
  C1a: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.8120092pF,
      at: [730um, 1180um], size: { width: 51.7um, height: 51.8um }, stamp: ot4a-4ovx-jzpu-4h4y }
  L1a: { type: inductor, nets: [in, mid_a], value: Lx, drawn: 0.7607821nH,
      at: [1090um, 1380um], rotate: 180, mirror: true, order: [2, 1], size: { turns: 1.25, width: 312.3um, height: 312.3um, trace: 32um, space: 10um }, stamp: 732e-cpbg-rsk0-tefs }
  C2a: { type: capacitor, nets: [mid_a, gnd], value: Cx2, drawn: 0.4053009pF,
      at: [1410um, 1380um], size: { width: 36.4um, height: 36.4um }, stamp: cs4f-dlem-jzpu-89x6 }
  L2a: { type: inductor, nets: [mid_a, tap_a], value: Lx, drawn: 0.7607821nH,
      at: [1730um, 1380um], rotate: 180, order: [2, 1], size: { turns: 1.5, width: 299.7um, height: 299.7um, trace: 40um, space: 10um }, stamp: wc12-cpbg-rsk0-tefs }
  C3a: { type: capacitor, nets: [tap_a, gnd], value: Cx1, drawn: 0.8120092pF,
      at: [2250um, 1460um], size: { width: 51.7um, height: 51.8um }, stamp: ot4a-4ovx-jzpu-4h4y }
  C1b: { type: capacitor, nets: [in, gnd], value: Cx1, drawn: 0.8120092pF,
      at: [730um, 1020um], mirror: true, size: { width: 51.7um, height: 51.8um }, stamp: ot4a-4ovx-jzpu-4h4y }
  L1b: { type: inductor, nets: [in, mid_b], value: Lx, drawn: 0.7607821nH,
      at: [1090um, 820um], rotate: 180, order: [2, 1], size: { turns: 1.25, width: 312.3um, height: 312.3um, trace: 32um, space: 10um }, stamp: 732e-cpbg-rsk0-tefs }
  C2b: { type: capacitor, nets: [mid_b, gnd], value: Cx2, drawn: 0.4053009pF,
      at: [1410um, 820um], mirror: true, size: { width: 36.4um, height: 36.4um }, stamp: cs4f-dlem-jzpu-89x6 }
  L2b: { type: inductor, nets: [mid_b, tap_b], value: Lx, drawn: 0.7607821nH,
      at: [1730um, 820um], rotate: 180, mirror: true, order: [2, 1], size: { turns: 1.5, width: 299.7um, height: 299.7um, trace: 40um, space: 10um }, stamp: wc12-cpbg-rsk0-tefs }
  C3b: { type: capacitor, nets: [tap_b, gnd], value: Cx1, drawn: 0.8120092pF,
      at: [2250um, 740um], mirror: true, size: { width: 51.7um, height: 51.8um }, stamp: ot4a-4ovx-jzpu-4h4y }
  Lcom: { type: common-inductor, nets: [tap_a, tap_b, gnd], even: Lcom_even, odd: Lcom_odd, drawn: { even: 2.943627nH, odd: 0.5719654nH },
      at: [2250um, 1100um], size: { turns: 2, width: 386.5um, height: 386.5um, trace: 16um, space: 13.3um, shift: 7.7um }, stamp: vy13-z7ty-wzpl-8dpd-uzvl }
  C4a: { type: capacitor, nets: [tap_a, gnd], value: CR, drawn: 0.7298967pF,
      at: [2450um, 1460um], size: { width: 49um, height: 49um }, stamp: ep5t-rcu6-jzpu-5tye }
  L3a: { type: inductor, nets: [tap_a, out_a], value: LR, drawn: 0.9609253nH,
      at: [2890um, 1460um], size: { turns: 1.5, width: 311.2um, height: 311.2um, trace: 32um, space: 10um }, stamp: wuui-7cy8-rsk0-ulao }
  C5a: { type: capacitor, nets: [out_a, gnd], value: CR, drawn: 0.7298967pF,
      at: [3330um, 1460um], size: { width: 49um, height: 49um }, stamp: ep5t-rcu6-jzpu-5tye }
  C4b: { type: capacitor, nets: [tap_b, gnd], value: CR, drawn: 0.7298967pF,
      at: [2450um, 740um], mirror: true, size: { width: 49um, height: 49um }, stamp: ep5t-rcu6-jzpu-5tye }
  L3b: { type: inductor, nets: [tap_b, out_b], value: LR, drawn: 0.9609253nH,
      at: [2890um, 740um], mirror: true, size: { turns: 1.5, width: 311.2um, height: 311.2um, trace: 32um, space: 10um }, stamp: wuui-7cy8-rsk0-ulao }
  C5b: { type: capacitor, nets: [out_b, gnd], value: CR, drawn: 0.7298967pF,
      at: [3330um, 740um], mirror: true, size: { width: 49um, height: 49um }, stamp: ep5t-rcu6-jzpu-5tye }
  Rm: { type: resistor, nets: [out_a, out_b], value: Rm, drawn: 97.18464ohm,
      at: [3090um, 1100um], rotate: 270, size: { legs: 3, trace: 20um, space: 15um, height: 63.4um }, fixed: [legs], stamp: 90m8-d30a-01tx-cvpz }
  Cm1: { type: capacitor, nets: [out_a, tank], value: Cm1, drawn: 0.8887511pF,
      at: [3650um, 1460um], order: [2, 1], size: { width: 54.2um, height: 54.1um, bottomPlate: 314.4um }, stamp: 2la1-rk00-jzpu-3rdt }
  Cm2: { type: capacitor, nets: [tank, out_b], value: Cm2, drawn: 3.897103pF,
      at: [3330um, 1060um], size: { width: 114um, height: 114.1um }, stamp: g0s1-2c30-jzpu-qjdf }
  Lm: { type: inductor, nets: [tank, out_b], value: Lm, drawn: 1.058227nH,
      at: [3650um, 1060um], rotate: 270, mirror: true, size: { turns: 1.75, width: 303.6um, height: 303.6um, trace: 32um, space: 10um }, stamp: jjj8-rmxk-rsk0-0ej5 }

wires:
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3237.5um, 1740um], [570um, 1740um], [570um, 1192.5um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[570um, 1007.5um], [570um, 460um], [3237.5um, 460um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[3422.5um, 460um], [3930um, 460um], [3930um, 1740um], [3422.5um, 1740um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[570um, 1192.5um], [570um, 1007.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[570um, 1232.5um], [70um, 1232.5um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[570um, 967.5um], [70um, 967.5um]], extend: [0um, 40um] }
  - { net: in, role: frame, layer: M3, width: 83.7um, points: [[530um, 1100um], [70um, 1100um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3422.5um, 1740um], [3237.5um, 1740um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3462.5um, 1740um], [3462.5um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3197.5um, 1740um], [3197.5um, 2130um]], extend: [0um, 40um] }
  - { net: out_a, role: frame, layer: M3, width: 83.7um, points: [[3330um, 1780um], [3330um, 2130um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[3237.5um, 460um], [3422.5um, 460um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3197.5um, 460um], [3197.5um, 70um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[3462.5um, 460um], [3462.5um, 70um]], extend: [0um, 40um] }
  - { net: out_b, role: frame, layer: M3, width: 83.7um, points: [[3330um, 420um], [3330um, 70um]], extend: [0um, 40um] }
  - { net: in, role: routed, layer: M1, width: 36um, points: [[1090um, 986.15um], [1090um, 1213.85um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 36um, points: [[530um, 1100um], [1090um, 1100um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 36um, points: [[730um, 1020um], [730um, 1180um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M1, width: 36um, points: [[1490um, 1380um], [1570.15um, 1380um]], extend: [0um, 0um] }
  - { net: mid_a, role: routed, layer: M3, width: 24um, points: [[1256.15um, 1380um], [1490um, 1380um]], extend: [0um, 0um] }
  - { net: mid_b, role: routed, layer: M1, width: 36um, points: [[1490um, 820um], [1570.15um, 820um]], extend: [0um, 0um] }
  - { net: mid_b, role: routed, layer: M3, width: 24um, points: [[1256.15um, 820um], [1490um, 820um]], extend: [0um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[1889.85um, 1380um], [2250um, 1380um]], extend: [0um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2250um, 1460um], [2724.4um, 1460um]], extend: [12um, 0um] }
  - { net: tap_a, role: routed, layer: M3, width: 24um, points: [[2250um, 1303.25um], [2250um, 1460um]], extend: [0um, 12um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2250um, 740um], [2724.4um, 740um]], extend: [12um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[1889.85um, 820um], [2250um, 820um]], extend: [0um, 0um] }
  - { net: tap_b, role: routed, layer: M3, width: 24um, points: [[2250um, 740um], [2250um, 896.75um]], extend: [12um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 36um, points: [[3055.6um, 1460um], [3090um, 1460um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 36um, points: [[3450um, 1460um], [3650um, 1460um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M1, width: 24um, points: [[3090um, 1144.2um], [3090um, 1220um]], extend: [0um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3090um, 1460um], [3450um, 1460um]], extend: [18um, 0um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3090um, 1220um], [3090um, 1460um]], extend: [0um, 18um] }
  - { net: out_a, role: routed, layer: M3, width: 36um, points: [[3330um, 1460um], [3330um, 1780um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3055.6um, 740um], [3090um, 740um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3330um, 1060um], [3488.2um, 1060um]], extend: [18um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 24um, points: [[3090um, 980um], [3090um, 1055.8um]], extend: [0um, 0um] }
  - { net: out_b, role: routed, layer: M1, width: 36um, points: [[3330um, 940um], [3330um, 1060um]], extend: [0um, 18um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3090um, 740um], [3330um, 740um]], extend: [18um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3090um, 740um], [3090um, 980um]], extend: [18um, 0um] }
  - { net: out_b, role: routed, layer: M3, width: 36um, points: [[3330um, 420um], [3330um, 940um]], extend: [0um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3330um, 1260um], [3650um, 1260um]], extend: [12um, 0um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3330um, 1060um], [3330um, 1260um]], extend: [0um, 12um] }
  - { net: tank, role: routed, layer: M3, width: 24um, points: [[3650um, 1221.8um], [3650um, 1460um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2010um, 740um], [2250um, 740um]], extend: [24um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2250um, 740um], [2450um, 740um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2450um, 740um], [2610um, 740um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3210um, 740um], [3330um, 740um]], extend: [24um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[570um, 1100um], [730um, 1100um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[2445.55um, 1100um], [2610um, 1100um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2010um, 1460um], [2250um, 1460um]], extend: [24um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2250um, 1460um], [2450um, 1460um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2450um, 1460um], [2610um, 1460um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3210um, 1460um], [3330um, 1460um]], extend: [24um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[730um, 1020um], [730um, 1180um]], extend: [29.8um, 29.8um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1410um, 460um], [1410um, 820um]], extend: [0um, 21.75um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[1410um, 1380um], [1410um, 1740um]], extend: [21.75um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 48um, points: [[2010um, 740um], [2010um, 1460um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2250um, 460um], [2250um, 740um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2250um, 1460um], [2250um, 1740um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2450um, 460um], [2450um, 740um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2450um, 1460um], [2450um, 1740um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[2610um, 460um], [2610um, 1740um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 48um, points: [[3210um, 740um], [3210um, 1460um]], extend: [39.6um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3330um, 460um], [3330um, 740um]], extend: [0um, 39.6um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[3330um, 1460um], [3330um, 1740um]], extend: [39.6um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [570um, 1192.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [570um, 1007.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3422.5um, 1740um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3237.5um, 1740um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3237.5um, 460um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [3422.5um, 460um], size: [35um, 80um] }
  - { net: in, role: routed, layers: [M1, M3], at: [1090um, 1100um], size: [36um, 36um] }
  - { net: mid_a, role: routed, layers: [M1, M3], at: [1490um, 1380um], size: [24um, 24um] }
  - { net: mid_b, role: routed, layers: [M1, M3], at: [1490um, 820um], size: [24um, 24um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3090um, 1460um], size: [36um, 36um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3090um, 1220um], size: [24um, 24um] }
  - { net: out_a, role: routed, layers: [M1, M3], at: [3450um, 1460um], size: [24um, 24um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3090um, 740um], size: [36um, 36um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3090um, 980um], size: [24um, 24um] }
  - { net: out_b, role: routed, layers: [M1, M3], at: [3330um, 940um], size: [36um, 36um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2250um, 1740um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2250um, 460um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2450um, 1740um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2450um, 460um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [1410um, 1740um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [1410um, 460um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2610um, 1740um], size: [79.2um, 79.2um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [2610um, 460um], size: [79.2um, 79.2um] }

# The rest is a record for the next build.
stamp: 0v42560
coilQ: { 1n3240o: 28.84525749365535, 1gi7vbq: 27.68147807001187, 0slfatq: 27.92687446467239, 13pnh29: 29.421210788371848, 0l53zlu: 28.34317479553767 }
process: |
  {"capacitor":{"areaFPerNm2":2.966e-22,"bottomEnclosureNm":3000,"edgeFPerNm":8.7e-20},
   "description":"Three copper layers and a resistive film on high-resistivity silicon",
   "dieEdgeNm":30000,
   "dielectrics":[
    {"conductivitySPerM":0.03333333333333333,"lossTangent":0,"name":"silicon","permittivity":11.9,"thicknessNm":500000,"zBottomNm":-500000},
    {"conductivitySPerM":0,"lossTangent":0.002,"name":"dielectric1","permittivity":6.7,"thicknessNm":2200,"zBottomNm":0},
    {"conductivitySPerM":0,"lossTangent":0.002,"name":"dielectric2","permittivity":2.65,"thicknessNm":18650,"zBottomNm":2200}],
   "figures":[
    ["","grid = assumed 0.05um","pinDatatype = assumed 25","dieEdge = assumed 30um"],
    ["layers.M1","gds = assumed 1/0","z = assumed 1um","thickness = assumed 1um","conductivity = assumed 5.8e7 S/m","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.VIA1","gds = assumed 2/0","conductivity = assumed 5.8e7 S/m","size = assumed 6um","minSpace = assumed 6um","enclosure = assumed 2um"],
    ["layers.M2","gds = assumed 3/0","z = assumed 2.2um","thickness = assumed 0.65um","conductivity = assumed 5.8e7 S/m","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.VIA2","gds = assumed 4/0","conductivity = assumed 5.8e7 S/m","size = assumed 6um","minSpace = assumed 6um","enclosure = assumed 2um"],
    ["layers.M3","gds = assumed 5/0","z = assumed 7.85um","thickness = assumed 10um","conductivity = assumed 5.8e7 S/m","minWidth = assumed 10um","minSpace = assumed 10um"],
    ["layers.RES","gds = assumed 6/0","z = assumed 1um","thickness = assumed 0.05um","sheetResistance = assumed 10 ohm/sq","contactOverlap = assumed 5um","minWidth = assumed 5um","minSpace = assumed 5um"],
    ["layers.PAD","gds = assumed 7/0","enclosure = assumed 5um","minWidth = assumed 60um","minSpace = assumed 20um"],
    ["layers.IND","gds = assumed 20/0"],
    ["layers.CAP","gds = assumed 21/0"],
    ["layers.NAME","gds = assumed 60/0"],
    ["layers.OUTLINE","gds = assumed 61/0"],
    ["substrate.silicon","thickness = assumed 500um","permittivity = assumed 11.9","resistivity = assumed 3000 ohm cm"],
    ["dielectrics.dielectric1","thickness = assumed 2.2um","permittivity = published 6.7","lossTangent = assumed 0.002"],
    ["dielectrics.dielectric2","thickness = assumed 18.65um","permittivity = published 2.65","lossTangent = assumed 0.002"],
    ["capacitor","perArea = assumed 0.2966 fF/um2","perEdge = assumed 0.087 fF/um","bottomEnclosure = assumed 3um"],
    ["pads.probe","size = assumed 80um","pitch = assumed 150um"],
    ["pads.bond","size = assumed 100um","pitch = assumed 200um"],
    ["tolerances","capacitance = assumed 5%","sheetResistance = assumed 10%","coilThickness = assumed 10%","lineWidth = assumed 0.5um"],
    ["wafer","diameter = assumed 200mm","scribe = assumed 80um","edgeExclusion = assumed 3mm"]],
   "gridNm":50,
   "layers":[
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":1},"kind":"metal","minSpaceNm":5000,"minWidthNm":5000,"name":"M1","thicknessNm":1000,"widthBiasNm":0,"zBottomNm":1000},
    {"above":"M2","below":"M1","enclosureNm":2000,"gds":{"datatype":0,"layer":2},"kind":"via","minSpaceNm":6000,"name":"VIA1","resistancePerCutOhm":0.00009578544061302681,"sizeNm":6000,"thicknessNm":200,"zBottomNm":2000},
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":3},"kind":"metal","minSpaceNm":5000,"minWidthNm":5000,"name":"M2","thicknessNm":650,"widthBiasNm":0,"zBottomNm":2200},
    {"above":"M3","below":"M2","enclosureNm":2000,"gds":{"datatype":0,"layer":4},"kind":"via","minSpaceNm":6000,"name":"VIA2","resistancePerCutOhm":0.0023946360153256703,"sizeNm":6000,"thicknessNm":5000,"zBottomNm":2850},
    {"conductivitySPerM":58000000,"gds":{"datatype":0,"layer":5},"kind":"metal","minSpaceNm":10000,"minWidthNm":10000,"name":"M3","thicknessNm":10000,"widthBiasNm":0,"zBottomNm":7850},
    {"contactMetal":"M1","contactOverlapNm":5000,"gds":{"datatype":0,"layer":6},"kind":"film","minSpaceNm":5000,"minWidthNm":5000,"name":"RES","sheetOhmPerSquare":10,"thicknessNm":50,"zBottomNm":1000},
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

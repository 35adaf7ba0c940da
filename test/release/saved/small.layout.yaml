# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: small
pdk: ipd3
die: { width: 1300um, height: 800um, fixed: [width, height] }
frequencies: [2.4GHz]
impedance: 50ohm

goals:
  - { parameter: S11, below: -22dB }

values:
  Cx: 0.8pF

ports:
  P1: { net: in, side: west, pad: [70um, 440um], size: 80um, grounds: [[70um, 590um], [70um, 290um]] }
  P2: { net: out, side: east, pad: [1230um, 240um], size: 80um, grounds: [[1230um, 90um], [1230um, 390um]] }

components:
  C1: { type: capacitor, nets: [in, gnd], value: Cx, drawn: 0.8pF,
      at: [350um, 440um], size: { width: 51.4um, height: 51.3um }, stamp: fj41-8fhn-jzpu-88mi }
  L2: { type: inductor, nets: [in, out], value: 2.4nH, drawn: 2.4nH, maxArea: 80000um2,
      at: [670um, 440um], mirror: true, size: { turns: 2.75, width: 259.1um, height: 259.1um, trace: 11.5um, space: 10um }, stamp: x4ac-i4wy-4psb-q23k }
  C3: { type: capacitor, nets: [out, gnd], value: Cx, drawn: 0.8pF,
      at: [950um, 240um], size: { width: 51.4um, height: 51.3um }, stamp: fj41-8fhn-jzpu-88mi }
  R4: { type: resistor, nets: [out, gnd], drawn: 1.224534kohm,
      at: [950um, 440um], rotate: 90, size: { legs: 5, trace: 5um, space: 5um, height: 120um }, fixed: [height, trace, legs], stamp: ckxc-r3fc-01tx }

wires:
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[1110um, 332.5um], [1110um, 720um], [190um, 720um], [190um, 532.5um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[190um, 347.5um], [190um, 80um], [1110um, 80um], [1110um, 147.5um]], extend: [17.5um, 17.5um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[190um, 532.5um], [190um, 347.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[190um, 572.5um], [70um, 572.5um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[190um, 307.5um], [70um, 307.5um]], extend: [0um, 40um] }
  - { net: in, role: frame, layer: M3, width: 83.5um, points: [[150um, 440um], [70um, 440um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[1110um, 147.5um], [1110um, 332.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[1110um, 107.5um], [1230um, 107.5um]], extend: [0um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 115um, points: [[1110um, 372.5um], [1230um, 372.5um]], extend: [0um, 40um] }
  - { net: out, role: frame, layer: M3, width: 83.5um, points: [[1150um, 240um], [1230um, 240um]], extend: [0um, 40um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[150um, 440um], [530.45um, 440um]], extend: [0um, 0um] }
  - { net: out, role: routed, layer: M1, width: 24um, points: [[670um, 240um], [670um, 300.45um]], extend: [0um, 0um] }
  - { net: out, role: routed, layer: M1, width: 24um, points: [[950um, 320um], [950um, 367.5um]], extend: [0um, 0um] }
  - { net: out, role: routed, layer: M3, width: 36um, points: [[670um, 240um], [1150um, 240um]], extend: [0um, 0um] }
  - { net: out, role: routed, layer: M3, width: 36um, points: [[950um, 240um], [950um, 320um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[950um, 240um], [1110um, 240um]], extend: [29.5um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[190um, 440um], [350um, 440um]], extend: [0um, 29.5um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[950um, 512.5um], [950um, 720um]], extend: [0um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [190um, 532.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [190um, 347.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [1110um, 147.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [1110um, 332.5um], size: [80um, 35um] }
  - { net: out, role: routed, layers: [M1, M3], at: [670um, 240um], size: [24um, 24um] }
  - { net: out, role: routed, layers: [M1, M3], at: [950um, 320um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [950um, 720um], size: [24um, 24um] }

marks:
  - { text: SMALL, layer: M3, stroke: 10um, at: [1210um, 550um], rotate: 90 }

# The rest is a record for the next build.
stamp: 0reh2vr
coilQ: { 0juy6cu: 28.311454524232353 }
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

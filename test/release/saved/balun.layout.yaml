# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: balun
pdk: ipd3
die: { width: 1300um, height: 900um, fixed: [width, height] }
frequencies: [2.44GHz]
impedance: 50ohm
pads: { style: bump, size: 100um }

differential:
  - [RFP, RFN]

goals:
  - { parameter: S11, below: -15dB, band: [2.4GHz, 2.485GHz] }
  - { parameter: Sds21, above: -0.8dB, band: [2.4GHz, 2.485GHz] }
  - { parameter: Scs21, below: -22dB, band: [2.4GHz, 2.485GHz] }
  - { imbalance: [S21, S31], amplitude: 0.7dB, band: [2.4GHz, 2.485GHz] }
  - { imbalance: [S21, S31], phase: 180deg, within: 4deg, band: [2.4GHz, 2.485GHz] }

ports:
  ANT: { net: ant, side: west, pad: [150um, 450um], pattern: S, size: 100um }
  RFP: { net: p, side: east, pad: [1150um, 750um], pattern: S, impedance: "35-12j ohm", size: 100um }
  RFN: { net: "n", side: east, pad: [1150um, 150um], pattern: S, impedance: "35-12j ohm", size: 100um }

groundPads:
  - [150um, 150um]
  - [150um, 750um]

components:
  L1: { type: inductor, nets: [ant, p], value: 4nH, drawn: 4nH,
      at: [890um, 450um], rotate: 270, order: [2, 1], size: { turns: 4.25, width: 281.6um, height: 281.6um, trace: 12.5um, space: 10um }, stamp: gloa-oz1a-rsk0-xk21 }
  C1: { type: capacitor, nets: [p, gnd], value: 0.96pF, drawn: 0.96pF,
      at: [890um, 750um], size: { width: 56.3um, height: 56.3um }, stamp: xo6p-50h0-jzpu-dytj }
  C2: { type: capacitor, nets: [ant, "n"], value: 1.06pF, drawn: 1.06pF,
      at: [710um, 150um], size: { width: 59.2um, height: 59.2um }, stamp: 8eh6-s8r6-jzpu-flo6 }
  L2: { type: inductor, nets: ["n", gnd], value: 3.46nH, drawn: 3.46nH,
      at: [450um, 230um], order: [2, 1], size: { turns: 3.5, width: 305.6um, height: 305.6um, trace: 16um, space: 10um }, stamp: gi21-eth4-rsk0-2gg8 }

wires:
  - { net: p, role: routed, layer: M3, width: 24um, points: [[890um, 750um], [1150um, 750um]], extend: [12um, 0um] }
  - { net: p, role: routed, layer: M3, width: 24um, points: [[890um, 600.8um], [890um, 750um]], extend: [0um, 12um] }
  - { net: ant, role: routed, layer: M1, width: 24um, points: [[710um, 450um], [739.2um, 450um]], extend: [0um, 0um] }
  - { net: ant, role: routed, layer: M3, width: 24um, points: [[150um, 450um], [710um, 450um]], extend: [0um, 12um] }
  - { net: ant, role: routed, layer: M3, width: 24um, points: [[710um, 150um], [710um, 450um]], extend: [0um, 12um] }
  - { net: "n", role: routed, layer: M1, width: 24um, points: [[710um, 150um], [770um, 150um]], extend: [12um, 0um] }
  - { net: "n", role: routed, layer: M1, width: 24um, points: [[612.8um, 230um], [710um, 230um]], extend: [0um, 12um] }
  - { net: "n", role: routed, layer: M1, width: 24um, points: [[710um, 150um], [710um, 230um]], extend: [12um, 12um] }
  - { net: "n", role: routed, layer: M3, width: 24um, points: [[770um, 150um], [1150um, 150um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[810um, 750um], [890um, 750um]], extend: [0um, 32um] }
  - { net: gnd, role: routed, layer: M3, width: 24um, points: [[50um, 230um], [287.2um, 230um]], extend: [18um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 79.2um, points: [[50um, 750um], [150um, 750um]], extend: [18um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 79.2um, points: [[150um, 750um], [810um, 750um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 36um, points: [[50um, 230um], [50um, 750um]], extend: [12um, 39.6um] }
  - { net: gnd, role: routed, layer: M3, width: 60um, points: [[170um, 150um], [170um, 230um]], extend: [0um, 0um] }

vias:
  - { net: ant, role: routed, layers: [M1, M3], at: [710um, 450um], size: [24um, 24um] }
  - { net: "n", role: routed, layers: [M1, M3], at: [770um, 150um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [810um, 750um], size: [60um, 60um] }

# The rest is a record for the next build.
stamp: 0yuuz33
coilQ: { 0bcbzzd: 27.302409924466474, 0xl2k6m: 29.728242030519706 }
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
# Written by ipd, with checksum 8b6eb9de78099920

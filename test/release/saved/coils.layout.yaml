# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: coils
pdk: ipd3
die: { width: 600um, height: 960um }
frequencies: [2.4GHz]
impedance: 50ohm

ports:
  P1: { net: a, side: west, pad: [70um, 730um], size: 80um, grounds: [[70um, 880um], [70um, 580um]] }
  P2: { net: c, side: east, pad: [530um, 730um], size: 80um, grounds: [[530um, 580um], [530um, 880um]] }

components:
  L1: { type: inductor, nets: [a, b], value: 2nH, drawn: 2nH, shape: octagon,
      at: [310um, 730um], size: { turns: 3.25, width: 225.6um, height: 225.6um, trace: 10um, space: 10um }, stamp: v9xr-0jc5-3pen-hfmz }
  L2: { type: inductor, nets: [b, c, m], value: 3nH, drawn: 3nH, symmetric: true, tap: m,
      at: [330um, 290um], rotate: 270, mirror: true, size: { turns: 3, width: 268um, height: 268um, trace: 10um, space: 10um }, stamp: jhdm-gxz1-p87i-ktbn }
  C1: { type: capacitor, nets: [m, gnd], value: 0.1pF, drawn: 0.1pF,
      at: [430um, 510um], size: { width: 22.8um, height: 13.8um }, stamp: 4x6w-p0qo-jzpu-6jis }

wires:
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[550um, 880um], [550um, 910um], [50um, 910um], [50um, 880um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[50um, 580um], [50um, 50um], [550um, 50um], [550um, 580um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[70um, 822.5um], [70um, 637.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 822.5um], [70um, 880um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 637.5um], [70um, 580um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[530um, 637.5um], [530um, 822.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[530um, 637.5um], [530um, 580um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[530um, 822.5um], [530um, 880um]], extend: [17.5um, 40um] }
  - { net: a, role: routed, layer: M3, width: 24um, points: [[70um, 730um], [187.2um, 730um]], extend: [0um, 0um] }
  - { net: b, role: routed, layer: M1, width: 24um, points: [[310um, 570um], [310um, 607.2um]], extend: [0um, 0um] }
  - { net: b, role: routed, layer: M3, width: 24um, points: [[310um, 434um], [310um, 570um]], extend: [0um, 0um] }
  - { net: c, role: routed, layer: M3, width: 24um, points: [[350um, 550um], [470um, 550um]], extend: [12um, 9.95um] }
  - { net: c, role: routed, layer: M3, width: 24um, points: [[470um, 730um], [530um, 730um]], extend: [9.95um, 0um] }
  - { net: c, role: routed, layer: M3, width: 24um, points: [[350um, 434um], [350um, 550um]], extend: [0um, 12um] }
  - { net: c, role: routed, layer: M3, width: 19.9um, points: [[470um, 550um], [470um, 730um]], extend: [12um, 12um] }
  - { net: m, role: routed, layer: M1, width: 24um, points: [[330um, 90um], [330um, 126um]], extend: [0um, 0um] }
  - { net: m, role: routed, layer: M3, width: 19.9um, points: [[330um, 90um], [510um, 90um]], extend: [0um, 9.95um] }
  - { net: m, role: routed, layer: M3, width: 24um, points: [[430um, 510um], [510um, 510um]], extend: [0um, 9.95um] }
  - { net: m, role: routed, layer: M3, width: 19.9um, points: [[510um, 90um], [510um, 510um]], extend: [9.95um, 12um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[430um, 510um], [550um, 510um]], extend: [14.75um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 822.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 637.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [530um, 637.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [530um, 822.5um], size: [80um, 35um] }
  - { net: b, role: routed, layers: [M1, M3], at: [310um, 570um], size: [24um, 24um] }
  - { net: m, role: routed, layers: [M1, M3], at: [330um, 90um], size: [22um, 19.9um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [550um, 510um], size: [36um, 36um] }

# The rest is a record for the next build.
stamp: 0h2vl40
coilQ: { 1x1g8fz: 24.280732344309055, 1coo0df: 25.921487044572896 }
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
# Written by ipd, with checksum 726eae9d4c30e271

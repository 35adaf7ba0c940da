# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: attenuator
pdk: ipd3
die: { width: 640um, height: 520um }
frequencies: [2.4GHz]
impedance: 50ohm

ports:
  P1: { net: in, side: west, pad: [70um, 290um], size: 80um, grounds: [[70um, 440um], [70um, 140um]] }
  P2: { net: out, side: east, pad: [570um, 290um], size: 80um, grounds: [[570um, 140um], [570um, 440um]] }

components:
  R1: { type: resistor, nets: [in, mid], value: 16.6ohm, drawn: 16.6ohm, trace: 80um, cell: bar,
      at: [270um, 290um], stamp: q10e-hkt4-khxr-n87d }
  R2: { type: resistor, nets: [mid, gnd], value: 66.9ohm, drawn: 66.9ohm, cell: bar,
      at: [330um, 150um], rotate: 180, stamp: sjbl-2ny0-slma-kv5g }
  R3: { type: resistor, nets: [mid, out], value: 16.6ohm, drawn: 16.6ohm,
      at: [450um, 290um], size: { legs: 1, trace: 20um, space: 15um, height: 33.2um }, stamp: csyv-hkt4-01tx-n87d }

wires:
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[590um, 440um], [590um, 470um], [50um, 470um], [50um, 440um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[50um, 140um], [50um, 50um], [590um, 50um], [590um, 140um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[70um, 382.5um], [70um, 197.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 382.5um], [70um, 440um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 197.5um], [70um, 140um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[570um, 197.5um], [570um, 382.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[570um, 197.5um], [570um, 140um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[570um, 382.5um], [570um, 440um]], extend: [17.5um, 40um] }
  - { net: in, role: routed, layer: M1, width: 24um, points: [[150um, 290um], [193.6um, 290um]], extend: [0um, 0um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[70um, 290um], [150um, 290um]], extend: [0um, 0um] }
  - { net: mid, role: routed, layer: M1, width: 24um, points: [[473.8um, 150um], [510um, 150um]], extend: [0um, 0um] }
  - { net: mid, role: routed, layer: M1, width: 24um, points: [[346.4um, 290um], [425.9um, 290um]], extend: [0um, 0um] }
  - { net: mid, role: routed, layer: M3, width: 24um, points: [[390um, 250um], [510um, 250um]], extend: [12um, 9.95um] }
  - { net: mid, role: routed, layer: M3, width: 24um, points: [[390um, 250um], [390um, 290um]], extend: [12um, 0um] }
  - { net: mid, role: routed, layer: M3, width: 19.9um, points: [[510um, 150um], [510um, 250um]], extend: [0um, 12um] }
  - { net: out, role: routed, layer: M1, width: 24um, points: [[474.1um, 290um], [510um, 290um]], extend: [0um, 0um] }
  - { net: out, role: routed, layer: M3, width: 24um, points: [[510um, 290um], [570um, 290um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[130um, 150um], [186.2um, 150um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 10um, points: [[70um, 150um], [130um, 150um]], extend: [0um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 382.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 197.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [570um, 197.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [570um, 382.5um], size: [80um, 35um] }
  - { net: in, role: routed, layers: [M1, M3], at: [150um, 290um], size: [24um, 24um] }
  - { net: mid, role: routed, layers: [M1, M3], at: [510um, 150um], size: [19.9um, 22um] }
  - { net: mid, role: routed, layers: [M1, M3], at: [390um, 290um], size: [24um, 24um] }
  - { net: out, role: routed, layers: [M1, M3], at: [510um, 290um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [130um, 150um], size: [22um, 10um] }

cells:
  R1: '{"type":"resistor","conductors":{"wires":[],"plates":[{"layer":"M1","rect":{"x0":-81400,"x1":-66400,"y0":-45000,"y1":45000}},{"layer":"M1","rect":{"x0":66400,"x1":81400,"y0":-45000,"y1":45000}}],"vias":[],"capacitances":[],"resistances":[{"from":{"layer":"M1","at":{"x":-66400,"y":0}},"to":{"layer":"M1","at":{"x":66400,"y":0}},"body":{"layer":"RES","widthNm":80000,"points":[{"x":-66400,"y":0},{"x":66400,"y":0}]},"resistanceOhm":16.6}]},"shapes":[{"layer":"RES","rect":{"x0":-71400,"x1":-66400,"y0":-40000,"y1":40000}},{"layer":"RES","rect":{"x0":66400,"x1":71400,"y0":-40000,"y1":40000}}],"terminals":[{"name":"A","layer":"M1","at":{"x":-76400,"y":0},"sides":["west"]},{"name":"B","layer":"M1","at":{"x":76400,"y":0},"sides":["east"]}],"nameAt":{"x":0,"y":0},"dimensions":{"traceUm":80,"lengthUm":132.8},"achieved":16.6,"bounds":{"x0":-81400,"y0":-45000,"x1":81400,"y1":45000}}'
  R2: '{"type":"resistor","conductors":{"wires":[],"plates":[{"layer":"M1","rect":{"x0":-148800,"x1":-133800,"y0":-25000,"y1":25000}},{"layer":"M1","rect":{"x0":133800,"x1":148800,"y0":-25000,"y1":25000}}],"vias":[],"capacitances":[],"resistances":[{"from":{"layer":"M1","at":{"x":-133800,"y":0}},"to":{"layer":"M1","at":{"x":133800,"y":0}},"body":{"layer":"RES","widthNm":40000,"points":[{"x":-133800,"y":0},{"x":133800,"y":0}]},"resistanceOhm":66.9}]},"shapes":[{"layer":"RES","rect":{"x0":-138800,"x1":-133800,"y0":-20000,"y1":20000}},{"layer":"RES","rect":{"x0":133800,"x1":138800,"y0":-20000,"y1":20000}}],"terminals":[{"name":"A","layer":"M1","at":{"x":-143800,"y":0},"sides":["west"]},{"name":"B","layer":"M1","at":{"x":143800,"y":0},"sides":["east"]}],"nameAt":{"x":0,"y":0},"dimensions":{"traceUm":40,"lengthUm":267.6},"achieved":66.9,"bounds":{"x0":-148800,"y0":-25000,"x1":148800,"y1":25000}}'

# The rest is a record for the next build.
stamp: 0bo0l1k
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
# Written by ipd, with checksum d2b937d3513f6b2e

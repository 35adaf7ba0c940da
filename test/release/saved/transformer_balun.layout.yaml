# A saved die. `ipd build` on this file draws it again exactly, or with your edits.
# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.
# Lengths are from the lower left corner. Edit a part's "size", "drawn" or "value" to resize it; they win in that order.
layoutVersion: 1
name: transformer_balun
pdk: ipd3
die: { width: 920um, height: 680um }
frequencies: [5.5GHz]
impedance: 50ohm

differential:
  - [OUTP, OUTN]

goals:
  - { parameter: S11, below: -14dB, band: [5.15GHz, 5.85GHz] }
  - { parameter: Sds21, above: -1.2dB, band: [5.15GHz, 5.85GHz] }
  - { imbalance: [S21, S31], amplitude: 0.8dB, band: [5.15GHz, 5.85GHz] }
  - { imbalance: [S21, S31], phase: 180deg, within: 6deg, band: [5.15GHz, 5.85GHz] }

ports:
  IN: { net: in, side: west, pad: [70um, 310um], size: 80um, grounds: [[70um, 460um], [70um, 160um]] }
  OUTP: { net: p, side: north, pad: [690um, 610um], size: 80um, grounds: [[840um, 610um], [540um, 610um]] }
  OUTN: { net: "n", side: south, pad: [690um, 70um], size: 80um, grounds: [[540um, 70um], [840um, 70um]] }

components:
  C1: { type: capacitor, nets: [in, gnd], value: 0.8pF, drawn: 0.4387425pF,
      at: [190um, 310um], size: { width: 37.9um, height: 37.9um }, stamp: 1h0u-oq01-jzpu-88mi }
  T1: { type: transformer, nets: [in, gnd, p, "n", gnd], primary: 1.2nH, secondary: 2nH, k: 0.65, drawn: { primary: 1.491813nH, secondary: 2.315051nH, k: 0.6617935 }, shape: octagon, secondaryTap: gnd,
      at: [470um, 350um], mirror: true, size: { turns: 2, secondaryTurns: 3, width: 331.8um, height: 324.6um, trace: 10um, space: 10um, primaryReach: 6um, secondaryReach: 1.2um }, stamp: oa9k-v8ik-be3k-fs0z-hfmz-2syc }
  C2: { type: capacitor, nets: [p, "n"], value: 0.45pF, drawn: 0.383987pF,
      at: [750um, 330um], order: [2, 1], size: { width: 35.4um, height: 35.4um }, stamp: wso5-7yq8-jzpu-hsmy }

wires:
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[540um, 630um], [50um, 630um], [50um, 460um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[50um, 160um], [50um, 50um], [540um, 50um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M3, width: 40um, points: [[840um, 50um], [870um, 50um], [870um, 630um], [840um, 630um]], extend: [0um, 0um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[70um, 402.5um], [70um, 217.5um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 402.5um], [70um, 460um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[70um, 217.5um], [70um, 160um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[782.5um, 610um], [597.5um, 610um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[782.5um, 610um], [840um, 610um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[597.5um, 610um], [540um, 610um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M1, width: 48um, points: [[597.5um, 70um], [782.5um, 70um]] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[597.5um, 70um], [540um, 70um]], extend: [17.5um, 40um] }
  - { net: gnd, role: frame, layer: M3, width: 80um, points: [[782.5um, 70um], [840um, 70um]], extend: [17.5um, 40um] }
  - { net: in, role: routed, layer: M3, width: 24um, points: [[70um, 310um], [294.1um, 310um]], extend: [0um, 0um] }
  - { net: p, role: routed, layer: M1, width: 24um, points: [[690um, 330um], [750um, 330um]], extend: [12um, 0um] }
  - { net: p, role: routed, layer: M1, width: 24um, points: [[690um, 330um], [690um, 370um]], extend: [12um, 0um] }
  - { net: p, role: routed, layer: M3, width: 24um, points: [[645.9um, 370um], [690um, 370um]], extend: [0um, 12um] }
  - { net: p, role: routed, layer: M3, width: 24um, points: [[690um, 370um], [690um, 610um]], extend: [12um, 0um] }
  - { net: "n", role: routed, layer: M3, width: 24um, points: [[645.9um, 330um], [750um, 330um]], extend: [0um, 0um] }
  - { net: "n", role: routed, layer: M3, width: 24um, points: [[690um, 70um], [690um, 330um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 79.2um, points: [[70um, 310um], [190um, 310um]], extend: [0um, 30um] }
  - { net: gnd, role: routed, layer: M1, width: 24um, points: [[250um, 350um], [294.1um, 350um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M1, width: 60um, points: [[190um, 310um], [190um, 390um]], extend: [39.6um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 24um, points: [[190um, 390um], [294.1um, 390um]], extend: [0um, 0um] }
  - { net: gnd, role: routed, layer: M3, width: 36um, points: [[250um, 350um], [250um, 390um]], extend: [0um, 0um] }

vias:
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 402.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [70um, 217.5um], size: [80um, 35um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [782.5um, 610um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [597.5um, 610um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [597.5um, 70um], size: [35um, 80um] }
  - { net: gnd, role: frame, layers: [M1, M3], at: [782.5um, 70um], size: [35um, 80um] }
  - { net: p, role: routed, layers: [M1, M3], at: [690um, 370um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [190um, 390um], size: [24um, 24um] }
  - { net: gnd, role: routed, layers: [M1, M3], at: [250um, 350um], size: [24um, 24um] }

# The rest is a record for the next build.
stamp: 1y7mizb
coilQ: { 0fnpbi0: 23.57909218246034 }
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
# Written by ipd, with checksum 97b61df030175687

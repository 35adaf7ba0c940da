# yaml-language-server: $schema=../../schemas/pdk.schema.json
#
# Every figure is assumed, as typical of such a process. Replace each with your foundry's before a tape-out.
version: 2
name: gaas2
description: Two gold layers on thinned GaAs, with a ground plane on the back

grid: { assumed: 0.05um }
pinDatatype: { assumed: 25 }
dieEdge: { assumed: 30um }

layers:
  M1:
    kind: metal
    gds: { assumed: 1/0 }
    z: { assumed: 0.1um }
    thickness: { assumed: 2um }
    conductivity: { assumed: 4.1e7 S/m }
    minWidth: { assumed: 5um }
    minSpace: { assumed: 5um }
  VIA:
    kind: via
    gds: { assumed: 2/0 }
    below: M1
    above: M2
    conductivity: { assumed: 4.1e7 S/m }
    minSize: { assumed: 6um }
    minSpace: { assumed: 6um }
    enclosure: { assumed: 2um }
  MIM:
    kind: mask
    gds: { assumed: 3/0 }
    minWidth: { assumed: 10um }
    minSpace: { assumed: 8um }
  M2:
    kind: metal
    gds: { assumed: 5/0 }
    z: { assumed: 5.26um }
    thickness: { assumed: 5um }
    conductivity: { assumed: 4.1e7 S/m }
    minWidth: { assumed: 8um }
    minSpace: { assumed: 8um }
  RES:
    kind: film
    gds: { assumed: 6/0 }
    z: { assumed: 0um }
    thickness: { assumed: 0.1um }
    sheetResistance: { assumed: 50 ohm/sq }
    contact: M1
    contactOverlap: { assumed: 4um }
    minWidth: { assumed: 4um }
    minSpace: { assumed: 4um }
  PAD:
    kind: opening
    gds: { assumed: 7/0 }
    metal: M2
    enclosure: { assumed: 5um }
    minWidth: { assumed: 60um }
    minSpace: { assumed: 20um }
  BVIA:
    kind: backVia
    gds: { assumed: 8/0 }
    above: M1
    conductivity: { assumed: 4.1e7 S/m }
    size: { assumed: 40um }
    minSpace: { assumed: 100um }
    enclosure: { assumed: 15um }
  IND: { kind: marker, gds: { assumed: 20/0 } }
  CAP: { kind: marker, gds: { assumed: 21/0 } }
  NAME: { kind: marker, gds: { assumed: 60/0 } }
  OUTLINE: { kind: marker, gds: { assumed: 61/0 } }

substrate:
  GaAs:
    thickness: { assumed: 100um }
    permittivity: { assumed: 12.9 }
    lossTangent: { assumed: 0.001 }

backMetal:
  thickness: { assumed: 4um }
  conductivity: { assumed: 4.1e7 S/m }

dielectrics:
  nitride1:
    thickness: { assumed: 0.1um }
    permittivity: { assumed: 6.8 }
  polyimide1:
    thickness: { assumed: 2um }
    permittivity: { assumed: 2.9 }
    lossTangent: { assumed: 0.005 }
  nitride2:
    thickness: { assumed: 0.16um }
    permittivity: { assumed: 6.8 }
  polyimide2:
    thickness: { assumed: 3um }
    permittivity: { assumed: 2.9 }
    lossTangent: { assumed: 0.005 }

roles:
  coil: M2
  crossing: M1
  ground: backMetal
  topPlate: M2
  bottomPlate: M1
  film: RES
  padOpening: PAD
  coilMarker: IND
  capacitorMarker: CAP
  name: NAME
  outline: OUTLINE

capacitor:
  opening: MIM
  perArea: { assumed: 0.376 fF/um2 }
  perEdge: { assumed: 0 fF/um }
  bottomEnclosure: { assumed: 4um }
  topEnclosure: { assumed: 2um }

pads:
  probe:
    size: { assumed: 80um }
    pitch: { assumed: 150um }
  bond:
    size: { assumed: 100um }
    pitch: { assumed: 200um }

tolerances:
  capacitance: { assumed: 5% }
  sheetResistance: { assumed: 10% }
  coilThickness: { assumed: 10% }
  lineWidth: { assumed: 0.5um }

wafer:
  diameter: { assumed: 150mm }
  scribe: { assumed: 80um }
  edgeExclusion: { assumed: 3mm }

rules:
  BVIA.clear:
    for: [MIM, RES]
    layer: $
    minSpace: { assumed: 15um }
    to: BVIA

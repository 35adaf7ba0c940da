# yaml-language-server: $schema=../../schemas/pdk.schema.json
#
# Every figure is assumed, as typical of such a process. Replace each with your foundry's before a tape-out.
version: 2
name: glass3
description: Thick copper on glass, with crossings above the coils and no resistor

grid: { assumed: 0.1um }
pinDatatype: { assumed: 25 }
dieEdge: { assumed: 30um }

layers:
  M1:
    kind: metal
    gds: { assumed: 1/0 }
    z: { assumed: 0um }
    thickness: { assumed: 2um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 8um }
    minSpace: { assumed: 8um }
  TOP:
    kind: plate
    gds: { assumed: 3/0 }
    z: { assumed: 2.3um }
    thickness: { assumed: 0.3um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 20um }
    minSpace: { assumed: 10um }
  VIA1:
    kind: via
    gds: { assumed: 2/0 }
    below: M1
    stopsOn: TOP
    above: M2
    conductivity: { assumed: 5.8e7 S/m }
    size: { assumed: 12um }
    minSpace: { assumed: 12um }
    enclosure: { assumed: 4um }
  M2:
    kind: metal
    gds: { assumed: 5/0 }
    z: { assumed: 8um }
    thickness: { assumed: 12um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 12um }
    minSpace: { assumed: 12um }
  VIA2:
    kind: via
    gds: { assumed: 4/0 }
    below: M2
    above: M3
    conductivity: { assumed: 5.8e7 S/m }
    size: { assumed: 16um }
    minSpace: { assumed: 16um }
    enclosure: { assumed: 4um }
  M3:
    kind: metal
    gds: { assumed: 9/0 }
    z: { assumed: 27um }
    thickness: { assumed: 6um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 12um }
    minSpace: { assumed: 12um }
  PAD:
    kind: opening
    gds: { assumed: 7/0 }
    metal: M3
    enclosure: { assumed: 5um }
    minWidth: { assumed: 60um }
    minSpace: { assumed: 20um }
  IND: { kind: marker, gds: { assumed: 20/0 } }
  CAP: { kind: marker, gds: { assumed: 21/0 } }
  NAME: { kind: marker, gds: { assumed: 60/0 } }
  OUTLINE: { kind: marker, gds: { assumed: 61/0 } }

substrate:
  glass:
    thickness: { assumed: 300um }
    permittivity: { assumed: 5.3 }
    lossTangent: { assumed: 0.005 }

dielectrics:
  polyimide1:
    thickness: { assumed: 2um }
    permittivity: { assumed: 3.1 }
    lossTangent: { assumed: 0.008 }
  nitride:
    thickness: { assumed: 0.3um }
    permittivity: { assumed: 7 }
  polyimide2:
    thickness: { assumed: 35.7um }
    permittivity: { assumed: 3.1 }
    lossTangent: { assumed: 0.008 }

roles:
  coil: M2
  crossing: M3
  topPlate: TOP
  bottomPlate: M1
  padOpening: PAD
  coilMarker: IND
  capacitorMarker: CAP
  name: NAME
  outline: OUTLINE

wiring:
  width: { assumed: 30um }

capacitor:
  perArea: { assumed: 0.207 fF/um2 }
  perEdge: { assumed: 0 fF/um }
  bottomEnclosure: { assumed: 5um }

pads:
  probe:
    size: { assumed: 80um }
    pitch: { assumed: 150um }
  bond:
    size: { assumed: 100um }
    pitch: { assumed: 200um }

tolerances:
  capacitance: { assumed: 5% }
  coilThickness: { assumed: 10% }
  lineWidth: { assumed: 0.5um }

wafer:
  diameter: { assumed: 200mm }
  scribe: { assumed: 80um }
  edgeExclusion: { assumed: 3mm }

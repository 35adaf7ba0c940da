# yaml-language-server: $schema=../../schemas/pdk.schema.json
#
# Pakasiri and Wang (IEEE Access 2020, doi 10.1109/ACCESS.2020.2995405) state only this of their process: three copper
# metals and copper vias on silicon, dielectrics of permittivity 6.7 and 2.65, and capacitors between M1 and M2.
# Every figure marked `assumed` is merely typical. Replace each with your foundry's, written bare, before a tape-out.
name: ipd3
description: Three copper layers and a resistive film on high-resistivity silicon

grid: { assumed: 0.05um }
pinDatatype: { assumed: 25 }
dieEdge: { assumed: 30um }

# z is the height of a layer's underside above the silicon. A via fills the gap between its two metals.
layers:
  M1:
    kind: metal
    gds: { assumed: 1/0 }
    z: { assumed: 1um }
    thickness: { assumed: 1um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 5um }
    minSpace: { assumed: 5um }
    maxCurrent: { assumed: 8 mA/um }
  VIA1:
    kind: via
    gds: { assumed: 2/0 }
    below: M1
    above: M2
    conductivity: { assumed: 5.8e7 S/m }
    size: { assumed: 6um }
    minSpace: { assumed: 6um }
    enclosure: { assumed: 2um }
    maxCurrent: { assumed: 100mA }
  M2:
    kind: metal
    gds: { assumed: 3/0 }
    z: { assumed: 2.2um }
    thickness: { assumed: 0.65um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 5um }
    minSpace: { assumed: 5um }
    maxCurrent: { assumed: 5 mA/um }
  VIA2:
    kind: via
    gds: { assumed: 4/0 }
    below: M2
    above: M3
    conductivity: { assumed: 5.8e7 S/m }
    size: { assumed: 6um }
    minSpace: { assumed: 6um }
    enclosure: { assumed: 2um }
    maxCurrent: { assumed: 100mA }
  M3:
    kind: metal
    gds: { assumed: 5/0 }
    z: { assumed: 7.85um }
    thickness: { assumed: 10um }
    conductivity: { assumed: 5.8e7 S/m }
    minWidth: { assumed: 10um }
    minSpace: { assumed: 10um }
    maxCurrent: { assumed: 40 mA/um }
  RES:
    kind: film
    gds: { assumed: 6/0 }
    z: { assumed: 1um }
    thickness: { assumed: 0.05um }
    sheetResistance: { assumed: 10 ohm/sq }
    contact: M1
    contactOverlap: { assumed: 5um }
    minWidth: { assumed: 5um }
    minSpace: { assumed: 5um }
    maxCurrent: { assumed: 2 mA/um }
    maxPower: { assumed: 20 W/mm2 }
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

# Both run from the bottom up. The substrate ends at z = 0 and has no back metal; the dielectrics start there.
substrate:
  silicon:
    thickness: { assumed: 500um }
    permittivity: { assumed: 11.9 }
    resistivity: { assumed: 3000 ohm cm }
dielectrics:
  dielectric1:
    thickness: { assumed: 2.2um }
    permittivity: { published: 6.7 }
    lossTangent: { assumed: 0.002 }
  dielectric2:
    thickness: { assumed: 18.65um }
    permittivity: { published: 2.65 }
    lossTangent: { assumed: 0.002 }

roles:
  coil: M3
  underpass: M1
  topPlate: M2
  bottomPlate: M1
  film: RES
  padOpening: PAD
  coilMarker: IND
  capacitorMarker: CAP
  name: NAME
  outline: OUTLINE

# The edge figure is a 2-D field solution of the stack above.
capacitor:
  perArea: { assumed: 0.2966 fF/um2 }
  perEdge: { assumed: 0.087 fF/um }
  bottomEnclosure: { assumed: 3um }
  maxVoltage: { assumed: 50V }

# Ground-signal-ground.
pads:
  probe:
    size: { assumed: 80um }
    pitch: { assumed: 150um }
  bond:
    size: { assumed: 100um }
    pitch: { assumed: 200um }

# Three standard deviations.
tolerances:
  capacitance: { assumed: 5% }
  sheetResistance: { assumed: 10% }
  coilThickness: { assumed: 10% }
  lineWidth: { assumed: 0.5um }

wafer:
  diameter: { assumed: 200mm }
  scribe: { assumed: 80um }
  edgeExclusion: { assumed: 3mm }

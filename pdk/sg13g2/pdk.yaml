# yaml-language-server: $schema=../../schemas/pdk.schema.json
#
# IHP's open SG13G2 process, as far as a passive die uses it, from IHP-Open-PDK v0.3.0 (Apache-2.0).
# Figures marked `assumed` are not confirmed by IHP's documents, or are choices of layout. No loss tangent is published.
version: 2
name: sg13g2
description: IHP SG13G2, seven aluminium layers, MIM capacitors and poly resistors on silicon

grid: { published: 0.005um, source: rules 3.1 }
pinDatatype: { published: 25, source: rules }
dieEdge: { assumed: 60um, source: room for the seal ring and Pad.dR }

sources:
  rules: SG13G2 layout rules 0.4
  spec: SG13G2 process specification 1.2
  stack: the stack file of IHP's field solver examples
  cells: the PCells of IHP-Open-PDK v0.3.0

layers:
  # The heads of poly resistors.
  GatPoly:
    kind: metal
    gds: { published: 5/0, source: rules }
    z: { published: 0.4um, source: stack }
    thickness: { published: 0.16um, source: stack }
    sheetResistance: { assumed: 7 ohm/sq, source: as Rsil }
    minWidth: { published: 0.13um, source: rules Gat.a }
    minSpace: { published: 0.18um, source: rules Gat.b }
    density:
      min: { published: 15%, source: rules GFil.g }
  Cont:
    kind: via
    gds: { published: 6/0, source: rules }
    below: GatPoly
    above: Metal1
    resistance: { published: 15 ohm, source: spec }
    maxCurrent: { published: 0.3mA, source: spec }
    size: { published: 0.16um, source: rules Cnt.a }
    minSpace: { published: 0.18um, source: rules Cnt.b }
    minBarLength: { published: 0.34um, source: rules CntB.a1 }
    array:
      beyond: { published: 4, source: rules Cnt.b1 }
      minSpace: { published: 0.2um, source: rules Cnt.b1 }
    enclosureBelow: { published: 0.07um, source: rules Cnt.d }
    enclosureAbove: { published: 0.05um, source: rules M1.c1 }
  Metal1:
    kind: metal
    gds: { published: 8/0, source: rules }
    z: { published: 1.04um, source: stack }
    thickness: { published: 0.42um, source: stack }
    conductivity: { published: 2.164e7 S/m, source: stack }
    widthBias: { published: -0.024um, source: spec }
    maxCurrent: { published: 1 mA/um, source: spec }
    minWidth: { published: 0.16um, source: rules M1.a }
    minSpace: { published: 0.18um, source: rules M1.b }
    minArea: { published: 0.09 um2, source: rules M1.d }
    density:
      min: { published: 35%, source: rules M1.j }
      max: { published: 60%, source: rules M1.k }
    windowDensity:
      min: { published: 25%, source: rules M1Fil.h }
      max: { published: 75%, source: rules M1Fil.k }
      window: { published: 800um, source: rules M1Fil.h }
  # The enclosure of Via1 to Via4 is that of line ends, kept all round.
  Via1:
    kind: via
    gds: { published: 19/0, source: rules }
    below: Metal1
    above: Metal2
    resistance: { published: 9 ohm, source: spec }
    maxCurrent: { published: 0.4mA, source: spec }
    size: { published: 0.19um, source: rules V1.a }
    minSpace: { published: 0.22um, source: rules V1.b }
    array:
      beyond: { published: 3, source: rules V1.b1 }
      minSpace: { published: 0.29um, source: rules V1.b1 }
    enclosure: { published: 0.05um, source: rules V1.c1 }
  Metal2:
    kind: metal
    gds: { published: 10/0, source: rules }
    z: { published: 2um, source: stack }
    thickness: { published: 0.49um, source: stack }
    conductivity: { published: 2.319e7 S/m, source: stack }
    widthBias: { published: -0.016um, source: spec }
    maxCurrent: { published: 2 mA/um, source: spec }
    minWidth: { published: 0.2um, source: rules M2.a }
    minSpace: { published: 0.21um, source: rules M2.b }
    minArea: { published: 0.144 um2, source: rules M2.d }
    density:
      min: { published: 35%, source: rules M2.j }
      max: { published: 60%, source: rules M2.k }
    windowDensity:
      min: { published: 25%, source: rules M2Fil.h }
      max: { published: 75%, source: rules M2Fil.k }
      window: { published: 800um, source: rules M2Fil.h }
  Via2:
    kind: via
    gds: { published: 29/0, source: rules }
    below: Metal2
    above: Metal3
    resistance: { published: 9 ohm, source: spec }
    maxCurrent: { published: 0.4mA, source: spec }
    size: { published: 0.19um, source: rules V2.a }
    minSpace: { published: 0.22um, source: rules V2.b }
    array:
      beyond: { published: 3, source: rules V2.b1 }
      minSpace: { published: 0.29um, source: rules V2.b1 }
    enclosure: { published: 0.05um, source: rules V2.c1 }
  Metal3:
    kind: metal
    gds: { published: 30/0, source: rules }
    z: { published: 3.03um, source: stack }
    thickness: { published: 0.49um, source: stack }
    conductivity: { published: 2.319e7 S/m, source: stack }
    widthBias: { published: -0.016um, source: spec }
    maxCurrent: { published: 2 mA/um, source: spec }
    minWidth: { published: 0.2um, source: rules M3.a }
    minSpace: { published: 0.21um, source: rules M3.b }
    minArea: { published: 0.144 um2, source: rules M3.d }
    density:
      min: { published: 35%, source: rules M3.j }
      max: { published: 60%, source: rules M3.k }
    windowDensity:
      min: { published: 25%, source: rules M3Fil.h }
      max: { published: 75%, source: rules M3Fil.k }
      window: { published: 800um, source: rules M3Fil.h }
  Via3:
    kind: via
    gds: { published: 49/0, source: rules }
    below: Metal3
    above: Metal4
    resistance: { published: 9 ohm, source: spec }
    maxCurrent: { published: 0.4mA, source: spec }
    size: { published: 0.19um, source: rules V3.a }
    minSpace: { published: 0.22um, source: rules V3.b }
    array:
      beyond: { published: 3, source: rules V3.b1 }
      minSpace: { published: 0.29um, source: rules V3.b1 }
    enclosure: { published: 0.05um, source: rules V3.c1 }
  Metal4:
    kind: metal
    gds: { published: 50/0, source: rules }
    z: { published: 4.06um, source: stack }
    thickness: { published: 0.49um, source: stack }
    conductivity: { published: 2.319e7 S/m, source: stack }
    widthBias: { published: -0.016um, source: spec }
    maxCurrent: { published: 2 mA/um, source: spec }
    minWidth: { published: 0.2um, source: rules M4.a }
    minSpace: { published: 0.21um, source: rules M4.b }
    minArea: { published: 0.144 um2, source: rules M4.d }
    density:
      min: { published: 35%, source: rules M4.j }
      max: { published: 60%, source: rules M4.k }
    windowDensity:
      min: { published: 25%, source: rules M4Fil.h }
      max: { published: 75%, source: rules M4Fil.k }
      window: { published: 800um, source: rules M4Fil.h }
  Via4:
    kind: via
    gds: { published: 66/0, source: rules }
    below: Metal4
    above: Metal5
    resistance: { published: 9 ohm, source: spec }
    maxCurrent: { published: 0.4mA, source: spec }
    size: { published: 0.19um, source: rules V4.a }
    minSpace: { published: 0.22um, source: rules V4.b }
    array:
      beyond: { published: 3, source: rules V4.b1 }
      minSpace: { published: 0.29um, source: rules V4.b1 }
    enclosure: { published: 0.05um, source: rules V4.c1 }
  Metal5:
    kind: metal
    gds: { published: 67/0, source: rules }
    z: { published: 5.09um, source: stack }
    thickness: { published: 0.49um, source: stack }
    conductivity: { published: 2.319e7 S/m, source: stack }
    widthBias: { published: -0.02um, source: spec }
    maxCurrent: { published: 2 mA/um, source: spec }
    minWidth: { published: 0.2um, source: rules M5.a }
    minSpace: { published: 0.21um, source: rules M5.b }
    minArea: { published: 0.144 um2, source: rules M5.d }
    density:
      min: { published: 35%, source: rules M5.j }
      max: { published: 60%, source: rules M5.k }
    windowDensity:
      min: { published: 25%, source: rules M5Fil.h }
      max: { published: 75%, source: rules M5Fil.k }
      window: { published: 800um, source: rules M5Fil.h }
  MIM:
    kind: plate
    gds: { published: 36/0, source: rules }
    z: { published: 5.62um, source: spec }
    thickness: { published: 0.15um, source: spec }
    conductivity: { assumed: 5e5 S/m }
    minWidth: { published: 1.14um, source: rules MIM.a }
    minSpace: { published: 0.6um, source: rules MIM.b }
    minArea: { published: 1.3 um2, source: rules MIM.f }
  Vmim:
    kind: via
    gds: { published: 129/0, source: rules }
    below: MIM
    above: TopMetal1
    resistance: { assumed: 2.2 ohm, source: as TopVia1 }
    size: { published: 0.42um, source: cells }
    minSpace: { published: 0.84um, source: cells }
    enclosureBelow: { published: 0.36um, source: rules MIM.d }
    enclosureAbove: { published: 0.42um, source: cells }
  TopVia1:
    kind: via
    gds: { published: 125/0, source: rules }
    below: Metal5
    above: TopMetal1
    resistance: { published: 2.2 ohm, source: spec }
    maxCurrent: { published: 1.4mA, source: spec }
    size: { published: 0.42um, source: rules TV1.a }
    minSpace: { published: 0.42um, source: rules TV1.b }
    enclosureBelow: { published: 0.1um, source: rules TV1.c }
    enclosureAbove: { published: 0.42um, source: rules TV1.d }
  TopMetal1:
    kind: metal
    gds: { published: 126/0, source: rules }
    z: { published: 6.43um, source: stack }
    thickness: { published: 2um, source: stack }
    conductivity: { published: 2.78e7 S/m, source: stack }
    widthBias: { published: -0.1um, source: spec }
    maxCurrent: { published: 15 mA/um, source: spec }
    minWidth: { published: 1.64um, source: rules TM1.a }
    minSpace: { published: 1.64um, source: rules TM1.b }
    density:
      min: { published: 25%, source: rules TM1.c }
      max: { published: 70%, source: rules TM1.d }
  TopVia2:
    kind: via
    gds: { published: 133/0, source: rules }
    below: TopMetal1
    above: TopMetal2
    resistance: { published: 1.1 ohm, source: spec }
    maxCurrent: { published: 10mA, source: spec }
    size: { published: 0.9um, source: rules TV2.a }
    minSpace: { published: 1.06um, source: rules TV2.b }
    enclosure: { published: 0.5um, source: rules TV2.c and TV2.d }
  TopMetal2:
    kind: metal
    gds: { published: 134/0, source: rules }
    z: { published: 11.23um, source: stack }
    thickness: { published: 3um, source: stack }
    conductivity: { published: 3.03e7 S/m, source: stack }
    widthBias: { published: -0.14um, source: spec }
    maxCurrent: { published: 16 mA/um, source: spec }
    minWidth: { published: 2um, source: rules TM2.a }
    minSpace: { published: 2um, source: rules TM2.b }
    density:
      min: { published: 25%, source: rules TM2.c }
      max: { published: 70%, source: rules TM2.d }
  PolyRes:
    kind: film
    gds: { published: 128/0, source: rules }
    z: { published: 0.4um, source: stack }
    thickness: { published: 0.16um, source: stack }
    sheetResistance: { published: 260 ohm/sq, source: spec }
    contact: GatPoly
    contactOverlap: { published: 0um, source: cells }
    minWidth: { published: 0.5um, source: rules Rppd.a }
    minSpace: { assumed: 0.18um, source: as GatPoly }
  Passiv:
    kind: opening
    gds: { published: 9/0, source: rules }
    metal: TopMetal2
    enclosure: { published: 2.1um, source: rules Pas.c }
    keepOut: [MIM, PolyRes, TopVia2]
    minWidth: { published: 30um, source: rules Pad.aR }
    maxWidth: { published: 150um, source: rules Pad.a1 }
    minSpace: { published: 8.4um, source: rules Pad.bR }
  pSD: { kind: mask, gds: { published: 14/0, source: rules } }
  SalBlock: { kind: mask, gds: { published: 28/0, source: rules } }
  EXTBlock: { kind: mask, gds: { published: 111/0, source: rules } }
  Activ:
    kind: mask
    gds: { published: 1/0, source: rules }
    density:
      min: { published: 35%, source: rules AFil.g }
      max: { published: 55%, source: rules AFil.g1 }
    windowDensity:
      min: { published: 25%, source: rules AFil.g2 }
      max: { published: 65%, source: rules AFil.g3 }
      window: { published: 800um, source: rules AFil.g2 }
  PWellBlock: { kind: mask, gds: { published: 46/21, source: rules } }
  EdgeSeal: { kind: marker, gds: { published: 39/0, source: rules } }
  dfpad: { kind: marker, gds: { published: 41/0, source: rules } }
  RES: { kind: marker, gds: { published: 24/0, source: rules } }
  IND: { kind: marker, gds: { published: 27/0, source: rules } }
  TEXT: { kind: marker, gds: { published: 63/0, source: rules } }
  Boundary: { kind: marker, gds: { published: 39/4, source: rules } }

substrate:
  bulk:
    thickness: { published: 750um, source: spec }
    permittivity: { published: 11.9, source: spec }
    resistivity: { published: 50 ohm cm, source: spec }
  epi:
    thickness: { published: 3.75um, source: spec }
    permittivity: { published: 11.9, source: spec }
    resistivity: { published: 20 ohm cm, source: spec }

dielectrics:
  oxide1:
    thickness: { published: 5.58um, source: stack }
    permittivity: { published: 4.1, source: spec }
  mim:
    thickness: { published: 0.04um, source: spec }
    permittivity: { assumed: 6.8, source: derived from the capacitance }
  oxide2:
    thickness: { published: 5.61um, source: stack }
    permittivity: { published: 4.1, source: spec }
  passivationOxide:
    thickness: { published: 1.5um, source: spec }
    permittivity: { published: 4.1, source: spec }
    conformal: true
  passivationNitride:
    thickness: { published: 0.4um, source: spec }
    permittivity: { published: 6.6, source: spec }
    conformal: true

roles:
  coil: TopMetal2
  crossing: TopMetal1
  topPlate: MIM
  bottomPlate: Metal5
  padOpening: Passiv
  coilMarker: IND
  name: TEXT
  outline: Boundary

wiring:
  width: { assumed: 15um }
  space: { published: 5um, source: rules TM2.bR }

capacitor:
  perArea: { published: 1.5 fF/um2, source: spec }
  perEdge: { published: 0.04 fF/um, source: spec }
  bottomEnclosure: { published: 0.6um, source: rules MIM.c }
  maxPlateArea: { published: 5625 um2, source: rules MIM.g }
  maxTotalArea: { published: 174800 um2, source: rules MIM.gR }
  maxVoltage: { assumed: 5V, source: a third of the least breakdown voltage }

resistors:
  Rppd:
    body: PolyRes
    sheetResistance: { published: 260 ohm/sq, source: spec }
    widthOffset: { published: 0.006um, source: spec }
    endResistance: { published: 35 ohm um, source: spec }
    minLength: { published: 0.5um, source: rules Rppd.e }
    maxCurrent: { published: 1.2 mA/um, source: spec }
    straight: true
    contact:
      via: Cont
      gap: { published: 0.2um, source: rules Rppd.c }
      shape: bar
    companions:
      SalBlock:
        over: body
        pastSides: { published: 0.2um, source: rules Sal.c }
      pSD:
        over: whole
        pastEnds: { published: 0.18um, source: rules Rppd.b }
        pastSides: { published: 0.18um, source: rules Rppd.b }
      EXTBlock:
        over: whole
        pastEnds: { published: 0.18um, source: rules Rppd.d }
        pastSides: { published: 0.2um, source: cells }
  Rsil:
    body: PolyRes
    sheetResistance: { published: 7 ohm/sq, source: spec }
    widthOffset: { published: 0.01um, source: spec }
    endResistance: { published: 4.5 ohm um, source: spec }
    minLength: { published: 0.5um, source: rules Rsil.f }
    maxCurrent: { published: 2 mA/um, source: cells }
    straight: true
    contact:
      via: Cont
      gap: { published: 0.12um, source: rules Rsil.b }
      shape: bar
    companions:
      RES:
        over: body
      EXTBlock:
        over: whole
        pastEnds: { published: 0.18um, source: rules Rsil.e }
        pastSides: { published: 0.18um, source: rules Rsil.e }

pads:
  probe:
    size: { assumed: 80um }
    pitch: { assumed: 150um }
  bond:
    size: { assumed: 100um }
    pitch: { assumed: 200um }

tolerances:
  capacitance: { published: 10%, source: spec }
  sheetResistance: { published: 10%, source: spec }
  coilThickness: { assumed: 10% }
  lineWidth: { assumed: 0.1um }

# The keep-outs are choices of layout: see the manual on finishing.
finishing:
  fillEffect:
    process: sg13g2
    statement: >-
      up to 20 GHz it moved S21 of coplanar lines 15 and 80 µm wide by under 0.15 dB a mm and 0.35° a mm for each GHz,
      and in coils of 2 nH at 5.5 GHz and 8 nH at 2.4 GHz it moved L by under 0.1 % and Q by under 1.5 %.
  padMarker: dfpad
  padLead: { published: 7um, source: rules Pad.fR }
  padPin: { published: 134/2, source: rules }
  coilCovers: [PWellBlock]
  coilPins:
    gds: { published: 27/2, source: cells }
    labelGds: { published: 27/25, source: cells }
    labels: [LA, LB, LC]
    texts: [inductor2, inductor3]
  sealRing:
    padSpace: { published: 25um, source: rules Pad.dR }
    bands:
      Passiv: { inset: { published: 25um, source: cells }, width: { published: 4.2um, source: rules Seal.e } }
      EdgeSeal: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Activ: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      pSD: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Metal1: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Metal2: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Metal3: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Metal4: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Metal5: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      TopMetal1: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      TopMetal2: { inset: { published: 32.2um, source: cells }, width: { published: 4.2um, source: cells } }
      Cont: { inset: { published: 34.2um, source: cells }, width: { published: 0.16um, source: rules Seal.c } }
      Via1: { inset: { published: 34.2um, source: cells }, width: { published: 0.19um, source: rules Seal.c1 } }
      Via2: { inset: { published: 34.2um, source: cells }, width: { published: 0.19um, source: rules Seal.c1 } }
      Via3: { inset: { published: 34.2um, source: cells }, width: { published: 0.19um, source: rules Seal.c1 } }
      Via4: { inset: { published: 34.2um, source: cells }, width: { published: 0.19um, source: rules Seal.c1 } }
      TopVia1: { inset: { published: 34.2um, source: cells }, width: { published: 0.42um, source: rules Seal.c2 } }
      TopVia2: { inset: { published: 34.2um, source: cells }, width: { published: 0.9um, source: rules Seal.c3 } }
  fill:
    Activ:
      gds: { published: 1/22, source: rules }
      minSize: { published: 1um, source: rules AFil.a1 }
      maxSize: { published: 5um, source: rules AFil.a }
      minSpace: { published: 0.42um, source: rules AFil.b }
      clearance:
        Activ: { published: 0.42um, source: rules AFil.c1 }
        GatPoly: { published: 1.1um, source: rules AFil.c }
        Cont: { published: 1.1um, source: rules AFil.c }
        PWellBlock: { published: 1.5um, source: rules AFil.i }
      keepOut: { coil: { assumed: 10um }, part: { assumed: 5um } }
      noFill: { gds: { published: 1/23, source: rules } }
    GatPoly:
      gds: { published: 5/22, source: rules }
      minSize: { published: 0.7um, source: rules GFil.b }
      maxSize: { published: 5um, source: rules GFil.a }
      minSpace: { published: 0.8um, source: rules GFil.c }
      clearance:
        Activ: { published: 1.1um, source: rules GFil.d }
        GatPoly: { published: 1.1um, source: rules GFil.d }
        Cont: { published: 1.1um, source: rules GFil.d }
        pSD: { published: 1.1um, source: rules GFil.d }
        SalBlock: { published: 1.1um, source: rules GFil.d }
      keepOut: { coil: { assumed: 10um }, part: { assumed: 5um } }
      across: { layer: Activ, overhang: { published: 0.18um, source: rules GFil.j } }
      noFill: { gds: { published: 5/23, source: rules }, maxSize: { published: 400um, source: rules GFil.i } }
    Metal1:
      gds: { published: 8/22, source: rules }
      minSize: { published: 1um, source: rules M1Fil.a1 }
      maxSize: { published: 5um, source: rules M1Fil.a2 }
      minSpace: { published: 0.42um, source: rules M1Fil.b }
      clearance:
        Metal1: { published: 0.42um, source: rules M1Fil.c }
      keepOut: { coil: { assumed: 20um }, line: { assumed: 15um }, part: { assumed: 15um }, pad: { assumed: 10um } }
      noFill: { gds: { published: 8/23, source: rules } }
    Metal2:
      gds: { published: 10/22, source: rules }
      minSize: { published: 1um, source: rules M2Fil.a1 }
      maxSize: { published: 5um, source: rules M2Fil.a2 }
      minSpace: { published: 0.42um, source: rules M2Fil.b }
      clearance:
        Metal2: { published: 0.42um, source: rules M2Fil.c }
      keepOut: { coil: { assumed: 20um }, line: { assumed: 15um }, part: { assumed: 15um }, pad: { assumed: 10um } }
      noFill: { gds: { published: 10/23, source: rules } }
    Metal3:
      gds: { published: 30/22, source: rules }
      minSize: { published: 1um, source: rules M3Fil.a1 }
      maxSize: { published: 5um, source: rules M3Fil.a2 }
      minSpace: { published: 0.42um, source: rules M3Fil.b }
      clearance:
        Metal3: { published: 0.42um, source: rules M3Fil.c }
      keepOut: { coil: { assumed: 20um }, line: { assumed: 15um }, part: { assumed: 15um }, pad: { assumed: 10um } }
      noFill: { gds: { published: 30/23, source: rules } }
    Metal4:
      gds: { published: 50/22, source: rules }
      minSize: { published: 1um, source: rules M4Fil.a1 }
      maxSize: { published: 5um, source: rules M4Fil.a2 }
      minSpace: { published: 0.42um, source: rules M4Fil.b }
      clearance:
        Metal4: { published: 0.42um, source: rules M4Fil.c }
      keepOut: { coil: { assumed: 20um }, line: { assumed: 15um }, part: { assumed: 15um }, pad: { assumed: 10um } }
      noFill: { gds: { published: 50/23, source: rules } }
    Metal5:
      gds: { published: 67/22, source: rules }
      minSize: { published: 1um, source: rules M5Fil.a1 }
      maxSize: { published: 5um, source: rules M5Fil.a2 }
      minSpace: { published: 0.42um, source: rules M5Fil.b }
      clearance:
        Metal5: { published: 0.42um, source: rules M5Fil.c }
      keepOut: { coil: { assumed: 20um }, line: { assumed: 15um }, part: { assumed: 15um }, pad: { assumed: 10um } }
      noFill: { gds: { published: 67/23, source: rules } }
    TopMetal1:
      gds: { published: 126/22, source: rules }
      minSize: { published: 5um, source: rules TM1Fil.a }
      maxSize: { published: 10um, source: rules TM1Fil.a1 }
      minSpace: { published: 3um, source: rules TM1Fil.b }
      clearance:
        TopMetal1: { published: 3um, source: rules TM1Fil.c }
      keepOut: { coil: { assumed: 30um }, line: { assumed: 25um }, part: { assumed: 25um }, pad: { assumed: 20um } }
      noFill: { gds: { published: 126/23, source: rules } }
    TopMetal2:
      gds: { published: 134/22, source: rules }
      minSize: { published: 5um, source: rules TM2Fil.a }
      maxSize: { published: 10um, source: rules TM2Fil.a1 }
      minSpace: { published: 3um, source: rules TM2Fil.b }
      clearance:
        TopMetal2: { published: 3um, source: rules TM2Fil.c }
      keepOut: { coil: { assumed: 30um }, line: { assumed: 25um }, part: { assumed: 25um }, pad: { assumed: 20um } }
      noFill: { gds: { published: 134/23, source: rules } }
  slits:
    Metal1:
      gds: { published: 8/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        Cont: { published: 0.3um, source: rules Slt.h1 }
        Via1: { published: 0.3um, source: rules Slt.h1 }
        MIM: { published: 0um, source: rules Slt.e1 }
      exempt: [dfpad]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    Metal2:
      gds: { published: 10/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        Via1: { published: 0.3um, source: rules Slt.h2 }
        Via2: { published: 0.3um, source: rules Slt.h2 }
        MIM: { published: 0um, source: rules Slt.e1 }
      exempt: [dfpad]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    Metal3:
      gds: { published: 30/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        Via2: { published: 0.3um, source: rules Slt.h2 }
        Via3: { published: 0.3um, source: rules Slt.h2 }
        MIM: { published: 0um, source: rules Slt.e1 }
      exempt: [dfpad]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    Metal4:
      gds: { published: 50/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        Via3: { published: 0.3um, source: rules Slt.h2 }
        Via4: { published: 0.3um, source: rules Slt.h2 }
        MIM: { published: 0um, source: rules Slt.e1 }
      exempt: [dfpad]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    Metal5:
      gds: { published: 67/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        Via4: { published: 0.3um, source: rules Slt.h2 }
        TopVia1: { published: 0.3um, source: rules Slt.h2 }
        MIM: { published: 0.6um, source: rules Slt.g }
      exempt: [dfpad, MIM]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    TopMetal1:
      gds: { published: 126/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        TopVia1: { published: 1um, source: rules Slt.h3 }
        TopVia2: { published: 1um, source: rules Slt.h3 }
        MIM: { published: 0.6um, source: rules Slt.g }
      exempt: [dfpad, MIM]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }
    TopMetal2:
      gds: { published: 134/24, source: rules }
      maxMetalWidth: { published: 30um, source: rules Slt.c }
      minSize: { published: 2.8um, source: rules Slt.a }
      maxSize: { published: 20um, source: rules Slt.b }
      enclosure: { published: 1um, source: rules Slt.f }
      clearance:
        TopVia2: { published: 1um, source: rules Slt.h4 }
        MIM: { published: 0um, source: rules Slt.e1 }
      exempt: [dfpad]
      share: { min: { published: 6%, source: rules Slt.i }, over: { published: 35um, source: rules Slt.i } }

derivedLayers:
  poly: GatPoly or PolyRes
  rppd: poly touching SalBlock touching pSD
  contactBar: Cont not EdgeSeal avoiding (Cont squares)

# What the layers and the finishing above do not already say.
rules:
  forbidden:
    for: [3/0, 11/0, 13/0, 35/0, 53/0, 55/0, 57/0, 58/0, 62/0, 71/0, 139/0]
    layer: $
    forbidden: true
  Act.a:
    layer: Activ
    minWidth: { published: 0.15um, source: rules }
  Act.b:
    layer: Activ
    minSpace: { published: 0.21um, source: rules }
  Act.d:
    layer: Activ
    minArea: { published: 0.122 um2, source: rules }
  PWB.a:
    layer: PWellBlock
    minWidth: { published: 0.62um, source: rules }
  PWB.b:
    layer: PWellBlock
    minSpace: { published: 0.62um, source: rules }
  Gat.d:
    layer: GatPoly
    minSpace: { published: 0.07um, source: rules }
    to: Activ
    note: a passive die has no gate
  Gat.e:
    layer: GatPoly
    minArea: { published: 0.09 um2, source: rules }
  Gat.g:
    layer: GatPoly
    minWidth: { published: 0.16um, source: rules }
    diagonal: true
    run: { published: 0.39um, source: rules }
  pSD.a:
    layer: pSD
    minWidth: { published: 0.31um, source: rules }
  pSD.b:
    layer: pSD
    minSpace: { published: 0.31um, source: rules }
  pSD.k:
    layer: pSD
    minArea: { published: 0.25 um2, source: rules }
  EXTB.a:
    layer: EXTBlock
    minWidth: { published: 0.31um, source: rules }
  EXTB.b:
    layer: EXTBlock
    minSpace: { published: 0.31um, source: rules }
  EXTB.c:
    layer: EXTBlock
    minSpace: { published: 0.31um, source: rules }
    to: pSD
    mayCross: true
  Sal.a:
    layer: SalBlock
    minWidth: { published: 0.42um, source: rules }
  Sal.b:
    layer: SalBlock
    minSpace: { published: 0.42um, source: rules }
  Sal.c:
    layer: poly
    minEnclosure: { published: 0.2um, source: rules }
    by: SalBlock
    mayCross: true
  Sal.d:
    layer: SalBlock
    minSpace: { published: 0.2um, source: rules }
    to: poly or Activ
    mayCross: true
  Sal.e:
    layer: SalBlock
    minSpace: { published: 0.2um, source: rules }
    to: Cont
  CntB.b:
    layer: contactBar
    minSpace: { published: 0.28um, source: rules }
  CntB.b1:
    layer: contactBar
    minSpace: { published: 0.36um, source: rules }
    run: { published: 5um, source: rules }
  CntB.b2:
    layer: contactBar
    minSpace: { published: 0.22um, source: rules }
    to: Cont squares
  M1.e:
    layer: Metal1
    minSpace: { published: 0.22um, source: rules }
    widerThan: { published: 0.3um, source: rules }
    run: { published: 1um, source: rules }
  Mn.e:
    for: [Metal2, Metal3, Metal4, Metal5]
    layer: $
    minSpace: { published: 0.24um, source: rules }
    widerThan: { published: 0.39um, source: rules }
    run: { published: 1um, source: rules }
  Mn.f:
    for: [Metal1, Metal2, Metal3, Metal4, Metal5]
    layer: $
    minSpace: { published: 0.6um, source: rules }
    widerThan: { published: 10um, source: rules }
    run: { published: 10um, source: rules }
  M1.g:
    layer: Metal1
    minWidth: { published: 0.2um, source: rules }
    diagonal: true
    run: { published: 0.5um, source: rules }
  Mn.g:
    for: [Metal2, Metal3, Metal4, Metal5]
    layer: $
    minWidth: { published: 0.24um, source: rules }
    diagonal: true
    run: { published: 0.5um, source: rules }
  M1.i:
    layer: Metal1
    minSpace: { published: 0.22um, source: rules }
    diagonal: true
  Mn.i:
    for: [Metal2, Metal3, Metal4, Metal5]
    layer: $
    minSpace: { published: 0.24um, source: rules }
    diagonal: true
  TM2.bR:
    layer: TopMetal2
    minSpace: { published: 5um, source: rules }
    widerThan: { published: 5um, source: rules }
    run: { published: 50um, source: rules }
    outside: IND
  MIM.e:
    layer: TopMetal1
    minSpace: { published: 0.6um, source: rules }
    to: MIM
    mayCross: true
  MIM.h:
    layer: MIM avoiding Vmim
    forbidden: true
    note: a plate needs a via
  Rsil.b:
    layer: RES
    minSpace: { published: 0.12um, source: rules }
    to: Cont
  Rsil.c:
    layer: PolyRes touching RES not RES
    forbidden: true
    note: RES has the body's shape
  Rsil.d:
    layer: poly touching RES
    minSpace: { published: 0.18um, source: rules }
    to: pSD
  Rsil.e:
    layer: poly touching RES
    minEnclosure: { published: 0.18um, source: rules }
    by: EXTBlock
  Rsil.f:
    layer: RES
    minWidth: { published: 0.5um, source: rules }
  Rppd.b:
    layer: rppd
    minEnclosure: { published: 0.18um, source: rules }
    by: pSD
  Rppd.c:
    layer: Cont touching rppd avoiding (SalBlock grown 0.2um)
    forbidden: true
    note: a contact lies exactly 0.2 µm from the body
  Rppd.d:
    layer: rppd
    minEnclosure: { published: 0.18um, source: rules }
    by: EXTBlock
  Rppd.e:
    layer: SalBlock and rppd
    minWidth: { published: 0.5um, source: rules }
  Pad.d1R:
    layer: Passiv and dfpad
    minSpace: { published: 11.2um, source: rules }
    to: Activ not EdgeSeal
  Pad.gR:
    layer: TopVia2 and dfpad
    minEnclosure: { published: 1.4um, source: rules }
    by: TopMetal1 and dfpad
  Seal.b:
    layer: Activ not EdgeSeal
    minSpace: { published: 4.9um, source: rules }
    to: EdgeSeal
  Seal.d:
    for: [Cont, Via1, Via2, Via3, Via4, TopVia1, TopVia2]
    layer: $ and EdgeSeal
    minEnclosure: { published: 1.3um, source: rules }
    by: Activ and EdgeSeal
  Seal.f:
    layer: Passiv rings
    minSpace: { published: 1um, source: rules }
    to: EdgeSeal
  Seal.k:
    layer: EdgeSeal
    minDiagonal: { published: 21um, source: rules }
  Seal.l:
    for: [Activ, pSD, SalBlock, EXTBlock, PWellBlock, Passiv, EdgeSeal, dfpad, RES, IND, TEXT]
    layer: $ not die
    forbidden: true
  Seal.m:
    layer: EdgeSeal
    maxCount: { published: 1, source: rules }
  Seal.n:
    layer: EdgeSeal not (Passiv holes)
    forbidden: true
    note: an unbroken Passiv ring must lie round the seal ring
  Pin:
    for: [Activ, GatPoly, Metal1, Metal2, Metal3, Metal4, Metal5, TopMetal1]
    layer: $/2 not $
    forbidden: true
    note: a pin lies inside its drawing

extends: whole.pdk.yaml
name: foundry
layers:
  M3: { gds: 45/0, thickness: 8um, minWidth: 12um, minSpace: 12um, maxWidth: 500um, density: { max: 70% } }
  M1: { minArea: 25um2, density: { min: 0.001%, max: 90%, window: 2mm } }
  VIA2: { gds: 44/0, resistance: 20 mohm }
  RES: { sheetResistance: { published: 25 ohm/sq } }
substrate:
  silicon: { thickness: 250um, resistivity: { assumed: 2000 ohm cm } }
wafer: none

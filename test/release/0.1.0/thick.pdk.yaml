extends: ipd3
layers: { M3: { thickness: 12um, widthBias: -0.5um } }

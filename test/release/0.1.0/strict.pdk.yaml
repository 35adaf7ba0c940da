extends: whole.pdk.yaml
layers: { M3: { minSpace: 14um } }

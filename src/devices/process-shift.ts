import type { Pdk, Stack } from '../pdk/pdk.js';

/** How far each process figure is from nominal, as a fraction of its 3σ tolerance. */
export type ProcessShift = Record<keyof Pdk['tolerances'], number>;

export const NO_SHIFT: Readonly<ProcessShift> = {
  capacitance: 0,
  sheetResistance: 0,
  coilThickness: 0,
  lineWidthNm: 0,
};

export function shiftedStack({ layers, dielectrics, roles, tolerances }: Pdk, shift: ProcessShift): Stack {
  return {
    dielectrics,
    layers: layers.map((layer) => {
      if (layer.kind !== 'metal') return layer;
      const thickening = layer.name === roles.coil ? shift.coilThickness * tolerances.coilThickness : 0;
      const widthBiasNm = layer.widthBiasNm + shift.lineWidthNm * tolerances.lineWidthNm;
      return { ...layer, widthBiasNm, thicknessNm: layer.thicknessNm * (1 + thickening) };
    }),
  };
}

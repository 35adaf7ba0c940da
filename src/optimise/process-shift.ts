import * as portable from '../base/portable-math.js';
import { branchTerminals, type PartModel } from '../circuit/admittance.js';
import { seriesImpedance } from '../em/inductance.js';
import { rectArea, rectHeight, rectWidth } from '../geometry/shapes.js';
import { type Cell, isCoil, type PartValue } from '../layout/layout.js';
import type { Pdk, Stack } from '../pdk/pdk.js';

/** How far each process figure is from nominal, as a fraction of its 3σ tolerance. */
export type ProcessShift = Record<keyof Pdk['tolerances'], number>;

export const NO_SHIFT: Readonly<ProcessShift> = {
  capacitance: 0,
  sheetResistance: 0,
  coilThickness: 0,
  lineWidthNm: 0,
};

/** What a drawn cell turns out as, for any shift of the process. */
export function shiftResponse(pdk: Pdk, cell: Cell, frequencyHz: number): (shift: ProcessShift) => PartModel {
  if (isCoil(cell.type)) return coilResponse(pdk, cell, frequencyHz);
  const factor = cell.type === 'capacitor' ? capacitanceFactor : resistanceFactor;
  return (shift) => ({ value: scaledValue(cell.achieved, factor(pdk, cell, shift)) });
}

export function scaledValue(value: PartValue, factor: number, oddFactor = factor): PartValue {
  return typeof value === 'number' ? value * factor : { even: value.even * factor, odd: value.odd * oddFactor };
}

function capacitanceFactor({ roles, capacitor, tolerances }: Pdk, cell: Cell, shift: ProcessShift): number {
  const areaFactor = 1 + shift.capacitance * tolerances.capacitance;
  const plates = cell.shapes.filter((shape) => shape.layer === roles.capacitorMarker).map((shape) => shape.rect);
  if (plates.length === 0) return areaFactor;
  const growthNm = shift.lineWidthNm * tolerances.lineWidthNm;
  let [drawnF, madeF] = [0, 0];
  for (const plate of plates) {
    const [widthNm, heightNm] = [rectWidth(plate) + growthNm, rectHeight(plate) + growthNm];
    drawnF +=
      capacitor.areaFPerNm2 * rectArea(plate) + capacitor.edgeFPerNm * 2 * (rectWidth(plate) + rectHeight(plate));
    madeF += capacitor.areaFPerNm2 * areaFactor * widthNm * heightNm + capacitor.edgeFPerNm * 2 * (widthNm + heightNm);
  }
  return madeF / drawnF;
}

function resistanceFactor({ tolerances }: Pdk, cell: Cell, shift: ProcessShift): number {
  const widthNm = cell.conductors.resistances[0]?.body.widthNm ?? Infinity;
  const widthFactor = 1 + (shift.lineWidthNm * tolerances.lineWidthNm) / widthNm;
  return (1 + shift.sheetResistance * tolerances.sheetResistance) / widthFactor;
}

interface CoilModes {
  evenH: number;
  oddH: number;
  q: number;
}

/** Solves the coil at each tolerance once. Between and beyond, its figures follow a power law. */
function coilResponse(pdk: Pdk, cell: Cell, frequencyHz: number): (shift: ProcessShift) => PartModel {
  const [nominal, thick, wide] = [{}, { coilThickness: 1 }, { lineWidthNm: 1 }].map((some) =>
    coilModes(shiftedStack(pdk, { ...NO_SHIFT, ...some }), cell, frequencyHz),
  );
  return (shift) => {
    const factor = (key: keyof CoilModes): number =>
      portable.pow(thick[key] / nominal[key], shift.coilThickness) *
      portable.pow(wide[key] / nominal[key], shift.lineWidthNm);
    return { value: scaledValue(cell.achieved, factor('evenH'), factor('oddH')), q: cell.q && cell.q * factor('q') };
  };
}

function shiftedStack({ layers, dielectrics, roles, tolerances }: Pdk, shift: ProcessShift): Stack {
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

/** A plain inductor's two modes are the same. */
function coilModes(stack: Stack, { type, terminals, conductors }: Cell, frequencyHz: number): CoilModes {
  const ports = branchTerminals(type).map(([plus, minus]) => ({ plus: terminals[plus], minus: terminals[minus] }));
  const { inductanceH, resistanceOhm } = seriesImpedance(stack, conductors, ports, frequencyHz);
  const mode = (matrix: number[][], sign: number): number =>
    matrix.length === 1 ? matrix[0][0] : (matrix[0][0] + matrix[1][1]) / 2 + sign * matrix[0][1];
  const evenH = mode(inductanceH, 1);
  return { evenH, oddH: mode(inductanceH, -1), q: (2 * Math.PI * frequencyHz * evenH) / mode(resistanceOhm, 1) };
}

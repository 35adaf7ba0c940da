import * as portable from '../base/portable-math.js';
import { branchTerminals, type PartModel } from '../circuit/admittance.js';
import { seriesImpedance } from '../em/inductance.js';
import { rectHeight, rectWidth } from '../geometry/shapes.js';
import { type Cell, isCoil, type PartValue } from '../layout/layout.js';
import { filmResistanceOhm, plateCapacitanceF, rectOutline } from '../pdk/made-size.js';
import { layerOfKind, type Pdk, type Stack } from '../pdk/pdk.js';
import { drawnModel } from './surrogate.js';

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

/** A cell's value holds the nominal bias already, so only the shift from it counts here. */
function capacitanceFactor(pdk: Pdk, cell: Cell, shift: ProcessShift): number {
  const { roles, capacitor, tolerances } = pdk;
  const areaFactor = 1 + shift.capacitance * tolerances.capacitance;
  const plates = cell.shapes.filter((shape) => shape.layer === roles.capacitorMarker).map((shape) => shape.rect);
  if (plates.length === 0) return areaFactor;
  const totalF = (process: Pdk): number =>
    plates.reduce(
      (sum, plate) => sum + plateCapacitanceF(process, rectOutline(rectWidth(plate), rectHeight(plate))),
      0,
    );
  const shifted = { ...capacitor, areaFPerNm2: capacitor.areaFPerNm2 * areaFactor };
  return totalF({ ...pdk, ...shiftedStack(pdk, shift), capacitor: shifted }) / totalF(pdk);
}

/** The film widens, and the metal of its contacts covers more of its length. */
function resistanceFactor(pdk: Pdk, cell: Cell, shift: ProcessShift): number {
  const film = layerOfKind(pdk, 'film', pdk.roles.film);
  const widthNm = cell.conductors.resistances[0]?.body.widthNm ?? Infinity;
  const contactsOhm = (stack: Stack): number => filmResistanceOhm(stack, film, 0, [widthNm, widthNm]);
  const lengthFactor = 1 + (contactsOhm(shiftedStack(pdk, shift)) - contactsOhm(pdk)) / (cell.achieved as number);
  const widthFactor = 1 + (shift.lineWidthNm * pdk.tolerances.lineWidthNm) / widthNm;
  return ((1 + shift.sheetResistance * pdk.tolerances.sheetResistance) * lengthFactor) / widthFactor;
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
  const { q } = drawnModel({ cell });
  return (shift) => {
    const factor = (key: keyof CoilModes): number =>
      portable.pow(thick[key] / nominal[key], shift.coilThickness) *
      portable.pow(wide[key] / nominal[key], shift.lineWidthNm);
    return { value: scaledValue(cell.achieved, factor('evenH'), factor('oddH')), q: q && q * factor('q') };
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

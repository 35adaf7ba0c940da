// What follows for a device from its being an inductance matrix between pairs of terminals.
import * as portable from '../base/portable-math.js';
import { balancedFigures, type CoilFigures, coilFigures, coilQ } from '../em/coil-figures.js';
import { seriesImpedance } from '../em/inductance.js';
import { valueNumbers } from '../gds/annotations.js';
import type { Cell } from '../layout/layout.js';
import { type Complex, complex, divide, multiply, reciprocal, scale, subtract } from '../numeric/complex.js';
import type { Pdk, Stack } from '../pdk/pdk.js';
import { type Device, figureAt, mapFigures, type PartModel, type Windings } from './device.js';
import { NO_SHIFT, type ProcessShift, shiftedStack } from './process-shift.js';

type Wound = Pick<Device, 'branches' | 'windings' | 'admittances' | 'spiceLetter' | 'shiftResponse' | 'structure'>;

/** The circuit stamp, SPICE form, process shift and LVS of a device that is made of windings. */
export function wound(branches: Device['branches'], windings: Windings): Wound {
  return {
    branches,
    windings,
    structure: 'winding',
    spiceLetter: 'L',
    admittances: (model, omega) => inverse(impedances(windings, model, omega)),
    shiftResponse: (pdk, cell, frequencyHz) => shiftResponse(branches, windings, pdk, cell, frequencyHz),
  };
}

/** The matrices of L and R between a cell's branches, by the field solver. */
export function solveBranches(
  stack: Stack,
  { conductors, terminals }: Pick<Cell, 'conductors' | 'terminals'>,
  branches: Device['branches'],
  frequencyHz: number,
): ReturnType<typeof seriesImpedance> {
  const ports = branches.map(([plus, minus]) => ({ plus: terminals[plus], minus: terminals[minus] }));
  return seriesImpedance(stack, conductors, ports, frequencyHz);
}

/** The coil whose Q and resonance are reported: the first branch, driven together with those that end where it does. */
export function drivenCoil(
  { branches, hasSymmetricWindings }: Device,
  { conductors, terminals }: Cell,
): Pick<Cell, 'conductors' | 'terminals'> {
  const end = branches[0][1];
  const starts = branches.filter(([, minus]) => minus === end).map(([plus]) => plus);
  return { conductors, terminals: (hasSymmetricWindings ? [0, 1] : [...starts, end]).map((index) => terminals[index]) };
}

/** One symmetric winding is used both differentially and with an end grounded. */
export function isSymmetricCoil({ hasSymmetricWindings, figures }: Device): boolean {
  return hasSymmetricWindings === true && figures.length === 1;
}

/** The driven coil alone on the stack, from the whole field model. */
export function extractedFigures(device: Device, stack: Stack, cell: Cell, frequencyHz: number): CoilFigures {
  const coil = drivenCoil(device, cell);
  const figures = coilFigures(stack, coil, frequencyHz);
  return isSymmetricCoil(device)
    ? { ...figures, singleEnded: balancedFigures(stack, coil, frequencyHz).singleEnded }
    : figures;
}

/** A cell as it is reported: a coil has its Q. That takes about as long as sizing it, so searches go without. */
export function withQ(device: Device, stack: Stack, cell: Cell, frequencyHz: number): Cell {
  const hasQ = device.windings && cell.conductors.wires.length > 0;
  return hasQ ? { ...cell, q: coilQ(stack, drivenCoil(device, cell), frequencyHz) } : cell;
}

function impedances(
  windings: Windings,
  { value, q = Infinity, windingQ, skewH }: PartModel,
  omega: number,
): Complex[][] {
  const ofQ = windingQ === undefined ? windings.inductancesOfQ?.(value) : undefined;
  return windings
    .inductancesH(value, skewH)
    .map((row, at) =>
      row.map((henry, column) =>
        complex(at === column ? (omega * (ofQ?.[at] ?? henry)) / (windingQ ?? q) : 0, omega * henry),
      ),
    );
}

/** By cofactors, as there are only a few branches. */
function inverse(matrix: Complex[][]): Complex[][] {
  if (matrix.length === 1) return [[reciprocal(matrix[0][0])]];
  const whole = determinant(matrix);
  return matrix.map((entries, row) =>
    entries.map((_, column) => scale(divide(minor(matrix, column, row), whole), (row + column) % 2 === 0 ? 1 : -1)),
  );
}

function determinant(matrix: Complex[][]): Complex {
  const terms = matrix[0].map((entry, column) => multiply(entry, minor(matrix, 0, column)));
  return terms.reduceRight((rest, term) => subtract(term, rest));
}

function minor(matrix: Complex[][], row: number, column: number): Complex {
  if (matrix.length === 2) return matrix[1 - row][1 - column];
  return determinant(matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1)));
}

/** Solves the windings at each tolerance once. Between and beyond, their figures and Q follow a power law. */
function shiftResponse(
  branches: Device['branches'],
  windings: Windings,
  pdk: Pdk,
  cell: Cell,
  frequencyHz: number,
): (shift: ProcessShift) => PartModel {
  const [nominal, thick, wide] = [{}, { coilThickness: 1 }, { lineWidthNm: 1 }].map((some) => {
    const solved = solveBranches(shiftedStack(pdk, { ...NO_SHIFT, ...some }), cell, branches, frequencyHz);
    const figures = valueNumbers(windings.valueFrom(solved.inductanceH));
    return [...figures, figures[0] / figureAt(windings.valueFrom(solved.resistanceOhm), 0)];
  });
  const q = cell.seriesQ ?? cell.q;
  return (shift) => {
    const factor = (at: number): number =>
      portable.pow(thick[at] / nominal[at], shift.coilThickness) *
      portable.pow(wide[at] / nominal[at], shift.lineWidthNm);
    return {
      value: mapFigures(cell.achieved, (figure, at) => figure * factor(at)),
      q: q && q * factor(nominal.length - 1),
    };
  };
}

import { InputError, UnmetError, unlessUnmet } from '../base/errors.js';
import { isPlainRect } from '../geometry/polygons.js';
import { type Rect, rectArea, rectCentre, rectHeight, rectWidth, snap } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { complex } from '../numeric/complex.js';
import { plateCapacitanceF, rectOutline, widthBiasNm } from '../pdk/made-size.js';
import { metalNamed, type Pdk } from '../pdk/pdk.js';
import { type Device, type Misfit, type NamedRequest, TWO_TERMINALS } from './device.js';
import { type Dimensions, fixesOutline, storedNm } from './dimensions.js';
import { MOST_PLATES_A_SIDE, ONE_PLATE, PLATE_GRIDS, type PlateGrid, plateArray, plateCount } from './plate-array.js';
import {
  capacitanceF,
  drawPlateUnit,
  isTrimOf,
  type PlateNm,
  sideForTwoCutsNm,
  smallestSideNm,
  TRIM_ROOM,
} from './plate-unit.js';
import { type ProcessShift, shiftedStack } from './process-shift.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast } from './request.js';

/** Past this a plate is a transmission line at a few GHz, not a lumped part. */
const LONGEST_SIDE_NM = 1_000_000;
const TOLERANCE = 0.01;
/** A value that tuning left at the top of its range may be rounded just past it. */
const ROUNDING = 1 + 1e-6;

export const CAPACITOR: Device = {
  type: 'capacitor',
  ...TWO_TERMINALS,
  figures: [{ name: 'value', quantity: 'capacitance' }],
  dimensions: { allowed: ['width', 'height', 'aspect'], defining: ['width'] },
  keys: {
    topPlate: { takes: 'net', terminal: 0, description: "The net on a capacitor's top plate; either if absent." },
  },
  admittances: ({ value }, omega) => [[complex(0, omega * (value as number))]],
  spiceLetter: 'C',
  size: capacitor,
  misfit: totalAreaMisfit,
  draw: (pdk, stored) =>
    plateArray(
      pdk,
      drawPlateUnit(pdk, plateOf(stored), storedNm(stored, 'bottomPlate'), untrimmedPlateOf(stored)),
      gridOf(stored),
    ),
  placement: { growth: 1.5, swap: [1, 0], bottomPlate: 1 },
  tuning: {
    range(pdk, request) {
      const count = plateCount(gridFor(pdk, request) ?? ONE_PLATE);
      const [min, max] = capacitanceRangeF(pdk, request.dimensions);
      return { min: count * min, max: count * max };
    },
    isFixedBy: fixesOutline,
    area: { figure: 0, power: 1 },
  },
  shiftResponse: (pdk, cell) => (shift) => ({ value: (cell.achieved as number) * capacitanceFactor(pdk, cell, shift) }),
  rating: ({ capacitor: { maxVoltageV } }, _, { peakV: [value] }) => {
    const count = Math.ceil(value / (maxVoltageV ?? value));
    const remedy = `put ${count} capacitors of ${count} times its value in series, or lower the drive`;
    return { quantity: 'voltage', value, limit: maxVoltageV, remedy };
  },
  structure: 'plates',
  readGeometry: ({ shape, bounds }) =>
    isPlainRect(shape)
      ? [{ origin: rectCentre(bounds), dimensions: { widthNm: rectWidth(bounds), heightNm: rectHeight(bounds) } }]
      : [],
};

function capacitor(pdk: Pdk, request: CellRequest): Cell {
  const { value, dimensions, like, bottomPlateNm = 1000 * (like?.dimensions.bottomPlateUm ?? 0) } = request;
  const stepNm = 2 * pdk.gridNm;
  const leastNm = smallestSideNm(pdk);
  requireAtLeast('plate width', dimensions.widthNm, leastNm);
  requireAtLeast('plate height', dimensions.heightNm, leastNm);
  const { widthNm, heightNm, aspect = 1 } = dimensions;
  if (typeof value === 'number' && (widthNm === undefined || heightNm === undefined)) {
    const grid = gridFor(pdk, request);
    if (!grid) {
      const [leastF, mostF] = capacitanceRangeF(pdk, dimensions);
      const most = plateCount(gridsFor(dimensions).at(-1) as PlateGrid);
      throw outOfReach(value, [leastF, most * mostF], 'F', Object.keys(dimensions).length > 0);
    }
    const plateNm = plateFor(pdk, value / plateCount(grid), dimensions);
    const earlierNm = like && request.isTrim ? untrimmedPlateOf(like.dimensions) : plateNm;
    const fits = isTrimOf(pdk, plateNm, earlierNm);
    const unit = drawPlateUnit(pdk, plateNm, plateCount(grid) > 1 ? 0 : bottomPlateNm, fits ? earlierNm : plateNm);
    return plateArray(pdk, unit, grid);
  }
  const sideNm = widthNm ?? (heightNm === undefined ? undefined : heightNm * aspect);
  if (sideNm === undefined) throw new InputError('a capacitor needs a value or a width');
  const [drawnWidthNm, drawnHeightNm] = [snap(sideNm, stepNm), snap(heightNm ?? sideNm / aspect, stepNm)];
  requireAtLeast('plate side', Math.min(drawnWidthNm, drawnHeightNm), leastNm);
  const { maxPlateAreaNm2 = Infinity } = pdk.capacitor;
  if (drawnWidthNm * drawnHeightNm > maxPlateAreaNm2) {
    const sizes = `${squareMicrons(drawnWidthNm * drawnHeightNm)} is past the limit of ${squareMicrons(maxPlateAreaNm2)}`;
    throw new UnmetError(`a plate of ${sizes}: give a value and no sides, and it is drawn as several plates`);
  }
  const cell = drawPlateUnit(pdk, [drawnWidthNm, drawnHeightNm], bottomPlateNm);
  if (typeof value === 'number') requireAgreement(value, cell.achieved as number, TOLERANCE, 'F');
  return cell;
}

/** Of one plate. */
export function capacitanceRangeF(pdk: Pdk, { widthNm, heightNm, aspect = 1 }: Dimensions): [number, number] {
  const leastNm = smallestSideNm(pdk);
  const fixedNm = widthNm ?? heightNm;
  const widestNm = widestPlateNm(pdk);
  const { maxPlateAreaNm2 = Infinity } = pdk.capacitor;
  // Each side may be rounded up by a step.
  const stepNm = 2 * pdk.gridNm;
  if (fixedNm !== undefined) {
    const byAreaNm = maxPlateAreaNm2 / (fixedNm + stepNm) - stepNm;
    const longestNm = Math.min(fixedNm > widestNm ? widestNm : Infinity, LONGEST_SIDE_NM, byAreaNm);
    return [capacitanceF(pdk, fixedNm, leastNm), capacitanceF(pdk, fixedNm, longestNm)];
  }
  const stretch = Math.max(aspect, 1 / aspect);
  const longestNm = Math.min(
    LONGEST_SIDE_NM,
    stretch * widestNm,
    Math.sqrt(stretch * maxPlateAreaNm2) - stretch * stepNm,
  );
  return [capacitanceF(pdk, leastNm, leastNm * stretch), capacitanceF(pdk, longestNm, longestNm / stretch)];
}

/** The top plate's shorter side at which it, or the bottom plate round it, meets its metal's greatest width. */
function widestPlateNm(pdk: Pdk): number {
  const [topNm, bottomNm] = [pdk.roles.topPlate, pdk.roles.bottomPlate].map(
    (name) => metalNamed(pdk, name).maxWidthNm ?? Infinity,
  );
  const roundingNm = 4 * pdk.gridNm;
  const { opening, topEnclosureNm = 0 } = pdk.capacitor;
  const overOpeningNm = opening ? (topNm - 2 * topEnclosureNm) / TRIM_ROOM : topNm;
  return Math.min(overOpeningNm, (bottomNm - 2 * pdk.capacitor.bottomEnclosureNm) / TRIM_ROOM) - roundingNm;
}

/** A side that the design fixes is that of the one plate. */
function gridsFor({ widthNm, heightNm }: Dimensions): readonly PlateGrid[] {
  return (widthNm ?? heightNm) === undefined ? PLATE_GRIDS : [ONE_PLATE];
}

/** That of the earlier cell while it reaches the value, so that the terminals stay. Else the fewest plates that do. */
function gridFor(pdk: Pdk, { value, dimensions, like }: CellRequest): PlateGrid | undefined {
  if (typeof value !== 'number') return undefined;
  const [leastF, mostF] = capacitanceRangeF(pdk, dimensions);
  const grids = gridsFor(dimensions);
  return [...(like && grids.length > 1 ? [gridOf(like.dimensions)] : []), ...grids].find(
    (grid) => value >= plateCount(grid) * leastF && value <= plateCount(grid) * mostF * ROUNDING,
  );
}

function gridOf({ columns = 1, rows = 1 }: Cell['dimensions']): PlateGrid {
  if ([columns, rows].every((count) => Number.isInteger(count) && count >= 1 && count <= MOST_PLATES_A_SIDE))
    return { columns, rows };
  throw new UnmetError(`its columns and rows of plates must be whole numbers from 1 to ${MOST_PLATES_A_SIDE}`);
}

function plateFor(pdk: Pdk, targetF: number, dimensions: Dimensions): PlateNm {
  // In drawn sides, C = area · w · h + 2 · edge · (w + h) + a constant, as the bias adds a rim to the plate.
  const area = pdk.capacitor.areaFPerNm2;
  const edge = pdk.capacitor.edgeFPerNm + (area * widthBiasNm(pdk, pdk.capacitor.opening ?? pdk.roles.topPlate)) / 2;
  const restF = targetF - capacitanceF(pdk, 0, 0);
  const legal = (sideNm: number): number => Math.max(snap(sideNm, 2 * pdk.gridNm), smallestSideNm(pdk));
  const otherSideNm = (sideNm: number): number => legal((restF - 2 * edge * sideNm) / (area * sideNm + 2 * edge));
  if (dimensions.heightNm !== undefined) return [otherSideNm(legal(dimensions.heightNm)), legal(dimensions.heightNm)];
  const aspect = dimensions.aspect ?? 1;
  const halfLinear = edge * (1 + 1 / aspect);
  const exactWidthNm = (Math.sqrt(halfLinear ** 2 + (area / aspect) * restF) - halfLinear) / (area / aspect);
  // A square too small for a second via cut is drawn out to hold one, if its value allows.
  const twoCutsNm = sideForTwoCutsNm(pdk);
  const hasFewCuts = dimensions.aspect === undefined && !pdk.capacitor.opening;
  const mayStretch = hasFewCuts && targetF >= capacitanceF(pdk, twoCutsNm, smallestSideNm(pdk));
  // The height makes up for the width's rounding.
  const widthNm = legal(dimensions.widthNm ?? Math.max(exactWidthNm, mayStretch ? twoCutsNm : 0));
  return [widthNm, otherSideNm(widthNm)];
}

function plateOf(stored: Cell['dimensions']): PlateNm {
  return [storedNm(stored, 'width'), storedNm(stored, 'height')];
}

function untrimmedPlateOf(stored: Cell['dimensions']): PlateNm {
  const [widthNm, heightNm] = plateOf(stored);
  return [storedNm(stored, 'untrimmedWidth') || widthNm, storedNm(stored, 'untrimmedHeight') || heightNm];
}

/** The shapes that set the value. */
function platesOf({ roles }: Pdk, { shapes, conductors }: Cell): Rect[] {
  return [...shapes, ...conductors.plates]
    .filter(({ layer }) => layer === roles.capacitorMarker)
    .map(({ rect }) => rect);
}

function squareMicrons(areaNm2: number): string {
  return `${Math.round(areaNm2 / 1e6)} µm²`;
}

/** The largest capacitor is named when all together pass the limit on the plates of one die. */
function totalAreaMisfit(pdk: Pdk, parts: readonly NamedRequest[]): Misfit | undefined {
  const { maxTotalAreaNm2 } = pdk.capacitor;
  if (maxTotalAreaNm2 === undefined) return undefined;
  const areasNm2 = parts.map((part) => {
    const cell = unlessUnmet(() => capacitor(pdk, part));
    return (cell ? platesOf(pdk, cell) : []).reduce((sum, plate) => sum + rectArea(plate), 0);
  });
  const totalNm2 = areasNm2.reduce((sum, areaNm2) => sum + areaNm2, 0);
  if (totalNm2 <= maxTotalAreaNm2) return undefined;
  const largestNm2 = Math.max(...areasNm2);
  const limit = `${pdk.name} allows ${squareMicrons(maxTotalAreaNm2)} on a die`;
  return {
    name: parts[areasNm2.indexOf(largestNm2)].name,
    reason: `its plates take ${squareMicrons(largestNm2)}, and those of all capacitors ${squareMicrons(totalNm2)}, but ${limit}`,
  };
}

/** A cell's value holds the nominal bias already, so only the shift from it counts here. */
function capacitanceFactor(pdk: Pdk, cell: Cell, shift: ProcessShift): number {
  const { capacitor, tolerances } = pdk;
  const areaFactor = 1 + shift.capacitance * tolerances.capacitance;
  const plates = platesOf(pdk, cell);
  if (plates.length === 0) return areaFactor;
  const totalF = (process: Pdk): number =>
    plates.reduce(
      (sum, plate) => sum + plateCapacitanceF(process, rectOutline(rectWidth(plate), rectHeight(plate))),
      0,
    );
  const shifted = { ...capacitor, areaFPerNm2: capacitor.areaFPerNm2 * areaFactor };
  return totalF({ ...pdk, ...shiftedStack(pdk, shift), capacitor: shifted }) / totalF(pdk);
}

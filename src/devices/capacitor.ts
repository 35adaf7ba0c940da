import { InputError, UnmetError } from '../base/errors.js';
import { isPlainRect } from '../geometry/polygons.js';
import {
  boundsOfRects,
  grow,
  rectAround,
  rectCentre,
  rectHeight,
  rectWidth,
  SIDES,
  snap,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { conductorsOf } from '../layout/conductors.js';
import type { Cell } from '../layout/layout.js';
import { complex } from '../numeric/complex.js';
import { plateCapacitanceF, rectOutline, widthBiasNm } from '../pdk/made-size.js';
import { metalNamed, type Pdk } from '../pdk/pdk.js';
import { refuseUnsupported } from '../pdk/supported.js';
import { type Device, TWO_TERMINALS } from './device.js';
import { type Dimensions, fixesOutline, storedNm } from './dimensions.js';
import { MOST_PLATES_A_SIDE, ONE_PLATE, PLATE_GRIDS, type PlateGrid, plateArray, plateCount } from './plate-array.js';
import { type ProcessShift, shiftedStack } from './process-shift.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast, toMicrons, withBounds } from './request.js';
import { landingForCutsNm, viaStack } from './via-stack.js';

/** Past this a plate is a transmission line at a few GHz, not a lumped part. */
const LONGEST_SIDE_NM = 1_000_000;
/** More cuts a side add capacitance to the top metal and save almost no resistance. */
const MOST_CUTS_A_SIDE = 5;
const TOLERANCE = 0.01;
/** A value that tuning left at the top of its range may be rounded just past it. */
const ROUNDING = 1 + 1e-6;
/** The bottom plate and the vias allow for a top plate whose sides are this much longer or shorter: over ±5 % of value. */
const TRIM_ROOM = 1.03;

type PlateNm = [width: number, height: number];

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
  draw: (pdk, stored) =>
    plateArray(
      pdk,
      drawCapacitor(pdk, plateOf(stored), storedNm(stored, 'bottomPlate'), untrimmedPlateOf(stored)),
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
    const fits = plateNm.every(
      (sideNm, axis) => sideNm <= roomNm(pdk, earlierNm[axis]) && sideNm >= landingNm(pdk, earlierNm[axis]),
    );
    const unit = drawCapacitor(pdk, plateNm, plateCount(grid) > 1 ? 0 : bottomPlateNm, fits ? earlierNm : plateNm);
    return plateArray(pdk, unit, grid);
  }
  const sideNm = widthNm ?? (heightNm === undefined ? undefined : heightNm * aspect);
  if (sideNm === undefined) throw new InputError('a capacitor needs a value or a width');
  const [drawnWidthNm, drawnHeightNm] = [snap(sideNm, stepNm), snap(heightNm ?? sideNm / aspect, stepNm)];
  requireAtLeast('plate side', Math.min(drawnWidthNm, drawnHeightNm), leastNm);
  const cell = drawCapacitor(pdk, [drawnWidthNm, drawnHeightNm], bottomPlateNm);
  if (typeof value === 'number') requireAgreement(value, cell.achieved as number, TOLERANCE, 'F');
  return cell;
}

/** Of one plate. */
export function capacitanceRangeF(pdk: Pdk, { widthNm, heightNm, aspect = 1 }: Dimensions): [number, number] {
  const leastNm = smallestSideNm(pdk);
  const fixedNm = widthNm ?? heightNm;
  const widestNm = widestPlateNm(pdk);
  if (fixedNm !== undefined) {
    const longestNm = fixedNm > widestNm ? Math.min(widestNm, LONGEST_SIDE_NM) : LONGEST_SIDE_NM;
    return [capacitanceF(pdk, fixedNm, leastNm), capacitanceF(pdk, fixedNm, longestNm)];
  }
  const stretch = Math.max(aspect, 1 / aspect);
  const longestNm = Math.min(LONGEST_SIDE_NM, stretch * widestNm);
  return [capacitanceF(pdk, leastNm, leastNm * stretch), capacitanceF(pdk, longestNm, longestNm / stretch)];
}

/** The top plate's shorter side at which it, or the bottom plate round it, meets its metal's greatest width. */
function widestPlateNm(pdk: Pdk): number {
  const [topNm, bottomNm] = [pdk.roles.topPlate, pdk.roles.bottomPlate].map(
    (name) => metalNamed(pdk, name).maxWidthNm ?? Infinity,
  );
  const roundingNm = 4 * pdk.gridNm;
  return Math.min(topNm, (bottomNm - 2 * pdk.capacitor.bottomEnclosureNm) / TRIM_ROOM) - roundingNm;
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

function smallestSideNm(pdk: Pdk): number {
  return landingForCutsNm(pdk, pdk.roles.topPlate, pdk.roles.coil, 1);
}

function capacitanceF(pdk: Pdk, widthNm: number, heightNm: number): number {
  return plateCapacitanceF(pdk, rectOutline(widthNm, heightNm));
}

function plateFor(pdk: Pdk, targetF: number, dimensions: Dimensions): PlateNm {
  // In drawn sides, C = area · w · h + 2 · edge · (w + h) + a constant, as the bias adds a rim to the plate.
  const area = pdk.capacitor.areaFPerNm2;
  const edge = pdk.capacitor.edgeFPerNm + (area * widthBiasNm(pdk, pdk.roles.topPlate)) / 2;
  const restF = targetF - capacitanceF(pdk, 0, 0);
  const legal = (sideNm: number): number => Math.max(snap(sideNm, 2 * pdk.gridNm), smallestSideNm(pdk));
  const otherSideNm = (sideNm: number): number => legal((restF - 2 * edge * sideNm) / (area * sideNm + 2 * edge));
  if (dimensions.heightNm !== undefined) return [otherSideNm(legal(dimensions.heightNm)), legal(dimensions.heightNm)];
  const aspect = dimensions.aspect ?? 1;
  const halfLinear = edge * (1 + 1 / aspect);
  const exactWidthNm = (Math.sqrt(halfLinear ** 2 + (area / aspect) * restF) - halfLinear) / (area / aspect);
  // A square too small for a second via cut is drawn out to hold one, if its value allows.
  const twoCutsNm = sideForTwoCutsNm(pdk);
  const mayStretch = dimensions.aspect === undefined && targetF >= capacitanceF(pdk, twoCutsNm, smallestSideNm(pdk));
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

function roomNm(pdk: Pdk, sideNm: number): number {
  return snapUp(TRIM_ROOM * sideNm, 2 * pdk.gridNm);
}

/** The least side whose `landingNm`, which leaves room for a trim, holds two cuts. */
function sideForTwoCutsNm(pdk: Pdk): number {
  return roomNm(pdk, landingForCutsNm(pdk, pdk.roles.topPlate, pdk.roles.coil, 2) + pdk.gridNm);
}

function landingNm(pdk: Pdk, sideNm: number): number {
  const forCutsNm = (cuts: number): number => landingForCutsNm(pdk, pdk.roles.topPlate, pdk.roles.coil, cuts);
  return Math.min(
    Math.max(snapDown(sideNm / TRIM_ROOM - pdk.gridNm, 2 * pdk.gridNm), forCutsNm(1)),
    forCutsNm(MOST_CUTS_A_SIDE),
    Math.max(snapUp(0.6 * sideNm, 2 * pdk.gridNm), forCutsNm(2)),
  );
}

/**
 * Both terminals lie at the centre, one over the other, so wires may arrive from any side and stay put in tuning.
 * The bottom plate and the vias are those of the untrimmed top plate.
 */
function drawCapacitor(pdk: Pdk, plateNm: PlateNm, bottomPlateNm: number, untrimmedNm = plateNm): Cell {
  const { topPlate, bottomPlate, coil, capacitorMarker } = pdk.roles;
  if (pdk.capacitor.opening || pdk.capacitor.maxPlateAreaNm2 || bottomPlate !== pdk.roles.underpass)
    refuseUnsupported(pdk, 'a capacitor with an opening, a largest plate, or its bottom plate off the crossing metal');
  const [widthNm, heightNm] = plateNm;
  const at = { x: 0, y: 0 };
  const plate = rectAround(at, widthNm, heightNm);
  const room = rectAround(at, roomNm(pdk, untrimmedNm[0]), roomNm(pdk, untrimmedNm[1]));
  const [landingWidthNm, landingHeightNm] = plateNm.map((sideNm, axis) =>
    Math.min(sideNm, landingNm(pdk, untrimmedNm[axis])),
  );
  const isTrimmed = plateNm.some((sideNm, axis) => sideNm !== untrimmedNm[axis]);
  const achieved = capacitanceF(pdk, widthNm, heightNm);
  return withBounds(pdk, {
    type: 'capacitor',
    conductors: conductorsOf({
      plates: [
        {
          layer: bottomPlate,
          rect: boundsOfRects([
            grow(boundsOfRects([plate, room]), pdk.capacitor.bottomEnclosureNm),
            rectAround(at, snap(bottomPlateNm, 2 * pdk.gridNm)),
          ]),
        },
        { layer: topPlate, rect: plate },
      ],
      vias: topPlate === coil ? [] : [viaStack(pdk, topPlate, coil, at, landingWidthNm, landingHeightNm)],
      capacitances: [{ top: { layer: topPlate, at }, bottom: { layer: bottomPlate, at }, capacitanceF: achieved }],
    }),
    shapes: [{ layer: capacitorMarker, rect: plate }],
    terminals: [
      { name: 'A', layer: coil, at, sides: [...SIDES] },
      { name: 'B', layer: bottomPlate, at, sides: [...SIDES] },
    ],
    nameAt: at,
    dimensions: toMicrons({
      width: widthNm,
      height: heightNm,
      ...(isTrimmed && { untrimmedWidth: untrimmedNm[0], untrimmedHeight: untrimmedNm[1] }),
      ...(bottomPlateNm > 0 && { bottomPlate: snap(bottomPlateNm, 2 * pdk.gridNm) }),
    }),
    achieved,
  });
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

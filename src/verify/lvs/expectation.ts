import {
  type Component,
  centreFrequencyHz,
  type Design,
  GROUND_NET,
  nominalValue,
  padSites,
  statedFigures,
} from '../../design/design.js';
import { deviceOf, devicesOf } from '../../design/devices-of.js';
import { allowedSwaps, type Device as PartDevice, swapEnds } from '../../devices/device.js';
import { padStyle } from '../../devices/pads.js';
import { GROUND_LABEL, type ValueRecord, valueNumbers } from '../../gds/annotations.js';
import type { Point } from '../../geometry/shapes.js';
import type { PartValue } from '../../layout/layout.js';
import { layerOfKind, type Pdk } from '../../pdk/pdk.js';
import type { Device, Pin } from './netlist.js';
import { type WindingReading, windingReadings } from './readings.js';

/** A part of the design, with the value that its polygons should have. */
export interface WantedPart {
  name: string;
  definition: PartDevice;
  nets: string[];
  fixedNets?: Component['fixedNets'];
  value?: number[];
  /** If the design names one. */
  resistorKind?: string;
  /** Whether the value is the tuned one that the build recorded. */
  tuned: boolean;
  /** A registered cell says for itself where its coil ends, and how it reckons the value. */
  isOwnCell: boolean;
}

/** Recorded values have seven digits. */
export const RECORD_TOLERANCE = 1e-6;

/** A cell may be 2 % from its target, and its inductance moves with the frequency that it is solved at. */
const LEAST_COIL_TOLERANCE = 0.05;

type Figures = PartValue | number[];

/** The most that a figure is off, as a fraction. */
function deviation(first: Figures, wanted: Figures): number {
  const [ours, theirs] = [first, wanted].map(valueNumbers);
  if (ours.length !== theirs.length) return Infinity;
  return Math.max(...ours.map((value, index) => Math.abs(value / theirs[index] - 1)));
}

export function valuesAgree(first: Figures, wanted: Figures, tolerance: number): boolean {
  return deviation(first, wanted) <= tolerance;
}

/** A record counts only if it was made for this nominal value, and stays within what the design lets tuning do. */
export function recordApplies(component: Component, record: ValueRecord): boolean {
  const nominal = nominalValue(component);
  if (nominal === undefined || record.nominal === undefined)
    return nominal === undefined && record.nominal === undefined;
  const targets = record.target;
  const ranges = tuningRanges(component);
  return (
    valuesAgree(record.nominal, nominal, RECORD_TOLERANCE) &&
    targets.length === ranges.length &&
    ranges.every(([min, max], index) => targets[index] >= min && targets[index] <= max)
  );
}

/** For each of a part's values, the least and the greatest that a record may hold. */
export function tuningRanges(component: Component): [number, number][] {
  return [...statedFigures(component).values()].map(({ nominal, locked, min = 0, max = Infinity }) => [
    (locked ? nominal : min) * (1 - RECORD_TOLERANCE),
    (locked ? nominal : max) * (1 + RECORD_TOLERANCE),
  ]);
}

/** The design's value, or that of the dimensions which define the part. */
export function statedValue(design: Design, component: Component, pdk: Pdk): PartValue | undefined {
  const { type, options, dimensions, cell } = component;
  const nominal = nominalValue(component);
  if (nominal !== undefined || cell !== undefined) return nominal;
  return devicesOf(design).size(pdk, { type, options, dimensions, frequencyHz: centreFrequencyHz(design) }).achieved;
}

export function wantedPart(
  design: Design,
  component: Component,
  record: ValueRecord | undefined,
  pdk: Pdk,
): WantedPart {
  const { name, nets, fixedNets } = component;
  const stated = statedValue(design, component, pdk);
  const isFixedByDimensions = stated !== undefined && nominalValue(component) === undefined;
  const value = record && !isFixedByDimensions && recordApplies(component, record) ? record.target : stated;
  const tuned = value !== undefined && stated !== undefined && !valuesAgree(value, stated, RECORD_TOLERANCE);
  const definition = deviceOf(design, component);
  return {
    name,
    definition,
    nets,
    fixedNets,
    value: value === undefined ? undefined : valueNumbers(value),
    resistorKind: component.options?.kind as string | undefined,
    tuned,
    isOwnCell: component.cell !== undefined,
  };
}

/** The design's net for each text that it expects on a pad. Ground pads are optional where nothing uses ground. */
export function wantedLabels(design: Design): Map<string, { net: string; required: boolean }> {
  const usesGround = design.components.some(({ nets }) => nets.includes(GROUND_NET));
  return new Map([
    [GROUND_LABEL, { net: GROUND_NET, required: usesGround }],
    ...padSites(design).map(({ name, net }) => [name, { net, required: true }] as const),
  ]);
}

/** Places and lengths are snapped, to twice the grid at most. */
export function snapSlackNm(pdk: Pdk): number {
  return 2 * pdk.gridNm;
}

export function isNear(a: Point, b: Point, slackNm: number): boolean {
  return Math.abs(a.x - b.x) <= slackNm && Math.abs(a.y - b.y) <= slackNm;
}

/** The side of each pad's opening, the pitch of a port's three pads, and whether the design itself names a style. */
export function wantedPads({ pads }: Design, pdk: Pdk): { openingNm: number; pitchNm: number; isStated: boolean } {
  const { sizeNm, pitchNm } = padStyle(pdk, pads);
  const { enclosureNm } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  return {
    openingNm: sizeNm - 2 * enclosureNm,
    pitchNm,
    isStated: pads.source !== undefined || pads.style !== 'probe',
  };
}

export function kindOf({ definition }: WantedPart): Device['kind'] {
  return definition.structure;
}

export function isOfOtherKind({ resistorKind }: Device, part: WantedPart): boolean {
  return resistorKind !== undefined && resistorKind !== (part.resistorKind ?? resistorKind);
}

/** The device's value that is too far from the part's, or is of another kind of resistor. A coil has two: as recorded, and as measured. */
export function wrongValue(
  device: Device,
  part: WantedPart,
  tolerance: number,
): { value: Figures; tolerance: number; isMeasured: boolean } | undefined {
  const { value, coil } = device;
  if (part.value === undefined) return undefined;
  const coilTolerance = Math.max(tolerance, LEAST_COIL_TOLERANCE);
  const allowed = device.members?.[0].coil ? coilTolerance : tolerance;
  if (value !== undefined && (!valuesAgree(value, part.value, allowed) || isOfOtherKind(device, part)))
    return { value, tolerance: allowed, isMeasured: !coil };
  const measured = coil && !part.isOwnCell ? bestReadings(device, part)[0]?.value : undefined;
  if (measured === undefined || valuesAgree(measured, part.value, coilTolerance)) return undefined;
  return { value: measured, tolerance: coilTolerance, isMeasured: true };
}

/** The orders in which a device's pins may stand for a part's nets. */
export function pinOrders(device: Device, part: WantedPart): Pin[][] {
  const { pins, coil } = device;
  if (coil) return bestReadings(device, part).map((reading) => reading.pins);
  if (pins.length !== part.nets.length) return [];
  if (device.facesBothWays && allowedSwaps(part.definition, part).length < 2) return [];
  return allowedSwaps(part.definition, part).map((swapped) => (swapped ? swapEnds(part.definition, pins) : pins));
}

/** The ways to read a coil that give the part's value, or else come nearest. So a winding cannot pass connected backwards. */
function bestReadings(device: Device, { definition, value, isOwnCell }: WantedPart): WindingReading[] {
  const readings = windingReadings(device, definition);
  if (value === undefined || isOwnCell || !device.leadInductancesH) return readings;
  const missOf = (reading: WindingReading): number => deviation(reading.value as PartValue, value);
  const allowed = Math.max(LEAST_COIL_TOLERANCE, 1.001 * Math.min(...readings.map(missOf)));
  return readings.filter((reading) => missOf(reading) <= allowed);
}

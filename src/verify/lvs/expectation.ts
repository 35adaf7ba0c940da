import { type Component, type Design, GROUND_NET, nominalValue, type Value } from '../../design/design.js';
import { drawCell } from '../../devices/draw-cell.js';
import { padStyle } from '../../devices/pads.js';
import { GROUND_LABEL, type ValueRecord, valueNumbers } from '../../gds/annotations.js';
import type { PartType, PartValue } from '../../layout/layout.js';
import { layerOfKind, type Pdk } from '../../pdk/pdk.js';
import type { Device, Pin } from './netlist.js';

/** A part of the design, with the value that its polygons should have. */
export interface WantedPart {
  name: string;
  type: PartType;
  nets: string[];
  value?: PartValue;
  /** Whether the value is the tuned one that the build recorded. */
  tuned: boolean;
  /** A registered cell says for itself where its coil ends, and how it reckons the value. */
  isOwnCell: boolean;
}

/** Recorded values have seven digits. */
export const RECORD_TOLERANCE = 1e-6;

/** A cell may be 2 % from its target, and its inductance moves with the frequency that it is solved at. */
const LEAST_COIL_TOLERANCE = 0.05;

export function valuesAgree(first: PartValue, wanted: PartValue, tolerance: number): boolean {
  const [ours, theirs] = [first, wanted].map(valueNumbers);
  return (
    ours.length === theirs.length && ours.every((value, index) => Math.abs(value / theirs[index] - 1) <= tolerance)
  );
}

/** A record counts only if it was made for this nominal value, and stays within what the design lets tuning do. */
export function recordApplies(component: Component, record: ValueRecord): boolean {
  const nominal = nominalValue(component);
  if (nominal === undefined || record.nominal === undefined) return nominal === record.nominal;
  const targets = valueNumbers(record.target);
  const ranges = tuningRanges(component);
  return (
    valuesAgree(record.nominal, nominal, RECORD_TOLERANCE) &&
    targets.length === ranges.length &&
    ranges.every(([min, max], index) => targets[index] >= min && targets[index] <= max)
  );
}

/** For each of a part's values, the least and the greatest that a record may hold. */
export function tuningRanges({ value, even, odd }: Component): [number, number][] {
  return [value, even, odd]
    .filter((one): one is Value => one !== undefined)
    .map(({ nominal, locked, min = 0, max = Infinity }) => [
      (locked ? nominal : min) * (1 - RECORD_TOLERANCE),
      (locked ? nominal : max) * (1 + RECORD_TOLERANCE),
    ]);
}

/** The design's value, or that of the dimensions which define the part. */
export function statedValue(component: Component, pdk: Pdk, frequencyHz: number): PartValue | undefined {
  const { type, dimensions, cell } = component;
  const nominal = nominalValue(component);
  if (nominal !== undefined || cell !== undefined) return nominal;
  return drawCell(pdk, { type, dimensions, frequencyHz }).achieved;
}

export function wantedPart(
  component: Component,
  record: ValueRecord | undefined,
  pdk: Pdk,
  frequencyHz: number,
): WantedPart {
  const { name, type, nets } = component;
  const stated = statedValue(component, pdk, frequencyHz);
  const isFixedByDimensions = stated !== undefined && nominalValue(component) === undefined;
  const value = record && !isFixedByDimensions && recordApplies(component, record) ? record.target : stated;
  const tuned = value !== undefined && stated !== undefined && !valuesAgree(value, stated, RECORD_TOLERANCE);
  return { name, type, nets, value, tuned, isOwnCell: component.cell !== undefined };
}

/** The design's net for each text that it expects on a pad. Ground pads are optional where nothing uses ground. */
export function wantedLabels({ ports, components }: Design): Map<string, { net: string; required: boolean }> {
  const usesGround = components.some(({ nets }) => nets.includes(GROUND_NET));
  return new Map([
    [GROUND_LABEL, { net: GROUND_NET, required: usesGround }],
    ...ports.map(({ name, net }) => [name, { net, required: true }] as const),
  ]);
}

/** Places and lengths are snapped, to twice the grid at most. */
export function snapSlackNm(pdk: Pdk): number {
  return 2 * pdk.gridNm;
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

export function kindOf({ type }: { type: PartType }): Device['kind'] {
  return type === 'capacitor' || type === 'resistor' ? type : 'coil';
}

/** The device's value that is too far from the part's, if one is. A coil has two: as recorded, and as measured. */
export function wrongValue(
  { kind, value, inductance }: Device,
  part: WantedPart,
  tolerance: number,
): { value: PartValue; tolerance: number; isMeasured: boolean } | undefined {
  const isOff = (drawn: PartValue, allowed: number): boolean =>
    part.value !== undefined && !valuesAgree(drawn, part.value, allowed);
  if (value !== undefined && isOff(value, tolerance)) return { value, tolerance, isMeasured: kind !== 'coil' };
  const coilTolerance = Math.max(tolerance, LEAST_COIL_TOLERANCE);
  if (inductance === undefined || part.isOwnCell || !isOff(inductance, coilTolerance)) return undefined;
  return { value: inductance, tolerance: coilTolerance, isMeasured: true };
}

/** The orders in which a device's pins may stand for a part's nets. No part is polar: its two ends may swap. */
export function pinOrders({ pins, joinPin }: Device, { nets }: WantedPart): Pin[][] {
  if (pins.length !== nets.length) return [];
  if (pins.length === 2) return [pins, pins.toReversed()];
  return (joinPin === undefined ? [0, 1, 2] : [joinPin]).flatMap((join) => {
    const ends = pins.toSpliced(join, 1);
    return [ends, ends.toReversed()].map((order) => [...order, pins[join]]);
  });
}

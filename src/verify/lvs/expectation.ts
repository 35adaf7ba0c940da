import { capacitor } from '../../cells/capacitor.js';
import { resistor } from '../../cells/resistor.js';
import { type Component, type Design, GROUND_NET, nominalValue, type Value } from '../../design/design.js';
import { GROUND_LABEL, type ValueRecord, valueNumbers } from '../../gds/annotations.js';
import { isCoil, type PartType, type PartValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Device, Pin } from './netlist.js';

/** A part of the design, with the value that its polygons should have. */
export interface WantedPart {
  name: string;
  type: PartType;
  nets: string[];
  value?: PartValue;
  /** Whether the value is the tuned one that the build recorded. */
  tuned: boolean;
}

/** Recorded values have seven digits. */
export const RECORD_TOLERANCE = 1e-6;

function valuesAgree(first: PartValue, wanted: PartValue, tolerance: number): boolean {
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

/** The design's value, or that of the dimensions which define a capacitor or a resistor. */
export function statedValue(component: Component, pdk: Pdk): PartValue | undefined {
  const { type, dimensions, cell } = component;
  const nominal = nominalValue(component);
  if (nominal !== undefined || cell !== undefined || isCoil(type)) return nominal;
  return (type === 'capacitor' ? capacitor : resistor)(pdk, { type, dimensions, frequencyHz: 0 }).achieved;
}

export function wantedPart(component: Component, record: ValueRecord | undefined, pdk: Pdk): WantedPart {
  const { name, type, nets } = component;
  const stated = statedValue(component, pdk);
  const isFixedByDimensions = stated !== undefined && nominalValue(component) === undefined;
  const value = record && !isFixedByDimensions && recordApplies(component, record) ? record.target : stated;
  const tuned = value !== undefined && stated !== undefined && !valuesAgree(value, stated, RECORD_TOLERANCE);
  return { name, type, nets, value, tuned };
}

/** The design's net for each text that it expects on a pad. Ground pads are optional where nothing uses ground. */
export function wantedLabels({ ports, components }: Design): Map<string, { net: string; required: boolean }> {
  const usesGround = components.some(({ nets }) => nets.includes(GROUND_NET));
  return new Map([
    [GROUND_LABEL, { net: GROUND_NET, required: usesGround }],
    ...ports.map(({ name, net }) => [name, { net, required: true }] as const),
  ]);
}

export function kindOf({ type }: WantedPart): Device['kind'] {
  return type === 'capacitor' || type === 'resistor' ? type : 'coil';
}

export function hasWantedValue(device: Device, part: WantedPart, tolerance: number): boolean {
  return device.value === undefined || part.value === undefined || valuesAgree(device.value, part.value, tolerance);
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

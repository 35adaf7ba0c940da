import { formatQuantity } from '../base/format.js';
import { valueNumbers } from '../gds/annotations.js';
import type { QuantityKind } from '../input/units.js';
import { type PartType, type PartValue, UNIT_OF_PART } from '../layout/layout.js';

export const KIND_OF_PART: Readonly<Record<PartType, QuantityKind>> = {
  inductor: 'inductance',
  'common-inductor': 'inductance',
  capacitor: 'capacitance',
  resistor: 'resistance',
};

/** A common inductor's value reads `even / odd`. */
export function formatPartValue(value: PartValue, type: PartType): string {
  return valueNumbers(value)
    .map((mode) => formatQuantity(mode, UNIT_OF_PART[type]))
    .join(' / ');
}

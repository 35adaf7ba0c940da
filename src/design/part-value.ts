import { formatQuantity } from '../base/format.js';
import { type Figure, UNIT_OF_QUANTITY } from '../devices/device.js';
import { DEVICES } from '../devices/registry.js';
import { valueNumbers } from '../gds/annotations.js';
import type { PartType, PartValue } from '../layout/layout.js';

/** A device, or a part of a report, which names its figures only if its type is not built in. */
interface Described {
  type: PartType;
  figures?: readonly Figure[];
}

export function figuresOf({ type, figures }: Described): readonly Figure[] {
  return figures ?? DEVICES.of({ type }).figures;
}

export function formatFigure(number: number, { quantity }: Figure, digits = 4): string {
  const unit = UNIT_OF_QUANTITY[quantity];
  return unit ? formatQuantity(number, unit, digits) : String(Number(number.toPrecision(digits)));
}

/** Several figures read as in `even / odd`. */
export function formatPartValue(value: PartValue | number[], part: Described): string {
  const figures = figuresOf(part);
  return valueNumbers(value)
    .map((number, index) => formatFigure(number, figures[index] ?? figures[0]))
    .join(' / ');
}

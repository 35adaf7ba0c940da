// A part's value, of one figure or several, in a layout file.
import { InputError } from '../../base/errors.js';
import { type Component, statedFigures, type Value } from '../../design/design.js';
import { type Device, figureAt, UNIT_OF_QUANTITY, valueFrom } from '../../devices/device.js';
import { parsePositive } from '../../input/quantity.js';
import type { PartValue } from '../../layout/layout.js';

const PREFIXES = ['f', 'p', 'n', 'u', 'm', '', 'k', 'M'];
const EXPONENT_OF_FIRST_PREFIX = -15;

/** Reads back as the very same number, since only the decimal point is moved. */
export function quantityText(figure: number, unit: string, digits?: number): string {
  const rounded = digits === undefined ? figure : Number(figure.toPrecision(digits));
  if (unit === '') return String(rounded);
  const symbol = unit === 'Ω' ? 'ohm' : unit;
  const [mantissa, exponentText] = rounded.toExponential().split('e');
  const exponent = Number(exponentText) - EXPONENT_OF_FIRST_PREFIX;
  // Engineers write 0.94pF and 0.8nH rather than 940fF and 800pH.
  const index = Math.floor((exponent + Number(rounded < 1)) / 3);
  if (PREFIXES[index] === undefined) return `${rounded}${symbol}`;
  const [all, whole] = [mantissa.replace('.', ''), exponent - 3 * index + 1];
  const fraction = all.slice(whole);
  return `${all.slice(0, whole).padEnd(whole, '0') || '0'}${fraction && `.${fraction}`}${PREFIXES[index]}${symbol}`;
}

/** The values that the design gives a part, by their keys. */
export function statedValues(
  component: Component,
  { figures }: Device,
): { slot: string; value: Value; unit: string }[] {
  return figures.flatMap(({ name, quantity }) => {
    const value = statedFigures(component).get(name);
    return value ? [{ slot: name, value, unit: UNIT_OF_QUANTITY[quantity] }] : [];
  });
}

export function partValueEntry(value: PartValue, { figures }: Device, digits: number): string | Record<string, string> {
  const entries = figures.map(({ name, quantity }, index) => [
    name,
    quantityText(figureAt(value, index), UNIT_OF_QUANTITY[quantity], digits),
  ]);
  return figures.length === 1 ? entries[0][1] : Object.fromEntries(entries);
}

export function readPartValue(entry: string | Record<string, string>, device: Device): PartValue {
  const names = device.figures.map(({ name }) => name);
  const texts = typeof entry === 'string' ? { value: entry } : entry;
  if (Object.keys(texts).sort().join() !== names.toSorted().join())
    throw new InputError(`expected ${names.length > 1 ? `{ ${names.join(', ')} }` : 'one quantity'}`);
  return valueFrom(
    device,
    device.figures.map(({ name, quantity }) => parsePositive(texts[name], quantity)),
  );
}

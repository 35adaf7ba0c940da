import type { PartValue } from '../layout/layout.js';

/** The text on each ground pad. */
export const GROUND_LABEL = 'GND';

/** Metal in a cell whose name starts so floats on purpose. */
export const LETTERING_CELL = 'ipd_lettering';

/**
 * What a build notes of each part, as a text on the outline layer. Unlike a GDSII property, a text survives flattening
 * and every editor and script.
 */
export interface ValueRecord<Value = number[]> {
  part: string;
  /** The design's value when the die was built; absent for a part given by its dimensions. */
  nominal?: Value;
  /** The value that the part was drawn for. */
  target: Value;
}

const DIGITS = 7;

/** Such as `ipd nominal=1e-12 target=9.4e-13 part=C1`. Several figures are joined by `/`. */
export function formatValueRecord({ part, nominal, target }: ValueRecord<PartValue>): string {
  return `ipd nominal=${nominal === undefined ? 'none' : formatValue(nominal)} target=${formatValue(target)} part=${part}`;
}

export function parseValueRecord(text: string): ValueRecord | undefined {
  const match = /^ipd nominal=(\S+) target=(\S+) part=(.*)$/s.exec(text);
  const target = match ? parseValue(match[2]) : undefined;
  return match && target ? { part: match[3], nominal: parseValue(match[1]), target } : undefined;
}

/** A value's figures, in their order. */
export function valueNumbers(value: PartValue | number[]): number[] {
  return typeof value === 'number' ? [value] : Object.values(value);
}

function formatValue(value: PartValue): string {
  return valueNumbers(value)
    .map((number) => Number(number.toPrecision(DIGITS)))
    .join('/');
}

function parseValue(text: string): number[] | undefined {
  const numbers = text.split('/').map(Number);
  return numbers.every((number) => number > 0 && number < Infinity) ? numbers : undefined;
}

import { InputError } from '../base/errors.js';
import {
  type Decimal,
  type DecimalMark,
  decimalToNumber,
  multiplyDecimals,
  type Numeral,
  plainCharacters,
  powerOfTen,
  readNumeral,
} from './numeral.js';
import { kindOfUnit, type QuantityKind, UNITS } from './units.js';

export type { QuantityKind };

interface QuantityOptions {
  /** The unit of a number that has none of its own, as from a column's header. */
  unit?: string;
  /** Settles `1,400`, which is otherwise refused. */
  decimalMark?: DecimalMark;
  /** The result counts units of 10^exponent of SI: −9 gives a length in nm. */
  exponent?: number;
}

/** A quantity in SI units; in dB for a level and in degrees for an angle. It may be zero or negative. */
export function parseQuantity(text: string | number, kind: QuantityKind, options: QuantityOptions = {}): number {
  const written = String(text).trim();
  const numeral = readNumeral(written, options.decimalMark);
  const { noun, example } = UNITS[kind];
  if (!numeral) throw new InputError(`"${written.slice(0, 100)}" is not ${noun}, such as ${example}`);
  const scale = scaleOf({ ...numeral, suffix: numeral.suffix || plainCharacters(options.unit ?? '') }, kind, written);
  const value = decimalToNumber(
    multiplyDecimals(multiplyDecimals(numeral, scale), powerOfTen(-(options.exponent ?? 0))),
  );
  if (!Number.isFinite(value)) throw new InputError(`"${written}" is too large`);
  return value;
}

/** As `parseQuantity`, refusing zero and less. */
export function parsePositive(text: string | number, kind: QuantityKind, options: QuantityOptions = {}): number {
  const negative = (readNumeral(String(text), options.decimalMark)?.digits ?? 0n) < 0n;
  const value = negative ? -1 : parseQuantity(text, kind, options);
  if (value > 0) return value;
  throw new InputError(`"${text}" is ${negative ? 'negative' : 'zero'}, but ${UNITS[kind].noun} must be positive here`);
}

/** `1.8GHz,2.4GHz`, `1.8 GHz 2.4 GHz`, or `1.8/2.4GHz` with one unit for all. In the order written. */
export function parseFrequencies(text: string): number[] {
  const items = text.split(/[,;/]|(?<=[a-z])\s+(?=[\d.])/i).map((item) => item.trim());
  // After a comma a lone unit is not shared: `1,8GHz` may be one band with a decimal comma.
  const unit = text.includes('/') && !text.includes(',') ? /[a-z]+$/i.exec(text.trim())?.[0] : undefined;
  if (items.includes('')) throw new InputError(`"${text}" has an empty entry: write frequencies such as 1.8GHz,2.4GHz`);
  return items.map((item) => parsePositive(item, 'frequency', { unit }));
}

function scaleOf(numeral: Numeral, kind: QuantityKind, written: string): Decimal {
  const { noun, example, usual, scale, standsBare } = UNITS[kind];
  const number = decimalToNumber(numeral);
  const { suffix } = numeral;
  if (suffix === '') {
    if (number === 0 || standsBare(Math.abs(number), numeral.scientific)) return powerOfTen(0);
    throw new InputError(`"${written}" has no unit: write ${noun} with one, such as ${number}${usual}`);
  }
  // SPICE reads these letters as prefixes and SI as units; they are taken as units only where no prefix makes sense.
  if (kind === 'capacitance' && suffix === 'F' && Math.abs(number) >= 1e-4) {
    throw new InputError(`"${written}" is in farads: write ${number}fF for femtofarads, or ${number}pF`);
  }
  if (kind === 'length' && /^m$/i.test(suffix) && Math.abs(number) >= 0.1) {
    throw new InputError(`"${written}" is in metres: write ${number}mm or ${number}um`);
  }
  if (kind === 'frequency' && suffix === 'm') throw new InputError(`"${written}" is in millihertz: write ${number}MHz`);
  const size = scale(suffix);
  if (size) return size;
  const other = kindOfUnit(suffix);
  const shown = written.endsWith(suffix.slice(-1)) || !/\d$/.test(written) ? written : `${written} ${suffix}`;
  const fault = other ? `is ${UNITS[other].noun}` : `has the unknown unit "${suffix}"`;
  throw new InputError(`"${shown}" ${fault}, but ${noun} is needed, such as ${example}`);
}

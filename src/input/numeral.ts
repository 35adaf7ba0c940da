import { InputError } from '../base/errors.js';

/** digits × 10^exponent, exactly. Scaling this and rounding once gives one double for every spelling of a value. */
export interface Decimal {
  digits: bigint;
  exponent: number;
}

export type DecimalMark = '.' | ',';

export interface Numeral extends Decimal {
  /** Whether it was written with an exponent, as `2.1e-9`. */
  scientific: boolean;
  /** What follows the number. */
  suffix: string;
}

const LONGEST_TEXT = 100;
const NUMERAL = /^([+-]?) ?([.,]?\d(?:\d|[.,']\d| \d{3}(?!\d))*\.?)(?:(?:e| ?[x×*·] ?10\^)([+-]?\d{1,3}))? ?(.*)$/i;
const LETTER_AS_POINT = /^([+-]?\d+)(meg|[fpnuμmkgr])(\d+) ?(\D*)$/i;
const GROUPED_BY: Record<string, RegExp> = {
  ',': /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  '.': /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

export function decimalToNumber({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

export function multiplyDecimals(a: Decimal, b: Decimal): Decimal {
  return { digits: a.digits * b.digits, exponent: a.exponent + b.exponent };
}

export function powerOfTen(exponent: number): Decimal {
  return { digits: 1n, exponent };
}

/** One spelling for characters that look alike: µ and μ, Ω and Ω, the dashes, the spaces, and raised digits. */
export function plainCharacters(text: string): string {
  return text
    .replace(/10(?=[⁻⁺⁰¹²³⁴-⁹])/, '10^')
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replaceAll('’', "'")
    .replace(/\s+/g, ' ')
    .trim();
}

/** Splits `2.1 nH`, `2n1` or `1 400,5 fF` into a number and the rest. Undefined when it does not start with a number. */
export function readNumeral(written: string, mark?: DecimalMark): Numeral | undefined {
  if (written.length > LONGEST_TEXT) return undefined;
  const match = NUMERAL.exec(plainCharacters(written).replace(LETTER_AS_POINT, '$1.$3$2$4'));
  if (!match) return undefined;
  const [, sign, mantissa, exponent, suffix] = match;
  const parts = withDecimalPoint(mantissa.replace(/[ ']/g, ''), written, mark).split('.');
  const [whole, fraction = ''] = parts;
  if (parts.length > 2 || !/^\d+$/.test(whole + fraction)) return undefined;
  return {
    digits: BigInt(sign + whole + fraction),
    exponent: Number(exponent ?? 0) - fraction.length,
    scientific: exponent !== undefined,
    suffix,
  };
}

/** The decimal mark that a number can only be using, if it shows one. `1,400` shows none. */
export function evidentDecimalMark(written: string): DecimalMark | undefined {
  const mantissa = written.length > LONGEST_TEXT ? '' : (NUMERAL.exec(plainCharacters(written))?.[2] ?? '');
  const marks = mantissa.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks) return undefined;
  const last = marks[marks.length - 1];
  return GROUPED_BY[last].test(mantissa) ? undefined : last;
}

function withDecimalPoint(mantissa: string, written: string, mark?: DecimalMark): string {
  const lone = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(mantissa)?.[1];
  if (lone === (mark ?? '.')) return mantissa.replace(',', '.');
  if (lone && (lone === '.' || !mark)) {
    const readings = `${mantissa.replace(lone, '')} or ${mantissa.replace(',', '.').replace(/\.?0+$/, '')}`;
    const remedy = mark ? 'this file has decimal commas, so write it without the point' : 'write it without the comma';
    throw new InputError(`"${written}" could mean ${readings}: ${remedy}`);
  }
  if (GROUPED_BY[','].test(mantissa)) return mantissa.replaceAll(',', '');
  if (GROUPED_BY['.'].test(mantissa)) return mantissa.replaceAll('.', '').replace(',', '.');
  return mantissa.replace(',', '.');
}

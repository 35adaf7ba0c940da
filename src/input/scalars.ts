import { InputError, type SourceLocation } from '../base/errors.js';
import { suggestion } from './nearest.js';
import { parsePositive, parseQuantity } from './quantity.js';
import type { QuantityKind } from './units.js';

export type Sign = 'positive' | 'not-negative' | 'any';

/** Runs a reader that knows nothing of files, and gives its fault a place and a subject. */
export function within<Result>(location: SourceLocation | undefined, subject: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error.location) throw error;
    throw new InputError(`${subject}: ${error.reason}`, location);
  }
}

export function readQuantity(text: string, kind: QuantityKind, sign: Sign, exponent = 0): number {
  const value = (sign === 'positive' ? parsePositive : parseQuantity)(text, kind, { exponent });
  if (sign === 'not-negative' && value < 0) throw new InputError(`"${text}" is negative, which it cannot be here`);
  return value;
}

export function readLengthNm(text: string, sign: Sign = 'positive'): number {
  const lengthNm = Math.round(readQuantity(text, 'length', sign, -9)) + 0;
  if (lengthNm === 0 && sign === 'positive') throw new InputError(`"${text}" is less than the database unit of 1 nm`);
  if (Math.abs(lengthNm) >= 2 ** 31) throw new InputError(`"${text}" is past GDSII's 32-bit limit of 2147 mm`);
  return lengthNm;
}

export function readWholeNumber(text: string, least: number, most: number): number {
  const value = parseQuantity(text, 'number');
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`"${text}" must be a whole number from ${least} to ${most}`);
}

/** One of some words, in any letter case. */
export function readChoice<const Word extends string>(text: string, words: readonly Word[]): Word {
  const word = words.find((candidate) => candidate === text.toLowerCase());
  if (word) return word;
  throw new InputError(`"${text}" is not one of ${words.join(', ')}${suggestion(text, words).replace(/ \(of .*/, '')}`);
}

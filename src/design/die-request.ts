import { InputError } from '../base/errors.js';
import { readNumeral } from '../input/numeral.js';
import { readLengthNm } from '../input/scalars.js';
import type { DieRequest } from './design.js';
import { withoutAbsent } from './without-absent.js';

/** A side's length in nm; undefined for `auto`. */
export function parseDieSide(text: string): number | undefined {
  return /^auto$/i.test(text) ? undefined : readLengthNm(text);
}

/** Reads `3x1.5mm`, `3mm x 1500um`, `1.2mmxauto` or `auto`. The height's unit serves a width that has none. */
export function parseDie(text: string): DieRequest {
  const sides = text.split(/[x×*]/i).map((side) => side.trim());
  if (sides.length === 1 && /^auto$/i.test(sides[0])) return {};
  if (sides.length !== 2 || sides.includes('')) {
    throw new InputError(`"${text}" is not a die size, such as 3x1.5mm, 1.2mmxauto or auto`);
  }
  const [width, height] = sides;
  const sharedUnit = readNumeral(width)?.suffix === '' ? (readNumeral(height)?.suffix ?? '') : '';
  if (sides.every((side) => /^[\d.]+$/.test(side))) {
    throw new InputError(`"${text}" has no unit: write a die size with one, such as ${text}mm`);
  }
  return withoutAbsent({ widthNm: parseDieSide(width + sharedUnit), heightNm: parseDieSide(height) });
}

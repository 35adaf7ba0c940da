import { InputError } from '../../base/errors.js';
import { type DecimalMark, evidentDecimalMark } from '../../input/numeral.js';
import { exponentOf, startsWithNumber, suffixOf } from './cells.js';
import type { ValueOverride } from './override.js';
import type { Table } from './rows.js';

/** Headings in languages that group thousands with a point. */
const CONTINENTAL_HEADING = /^(wert|valeur|valore?|waarde)\b/i;
/** A thousand times a few of these is no part on a die: nH, pF, kΩ and MΩ. */
const COARSE_EXPONENTS = /^(?:-9H|-12F|[36].?)$/;

/** Gives each value the table's decimal mark, and refuses a `2.200` that may as well be 2200. */
export function withDecimalMark(values: ValueOverride[], { rows, delimiter }: Table): ValueOverride[] {
  // A workbook's numbers have no mark, so they say nothing about the cells that were typed as text.
  const marks = marksOf(delimiter === undefined ? [] : values.map(({ text }) => text));
  const cells = rows.flatMap((row) => row.cells);
  const otherMarks = marksOf(cells.filter(startsWithNumber));
  const mayGroupByPoint =
    marks.size > 0
      ? marks.size > 1
      : delimiter === undefined ||
        otherMarks.has(',') ||
        cells.some((cell) => CONTINENTAL_HEADING.test(cell) && delimiter !== ',') ||
        (delimiter === ';' && !otherMarks.has('.'));
  const hasCommas = delimiter === ';' && values.some(({ text }) => text.includes(','));
  const decimalMark = marks.size === 1 ? [...marks][0] : marks.size === 0 && hasCommas ? ',' : undefined;
  if (mayGroupByPoint && !decimalMark) for (const value of values) refuseThousandsPoint(value);
  return values.map((value) => ({ ...value, decimalMark }));
}

function marksOf(texts: string[]): Set<DecimalMark> {
  return new Set(texts.flatMap((text) => evidentDecimalMark(text) ?? []));
}

function refuseThousandsPoint({ name, text, unit, location }: ValueOverride): void {
  const number = /^[1-9]\d{0,2}\.\d{3}(?![\d.,eE])/.exec(text)?.[0];
  const written = suffixOf(text) || unit || '';
  const symbol = /^n/i.test(written) ? 'H' : /^p(?!h)/i.test(written) ? 'F' : '';
  if (!number || COARSE_EXPONENTS.test(`${exponentOf(written)}${symbol}`)) return;
  const readings = `${number.replace('.', '')} or ${Number(number)}`;
  const remedy = 'write it without the point, or with fewer or more than three decimals';
  throw new InputError(
    `${name}: "${text}" could mean ${readings}, since a point may group thousands: ${remedy}`,
    location,
  );
}

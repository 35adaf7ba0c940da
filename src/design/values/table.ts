import { InputError } from '../../base/errors.js';
import { isSlipFor } from '../../input/nearest.js';
import { type DecimalMark, evidentDecimalMark } from '../../input/numeral.js';
import { isPartQuantity, isPartUnit, nameAndUnit, refuseTwoUnits, splitUnit, startsWithNumber } from './cells.js';
import type { ValueOverride } from './override.js';
import { type Row, splitRows } from './rows.js';

type Names = ReadonlySet<string>;

const VALUE_HEADING = /^(values?|val\.?|nominal( value)?|wert|valeur|valor|valore)$/i;
const UNIT_HEADING = /^(units?|einheit|unité|unidad|unità)$/i;
/** Also misspelt, or with the Ω lost to a code page. */
const SCALED_OHMS = /(?<!\p{L}|\d ?)(k|K|M|[Mm]eg|[Kk]ilo)-?([oO][hm]{2}s?|[O?\P{ASCII}])(?![\p{L}\d])/u;
const OTHER_NUMBER_HEADING = /^(#|no\.?|nr\.?|id|index|item|row|q|qty|quantity|count|min|max|tol.*|freq.*)$/i;

/** Reads CSV, TSV and the like, with a name on each row or a name over each column. */
export function readTable(text: string, file: string, names: Names): ValueOverride[] {
  const { rows, delimiter } = splitRows(text, file, names);
  const namesRow = rowOfNames(rows, names);
  const values = namesRow < 0 ? readDownward(rows, names) : readAcross(rows.slice(namesRow), names);
  refuseStrayUnit(values, rows);
  const decimalMark = decimalMarkOf(values, delimiter);
  return values.map((value) => ({ ...value, decimalMark }));
}

/** A bare resistance is in ohms, unless the file speaks of kilohms in a way that was not taken as its unit. */
function refuseStrayUnit(values: ValueOverride[], rows: Row[]): void {
  const valueLines = new Set(values.map(({ location }) => location?.line));
  const mentions = rows.flatMap(({ cells, location: { line } }) => {
    const unit = SCALED_OHMS.exec(cells.filter((cell) => !isPartQuantity(cell)).join(' '))?.[0];
    return unit ? [{ unit, line, inRemark: !valueLines.has(line) }] : [];
  });
  for (const { name, text, unit, location } of values.filter((value) => /^[\d.,]+$/.test(value.text))) {
    const mention = mentions.find(({ line, inRemark }) => inRemark || line === location?.line);
    if (unit || !mention) continue;
    const doubt = `line ${mention.line} mentions ${mention.unit}: write the unit with the number`;
    throw new InputError(`${name}: "${text}" has no unit, but ${doubt}`, location);
  }
}

/** What the file's clear numbers show settles the unclear ones. Semicolons are what spreadsheets use beside commas. */
function decimalMarkOf(values: ValueOverride[], delimiter: string): DecimalMark | undefined {
  const marks = new Set(values.flatMap(({ text }) => evidentDecimalMark(text) ?? []));
  if (marks.size > 0) return marks.size === 1 ? [...marks][0] : undefined;
  return delimiter === ';' && values.some(({ text }) => text.includes(',')) ? ',' : undefined;
}

function isKnown(cell: string | undefined, names: Names): boolean {
  return cell !== undefined && names.has(nameAndUnit(cell, names).name);
}

/** The index of the row that heads columns with names, or −1 when names run down a column. */
function rowOfNames(rows: Row[], names: Names): number {
  const holdsName = ({ cells }: Row): boolean => cells.some((cell) => isKnown(cell, names));
  const firstNumbers = rows.findIndex(({ cells }) => cells.every((cell) => cell === '' || startsWithNumber(cell)));
  const index = rows.some(holdsName) ? rows.findLastIndex(holdsName) : firstNumbers - 1;
  if (index < 0 || rows[index].cells.some(isPartQuantity)) return -1;
  if (rows.slice(0, index).some((row) => holdsName(row) && row.cells.some(isPartQuantity))) return -1;
  const columns = rows[index].cells.flatMap((cell, column) => (isKnown(cell, names) ? [column] : []));
  const isOverNumber = rows.slice(index + 1).some(({ cells }) => startsWithNumber(cells[columns[0] ?? 0] ?? ''));
  return columns.length > 1 || isOverNumber ? index : -1;
}

function readAcross([header, ...below]: Row[], names: Names): ValueOverride[] {
  const [row, second] = below.filter(({ cells }) => cells.some(isPartQuantity));
  if (!row) return [];
  if (second) throw new InputError('this is a second row of values under the same names: keep one', second.location);
  refuseExtraCells(row, header);
  const unitRow = below.find((other) => other !== row && other.cells.some((cell) => unitIn(cell)));
  return header.cells.flatMap((heading, column) => {
    const text = row.cells[column] ?? '';
    if (!isKnown(heading, names) && (heading === '' || !isPartQuantity(text))) return [];
    const { name, unit } = nameAndUnit(heading, names);
    const unitCell = unitRow?.cells[column] ?? '';
    return [overrideOf(name, text, unitIn(unitCell) ?? (unitCell || unit), row)];
  });
}

/** `nH`, `(nH)` or `[nH]`. */
function unitIn(cell: string): string | undefined {
  const unit = cell.replace(/^[([](.*)[)\]]$/, '$1');
  return isPartUnit(unit) ? unit : undefined;
}

function readDownward(rows: Row[], names: Names): ValueOverride[] {
  const nameColumn = nameColumnOf(rows, names);
  const firstKnown = rows.findIndex(({ cells }) => isKnown(cells[nameColumn], names));
  const titleRows = rows.slice(0, firstKnown < 0 ? undefined : firstKnown).findLastIndex(isHeader);
  const holdsValue = ({ cells }: Row, index: number): boolean => {
    const [name = '', ...rest] = cells.slice(nameColumn);
    if (isKnown(name, names)) return true;
    // pandas heads a series that has no name with a zero.
    if (index === 0 && cells.join() === ',0') return false;
    if (index <= titleRows || !rest.some(startsWithNumber)) return false;
    // Above the first known name, a row such as `Bands, 1.8 GHz` may still be a title.
    return index > firstKnown || rest.some(isPartQuantity) || [...names].some((known) => isSlipFor(name, known));
  };
  const unitColumn = unitColumnOf(rows.filter(holdsValue), nameColumn);
  const values: ValueOverride[] = [];
  let header: Row | undefined;
  for (const [index, row] of rows.entries()) {
    if (holdsValue(row, index)) values.push(readRow(row, header, { nameColumn, unitColumn }, names));
    // Each section of a sheet may have its own header, and a row of units may follow it.
    else if (isHeader(row)) header = header && rows[index - 1] === header ? underHeader(header, row) : row;
  }
  return values;
}

function nameColumnOf(rows: Row[], names: Names): number {
  const known = bestColumn(rows, (cell) => isKnown(cell, names));
  if (known >= 0) return known;
  const numbered = rows.filter(({ cells }) => cells.some(isPartQuantity));
  return Math.max(
    0,
    bestColumn(numbered, (cell) => cell !== '' && !startsWithNumber(cell)),
  );
}

/** The first of the columns with the most cells that pass a test, or −1. */
function bestColumn(rows: Row[], passes: (cell: string, column: number) => boolean): number {
  const counts: number[] = [];
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) counts[column] = (counts[column] ?? 0) + Number(passes(cell, column));
  }
  const most = Math.max(0, ...counts);
  return most === 0 ? -1 : counts.indexOf(most);
}

function unitColumnOf(rows: Row[], nameColumn: number): number {
  // R is a unit, but also a type beside L and C, so it does not count.
  return bestColumn(rows, (cell, column) => column !== nameColumn && cell !== 'R' && unitIn(cell) !== undefined);
}

function isHeader({ cells }: Row): boolean {
  const isHeading = (cell: string): boolean =>
    VALUE_HEADING.test(cell) || UNIT_HEADING.test(cell) || splitUnit(cell).unit !== undefined;
  return cells.length > 1 && cells.some(isHeading) && !cells.some(isPartQuantity);
}

function underHeader(header: Row, row: Row): Row {
  if (!row.cells.every((cell) => cell === '' || cell === '-' || unitIn(cell))) return row;
  const withUnit = (heading: string, column: number): string => {
    const unit = unitIn(row.cells[column] ?? '');
    return unit ? `${heading} (${unit})` : heading;
  };
  return { ...header, cells: header.cells.map(withUnit) };
}

function readRow(
  row: Row,
  header: Row | undefined,
  { nameColumn, unitColumn }: { nameColumn: number; unitColumn: number },
  names: Names,
): ValueOverride {
  const { cells, location } = row;
  const headings = (header?.cells ?? []).map(splitUnit);
  const { name, unit: nameUnit } = nameAndUnit(cells[nameColumn] ?? '', names);
  if (name === '') throw new InputError('this row has a value but no name', location);
  if (header) refuseExtraCells(row, header);
  const column = valueColumnOf(row, headings, nameColumn, name);
  const headedUnit = headings.findIndex((heading) => UNIT_HEADING.test(heading.name));
  const unitCell = cells[headedUnit < 0 ? unitColumn : headedUnit] ?? '';
  const rowUnit = unitIn(unitCell) ?? (unitCell.replace(/^-$/, '') || nameUnit);
  const value = overrideOf(name, cells[column] ?? '', rowUnit, row);
  return { ...value, unit: value.unit ?? headings[column]?.unit };
}

function valueColumnOf(
  { cells, location }: Row,
  headings: { name: string }[],
  nameColumn: number,
  name: string,
): number {
  const headed = headings.flatMap((heading, column) => (VALUE_HEADING.test(heading.name) ? [column] : []));
  if (headed.length === 1) return headed[0];
  const candidates = [...cells.keys()].filter((column) => {
    const isIndex =
      column < nameColumn && /^\d+$/.test(cells[column]) && cells.slice(nameColumn + 1).some(isPartQuantity);
    const isOther = column === nameColumn || isIndex || OTHER_NUMBER_HEADING.test(headings[column]?.name ?? '');
    return !isOther && isPartQuantity(cells[column]);
  });
  if (candidates.length <= 1) return candidates[0] ?? nameColumn + 1;
  const found = candidates.map((column) => `"${cells[column]}"`).join(' and ');
  const remedy = 'head one column "value", or put a number with a decimal comma in quotes';
  throw new InputError(`${name} has more than one number, ${found}: ${remedy}`, location);
}

/** An unquoted decimal comma splits a number over two cells. */
function refuseExtraCells({ cells, location }: Row, header: Row): void {
  if (!cells.slice(header.cells.length).some(isPartQuantity)) return;
  const reason = `this row has a number beyond the columns of line ${header.location.line}`;
  throw new InputError(`${reason}; if that is a decimal comma, put the number in quotes`, location);
}

function overrideOf(name: string, text: string, unit: string | undefined, { location }: Row): ValueOverride {
  refuseTwoUnits(text, unit, location);
  return { name, text, unit, location };
}

import { describePlace, InputError } from '../../base/errors.js';
import { isSlipFor } from '../../input/nearest.js';
import {
  exponentOf,
  isLonePrefix,
  isPartQuantity,
  isPartUnit,
  jointUnit,
  nameAndUnit,
  refuseTwoUnits,
  splitUnit,
  startsWithNumber,
  suffixOf,
} from './cells.js';
import { withDecimalMark } from './decimal-mark.js';
import type { ValueOverride } from './override.js';
import { placeOfCell, type Row, type Table } from './rows.js';
import { type RowReading, remarksOf } from './table-remarks.js';
import { mentionsScaledOhms, type Reading } from './unread-scale.js';

type Names = ReadonlySet<string>;

const VALUE_HEADING = /^(values?|val\.?|nominal( value)?|wert|valeur|valor|valore)$/i;
const UNIT_HEADING = /^(units?|einheit|unité|unidad|unità)$/i;
const PREFIX_HEADING = /^((si|unit)[ _-])?(prefix|präfix|préfixe|vorsatz|scale|mult(iplier)?)$/i;
const PROSE_HEADING = /^(notes?|comments?|remarks?|description)$/i;
const OTHER_NUMBER_HEADING = /^(#|no\.?|nr\.?|id|index|item|row|q|qty|quantity|count|min|max|tol.*|freq.*)$/i;

/** Reads CSV, TSV, a sheet and the like, with a name on each row or a name over each column. */
export function readTable(table: Table, names: Names): Reading {
  const { rows, delimiter } = table;
  const namesRow = rowOfNames(rows, names);
  const readings = namesRow < 0 ? readDownward(rows, names) : readAcross(rows.slice(namesRow), names);
  if (delimiter === ',') for (const reading of readings) refuseSplitNumber(reading);
  const values = withDecimalMark(
    readings.flatMap((reading) => reading.values),
    table,
  );
  return { values, remarks: remarksOf(table, readings) };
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

function readAcross([header, ...below]: Row[], names: Names): RowReading[] {
  const [row, second] = below.filter(({ cells }) => cells.some(isPartQuantity));
  if (!row) return [];
  if (second) throw new InputError('this is a second row of values under the same names: keep one', second.location);
  refuseExtraCells(row, header);
  const unitRow = below.find((other) => other !== row && other.cells.some((cell) => unitIn(cell)));
  const columns = [...header.cells.keys()].filter((column) => {
    const heading = header.cells[column];
    return isKnown(heading, names) || (heading !== '' && isPartQuantity(row.cells[column] ?? ''));
  });
  const values = columns.map((column) => {
    const { name, unit } = nameAndUnit(header.cells[column], names);
    const unitCell = unitRow?.cells[column] ?? '';
    return overrideOf(name, row, column, [unitIn(unitCell) ?? unitCell, unit]);
  });
  const unitReadings = unitRow ? [{ row: unitRow, values: [], columns }] : [];
  return [{ row: header, values: [], columns }, { row, header, values, columns }, ...unitReadings];
}

/** `nH`, `(nH)` or `[nH]`. */
function unitIn(cell: string): string | undefined {
  const unit = cell.replace(/^[([](.*)[)\]]$/, '$1');
  return isPartUnit(unit) ? unit : undefined;
}

function readDownward(rows: Row[], names: Names): RowReading[] {
  const nameColumn = nameColumnOf(rows, names);
  const firstKnown = rows.findIndex(({ cells }) => isKnown(cells[nameColumn], names));
  const titleRows = rows
    .slice(0, firstKnown < 0 ? undefined : firstKnown)
    .findLastIndex((row) => isHeader(row, nameColumn));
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
  const readings: RowReading[] = [];
  let header: Row | undefined;
  for (const [index, row] of rows.entries()) {
    if (holdsValue(row, index)) readings.push(readRow(row, header, { nameColumn, unitColumn }, names));
    // Each section of a sheet may have its own header, and a row of units may follow it.
    else if (isHeader(row, nameColumn)) header = header && rows[index - 1] === header ? underHeader(header, row) : row;
  }
  refuseDittoUnit(readings, unitColumn);
  return readings;
}

/** An empty cell under `kΩ` is how merged cells are saved as text. */
function refuseDittoUnit(readings: RowReading[], unitColumn: number): void {
  for (const [index, { values, header }] of readings.entries()) {
    const [{ name, text, unit, location }] = values;
    const above = readings[index - 1];
    const unitAbove = above?.row.cells[unitColumn] ?? '';
    if (unit || suffixOf(text) !== '' || above?.header !== header || !mentionsScaledOhms(unitAbove)) continue;
    // A thousand kilohms is no resistor on a die, and a tiny number is in henries or farads.
    if (Number(text) >= 1000 || Number(text) < 1e-4) continue;
    throw new InputError(
      `${name}: "${text}" has no unit, but the row above is in ${unitAbove}: give its unit`,
      location,
    );
  }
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

function isHeader({ cells }: Row, nameColumn: number): boolean {
  // Names have no unit, so `L in nH, C in pF` is a remark.
  if (/ in /.test(cells[nameColumn] ?? '') && splitUnit(cells[nameColumn]).unit) return false;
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
): RowReading {
  const { cells, location } = row;
  const headings = (header?.cells ?? []).map(splitUnit);
  const { name, unit: nameUnit } = nameAndUnit(cells[nameColumn] ?? '', names);
  if (name === '') throw new InputError('this row has a value but no name', location);
  if (header) refuseExtraCells(row, header);
  const column = valueColumnOf(row, headings, nameColumn, name);
  const headedUnit = headings.findIndex((heading) => UNIT_HEADING.test(heading.name));
  const unitAt = headedUnit < 0 ? unitColumn : headedUnit;
  const unitCell = cells[unitAt] ?? '';
  const rowUnit = unitIn(unitCell) ?? unitCell.replace(/^-$/, '');
  const prefixAt = cells.findIndex(
    (cell, at) =>
      at !== nameColumn &&
      isLonePrefix(cell) &&
      (header ? PREFIX_HEADING.test(headings[at]?.name ?? '') : at === column + 1 && unitAt === at + 1),
  );
  const ownUnit = jointUnit([rowUnit, cells[prefixAt], nameUnit], location);
  const isPrefixRead = prefixAt >= 0 && exponentOf(ownUnit ?? '') === exponentOf(cells[prefixAt]);
  const value = overrideOf(name, row, column, [ownUnit], headings[column]?.unit);
  return { row, header, values: [value], columns: [nameColumn, unitAt, isPrefixRead ? prefixAt : -1, column] };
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
  const reason = `this row has a number beyond the columns of ${describePlace(header.location)}`;
  throw new InputError(`${reason}; if that is a decimal comma, put the number in quotes`, location);
}

/** The digits after an unquoted comma may also land in a column of notes. */
function refuseSplitNumber({ row: { cells, location }, header, columns }: RowReading): void {
  const column = columns.at(-1) ?? 0;
  const [whole, rest = ''] = cells.slice(column);
  const isSplit = /^\d+$/.test(whole) && /^\d+\D*$/.test(rest) && isPartQuantity(rest);
  if (!isSplit || !PROSE_HEADING.test(header?.cells[column + 1] ?? '')) return;
  throw new InputError(`"${whole},${rest}" may be one number: if so, put it in quotes`, location);
}

/** A number's own unit overrules its column's, but must agree with one that is given for it alone. */
function overrideOf(
  name: string,
  row: Row,
  column: number,
  units: (string | undefined)[],
  columnUnit?: string,
): ValueOverride {
  const [text, location] = [row.cells[column] ?? '', placeOfCell(row, column)];
  const unit = jointUnit(units, location);
  refuseTwoUnits(text, unit, location);
  return { name, text, unit: suffixOf(text) ? unit : jointUnit([unit, columnUnit], location), location };
}

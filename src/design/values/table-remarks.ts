import { isPartQuantity, startsWithNumber } from './cells.js';
import type { ValueOverride } from './override.js';
import { placeOfCell, type Row, type Table } from './rows.js';
import { mentionsScaledOhms, type Remark } from './unread-scale.js';

/** What was taken from one row of a table. */
export interface RowReading {
  row: Row;
  header?: Row;
  values: ValueOverride[];
  /** The columns of its names, values and units. */
  columns: number[];
}

/** All that a table says besides what was taken from it. */
export function remarksOf({ rows, delimiter, comments }: Table, readings: RowReading[]): Remark[] {
  const readingOf = new Map(readings.map((reading) => [reading.row, reading]));
  const figures = figureColumns(readings);
  const ofRows = rows.flatMap((row): Remark[] => {
    const reading = readingOf.get(row);
    const notes = (row.notes ?? []).map((note) => ({ ...note, beside: reading?.values }));
    if (reading) return [...notes, ...besideValues(reading, delimiter === ' ')];
    // The `k` or `price (x1000)` over a column of other figures is about those.
    const ofFigures = figures.get(row.location);
    const kept = [...row.cells.entries()].filter(
      ([column, cell]) => cell !== '' && (!ofFigures?.has(column) || mentionsScaledOhms(cell)),
    );
    const cells = delimiter === ' ' ? [] : kept.map(([column, text]) => ({ text, location: placeOfCell(row, column) }));
    const whole = kept.map(([, cell]) => cell).join(delimiter === ' ' ? ' ' : ' , ');
    return [...notes, ...cells, { text: whole, location: row.location }];
  });
  return [...ofRows, ...comments];
}

/** For each header, the columns under it that hold numbers other than the values. */
function figureColumns(readings: RowReading[]): Map<Row['location'], Set<number>> {
  const figures = new Map<Row['location'], Set<number>>();
  for (const { row, header, columns } of readings) {
    if (!header) continue;
    const found = figures.get(header.location) ?? new Set();
    for (const [column, cell] of row.cells.entries()) {
      if (!columns.includes(column) && startsWithNumber(cell)) found.add(column);
    }
    figures.set(header.location, found);
  }
  return figures;
}

function besideValues({ row, header, values, columns }: RowReading, isSplitIntoWords: boolean): Remark[] {
  const unread = row.cells.map((cell, column) => (columns.includes(column) ? '' : cell));
  const remarks = unread.flatMap((cell, column): Remark[] => {
    if (cell === '') return [];
    // Another figure may have a unit cell of its own.
    const before = unread[column - 1] ?? '';
    const text = isPartQuantity(before) && mentionsScaledOhms(cell) ? `${before} ${cell}` : cell;
    return [{ text, label: header?.cells[column], location: placeOfCell(row, column), beside: values }];
  });
  const prose = { text: unread.join(' '), location: row.location, beside: values };
  return isSplitIntoWords ? [...remarks, prose] : remarks;
}

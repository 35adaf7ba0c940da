import Papa from 'papaparse';
import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { isPartQuantity, nameAndUnit, startsWithNumber } from './cells.js';
import type { Remark } from './unread-scale.js';

export interface Row {
  cells: string[];
  location: SourceLocation;
  /** Why the row could not be split, if it could not. */
  fault?: string;
  /** A comment at its end, or the notes and number formats of its cells. */
  notes?: Remark[];
}

export interface Table {
  rows: Row[];
  /** Absent in a workbook. */
  delimiter?: string;
  comments: Remark[];
}

const DELIMITERS = ['\t', ';', ',', '|'];
/** Not a spreadsheet's `#REF!` or `#N/A`. */
const COMMENT_MARK = /^(?!#(?:N\/A|[A-Z/0]+[!?])$)(?:#|\/\/|%|!)+\s*/;
export const MOST_COLUMNS = 2 * LIMITS.parts;

/** The rows that hold anything, split by the delimiter that brings out most of the design's names. */
export function splitRows(text: string, file: string, names: ReadonlySet<string>): Table {
  if (text.split('\n').filter((line) => /[^\s,;]/.test(line)).length > LIMITS.rows) {
    throw new InputError(`the file has more than the limit of ${LIMITS.rows} rows`, { file });
  }
  if ((text.match(/[^\s,;|]+/g)?.length ?? 0) > LIMITS.entries) {
    throw new InputError(`the file has more than the limit of ${LIMITS.entries} entries`, { file });
  }
  const tables = [
    ...DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => delimited(text, file, delimiter)),
    spaced(text, file),
  ].map((table) => withoutComments(table, names));
  const scores = tables.map(({ rows, delimiter }) => {
    const named = rows.flatMap(({ cells }) => cells).filter((cell) => names.has(nameAndUnit(cell, names).name)).length;
    const hasValues = rows.some(({ cells }) => cells.some(isPartQuantity));
    // Spaces also split titles and remarks, which may mention names, so they are the last resort.
    return (delimiter === ' ' ? Math.min(named, 0.75) : named) + (hasValues ? 0.1 : 0);
  });
  const table = tables[scores.indexOf(Math.max(...scores))];
  const broken = table.rows.find(({ fault }) => fault);
  if (broken?.fault) throw new InputError(broken.fault, broken.location);
  return table;
}

export function placeOfCell({ location }: Row, column: number): SourceLocation {
  return location.sheet === undefined ? location : { ...location, cell: `${columnLetters(column)}${location.line}` };
}

function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Moves the comments out of a table's rows. */
export function withoutComments(table: Table, names: ReadonlySet<string>): Table {
  const kept = table.rows.map((row) => uncommented(row, names));
  const comments = table.rows
    .filter((_, index) => kept[index].length === 0)
    .flatMap(({ cells, location, notes = [] }) => {
      // The unit of a value that is commented out stays with its number.
      const isValue = names.has(cells.find(Boolean)?.replace(COMMENT_MARK, '') ?? '');
      return [{ text: cells.join(isValue || table.delimiter === ' ' ? ' ' : ' , '), location }, ...notes];
    });
  return { ...table, rows: kept.flat(), comments: [...table.comments, ...comments] };
}

/** Drops empty rows and comments, but keeps a header that is written as a comment, as NumPy writes it. */
function uncommented(row: Row, names: ReadonlySet<string>): Row[] {
  const first = row.cells.find((cell) => cell !== '');
  if (first === undefined) return [];
  if (!COMMENT_MARK.test(first) || names.has(first)) return [row];
  const cells = row.cells.map((cell) => cell.replace(COMMENT_MARK, ''));
  const headings = cells.filter((cell) => cell !== '');
  const known = headings.filter((cell) => names.has(nameAndUnit(cell, names).name));
  const isHeader =
    headings.length > 1 && !headings.some(startsWithNumber) && [0, headings.length].includes(known.length);
  return isHeader || row.fault ? [{ ...row, cells }] : [];
}

export function rowOf(cells: string[], location: SourceLocation, fault?: string): Row {
  const used = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  if (used > MOST_COLUMNS) return { cells: ['?'], location, fault: `the row has more than ${MOST_COLUMNS} columns` };
  return { cells: cells.slice(0, used).map(tidyCell), location, fault };
}

/** Spreadsheets guard text with a leading apostrophe or with `="…"`; Markdown sets it bold or as code. */
function tidyCell(cell: string): string {
  return cell
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$|^\*\*(.*)\*\*$|^`(.*)`$/s, '$1$2$3$4')
    .trim();
}

function delimited(text: string, file: string, delimiter: string): Table {
  const rows: Row[] = [];
  let [line, offset] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step: ({ data, errors, meta }) => {
      const written = text.slice(offset, meta.cursor);
      const swallowsRows = errors.length > 0 && written.trimEnd().includes('\n');
      rows.push(
        rowOf(data, { file, line }, swallowsRows ? 'a quotation mark is opened here and not closed' : undefined),
      );
      line += written.split('\n').length - 1;
      offset = meta.cursor;
    },
  });
  return { rows, delimiter, comments: [] };
}

/** Columns lined up with spaces, or `Lx = 2.1 nH;` as a script prints it. */
function spaced(text: string, file: string): Table {
  const rows = text.split('\n').map((written, index) => {
    const [code, ...comment] = written.replace(/^([#%]) +/, '$1').split(/\s[#%]\s|;\s*(?:[#%]|$)/);
    const words = code.split(/[\s=:]+/).filter((word) => word !== '');
    const location = { file, line: index + 1 };
    return { ...rowOf(joinBrackets(words), location), notes: comment.map((note) => ({ text: note, location })) };
  });
  return { rows, delimiter: ' ', comments: [] };
}

/** Keeps `Value (nH)` as one cell. */
function joinBrackets(words: string[]): string[] {
  return words.length === 0
    ? []
    : words
        .join('\t')
        .replace(/\t(?=[([])/g, ' ')
        .split('\t');
}

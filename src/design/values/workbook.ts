import type * as SheetJs from '@e965/xlsx';
import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { tidyText } from '../../input/text.js';
import { unzipParts } from '../../input/zip.js';
import { isPartUnit } from './cells.js';
import { readNumberFormat } from './number-format.js';
import { MOST_COLUMNS, placeOfCell, type Row, rowOf, type Table } from './rows.js';
import type { Remark } from './unread-scale.js';

export type SheetLibrary = Pick<typeof SheetJs, 'read' | 'utils' | 'SSF'>;

export interface Workbook {
  file: string;
  sheets: Sheet[];
  /** Text boxes, page headers and conditional formats. */
  remarks: Remark[];
}

export interface Sheet extends Table {
  isHidden: boolean;
  /** The cells of hidden rows and columns, such as `B2`. */
  hiddenCells: Set<string>;
}

const OTHER_FORMATS: [part: RegExp, what: string][] = [
  [/^content\.xml$/, 'an OpenDocument file'],
  [/\.iwa$|^Index\.zip$/, 'a Numbers file'],
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook'],
];

/** Reads an .xlsx file. The library is an argument since it is slow to load and few runs need it. */
export function readWorkbook(bytes: Uint8Array, file: string, library: SheetLibrary): Workbook {
  const parts = unzipParts(bytes, file, LIMITS.workbookBytes);
  const paths = [...parts.keys()];
  if (!parts.has('[Content_Types].xml') || !paths.some((path) => /workbook\d*\.xml$/i.test(path))) {
    const what = OTHER_FORMATS.find(([part]) => paths.some((path) => part.test(path)))?.[1] ?? 'a zip archive';
    throw new InputError(`this is ${what}, not an .xlsx workbook: save the sheet as .xlsx or CSV`, { file });
  }
  const texts = [...parts].flatMap(([path, part]) => (path.endsWith('.xml') ? [new TextDecoder().decode(part)] : []));
  refuseExcess(texts, file);
  const book = parse(bytes, file, library);
  const sheets = book.SheetNames.map((sheet, index) => {
    if (!book.Sheets[sheet]) throw new InputError('the workbook is damaged: this sheet is missing', { file, sheet });
    const isHidden = Boolean(book.Workbook?.Sheets?.[index]?.Hidden);
    return { ...readSheet(book.Sheets[sheet], { file, sheet }, library), isHidden };
  });
  return { file, sheets, remarks: texts.flatMap(textOutsideCells).map((text) => ({ text, location: { file } })) };
}

function refuseExcess(texts: string[], file: string): void {
  const cells = texts.reduce((sum, text) => sum + (text.match(/<\/(?:\w+:)?c>/g)?.length ?? 0), 0);
  if (cells <= LIMITS.entries) return;
  throw new InputError(`the workbook has more than the limit of ${LIMITS.entries} filled cells`, { file });
}

function parse(bytes: Uint8Array, file: string, library: SheetLibrary): SheetJs.WorkBook {
  try {
    return library.read(bytes, { type: 'array', cellNF: true, cellStyles: true, cellHTML: false, sheetStubs: true });
  } catch {
    throw new InputError('the workbook is damaged: open it in a spreadsheet program and save it again', { file });
  }
}

/** The library passes over these, though a reader of the sheet sees them. */
function textOutsideCells(xml: string): string[] {
  const places = /<xdr:txBody>.{0,9999}?<\/xdr:txBody>|<odd(?:Head|Foot)er>[^<]*|<dxf>.{0,999}?<\/dxf>/gs;
  return (xml.match(places) ?? []).map((place) =>
    place
      .replace(/<numFmt [^>]*?formatCode="([^"]*)"[^>]*>/g, (_, code) => code.replace(/[0#\\]|&quot;/g, ''))
      .replace(/<\/a:p>|&amp;[LCR]/g, ' ')
      .replace(/<[^>]*>/g, '')
      .replace(/&#(\d{1,5});/g, (_, code) => String.fromCodePoint(Number(code))),
  );
}

function readSheet(sheet: SheetJs.WorkSheet, place: SourceLocation, library: SheetLibrary): Omit<Sheet, 'isHidden'> {
  const rows = new Map<number, Required<Pick<Row, 'cells' | 'location' | 'notes'>>>();
  const hiddenCells = new Set<string>();
  for (const address of Object.keys(sheet).filter((key) => /^[A-Z]+\d+$/.test(key))) {
    const { text, notes } = readCell(sheet[address], library);
    if (text === '' && notes.length === 0) continue;
    const { r: index, c: column } = library.utils.decode_cell(address);
    if (column >= MOST_COLUMNS) {
      throw new InputError(`the sheet has more than ${MOST_COLUMNS} columns`, { ...place, cell: address });
    }
    const row = rows.get(index) ?? { cells: [], location: { ...place, line: index + 1 }, notes: [] };
    rows.set(index, row);
    row.cells[column] = text;
    row.notes.push(...notes.map((note) => ({ text: note, location: placeOfCell(row, column) })));
    if (sheet['!rows']?.[index]?.hidden || sheet['!cols']?.[column]?.hidden) hiddenCells.add(address);
  }
  for (const { s: start, e: end } of sheet['!merges'] ?? []) {
    const text = rows.get(start.r)?.cells[start.c] ?? '';
    // A unit holds for every column that it spans; a title or a number does not.
    const lastColumn = isPartUnit(text.replace(/^[([](.*)[)\]]$/, '$1')) ? end.c : start.c;
    for (let index = start.r; text !== '' && index <= Math.min(end.r, start.r + LIMITS.parts); index++) {
      const cells = rows.get(index)?.cells ?? [];
      for (let column = start.c; column <= Math.min(lastColumn, MOST_COLUMNS - 1); column++) cells[column] = text;
    }
  }
  const ordered = [...rows].sort(([a], [b]) => a - b).map(([, row]) => row);
  return {
    rows: ordered.map(({ cells, location, notes }) => ({
      ...rowOf(
        Array.from(cells, (cell) => cell ?? ''),
        location,
      ),
      notes,
    })),
    comments: [{ text: place.sheet ?? '', location: place }],
    hiddenCells,
  };
}

/** A cell as text that keeps all of a number's digits, and what else the cell says. */
function readCell(cell: SheetJs.CellObject, library: SheetLibrary): { text: string; notes: string[] } {
  const notes = (cell.c ?? []).map((comment) => comment.t ?? '');
  const shown = tidyText(cell.w ?? String(cell.v ?? ''));
  if (cell.f && (cell.t === 'z' || cell.v === undefined)) return { text: `=${cell.f}`, notes };
  if (cell.t === 'z') return { text: '', notes };
  if (cell.t === 'd') return { text: `the date ${shown}`, notes };
  if (cell.t !== 'n' || typeof cell.v !== 'number') return { text: shown, notes };
  const code = String(cell.z ?? 'General');
  const { literal, thousands } = readNumberFormat(code, shown);
  if (isPartUnit(literal)) return { text: `${digitsOf(cell.v / 1000 ** thousands)} ${literal}`, notes };
  if (library.SSF.is_date(code)) return { text: `the date ${shown}`, notes };
  if (literal === '%') return { text: shown, notes };
  const format = [literal, thousands > 0 ? 'a number format in thousands' : ''].filter(Boolean);
  return { text: digitsOf(cell.v), notes: [...notes, ...format] };
}

/** The 15 digits that a spreadsheet keeps. A fourth decimal shows that the point does not group thousands. */
function digitsOf(value: number): string {
  return String(Number(value.toPrecision(15))).replace(/^\d{1,3}\.\d{3}$/, '$&0');
}

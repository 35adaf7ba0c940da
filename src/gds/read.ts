import { InputError } from '../base/errors.js';
import { checkExpansion } from './hierarchy.js';
import { emptyCell, type GdsCell, type GdsLibrary } from './library.js';
import { readElement } from './read-element.js';
import { RecordReader } from './record-reader.js';
import { RECORD } from './records.js';
import { unzipped } from './unzip.js';

const ELEMENTS = new Set<number>(
  (['BOUNDARY', 'PATH', 'SREF', 'AREF', 'TEXT', 'NODE', 'BOX'] as const).map((name) => RECORD[name]),
);
const IGNORED_IN_CELL = new Set<number>([RECORD.STRCLASS, RECORD.PROPATTR, RECORD.PROPVALUE]);
const IGNORED_IN_LIBRARY = new Set<number>([
  ...(['BGNLIB', 'LIBDIRSIZE', 'SRFNAME', 'LIBSECUR', 'REFLIBS', 'FONTS'] as const).map((name) => RECORD[name]),
  ...(['ATTRTABLE', 'GENERATIONS', 'FORMAT', 'MASK', 'ENDMASKS'] as const).map((name) => RECORD[name]),
  ...(['TAPENUM', 'TAPECODE', 'PROPATTR', 'PROPVALUE'] as const).map((name) => RECORD[name]),
]);

/** KLayout keeps the parameters of its library cells in a cell of this name, which is no part of the layout. */
const KLAYOUT_CONTEXT_CELL = '$$$CONTEXT_INFO$$$';
const OASIS_MAGIC = '%SEMI-OASIS';
const POINTS_PER_CELL = 10;
const UNIT_RANGE_M = { min: 1e-18, max: 1 };

/**
 * Reads GDSII, gzipped or not. It throws nothing but InputError, and what it returns can be flattened.
 * The polygons go on reading from `bytes`, which must therefore not be changed.
 */
export function readGds(bytes: Uint8Array, file: string): GdsLibrary {
  const stream = unzipped(bytes, file);
  refuseOtherFormats(stream, file);
  const library = { ...readLibrary(new RecordReader(stream, file)), file };
  checkExpansion(library);
  return library;
}

function refuseOtherFormats(bytes: Uint8Array, file: string): void {
  if (bytes.length === 0) throw new InputError('The file is empty: GDSII has a HEADER record at byte 0', { file });
  if (String.fromCharCode(...bytes.subarray(0, OASIS_MAGIC.length)) === OASIS_MAGIC) {
    throw new InputError('This is OASIS (its signature is at byte 0). Save it as GDSII, in KLayout for one', { file });
  }
  if (bytes[0] !== 0 || (bytes.length >= 4 && bytes[2] * 0x100 + bytes[3] !== RECORD.HEADER)) {
    throw new InputError('This is not GDSII: there is no HEADER record at byte 0', { file });
  }
}

function readLibrary(records: RecordReader): GdsLibrary {
  const library: GdsLibrary = { name: '', unitM: 0, unitInUserUnits: 0, cells: [] };
  records.next();
  while (records.next() !== RECORD.ENDLIB) {
    if (records.type === RECORD.LIBNAME) library.name = records.text();
    else if (records.type === RECORD.UNITS) readUnits(records, library);
    else if (records.type === RECORD.BGNSTR) library.cells.push(readCell(records));
    else if (!IGNORED_IN_LIBRARY.has(records.type)) records.refuseAsMisplaced('a cell or ENDLIB');
  }
  if (library.unitM === 0) records.refuse('The library ends without a UNITS record');
  return { ...library, cells: library.cells.filter((cell) => cell.name !== KLAYOUT_CONTEXT_CELL) };
}

function readUnits(records: RecordReader, library: GdsLibrary): void {
  library.unitInUserUnits = records.real(0);
  library.unitM = records.real(1);
  if (library.unitM < UNIT_RANGE_M.min || library.unitM > UNIT_RANGE_M.max) {
    records.refuse(`The database unit of ${library.unitM} m is impossible`);
  }
}

function readCell(records: RecordReader): GdsCell {
  if (records.next() !== RECORD.STRNAME) records.refuseAsMisplaced('STRNAME');
  const cell = emptyCell(records.text());
  records.cellName = cell.name;
  records.spend(POINTS_PER_CELL);
  while (records.next() !== RECORD.ENDSTR) {
    if (ELEMENTS.has(records.type)) readElement(records, cell);
    else if (!IGNORED_IN_CELL.has(records.type)) records.refuseAsMisplaced('an element or ENDSTR');
  }
  records.cellName = undefined;
  return cell;
}

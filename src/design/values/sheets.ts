import { InputError } from '../../base/errors.js';
import { isPartQuantity, nameAndUnit } from './cells.js';
import type { ValueOverride } from './override.js';
import { withoutComments } from './rows.js';
import { readTable } from './table.js';
import { remarksOf } from './table-remarks.js';
import type { Reading } from './unread-scale.js';
import type { Sheet, Workbook } from './workbook.js';

/** Values come from each visible sheet that gives a number to a name of the design. The other sheets are remarks. */
export function readSheets({ sheets, remarks }: Workbook, names: ReadonlySet<string>): Reading {
  const visible = sheets.filter(({ isHidden, rows }) => !isHidden && rows.length > 0);
  const named = visible.filter(({ rows }) =>
    rows.some(({ cells }) => cells.some((cell) => names.has(nameAndUnit(cell, names).name))),
  );
  const valued = named.filter(({ rows }) =>
    rows.some(({ cells }) => cells.some((cell) => isPartQuantity(cell) || /^(=|#[A-Z]|the date )/.test(cell))),
  );
  // With none, the likeliest sheet is read for the sake of its faults.
  const chosen = valued.length > 0 ? valued : [...named, ...visible].slice(0, 1);
  const readings = sheets.map((sheet) =>
    chosen.includes(sheet) ? readSheet(sheet, names) : { values: [], remarks: remarksOf(sheet, []) },
  );
  return {
    values: readings.flatMap(({ values }) => values),
    remarks: [...readings.flatMap((reading) => reading.remarks), ...remarks],
  };
}

function readSheet(sheet: Sheet, names: ReadonlySet<string>): Reading {
  const reading = readTable(withoutComments(sheet, names), names);
  for (const value of reading.values) refuseUnseen(value, sheet);
  return reading;
}

function refuseUnseen({ name, text, location }: ValueOverride, { hiddenCells }: Sheet): void {
  if (hiddenCells.has(location?.cell ?? '')) {
    throw new InputError(`${name} is in a hidden row or column: show it to use it, or else delete it`, location);
  }
  if (text.startsWith('=')) {
    const remedy = 'open the workbook in a spreadsheet program and save it';
    throw new InputError(`${name}: the formula ${text.slice(0, 100)} has no saved result: ${remedy}`, location);
  }
}

import { describePlace, InputError } from '../../base/errors.js';
import { fileExtension, fileStem } from '../../input/file-name.js';
import { refuseOversizedText } from '../../input/limits.js';
import { type TextFile, tidyText } from '../../input/text.js';
import { readYaml, yamlAnnotations } from '../../input/yaml.js';
import type { ValueOverride } from './override.js';
import { readRecords } from './records.js';
import { splitRows } from './rows.js';
import { readSheets } from './sheets.js';
import { readTable } from './table.js';
import { mentionsScaledOhms, type Reading, refuseUnreadScale } from './unread-scale.js';
import type { Workbook } from './workbook.js';

/** Reads a file of values. The design's names tell a row of data from a title, so that no value is skipped as one. */
export function readValues(source: TextFile | Workbook, designNames: readonly string[]): ValueOverride[] {
  const names = new Set(designNames);
  const reading = 'sheets' in source ? readSheets(source, names) : readText(source, names);
  if (reading.values.length === 0) {
    throw new InputError(`found no values: expected names of the design, such as ${designNames[0]}, with quantities`, {
      file: source.file,
    });
  }
  const firsts = new Map<string, ValueOverride>();
  for (const value of reading.values) {
    const { name, text: quantity, unit, location } = value;
    const first = firsts.get(name) ?? value;
    if (quantity === '' && names.has(name)) throw new InputError(`${name} has no value`, location);
    if (first.text !== quantity || first.unit !== unit) {
      const other = describePlace(first.location ?? source);
      throw new InputError(`${name} is given twice: it has another value on ${other}`, location);
    }
    firsts.set(name, first);
  }
  // Only a unit counts in a name, since `run_x10` or `scale_2` may mean anything.
  const stem = fileStem(source.file);
  const ofName =
    /ohm|Ω/i.test(stem) && mentionsScaledOhms(stem)
      ? [{ text: stem, location: { file: source.file }, place: "the file's name" }]
      : [];
  // An unknown name is the plainer fault, and is reported when the values are applied.
  refuseUnreadScale({
    remarks: [...reading.remarks, ...ofName],
    values: [...firsts.values()].filter(({ name }) => names.has(name)),
  });
  return [...firsts.values()];
}

function readText({ text: written, file }: TextFile, names: ReadonlySet<string>): Reading {
  refuseOversizedText(written.length, file);
  const text = tidyText(written);
  const isStructured = ['json', 'yaml', 'yml'].includes(fileExtension(file)) || /^\s*(\{|\[\s*[[{]|---\n)/.test(text);
  if (!isStructured) return readTable(splitRows(text, file, names), names);
  const { values, remarks } = readRecords(readYaml(text, file), names);
  const known = values.filter(({ name }) => names.has(name));
  const comments = yamlAnnotations(text).map(({ text: comment, line }) => ({
    text: comment,
    location: { file, line },
    beside: known.filter(({ location }) => location?.line === line),
  }));
  return { values, remarks: [...remarks, ...comments] };
}

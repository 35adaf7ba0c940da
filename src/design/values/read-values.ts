import { InputError } from '../../base/errors.js';
import { fileExtension } from '../../input/file-name.js';
import { refuseOversizedText } from '../../input/limits.js';
import { tidyText } from '../../input/text.js';
import { readYaml } from '../../input/yaml.js';
import type { ValueOverride } from './override.js';
import { readRecords } from './records.js';
import { readTable } from './table.js';

/** Reads a file of values. The design's names tell a row of data from a title, so that no value is skipped as one. */
export function readValues(written: string, file: string, designNames: readonly string[]): ValueOverride[] {
  refuseOversizedText(written.length, file);
  const text = tidyText(written);
  const names = new Set(designNames);
  const isStructured = ['json', 'yaml', 'yml'].includes(fileExtension(file)) || /^\s*(\{|\[\s*[[{]|---\n)/.test(text);
  const values = isStructured ? readRecords(readYaml(text, file), names) : readTable(text, file, names);
  if (values.length === 0) {
    throw new InputError(`found no values: expected names of the design, such as ${designNames[0]}, with quantities`, {
      file,
    });
  }
  const firsts = new Map<string, ValueOverride>();
  for (const value of values) {
    const { name, text: quantity, unit, location } = value;
    const first = firsts.get(name) ?? value;
    if (quantity === '' && names.has(name)) throw new InputError(`${name} has no value`, location);
    if (first.text !== quantity || first.unit !== unit) {
      throw new InputError(`${name} is given twice: it has another value on line ${first.location?.line}`, location);
    }
    firsts.set(name, first);
  }
  return [...firsts.values()];
}

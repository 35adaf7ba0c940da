import { InputError } from '../../base/errors.js';
import { childOf, entriesOf, type Tree } from '../../input/tree.js';
import { nameAndUnit, refuseTwoUnits, splitUnit } from './cells.js';
import type { ValueOverride } from './override.js';

type Names = ReadonlySet<string>;

const NAME_KEY = /^(name|parameter|param|component|part|ref|reference|designator|symbol)$/i;
const WRAPPER_KEY = /^(values?|parameters|params|components|data)$/i;

/** Reads JSON or YAML: a map of names, a list of records or pairs, or columns, any of which may sit under `values`. */
export function readRecords(tree: Tree, names: Names): ValueOverride[] {
  if (Array.isArray(tree.content)) return tree.content.flatMap((item) => readItem(item, names));
  const entries = entriesOf(tree);
  const holdsNames = (column: Tree): boolean =>
    [...cellsOf(column).values()].some(({ content }) => typeof content === 'string' && names.has(content));
  const nameColumn = entries.find(([key, column]) => NAME_KEY.test(key) && holdsNames(column));
  if (nameColumn) return rowsOf(nameColumn[1], entries).flatMap((row) => readItem(row, names));
  const wrapper = entries.find(([key, { content }]) => WRAPPER_KEY.test(key) && typeof content === 'object');
  if (wrapper && !entries.some(([key]) => names.has(key))) return readRecords(wrapper[1], names);
  return entries.flatMap(([key, entry]) => (key === '$schema' ? [] : readEntry(key, entry, names)));
}

/** A table kept by columns, each a list or, as pandas writes it, a map from the row's number. */
function rowsOf(nameColumn: Tree, columns: [string, Tree][]): Tree[] {
  const byRow = columns.map(([key, column]) => ({ key, cells: cellsOf(column) }));
  return [...cellsOf(nameColumn)].map(([row, { location }]) => ({
    location,
    content: new Map(byRow.map(({ key, cells }) => [key, cells.get(row) ?? { location, content: null }])),
  }));
}

function cellsOf(column: Tree): Map<string, Tree> {
  const { content } = column;
  return new Map(Array.isArray(content) ? content.map((cell, row) => [`${row}`, cell]) : entriesOf(column));
}

function readItem(item: Tree, names: Names): ValueOverride[] {
  const { content, location } = item;
  if (Array.isArray(content) && typeof content[0]?.content === 'string') {
    return readEntry(content[0].content, { content: content.slice(1), location }, names);
  }
  if (!(content instanceof Map)) throw new InputError('expected a record such as { name: L1, value: 2.1nH }', location);
  const name = field(item, (key) => NAME_KEY.test(key) && !names.has(key));
  return name ? readEntry(textOf(name[1]), item, names) : readRecords(item, names);
}

function readEntry(key: string, entry: Tree, names: Names): ValueOverride[] {
  const { name, unit: nameUnit } = nameAndUnit(key, names);
  const { content, location } = entry;
  const override = (value: Tree | undefined, unit = nameUnit): ValueOverride[] => {
    const text = textOf(value);
    refuseTwoUnits(text, unit, location);
    return [{ name, text, unit, location: value?.location ?? location }];
  };
  if (Array.isArray(content)) {
    if (content.length > 2) throw new InputError(`${name} has a list, but needs one value`, location);
    return override(content[0], textOf(content[1]) || undefined);
  }
  if (!(content instanceof Map)) return override(entry);
  const limit = ['lock', 'min', 'max'].find((candidate) => content.has(candidate));
  if (limit) throw new InputError(`${name}: "${limit}" belongs in the design file, not among new values`, location);
  const unit = textOf(field(entry, (candidate) => /^units?$/i.test(candidate))?.[1]) || undefined;
  const modes = ['even', 'odd'].filter((mode) => content.has(mode));
  if (modes.length > 0) {
    const values = modes.flatMap((mode) => readEntry(`${name}.${mode}`, childOf(entry, mode) as Tree, names));
    return values.map((value) => ({ ...value, unit: value.unit ?? unit ?? nameUnit }));
  }
  const value = field(entry, (candidate) => /^(value|val|nominal)$/i.test(splitUnit(candidate).name));
  if (!value) throw new InputError(`${name} needs a quantity, or a map with "value" and "unit"`, location);
  return override(value[1], unit ?? splitUnit(value[0]).unit);
}

function field(record: Tree, isKey: (key: string) => boolean): [string, Tree] | undefined {
  return entriesOf(record).find(([key]) => isKey(key));
}

function textOf(tree: Tree | undefined): string {
  if (!tree || tree.content === null) return '';
  if (typeof tree.content === 'string') return tree.content;
  throw new InputError('expected a single value', tree.location);
}

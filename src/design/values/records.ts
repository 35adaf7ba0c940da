import { InputError } from '../../base/errors.js';
import { DEVICES } from '../../devices/registry.js';
import { childOf, entriesOf, type Tree } from '../../input/tree.js';
import { jointUnit, nameAndUnit, refuseTwoUnits, splitUnit } from './cells.js';
import type { ValueOverride } from './override.js';
import type { Reading, Remark } from './unread-scale.js';

interface Context {
  names: ReadonlySet<string>;
  /** The scalars that were read as a name, a value or a unit. */
  taken: Set<Tree>;
  /** For each field of a record, the record's values. */
  owners: Map<Tree, ValueOverride[]>;
}

const NAME_KEY = /^(name|parameter|param|component|part|ref|reference|designator|symbol)$/i;
const WRAPPER_KEY = /^(values?|parameters|params|components|data)$/i;

/** Reads JSON or YAML: a map of names, a list of records or pairs, or columns, any of which may sit under `values`. */
export function readRecords(tree: Tree, names: ReadonlySet<string>): Reading {
  const context: Context = { names, taken: new Set(), owners: new Map() };
  return { values: readTree(tree, context), remarks: remarksOf(tree, [], undefined, context) };
}

/** The keys and scalars that were not taken. */
function remarksOf(tree: Tree, keys: string[], outer: Remark['beside'], context: Context): Remark[] {
  const { content, location } = tree;
  if (context.taken.has(tree)) return [];
  const beside = context.owners.get(tree) ?? outer;
  const label = keys.filter((key) => !context.names.has(key) && !WRAPPER_KEY.test(key)).join(' ');
  if (Array.isArray(content)) return content.flatMap((item) => remarksOf(item, keys, beside, context));
  if (!(content instanceof Map)) return [{ text: content ?? '', label, location, beside }];
  return [...content].flatMap(([key, child]) => {
    const { location: at } = child;
    const isRead = context.taken.has(child) || context.names.has(key) || key === '$schema';
    // A key such as `k` names its own figure.
    const isFigure = key.length === 1 && typeof child.content === 'string';
    const isDenied = child.content === 'false';
    const ofKey =
      isRead || isFigure || isDenied ? [] : [{ text: key, location: at, beside: context.owners.get(child) ?? beside }];
    return [...ofKey, ...remarksOf(child, [...keys, key], beside, context)];
  });
}

function readTree(tree: Tree, context: Context): ValueOverride[] {
  if (Array.isArray(tree.content)) return tree.content.flatMap((item) => readItem(item, context));
  const entries = entriesOf(tree);
  const holdsNames = (column: Tree): boolean =>
    [...cellsOf(column).values()].some(({ content }) => typeof content === 'string' && context.names.has(content));
  const nameColumn = entries.find(([key, column]) => NAME_KEY.test(key) && holdsNames(column));
  if (nameColumn) return rowsOf(nameColumn[1], entries).flatMap((row) => readItem(row, context));
  const wrapper = entries.find(([key, { content }]) => WRAPPER_KEY.test(key) && typeof content === 'object');
  if (wrapper && !entries.some(([key]) => context.names.has(key))) return readTree(wrapper[1], context);
  return entries.flatMap(([key, entry]) => (key === '$schema' ? [] : readEntry(key, entry, context)));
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

function readItem(item: Tree, context: Context): ValueOverride[] {
  const { content, location } = item;
  if (Array.isArray(content) && typeof content[0]?.content === 'string') {
    return readEntry(take(content[0], context), { content: content.slice(1), location }, context);
  }
  if (!(content instanceof Map)) throw new InputError('expected a record such as { name: L1, value: 2.1nH }', location);
  const name = field(item, (key) => NAME_KEY.test(key) && !context.names.has(key));
  return name ? readEntry(take(name[1], context), item, context) : readTree(item, context);
}

function readEntry(key: string, entry: Tree, context: Context): ValueOverride[] {
  const { name, unit: nameUnit } = nameAndUnit(key, context.names);
  const { content, location } = entry;
  const override = (value: Tree | undefined, ...units: (string | undefined)[]): ValueOverride[] => {
    const text = take(value, context);
    const unit = jointUnit([...units, nameUnit], location);
    refuseTwoUnits(text, unit, location);
    return [{ name, text, unit, location: value?.location ?? location }];
  };
  const owning = (values: ValueOverride[]): ValueOverride[] => {
    for (const [, child] of entriesOf(entry)) context.owners.set(child, values);
    return values;
  };
  if (Array.isArray(content)) {
    if (content.length > 2) throw new InputError(`${name} has a list, but needs one value`, location);
    return override(content[0], take(content[1], context));
  }
  if (!(content instanceof Map)) return override(entry);
  const limit = ['lock', 'min', 'max'].find((candidate) => content.has(candidate));
  if (limit) throw new InputError(`${name}: "${limit}" belongs in the design file, not among new values`, location);
  const digits = field(entry, (candidate) => /^\d/.test(candidate) && content.get(candidate)?.content === null);
  if (digits)
    throw new InputError(
      `${name}: a comma ends the value before "${digits[0]}": leave it out, or use a point`,
      location,
    );
  const unit = take(field(entry, (candidate) => /^units?$/i.test(candidate))?.[1], context) || undefined;
  const modes = DEVICES.figures.map((figure) => figure.name).filter((mode) => mode !== 'value' && content.has(mode));
  if (modes.length > 0) {
    const values = modes.flatMap((mode) => readEntry(`${name}.${mode}`, childOf(entry, mode) as Tree, context));
    return owning(values.map((value) => ({ ...value, unit: value.unit ?? unit ?? nameUnit })));
  }
  const value = field(entry, (candidate) => /^(value|val|nominal)$/i.test(splitUnit(candidate).name));
  if (!value) throw new InputError(`${name} needs a quantity, or a map with "value" and "unit"`, location);
  return owning(override(value[1], unit, splitUnit(value[0]).unit));
}

function field(record: Tree, isKey: (key: string) => boolean): [string, Tree] | undefined {
  return entriesOf(record).find(([key]) => isKey(key));
}

function take(tree: Tree | undefined, { taken }: Context): string {
  if (tree) taken.add(tree);
  if (!tree || tree.content === null) return '';
  if (typeof tree.content === 'string') return tree.content;
  throw new InputError('expected a single value', tree.location);
}

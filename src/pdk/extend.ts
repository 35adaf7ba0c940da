import { InputError } from '../base/errors.js';
import { LIMITS } from '../input/limits.js';
import { suggestion } from '../input/nearest.js';
import { within } from '../input/scalars.js';
import type { TextFile } from '../input/text.js';
import { childOf, entriesOf, type Tree } from '../input/tree.js';
import { readYaml } from '../input/yaml.js';
import { LATEST_VERSION } from './pdk-schema.js';
import { FIGURE_MARKS } from './sections/figures.js';

/** Finds the PDK that `extends` names in the file `from`. */
export type ReadBase = (nameOrPath: string, from: string) => TextFile;

/** Ways of giving one figure: a file that sets one of them drops the other from its base. */
const ALTERNATIVES = [
  ['conductivity', 'resistance', 'sheetResistance'],
  ['size', 'minSize'],
  ['underpass', 'crossing'],
];
const NAMED_SECTIONS = ['layers', 'substrate', 'dielectrics', 'resistors'];

/** A PDK file laid over all that it extends. Each entry keeps the place where it was written. */
export function readExtended(text: string, file: string, readBase?: ReadBase, extenders: string[] = []): Tree {
  const tree = readYaml(text, file);
  refuseLaterVersion(tree);
  const reference = childOf(tree, 'extends');
  if (typeof reference?.content !== 'string') return tree;
  const { content: name, location } = reference;
  if (!readBase) throw new InputError('"extends" cannot be followed here: give the whole PDK', location);
  const base = within(location, 'extends', () => readBase(name, file));
  const chain = [...extenders, file];
  if (chain.includes(base.file)) throw new InputError(`extends: "${name}" leads back to this file`, location);
  if (chain.length > LIMITS.extendedPdks) {
    throw new InputError(`extends: the chain is longer than the limit of ${LIMITS.extendedPdks} files`, location);
  }
  const baseTree = readExtended(base.text, base.file, readBase, chain);
  // A changed process must not pass under its base's name.
  const inherited = entriesOf(baseTree).filter(([key]) => key !== 'name' && key !== 'description');
  const changes = entriesOf(tree).filter(([key]) => key !== 'version' || versionOf(tree) !== 1);
  return overlay({ ...baseTree, content: new Map(inherited) }, { ...tree, content: new Map(changes) });
}

function versionOf(tree: Tree): number {
  return Number(childOf(tree, 'version')?.content);
}

/** Before anything else, since the keys of a later version would only be reported as unknown. */
function refuseLaterVersion(tree: Tree): void {
  if (!(versionOf(tree) > LATEST_VERSION)) return;
  throw new InputError(
    `this PDK is version ${versionOf(tree)}, but this release reads versions up to ${LATEST_VERSION}: update ipd-layout`,
    childOf(tree, 'version')?.location,
  );
}

function overlay(base: Tree | undefined, changes: Tree, holdsNames = false): Tree {
  if (!base || !isSection(base) || !isSection(changes)) return changes;
  const changed = entriesOf(changes);
  const isChanged = (key: string): boolean => !holdsNames && childOf(changes, key) !== undefined;
  const replaced = ALTERNATIVES.filter((keys) => keys.some(isChanged)).flat();
  if (isChanged('enclosure')) replaced.push('enclosureBelow', 'enclosureAbove');
  const entries = new Map(entriesOf(base).filter(([key]) => !replaced.includes(key)));
  for (const [key, change] of changed) {
    // A new layer or slab brings its own `kind` or `permittivity`; anything else under a new name is a slip.
    const isWhole = ['kind', 'permittivity', 'body'].some((needed) => childOf(change, needed));
    if (!entries.has(key) && holdsNames && !isWhole) {
      const hint = suggestion(key, [...entries.keys()]);
      throw new InputError(`the PDK that this one extends has no "${key}" to change${hint}`, change.location);
    }
    if (change.content === 'none') entries.delete(key);
    else entries.set(key, overlay(entries.get(key), change, NAMED_SECTIONS.includes(key)));
  }
  return { location: changes.location, content: entries };
}

export function isSection(tree: Tree): boolean {
  return tree.content instanceof Map && !FIGURE_MARKS.some((mark) => childOf(tree, mark));
}

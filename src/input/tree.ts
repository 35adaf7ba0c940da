import { InputError, type SourceLocation } from '../base/errors.js';

/**
 * A file's content, with the place of every entry. Scalars stay as they were typed, so that a net named `1.10` or `no`
 * keeps its name, and maps keep their order even when their keys are numbers.
 */
export interface Tree {
  location: SourceLocation;
  /** Null where nothing was written. */
  content: string | null | Tree[] | Map<string, Tree>;
}

export type Path = readonly PropertyKey[];

export function childOf({ content }: Tree, key: PropertyKey): Tree | undefined {
  if (content instanceof Map) return content.get(String(key));
  return Array.isArray(content) ? content[Number(key)] : undefined;
}

export function entriesOf(tree: Tree | undefined): [string, Tree][] {
  return tree?.content instanceof Map ? [...tree.content] : [];
}

/** The place of the deepest entry along a path that exists. */
export function locate(tree: Tree, path: Path): SourceLocation {
  const child = path.length > 0 ? childOf(tree, path[0]) : undefined;
  return child ? locate(child, path.slice(1)) : tree.location;
}

export function plainData({ content }: Tree): unknown {
  // An object would lose this key without a word.
  const lost = content instanceof Map ? content.get('__proto__') : undefined;
  if (lost) throw new InputError('"__proto__" cannot be used as a name', lost.location);
  if (content instanceof Map) return Object.fromEntries([...content].map(([key, child]) => [key, plainData(child)]));
  return Array.isArray(content) ? content.map(plainData) : content;
}

/** A checked record's entries in the order of the file, which an object loses for keys that are numbers. */
export function inFileOrder<Entry>(record: Record<string, Entry>, tree: Tree | undefined): [string, Entry][] {
  return entriesOf(tree).map(([key]) => [key, record[key]]);
}

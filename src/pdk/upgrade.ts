import { entriesOf, type Tree } from '../input/tree.js';
import { isSection, type ReadBase, readExtended } from './extend.js';
import { parsePdk } from './parse-pdk.js';
import { LATEST_VERSION } from './pdk-schema.js';

/** A PDK and all that it extends as one file of the latest version. Figures stay as written; comments are lost. */
export function upgradedPdk(text: string, file: string, readBase?: ReadBase): string {
  const { name, description } = parsePdk(text, file, readBase);
  const heading = [`version: ${LATEST_VERSION}`, `name: ${quoted(name)}`, `description: ${quoted(description)}`];
  const sections = entriesOf(readExtended(text, file, readBase))
    .filter(([key]) => !['$schema', 'version', 'extends', 'name', 'description'].includes(key))
    .map(([key, tree]) => entryLines(key, key === 'roles' ? withCrossing(tree) : tree));
  const spaced = sections.flatMap((lines) => (lines.length > 1 ? ['', ...lines] : lines));
  return `${[...heading, ...spaced].join('\n')}\n`;
}

function withCrossing(roles: Tree): Tree {
  return {
    ...roles,
    content: new Map(entriesOf(roles).map(([key, tree]) => [key === 'underpass' ? 'crossing' : key, tree])),
  };
}

function entryLines(key: string, tree: Tree): string[] {
  if (!isSection(tree) || entriesOf(tree).length === 0) return [`${quoted(key)}: ${inline(tree)}`];
  return [`${quoted(key)}:`, ...entriesOf(tree).flatMap((entry) => entryLines(...entry).map((line) => `  ${line}`))];
}

function inline({ content }: Tree): string {
  if (content instanceof Map)
    return `{ ${[...content].map(([key, child]) => `${quoted(key)}: ${inline(child)}`).join(', ')} }`;
  return Array.isArray(content) ? `[${content.map(inline).join(', ')}]` : quoted(content ?? '');
}

function quoted(text: string): string {
  return /^-?\w(?:[\w .%/+-]*[\w%])?$/.test(text) && !/^null$/i.test(text) ? text : JSON.stringify(text);
}

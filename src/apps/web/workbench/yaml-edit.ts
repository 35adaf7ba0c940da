import { isAlias, isMap, isScalar, isSeq, type Node, type Pair, parseDocument, type YAMLMap } from 'yaml';
import { InputError } from '../../../base/errors.js';

export type Written = string | string[] | Record<string, string>;

/** One edit reads the same text several times. */
let lastRead: { text: string; top?: YAMLMap } | undefined;

/** The top mapping of a YAML or JSON text, with every scalar as written. Undefined if the text is not well formed. */
export function topMapOf(text: string): YAMLMap | undefined {
  if (lastRead?.text !== text) {
    const { contents, errors } = parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
    lastRead = { text, top: errors.length === 0 && isMap(contents) ? contents : undefined };
  }
  return lastRead.top;
}

/**
 * Sets one entry, or with no value removes it. Only that entry's characters change: printing the document again would
 * keep its comments, but not its spacing, quotes or line breaks.
 */
export function withEntry(text: string, path: string[], value: Written | undefined): string {
  const top = topMapOf(text);
  const parent = path.length === 1 ? top : top?.getIn(path.slice(0, -1), true);
  const key = path[path.length - 1];
  if (isAlias(parent)) {
    const merged = splice(text, startOf(parent), endOf(text, parent), `{ <<: *${parent.source} }`);
    return value === undefined ? text : withEntry(merged, path, value);
  }
  if (!top || !isMap(parent)) throw new InputError(`${path.join('.')} cannot be set from here: edit the text`);
  const isJson = Boolean(top.flow) && text[startOf(top.items[0]?.key)] === '"';
  const index = parent.items.findIndex((item) => isScalar(item.key) && item.key.value === key);
  if (value === undefined) return index < 0 ? text : removed(text, parent, index);
  if (index < 0) return appended(text, parent, `${spell(key, isJson)}: ${spell(value, isJson)}`);
  const { key: keyNode, value: node } = parent.items[index];
  if (isSeq(node) && Array.isArray(value) && node.items.length === value.length) {
    return node.items.reduceRight<string>(
      (edited, item, at) => splice(edited, startOf(item), endOf(text, item), spell(value[at], isJson)),
      text,
    );
  }
  if (isScalar(node) && node.source !== '') return splice(text, startOf(node), endOf(text, node), spell(value, isJson));
  return splice(text, endOf(text, keyNode), endOfPair(text, parent.items[index]), `: ${spell(value, isJson)}`);
}

function spell(value: Written, isJson: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, isJson)).join(', ')}]`;
  if (typeof value !== 'string') {
    return `{ ${Object.entries(value)
      .map((entry) => entry.map((part) => spell(part, isJson)).join(': '))
      .join(', ')} }`;
  }
  const bare = isJson ? /^(true|false|0|[1-9]\d*)$/ : /^[\p{L}\d_.]([\p{L}\d_.+ -]*[\p{L}\d_.])?$/u;
  return bare.test(value) ? value : JSON.stringify(value);
}

function appended(text: string, map: YAMLMap, entry: string): string {
  const last = map.items.at(-1);
  if (!last) return splice(text, startOf(map) + 1, startOf(map) + 1, ` ${entry} `);
  const end = endOfPair(text, last);
  if (map.flow) return splice(text, end, end, `, ${entry}`);
  const indent = startOf(map.items[0].key) - lineStart(text, startOf(map.items[0].key));
  return splice(text, lineEnd(text, end), lineEnd(text, end), `\n${' '.repeat(indent)}${entry}`);
}

function removed(text: string, { items, flow }: YAMLMap, index: number): string {
  const [start, end] = [startOf(items[index].key), endOfPair(text, items[index])];
  if (flow) {
    const commaBefore = index > 0 && /,\s*$/.exec(text.slice(endOfPair(text, items[index - 1]), start));
    const commaAfter = /^\s*, */.exec(text.slice(end));
    if (commaBefore) return splice(text, start - commaBefore[0].length, end, '');
    return splice(text, start, end + (commaAfter?.[0].length ?? 0), '');
  }
  const comment = text.slice(end, lineEnd(text, end)).trim();
  return comment
    ? splice(text, start, lineEnd(text, end), comment)
    : splice(text, lineStart(text, start) - 1, lineEnd(text, end), '');
}

function startOf(node: unknown): number {
  return (node as Node | undefined)?.range?.[0] ?? 0;
}

/** A block collection's own range runs on over the comments and empty lines below it. */
function endOf(text: string, node: unknown): number {
  if (isMap(node) && !node.flow) return endOfPair(text, node.items[node.items.length - 1]);
  if (isSeq(node) && !node.flow) return endOf(text, node.items.at(-1));
  return text.slice(0, (node as Node).range?.[1]).trimEnd().length;
}

function endOfPair(text: string, { key, value }: Pair): number {
  return endOf(text, value ?? key);
}

function lineStart(text: string, offset: number): number {
  return text.lastIndexOf('\n', offset - 1) + 1;
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function splice(text: string, start: number, end: number, inserted: string): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

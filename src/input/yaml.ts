import {
  CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  parseDocument,
  type YAMLError,
} from 'yaml';
import { InputError, type SourceLocation } from '../base/errors.js';
import { LIMITS, refuseOversizedText } from './limits.js';
import { tidyText } from './text.js';
import { entriesOf, type Tree } from './tree.js';
import { findUnclosed } from './unclosed.js';

interface Reading {
  placeOf(offset: number): SourceLocation;
  anchors: Map<string, { tree: Tree; entries: number }>;
  aliases: number;
  entries: number;
}

/** Lines from other formats, which the parser reports as some other fault. */
const FOREIGN_LINES: [pattern: RegExp, reason: string][] = [
  [/^```/m, 'this line is the fence of a Markdown block: delete it, and the one that closes the block'],
  [/^[ \t]*\/[/*]/m, 'a comment starts with # here, not with // or /*'],
];

/** Reads YAML, and so JSON. */
export function readYaml(written: string, file: string): Tree {
  refuseOversizedText(written.length, file);
  const text = tidyText(written).replace(/[\u00a0\u202f]/g, ' ');
  refuseExcess(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const placeOf = (offset: number): SourceLocation => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const [error] = document.errors;
  if (error) {
    const foreign = FOREIGN_LINES.find(([pattern]) => pattern.test(text));
    if (foreign) throw new InputError(foreign[1], placeOf(text.search(foreign[0])));
    const unclosed = error.code === 'TAB_AS_INDENT' ? undefined : findUnclosed(text, error.pos[0]);
    throw new InputError(unclosed?.reason ?? explainSyntax(error), placeOf(unclosed?.offset ?? error.pos[0]));
  }
  const reading: Reading = { placeOf, anchors: new Map(), aliases: 0, entries: 0 };
  return readNode(document.contents, placeOf(document.contents?.range[0] ?? 0), 0, reading);
}

/** The comments and tags, which a tree leaves out. */
export function yamlAnnotations(text: string): { text: string; line: number }[] {
  let line = 1;
  return [...new Lexer().lex(text)].flatMap((token) => {
    const found = /^[#!]/.test(token) ? [{ text: token, line }] : [];
    line += token.split('\n').length - 1;
    return found;
  });
}

/** Counts tokens before the parser, which recurses and is slow, sees them. */
function refuseExcess(text: string, file: string): void {
  let [line, brackets, dashes, entries] = [1, 0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
    else if (token === '-' || token === '?') dashes++;
    // The lexer gives up on open brackets at a line that is not indented enough.
    else if (token === CST.FLOW_END) brackets = 0;
    else if (token.includes('\n')) [line, dashes] = [line + token.split('\n').length - 1, 0];
    if (brackets + dashes > LIMITS.nesting) throw tooDeep({ file, line });
    if (/^[-,:?[{]$/.test(token) && ++entries > 2 * LIMITS.entries) throw tooMany({ file, line });
  }
}

function tooDeep(location: SourceLocation): InputError {
  return new InputError(`nesting is deeper than the limit of ${LIMITS.nesting} levels`, location);
}

function tooMany(location: SourceLocation): InputError {
  return new InputError(
    `the file has more than the limit of ${LIMITS.entries} entries, with aliases expanded`,
    location,
  );
}

function explainSyntax({ code, message }: YAMLError): string {
  if (code === 'TAB_AS_INDENT') return 'YAML does not allow tabs as indentation: use spaces';
  if (code === 'MULTIPLE_DOCS') return 'a second YAML document starts here, but the file must hold only one';
  if (code === 'RESOURCE_EXHAUSTION') return `nesting is deeper than the limit of ${LIMITS.nesting} levels`;
  return `this is not valid YAML or JSON: ${message}`;
}

function readNode(node: Node | null, location: SourceLocation, depth: number, reading: Reading): Tree {
  if (depth > LIMITS.nesting) throw tooDeep(location);
  const entriesBefore = reading.entries++;
  const content = isAlias(node) ? followAlias(node.source, location, reading) : readContent(node, depth, reading);
  if (reading.entries > LIMITS.entries) throw tooMany(location);
  const tree = { location, content };
  if (node?.anchor) reading.anchors.set(node.anchor, { tree, entries: reading.entries - entriesBefore });
  return tree;
}

function followAlias(name: string, location: SourceLocation, reading: Reading): Tree['content'] {
  const anchor = reading.anchors.get(name);
  if (!anchor) throw new InputError(`the alias *${name} has no complete anchor &${name} before it`, location);
  if (++reading.aliases > LIMITS.aliases) {
    throw new InputError(`the file has more than the limit of ${LIMITS.aliases} aliases`, location);
  }
  reading.entries += anchor.entries;
  return anchor.tree.content;
}

function readContent(node: Node | null, depth: number, reading: Reading): Tree['content'] {
  const placeOf = (child: unknown): SourceLocation => reading.placeOf(((child ?? node) as Node).range?.[0] ?? 0);
  if (isScalar(node)) {
    const text = String(node.value ?? '');
    return node.type === 'PLAIN' && /^(|~|null)$/.test(text) ? null : text.trim();
  }
  if (isSeq(node)) return node.items.map((item) => readNode(item as Node, placeOf(item), depth + 1, reading));
  if (!isMap(node)) return null;
  const entries = new Map<string, Tree>();
  const merged: Tree[] = [];
  for (const { key, value } of node.items) {
    const location = placeOf(key);
    const name = isScalar(key) ? String(key.value).trim() : '';
    refuseKey(name, entries, location);
    const child = readNode(value as Node | null, location, depth + 1, reading);
    if (name === '<<') merged.push(...(Array.isArray(child.content) ? child.content : [child]));
    else entries.set(name, child);
  }
  for (const [name, child] of merged.flatMap(entriesOf)) if (!entries.has(name)) entries.set(name, child);
  return entries;
}

function refuseKey(name: string, entries: Map<string, Tree>, location: SourceLocation): void {
  if (name === '') throw new InputError('a key must be a plain name', location);
  const first = entries.get(name);
  if (first) throw new InputError(`duplicate name "${name}": it is also on line ${first.location.line}`, location);
}

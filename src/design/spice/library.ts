import { InputError } from '../../base/errors.js';
import { suggestion } from '../../input/nearest.js';
import type { TextFile } from '../../input/text.js';
import { readStatements, type Statement } from './statements.js';

/** Finds the file that `.include` names in the file `from`; undefined when there is none. */
export type ReadIncluded = (path: string, from: string) => TextFile | undefined;

/** From `.lib NAME` to `.endl`, by position among a file's statements. */
interface Section {
  name: string;
  start: number;
  end: number;
}

export function isInclusion({ words }: Statement): boolean {
  return /^\.(inc|incl|include|lib)$/i.test(words[0]);
}

export function mainStatements(text: string, file: string): Statement[] {
  return wholeFile(readStatements(text, file));
}

/** What `.include FILE` or `.lib FILE SECTION` stands for; undefined when there is no such file. */
export function included({ words, location }: Statement, read?: ReadIncluded): Statement[] | undefined {
  const [command, path, name] = words.map(unquoted);
  const found = path && words.length <= (/^\.lib$/i.test(command) ? 3 : 2) && read?.(path, location.file);
  if (!found) return undefined;
  const statements = readStatements(found.text, found.file, true);
  if (!name) return wholeFile(statements);
  const sections = sectionsOf(statements);
  const section = sections.find((candidate) => candidate.name === name.toLowerCase());
  if (section) return statements.slice(section.start + 1, section.end);
  const names = sections.map((candidate) => candidate.name);
  throw new InputError(`${path} has no section ${name}${suggestion(name, names)}`, location);
}

function unquoted(word: string): string {
  return word.replace(/^["']|["']$/g, '');
}

function sectionsOf(statements: Statement[]): Section[] {
  const sections: Section[] = [];
  let start: number | undefined;
  for (const [index, { words, location }] of statements.entries()) {
    // Within a section, LTspice's `.lib FILE` is told from a name by its dot.
    const opens = /^\.lib$/i.test(words[0]) && words.length === 2;
    if (opens && (start === undefined || !words[1].includes('.'))) start = index;
    if (!/^\.endl$/i.test(words[0])) continue;
    if (start === undefined) throw new InputError('.endl has no .lib before it', location);
    sections.push({ name: unquoted(statements[start].words[1]).toLowerCase(), start, end: index });
    start = undefined;
  }
  return sections;
}

/** A file read whole gives its only section, or else must choose among its sections itself. */
function wholeFile(statements: Statement[]): Statement[] {
  const sections = sectionsOf(statements);
  const outside = statements.filter((_, index) => !sections.some(({ start, end }) => index >= start && index <= end));
  const chooses = (statement: Statement): boolean =>
    isInclusion(statement) && sections.some(({ name }) => name === unquoted(statement.words[2] ?? '').toLowerCase());
  if (sections.length === 0 || outside.some(chooses)) return outside;
  const [only, second] = sections;
  if (!second) return statements.filter((_, index) => index !== only.start && index !== only.end);
  const reason = `there are several library sections: choose one, as in ".lib FILE ${only.name}"`;
  throw new InputError(reason, statements[second.start].location);
}

import { diffIndices } from 'node-diff3';

/** Lines `start` up to `end` of the older text, and what replaces them. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

/** A line with the comments above it, the lines that continue it and the blank ones below: a part, a value or a goal. */
export interface Entry {
  key: string;
  /** Negative if it has only comments and blank lines. */
  indent: number;
  lines: string[];
}

/** A list item up to its first comma, a comment or SPICE command up to its value, or else the first word. */
const KEY = /^(?:-[^,]*|[.*#][^:=]*|"[^"]*"|[^\s:]*)/;
const REMARK = /^\s*(?:$|#|\*(?!\s*ipd\s))/;
const CONTINUATION = /^\s*[+}\]]/;

/** The changes from one text to another, each as small as can be told, so that neighbouring changes stay apart. */
export function hunksBetween(older: string[], newer: string[]): Hunk[] {
  const [olderPaths, newerPaths] = [older, newer].map(pathsOf);
  // Blank lines and rules are matched only in the second pass: the first would take cubic time over their repeats.
  const tokens = (lines: string[], paths: string[], side: string): string[] =>
    lines.map((line, at) => (/\w/.test(line) ? `${paths[at]}\n${line}` : side));
  const hunks: Hunk[] = [];
  for (const stretch of diffIndices(tokens(older, olderPaths, '<'), tokens(newer, newerPaths, '>'))) {
    const [[start, length], [newStart, newLength]] = [stretch.buffer1, stretch.buffer2];
    let [from, to] = [start, newStart];
    // Lines that keep their key were edited in place, whatever came or went around them.
    const pairUpTo = (end: number): void => {
      for (; from < end; from++, to++) {
        if (older[from] !== newer[to]) hunks.push({ start: from, end: from + 1, lines: [newer[to]] });
      }
    };
    const keyed = diffIndices(olderPaths.slice(from, from + length), newerPaths.slice(to, to + newLength));
    for (const { buffer1, buffer2 } of keyed) {
      pairUpTo(start + buffer1[0]);
      hunks.push(...byEntry(from, older.slice(from, from + buffer1[1]), newer.slice(to, to + buffer2[1])));
      [from, to] = [from + buffer1[1], to + buffer2[1]];
    }
    pairUpTo(start + length);
  }
  return hunks;
}

export function entriesIn(lines: string[]): Entry[] {
  const entries: Entry[] = [];
  let above: string[] = [];
  for (const line of lines) {
    const last = entries.at(-1);
    (last && above.length === 0 && line.trim() === '' ? last.lines : above).push(line);
    if (REMARK.test(line)) continue;
    if (last && (indentOf(line) > last.indent || CONTINUATION.test(line))) last.lines.push(...above);
    else entries.push({ key: keyOf(line), indent: indentOf(line), lines: above });
    above = [];
  }
  return above.length > 0 ? [...entries, { key: above.join('\n'), indent: -1, lines: above }] : entries;
}

function byEntry(start: number, removed: string[], added: string[]): Hunk[] {
  const [before, after] = [removed, added].map(entriesIn);
  if (added.length > 0 && before.length !== after.length) return [{ start, end: start + removed.length, lines: added }];
  let end = start;
  return before.map(({ lines }, index) => {
    end += lines.length;
    return { start: end - lines.length, end, lines: after[index]?.lines ?? [] };
  });
}

/** Each line's key after those of its parents, so that `type: capacitor` of one part is not taken for another's. */
function pathsOf(lines: string[]): string[] {
  let parents: string[] = [];
  return lines.map((line) => {
    if (REMARK.test(line)) return keyOf(line);
    parents = [...parents.filter((parent) => indentOf(parent) < indentOf(line)), line];
    return parents.map(keyOf).join('\n');
  });
}

function keyOf(line: string): string {
  return KEY.exec(line.trim())?.[0] ?? '';
}

function indentOf(line: string): number {
  return line.search(/\S/);
}

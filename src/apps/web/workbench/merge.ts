import { diffIndices } from 'node-diff3';

/** Lines `start` up to `end` of the base, and what replaces them. */
interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

/**
 * Both sides' changes to a text. Where they changed the same lines differently, mine stay and the clash is counted.
 * Unlike diff3, changes to neighbouring lines do not clash: in a list of values they are independent.
 */
export function mergeTexts(base: string, mine: string, theirs: string): { text: string; clashes: number } {
  const lines = base.split('\n');
  const myHunks = hunksOf(lines, mine.split('\n'));
  const theirHunks = hunksOf(lines, theirs.split('\n')).filter((hunk) => !myHunks.some((own) => same(own, hunk)));
  const taken = theirHunks.filter((hunk) => !myHunks.some((own) => overlap(own, hunk)));
  for (const hunk of [...myHunks, ...taken].sort((a, b) => b.start - a.start || b.end - a.end)) {
    lines.splice(hunk.start, hunk.end - hunk.start, ...hunk.lines);
  }
  return { text: lines.join('\n'), clashes: theirHunks.length - taken.length };
}

function hunksOf(base: string[], changed: string[]): Hunk[] {
  return diffIndices(base, changed).flatMap(({ buffer1: [start, length], buffer2Content: lines }) =>
    lines.length === length
      ? lines.map((line, index) => ({ start: start + index, end: start + index + 1, lines: [line] }))
      : [{ start, end: start + length, lines }],
  );
}

function same(a: Hunk, b: Hunk): boolean {
  return (
    a.start === b.start &&
    a.end === b.end &&
    a.lines.length === b.lines.length &&
    a.lines.every((line, index) => line === b.lines[index])
  );
}

function overlap(a: Hunk, b: Hunk): boolean {
  return (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end);
}

import { type ComplexMatrix, entry } from '../numeric/complex-matrix.js';
import { commentText } from './comment.js';
import type { Network } from './network.js';

const PAIRS_PER_LINE = 4;
const FREQUENCY_COLUMNS = 14;

/** scikit-rf reads a comment that starts so as a field solver's data. */
const KEYWORD_AT_START = /^\s*(gamma|port|terminal data|modal data)/i;

/** The text of a Touchstone 1.1 file, whose name must end in `.sNp` for N ports. */
export function touchstone(network: Network, comments: readonly string[] = []): string {
  const lines = [
    ...comments.map((comment) => `! ${plainComment(comment).replace(KEYWORD_AT_START, 'Note: $&')}`),
    ...network.portNames.map((name, port) => `! Port[${port + 1}] = ${plainComment(name)}`),
    `# Hz S RI R ${network.impedanceOhm}`,
    ...network.frequenciesHz.flatMap((frequencyHz, index) => pointLines(frequencyHz, network.s[index])),
  ];
  return `${lines.join('\n')}\n`;
}

/** Older scikit-rf finds these phrases anywhere in a line, and then takes the file for one of HFSS. */
function plainComment(text: string): string {
  return commentText(text).replace(/! (gamma|port)|exported from hfss/gi, (phrase) => phrase.replaceAll(' ', '_'));
}

function pointLines(frequencyHz: number, s: ComplexMatrix): string[] {
  const pair = (to: number, from: number): string => {
    const { re, im } = entry(s, to, from);
    return [re, im].map((part) => part.toExponential(9).padStart(17)).join(' ');
  };
  const lines: string[][] = [];
  // The format has a two-port by columns on one line, and every other size by rows.
  if (s.size === 2) lines.push([pair(0, 0), pair(1, 0), pair(0, 1), pair(1, 1)]);
  else {
    for (let to = 0; to < s.size; to++) {
      const row = Array.from({ length: s.size }, (_, from) => pair(to, from));
      while (row.length > 0) lines.push(row.splice(0, PAIRS_PER_LINE));
    }
  }
  return lines.map(
    (pairs, line) => `${String(line === 0 ? frequencyHz : '').padEnd(FREQUENCY_COLUMNS)} ${pairs.join(' ')}`,
  );
}

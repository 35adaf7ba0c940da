import { InputError, type SourceLocation } from '../../base/errors.js';
import { fileExtension } from '../../input/file-name.js';
import { LIMITS, refuseOversizedText } from '../../input/limits.js';
import { tidyText } from '../../input/text.js';

/** One logical line, as `L1 a b {2 * x} m=2`. */
export interface Statement {
  /** The words before the first assignment. */
  words: string[];
  /** By name in lower case. */
  assignments: Map<string, string>;
  location: SourceLocation;
}

const WORD = /\{[^{}]*\}|'[^']*'|"[^"]*"|[=(),]|[^\s=(),{}'"]+|\S/g;

const SPICE_EXTENSIONS = ['cir', 'sp', 'spi', 'spice', 'net', 'lib', 'sub', 'ckt'];

export function isSpice(text: string, file: string): boolean {
  return SPICE_EXTENSIONS.includes(fileExtension(file)) || /^\.subckt\s/im.test(text);
}

/** Joins continuation lines, and drops comments, control scripts and all after `.end`. */
export function readStatements(text: string, file: string): Statement[] {
  refuseOversizedText(text.length, file);
  const lines: { text: string; line: number }[] = [];
  let [inControl, continues] = [false, false];
  for (const [index, written] of tidyText(text).split('\n').entries()) {
    const code = written.split(/;|(?:^|\s)(?:\$(?:\s|$)|\/\/)/)[0].trim();
    if (/^\.end$/i.test(code)) break;
    if (/^\.control\b/i.test(code)) inControl = true;
    if (!inControl && code !== '' && !/^[*#]/.test(code)) {
      const content = code.replace(/^\+|\\\\$/g, '');
      if ((continues || code.startsWith('+')) && lines.length > 0) lines[lines.length - 1].text += ` ${content}`;
      else lines.push({ text: content, line: index + 1 });
      continues = code.endsWith('\\\\');
    }
    if (/^\.endc\b/i.test(code)) inControl = false;
  }
  if (lines.length > LIMITS.rows)
    throw new InputError(`the netlist has more than the limit of ${LIMITS.rows} lines`, { file });
  return lines.map(({ text: code, line }) => statementOf(code, { file, line })).filter(({ words }) => words.length > 0);
}

function statementOf(code: string, location: SourceLocation): Statement {
  const tokens = (code.match(WORD) ?? []).flatMap((token) => token.replace(/^params?:/i, '') || []);
  const starts = tokens.flatMap((token, index) => (token === '=' && index > 1 ? [index - 1] : []));
  const assignments = starts.map((start, index): [string, string] => {
    const expression = tokens.slice(start + 2, starts[index + 1]);
    return [tokens[start].toLowerCase(), expression.join(' ').replace(/ ,$/, '')];
  });
  const words = tokens.slice(0, starts[0]);
  // A parameter's expression keeps its brackets; elsewhere they and commas are only separators.
  const isParameter = /^\.params?$/i.test(words[0] ?? '');
  return {
    words: isParameter ? words : words.filter((word) => !'(),'.includes(word)),
    assignments: new Map(assignments),
    location,
  };
}

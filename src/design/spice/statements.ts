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
  /** The whole line, for the few that are not words and assignments. */
  text: string;
  location: SourceLocation;
}

const WORD = /\{(?:[^{}]|\{[^{}]*\})*\}|'[^']*'|"[^"]*"|[=!<>]=|[=(),]|(?:(?![!<>]=)[^\s=(),{}'"])+|\S/g;
/** PSpice's nodes, such as `$N_0001`, are not comments. */
const COMMENT = /;|(?:^|\s)(?:\$(?![NG]_|\d)|\/\/)/i;
const SPECTRE =
  /^(simulator\s+lang\s*=\s*spectre\b|(inline\s+)?subckt\s|parameters\s+\w+\s*=|\w+\s*\([^()]*\)\s*(inductor|capacitor|resistor|port|vsource)\s+\w+\s*=)/i;

const CIRCUIT_LINE = /^(\.(param|subckt|model|func|inc|lib)|[rlckx]\S*\s+\S+\s+\S+\s+(\S+$|[\d.{']))/i;
/** Stands for the first line of a circuit that follows `.end`. */
export const AFTER_END = '.after-end';

const SPICE_EXTENSIONS = ['cir', 'sp', 'spi', 'spice', 'net', 'lib', 'sub', 'ckt', 'scs'];

export function isSpice(text: string, file: string): boolean {
  return SPICE_EXTENSIONS.includes(fileExtension(file)) || /^(\.subckt\s|\.end\s*$|simulator\s+lang\s*=)/im.test(text);
}

/** Joins continuation lines, and drops comments and control scripts. Only the main file stops at `.end`. */
export function readStatements(text: string, file: string, isIncluded = false): Statement[] {
  refuseOversizedText(text.length, file);
  const lines: { text: string; line: number }[] = [];
  let [inControl, continues] = [false, false];
  const codes = tidyText(text)
    .split('\n')
    .map((written) => written.split(COMMENT)[0].trim());
  for (const [index, code] of codes.entries()) {
    if (/^\.end$/i.test(code) && !isIncluded) {
      const unread = codes.findIndex((later, at) => at > index && CIRCUIT_LINE.test(later));
      if (unread >= 0) lines.push({ text: AFTER_END, line: unread + 1 });
      break;
    }
    if (/^\.control\b/i.test(code)) inControl = true;
    if (inControl && /^alter(param|mod)?\s/i.test(code)) lines.push({ text: `.control ${code}`, line: index + 1 });
    // The first line may be a title, which is free text.
    if (!inControl && SPECTRE.test(code) && (index > 0 || isIncluded || /^simulator|^subckt.*\(/i.test(code))) {
      const reason = "this is Spectre's syntax, and only SPICE's is read: export the netlist as SPICE";
      throw new InputError(reason, { file, line: index + 1 });
    }
    if (!inControl && code !== '' && !/^([*#]|simulator\s+lang\b)/i.test(code)) {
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

/** Every word of a line, without `=`, brackets and commas. */
export function plainWords(text: string): string[] {
  return (text.match(WORD) ?? []).filter((word) => !/^[=(),]$/.test(word));
}

/** A note for the user, about one line. */
export function noteAt({ file, line }: SourceLocation, text: string): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${text}`;
}

function statementOf(code: string, location: SourceLocation): Statement {
  const tokens = (code.match(WORD) ?? []).flatMap((token) => token.replace(/^params?:/i, '') || []);
  // A model may have all its assignments in one pair of brackets.
  if (/^\.model$/i.test(tokens[0] ?? '') && tokens[3] === '(' && tokens.at(-1) === ')') tokens.pop();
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
    text: code,
    location,
  };
}

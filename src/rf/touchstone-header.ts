// The option line and the keywords of Touchstone 1.0, 1.1, 2.0 and 2.1.
import { InputError } from '../base/errors.js';

export interface Line {
  /** Without its comment. */
  text: string;
  /** Counted from 1. */
  line: number;
}

export interface Header {
  isVersion2: boolean;
  hzPerUnit: number;
  parameter: 's' | 'y' | 'z';
  format: 'ma' | 'db' | 'ri';
  /** One for all ports, or one for each. */
  referenceOhm: number[];
  portCount?: number;
  frequencyCount?: number;
  /** Whether a two-port lists S21 before S12. */
  byColumns: boolean;
  matrixFormat: 'full' | 'lower' | 'upper';
}

const HZ_PER_UNIT = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));

/** Also with Fortran's D for the exponent. */
export function readNumber(word: string): number {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(word)) {
    const number = Number(word.replace(/d/i, 'e'));
    if (Number.isFinite(number)) return number;
  }
  const hint = /^[+-]?\d+,\d/.test(word) ? ': Touchstone has a decimal point, and spaces between numbers' : '';
  throw new InputError(`"${word.slice(0, 40)}" is not a number${hint}`);
}

/** Gives a fault of `read` its file and line. */
export function atLine<Result>(file: string, line: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !error.location ? new InputError(error.reason, { file, line }) : error;
  }
}

/** Parts a file's lines into what its header says, and the lines of its network data. */
export function splitHeader(lines: readonly Line[], file: string): { header: Header; data: Line[] } {
  const header: Header = {
    isVersion2: false,
    hzPerUnit: 1e9,
    parameter: 's',
    format: 'ma',
    referenceOhm: [50],
    byColumns: true,
    matrixFormat: 'full',
  };
  const data: Line[] = [];
  const seen = new Set<string>();
  const references: number[] = [];
  let section = '';
  for (const { text, line } of lines) {
    const [, written, argument = ''] = /^\[([^\]]*)\]\s*(.*)$/.exec(text) ?? [];
    const keyword = written
      ?.trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, ' ');
    if (section === 'begin information' && keyword !== 'end information') continue;
    if (keyword === 'end' || keyword === 'noise data') break;
    section = keyword ?? section;
    atLine(file, line, () => {
      if (text.startsWith('#')) {
        // The format says that only the first option line counts.
        if (!seen.has('#')) readOptions(text, header);
        seen.add('#');
      } else if (section === 'reference' && references.length < (header.portCount ?? Infinity)) {
        references.push(...wordsOf(keyword ? argument : text).map(readReference));
      } else if (keyword !== undefined) {
        readKeyword(keyword, argument.toLowerCase(), header);
        seen.add(keyword);
      } else if (seen.has('#')) data.push({ text, line });
      else throw new InputError('this is not Touchstone: an option line such as "# GHz S MA R 50" must come first');
    });
  }
  if (header.isVersion2 && header.portCount === 2 && header.matrixFormat === 'full' && !seen.has('two port data order'))
    throw new InputError('[Two-Port Data Order] is missing, so S21 cannot be told from S12', { file });
  if (references.length > 0) header.referenceOhm = references;
  return { header, data };
}

export function wordsOf(text: string): string[] {
  return text.split(/,?\s+/).filter(Boolean);
}

function readOptions(text: string, header: Header): void {
  const words = wordsOf(
    text
      .slice(1)
      .toLowerCase()
      .replace(/\br(?=\d)/, 'r '),
  );
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const hzPerUnit = HZ_PER_UNIT.get(word);
    if (hzPerUnit) header.hzPerUnit = hzPerUnit;
    else if (word === 's' || word === 'y' || word === 'z') header.parameter = word;
    else if (word === 'ma' || word === 'db' || word === 'ri') header.format = word;
    else if (word === 'g' || word === 'h') throw new InputError('hybrid parameters are not read: export S, Y or Z');
    else if (word === 'r') {
      const count = words.findIndex((next) => /^[a-z]/.test(next));
      header.referenceOhm = words.splice(0, count < 0 ? words.length : count).map(readReference);
      if (header.referenceOhm.length === 0) throw new InputError('the option line has no impedance after R');
    } else throw new InputError(`the option line has the unknown word "${word.slice(0, 40)}"`);
  }
}

function readReference(word: string): number {
  const ohm = readNumber(word);
  if (ohm > 0) return ohm;
  throw new InputError(
    `the reference impedance is ${word}, but must be positive: export the data renormalised to 50 Ω`,
  );
}

function readKeyword(keyword: string, argument: string, header: Header): void {
  const oneOf = <const Word extends string>(...words: Word[]): Word => {
    const word = words.find((candidate) => candidate === argument);
    if (word) return word;
    throw new InputError(`[${keyword}] must be ${words.join(' or ')}, not "${argument.slice(0, 40)}"`);
  };
  if (keyword === 'version') header.isVersion2 = oneOf('2.0', '2.1', '2', '1.0', '1.1').startsWith('2');
  else if (keyword === 'number of ports') header.portCount = readNumber(argument);
  else if (keyword === 'number of frequencies') header.frequencyCount = readNumber(argument);
  else if (keyword === 'two port data order') header.byColumns = oneOf('12_21', '21_12') === '21_12';
  else if (keyword === 'matrix format') header.matrixFormat = oneOf('full', 'lower', 'upper');
  else if (keyword === 'mixed mode order') throw new InputError('mixed-mode data is not read: export it single-ended');
  else if (!['network data', 'number of noise frequencies', 'begin information', 'end information'].includes(keyword))
    throw new InputError(`the keyword [${keyword.slice(0, 40)}] is not known`);
}

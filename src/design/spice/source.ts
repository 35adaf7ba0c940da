import type { SourceLocation } from '../../base/errors.js';
import { DEFAULT_IMPEDANCE_OHM } from '../parse-design.js';
import type { Scope } from './scope.js';
import { plainWords, type Statement } from './statements.js';

/** A V or I line of a test bench. */
export interface Source {
  name: string;
  nets: string[];
  /** Whether it drives an AC analysis. */
  drives: boolean;
  /** ngspice's `portnum`. */
  portNumber?: number;
  /** A port's `z0`, or LTspice's `Rser=` or `Rpar=`. */
  impedanceOhm?: number;
  location: SourceLocation;
}

const KEYWORD =
  /^(dc|ac|portnum|z0|r(ser|par)|cpar|pwr|freq|phase|distof[12]|sine?|pulse|pwl|exp|sffm|am|tr(noise|random))$/i;

/** The words after each keyword; those before any are the DC value. */
function fieldsOf({ text }: Statement): Map<string, string[]> {
  let values: string[] = [];
  const fields = new Map([['', values]]);
  for (const word of plainWords(text).slice(3)) {
    if (KEYWORD.test(word)) {
      values = [];
      fields.set(word.toLowerCase(), values);
    } else values.push(word);
  }
  return fields;
}

function numberIn(statement: Statement, key: string, scope: Scope): number | undefined {
  const values = fieldsOf(statement).get(key);
  const expression = values && (values[0] ?? (key === 'ac' ? '1' : '0'));
  return expression ? scope.evaluate({ expression, location: statement.location }, statement.words[0]) : undefined;
}

/** A voltage source of 0 V in every analysis, as is put in to read a current. */
export function isWire(statement: Statement, scope: Scope): boolean {
  const isZero = (key: string): boolean => ['', 'dc', 'ac', 'rser'].includes(key) && !numberIn(statement, key, scope);
  return statement.words.length > 2 && [...fieldsOf(statement).keys()].every(isZero);
}

export function readSource(statement: Statement, scope: Scope): Source {
  const { words, location } = statement;
  const [portNumber, z0, series, parallel, ac] = ['portnum', 'z0', 'rser', 'rpar', 'ac'].map((key) =>
    numberIn(statement, key, scope),
  );
  const inner = (/^v/i.test(words[0]) ? series : parallel) || undefined;
  const impedanceOhm = portNumber === undefined ? inner : (z0 ?? DEFAULT_IMPEDANCE_OHM);
  return { name: words[0], nets: words.slice(1, 3), drives: !!ac, portNumber, impedanceOhm, location };
}

import { InputError, type SourceLocation } from '../../base/errors.js';
import { kindOfUnit, type QuantityKind, UNITS } from '../../input/units.js';
import type { PartType } from '../../layout/layout.js';
import { readSpiceNumber } from './expression.js';
import type { Scope } from './scope.js';
import type { Statement } from './statements.js';

export interface Element {
  name: string;
  type: PartType;
  nets: string[];
  /** In H, F or Ω: one value, or a common inductor's even and odd values. */
  values: number[];
  location: SourceLocation;
}

export const PASSIVES = new Map<string, { type: PartType; kind: QuantityKind }>([
  ['r', { type: 'resistor', kind: 'resistance' }],
  ['l', { type: 'inductor', kind: 'inductance' }],
  ['c', { type: 'capacitor', kind: 'capacitance' }],
]);

const OTHER_ELEMENTS: Readonly<Record<string, string>> = {
  ...{ b: 'a behavioural source', d: 'a diode', i: 'a current source', v: 'a voltage source' },
  ...Object.fromEntries([...'efgh'].map((letter) => [letter, 'a controlled source'])),
  ...Object.fromEntries([...'jmqz'].map((letter) => [letter, 'a transistor'])),
  ...Object.fromEntries([...'optuy'].map((letter) => [letter, 'a transmission line'])),
  ...Object.fromEntries([...'sw'].map((letter) => [letter, 'a switch'])),
};

/** Settings for a simulator, or ratings of a bought part. */
const HARMLESS = /^(ic|tc\d?|tce|d?temp|noisy|tol|pwr|v|irms|ipk|mfg|pn|type)$/;
/** The drawn part has its own. */
const PARASITICS = /^(rser|rpar|cpar|lser|rlshunt)$/;

export function refuseElement({ words: [name], location }: Statement): never {
  const what = OTHER_ELEMENTS[name[0].toLowerCase()] ?? 'not a passive element';
  throw new InputError(`${name} is ${what}; only R, L, C, K and subcircuits of them can be laid out`, location);
}

/** The value of an R, L or C line, for `copies` of it in parallel. */
export function passiveValue(statement: Statement, scope: Scope, copies: number, notes: string[]): number {
  const { words, assignments, location } = statement;
  const [name, , , ...rest] = words.filter((word, index) => index < 3 || word.toLowerCase() !== 'noiseless');
  const letter = name[0].toLowerCase();
  const { kind } = PASSIVES.get(letter) as { kind: QuantityKind };
  const refuse = (reason: string): never => {
    throw new InputError(`${name}: ${reason}`, location);
  };
  const valueKey = rest.length === 0 ? [letter, kind, 'value'].find((key) => assignments.has(key)) : undefined;
  const written = rest[0] ?? assignments.get(valueKey ?? '') ?? refuse('it needs two nodes and a value');
  if (rest.length > 1)
    refuse(`"${rest[1]}" after the value is not understood; write a value as one word, or in braces`);
  for (const [key, text] of assignments) {
    if (PARASITICS.test(key)) {
      if (Number(text) !== 0) notes.push(`${location.file}:${location.line}: ${key}=${text} of ${name} is left out`);
    } else if (!HARMLESS.test(key) && ![valueKey, 'm', 'scale'].includes(key)) refuse(`"${key}=" is not understood`);
  }
  const literal = readSpiceNumber(written);
  const writtenKind = literal && kindOfUnit(literal.trailing.toUpperCase());
  if (writtenKind && writtenKind !== kind)
    refuse(`"${written}" is ${UNITS[writtenKind].noun}, not ${UNITS[kind].noun}`);
  const nominal = scope.evaluate({ expression: written, location }, name);
  if (nominal <= 0)
    refuse(`"${written}" is ${nominal < 0 ? 'negative' : 'zero'}, but ${UNITS[kind].noun} must be positive`);
  if (kind !== 'resistance' && nominal >= 0.01) {
    const prefix = UNITS[kind].usual[0];
    refuse(`"${written}" is ${nominal} ${UNITS[kind].usual[1]} in SPICE: give it a unit, such as ${nominal}${prefix}`);
  }
  const parallel = copies * factor(statement, 'm', scope);
  const value = nominal * factor(statement, 'scale', scope) * (kind === 'capacitance' ? parallel : 1 / parallel);
  // Arithmetic leaves an error in the last digits, and equal values must give equal masks.
  return value === literal?.value ? value : Number(value.toPrecision(14));
}

export function factor({ words: [name], assignments, location }: Statement, key: string, scope: Scope): number {
  const value = scope.evaluate({ expression: assignments.get(key) ?? '1', location }, name);
  if (value <= 0) throw new InputError(`${name}: "${key}=" must be positive`, location);
  return value;
}

import { InputError, type SourceLocation } from '../../base/errors.js';
import { DEVICES } from '../../devices/registry.js';
import { kindOfUnit, type QuantityKind, UNITS } from '../../input/units.js';
import type { PartType } from '../../layout/layout.js';
import { readSpiceNumber } from './expression.js';
import { modelValue, temperatureFactor } from './model.js';
import type { Scope } from './scope.js';
import type { Statement } from './statements.js';

export interface Element {
  name: string;
  type: PartType;
  nets: string[];
  /** Its device's figures. */
  values: number[];
  /** The name of the last K line of coupled coils. */
  coupledBy?: string;
  location: SourceLocation;
}

/** By their letter, the devices that are one element of a netlist. */
export const PASSIVES = new Map<string, { type: PartType; kind: QuantityKind }>(
  DEVICES.types
    .map((type) => DEVICES.of({ type }))
    .filter(({ branches }) => branches.length === 1)
    .map(({ type, spiceLetter, figures }) => [spiceLetter.toLowerCase(), { type, kind: figures[0].quantity }]),
);

/** Whether it was written as a line that starts with this letter. */
export function isElement(letter: string, element?: Element): boolean {
  return element !== undefined && element.type === PASSIVES.get(letter)?.type;
}

const OTHER_ELEMENTS: Readonly<Record<string, string>> = {
  ...{ b: 'a behavioural source', d: 'a diode', i: 'a current source', v: 'a voltage source that is not 0 V' },
  ...Object.fromEntries([...'efgh'].map((letter) => [letter, 'a controlled source'])),
  ...Object.fromEntries([...'jmqz'].map((letter) => [letter, 'a transistor'])),
  ...Object.fromEntries([...'optuy'].map((letter) => [letter, 'a transmission line'])),
  ...Object.fromEntries([...'sw'].map((letter) => [letter, 'a switch'])),
};

/** ngspice itself takes 0 Ω for this, and people write as little where a simulator refuses zero. */
const JUMPER_OHM = 1e-3;

/** Settings for a simulator, or ratings of a bought part. */
const HARMLESS = /^(ic|noisy|noise|bv_max|tol|pwr|v|irms|ipk|mfg|pn|type)$/;
const APPLIED = /^(m|scale|tc[12e]?|d?temp)$/;
/** The drawn part has its own. */
const PARASITICS = /^(rser|rpar|cpar|lser|rlshunt)$/;

export function refuseElement({ words: [name], location }: Statement): never {
  const what = OTHER_ELEMENTS[name[0].toLowerCase()] ?? 'not a passive element';
  throw new InputError(`${name} is ${what}; only R, L, C, K and subcircuits of them can be laid out`, location);
}

/** The value of an R, L or C line in an AC analysis, for `copies` of it in parallel. It may be zero. */
export function passiveValue(statement: Statement, scope: Scope, copies: number): number {
  const { words, assignments, location } = statement;
  const [name, , , ...rest] = words.filter((word, index) => index < 3 || word.toLowerCase() !== 'noiseless');
  const letter = name[0].toLowerCase();
  const { kind } = PASSIVES.get(letter) as { kind: QuantityKind };
  const refuse = (reason: string): never => {
    throw new InputError(`${name}: ${reason}`, location);
  };
  // A lone word that names both a parameter and a model is the parameter.
  const modelName = rest.find((word) => (rest.length > 1 || !scope.defines(word)) && scope.model(word));
  const model = modelName === undefined ? undefined : scope.model(modelName);
  if (model && ![letter, kind.slice(0, 3)].includes(model.type))
    refuse(`.model ${modelName} is not of type ${letter.toUpperCase()}`);
  const [given, extra] = rest.filter((word) => word !== modelName);
  if (extra)
    refuse(`"${extra}" after the value is not understood, nor is it a .model; write a value as one word, or in braces`);
  const valueKey = given ? undefined : [letter, kind.slice(0, 3), kind, 'value'].find((key) => assignments.has(key));
  const ownKeys = [valueKey, ...(letter === 'r' ? ['ac'] : []), ...(model && letter !== 'l' ? ['w', 'l'] : [])];
  for (const [key, text] of assignments) {
    if (PARASITICS.test(key)) {
      if (Number(text) !== 0) scope.note(location, `${key}=${text} of ${name} is left out`);
    } else if (!HARMLESS.test(key) && !APPLIED.test(key) && !ownKeys.includes(key))
      refuse(`"${key}=" is not understood`);
  }
  if (assignments.has('ac')) scope.note(location, `${name} takes its AC value, ${assignments.get('ac')}`);
  const written =
    assignments.get('ac') ??
    given ??
    assignments.get(valueKey ?? '') ??
    String(model ? modelValue(statement, model, scope) : refuse('it needs two nodes and a value'));
  const literal = readSpiceNumber(written);
  const writtenKind = literal && kindOfUnit(literal.trailing.toUpperCase());
  if (writtenKind && writtenKind !== kind)
    refuse(`"${written}" is ${UNITS[writtenKind].noun}, not ${UNITS[kind].noun}`);
  const nominal = scope.evaluate({ expression: written, location }, name);
  if (nominal < 0) refuse(`"${written}" is negative, but ${UNITS[kind].noun} must be positive`);
  const scaled = nominal * factor(statement, 'scale', scope) * temperatureFactor(statement, model, scope);
  if (kind !== 'resistance' && Math.min(nominal, scaled) >= 0.01) {
    const prefix = UNITS[kind].usual[0];
    refuse(`"${written}" is ${nominal} ${UNITS[kind].usual[1]} in SPICE: give it a unit, such as ${nominal}${prefix}`);
  }
  if (kind === 'resistance' && scaled <= JUMPER_OHM) return 0;
  const parallel = copies * factor(statement, 'm', scope);
  const value = scaled * (kind === 'capacitance' ? parallel : 1 / parallel);
  // Arithmetic leaves an error in the last digits, and equal values must give equal masks.
  return value === literal?.value && !model ? value : Number(value.toPrecision(14));
}

export function factor({ words: [name], assignments, location }: Statement, key: string, scope: Scope): number {
  const value = scope.evaluate({ expression: assignments.get(key) ?? '1', location }, name);
  if (value <= 0) throw new InputError(`${name}: "${key}=" must be positive`, location);
  return value;
}

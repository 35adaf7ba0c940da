import { InputError } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ed]([+-]?\d{1,3}))?(meg|mil|[tgkmuµμnpfar])?(\d*)([a-zΩΩ]*)$/i;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[\p{L}\d]*|[\p{L}_][\p{L}\w.]*|\*\*|[=!<>]=|<>|&&|\|\||\S/giu;

/** `M` is milli here, whatever its case. */
const EXPONENTS: Readonly<Record<string, number>> = {
  ...{ t: 12, g: 9, meg: 6, k: 3, r: 0, '': 0, m: -3, mil: -6 },
  ...{ u: -6, µ: -6, μ: -6, n: -9, p: -12, f: -15, a: -18 },
};
const MICRONS_PER_MIL = 25.4;

const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...(['sqrt', 'abs', 'exp', 'log', 'log10', 'pow', 'min', 'max', 'floor', 'ceil'] as const).map(mathFunction),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const).map(mathFunction),
  ...(['asinh', 'acosh', 'atanh'] as const).map(mathFunction),
  ['ln', Math.log],
  ['arctan', Math.atan],
  ['int', Math.trunc],
  ['nint', (value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value))],
  ['sgn', Math.sign],
  ['sqr', (value) => value * value],
  ['ternary_fcn', (condition, yes, no) => (condition ? yes : no)],
  ['pwr', (base, power) => Math.abs(base) ** power],
]);

type Operators = Readonly<Record<string, (a: number, b: number) => number | boolean>>;

/** From the loosest to the tightest, each from left to right. A power drops its base's sign, as in ngspice. */
const OPERATORS: Operators[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  {
    ...{ '==': (a, b) => a === b, '=': (a, b) => a === b, '!=': (a, b) => a !== b, '<>': (a, b) => a !== b },
    ...{ '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b, '\\': (a, b) => Math.trunc(Math.abs(a / b)) },
  { '**': (a, b) => Math.abs(a) ** b, '^': (a, b) => Math.abs(a) ** b },
];

/** What the names in an expression stand for. */
export interface Names {
  parameter(name: string): number;
  /** Undefined unless the netlist defines that function. */
  call(name: string, values: number[]): number | undefined;
  /** Told of a number that plain ngspice reads otherwise. */
  doubt(text: string): void;
}

function mathFunction<Name extends keyof Math & string>(name: Name): [string, Math[Name]] {
  return [name, Math[name]];
}

/** A SPICE number, such as `2.1nH`, `1MEG` or LTspice's `4k7`, and the letters that a simulator would ignore. */
export function readSpiceNumber(text: string): { value: number; trailing: string; isDialect: boolean } | undefined {
  const match = text.length < 100 ? NUMBER.exec(text) : null;
  if (!match) return undefined;
  const [, mantissa, exponent = '0', scale = '', fraction, trailing] = match;
  if (fraction && mantissa.includes('.')) return undefined;
  const digits = fraction ? `${mantissa}.${fraction}` : mantissa;
  const value = Number(`${digits}e${Number(exponent) + EXPONENTS[scale.toLowerCase()]}`);
  return {
    value: scale.toLowerCase() === 'mil' ? value * MICRONS_PER_MIL : value,
    trailing,
    isDialect: fraction !== '',
  };
}

/** Arithmetic on numbers and parameters, with or without braces or quotes around it. */
export function evaluate(text: string, names: Names): number {
  const tokens =
    text
      .replace(/^(['"])(.*)\1$/, '$2')
      .replaceAll('{', '(')
      .replaceAll('}', ')')
      .match(TOKEN) ?? [];
  let position = 0;
  const refuse = (reason: string): never => {
    throw new InputError(`cannot work out "${text.slice(0, 80)}": ${reason}`);
  };
  const unexpected = (): never =>
    refuse(position < tokens.length ? `"${tokens[position]}" is not expected` : 'it ends too soon');
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[position]) ? tokens[position++] : undefined;

  function choice(depth: number): number {
    const condition = operation(0, depth);
    if (!take('?')) return condition;
    const yes = choice(depth + 1);
    const no = take(':') ? choice(depth + 1) : unexpected();
    return condition ? yes : no;
  }

  function operation(level: number, depth: number): number {
    const operators = OPERATORS[level];
    if (!operators) return signed(depth);
    // As in ngspice, only a sign at the start applies after a power: -2**2 is −4, but 1+-2**2 is 5.
    const negated = '-' in operators && '(,'.includes(tokens[position - 1] ?? '(') && take('-');
    let value = (negated ? -1 : 1) * operation(level + 1, depth);
    while (Object.hasOwn(operators, tokens[position])) {
      value = Number(operators[tokens[position++]](value, operation(level + 1, depth)));
    }
    return value;
  }

  function signed(depth: number): number {
    if (depth > LIMITS.nesting) refuse(`nesting is deeper than the limit of ${LIMITS.nesting} levels`);
    if (take('!')) return Number(signed(depth + 1) === 0);
    const sign = take('+', '-');
    return sign ? (sign === '+' ? 1 : -1) * signed(depth + 1) : atom(depth + 1);
  }

  function atom(depth: number): number {
    if (take('(')) return closed(choice(depth));
    const number = readSpiceNumber(tokens[position] ?? '');
    if (!number && !/^[\p{L}_]/u.test(tokens[position] ?? '')) unexpected();
    const name = tokens[position++];
    if (number?.isDialect)
      names.doubt(
        `${name} is read as LTspice reads it, ${number.value}; plain ngspice drops the digits after the letter`,
      );
    if (number && /mil/i.test(name) && tokens.length > 1)
      names.doubt(`${name} is read in mils; in an expression, ngspice may read milli`);
    if (number) return number.value;
    if (!take('(')) return names.parameter(name);
    const values = tokens[position] === ')' ? [] : [choice(depth)];
    while (take(',')) values.push(choice(depth));
    return closed(names.call(name, values) ?? builtIn(name, values));
  }

  function builtIn(name: string, values: number[]): number {
    const apply = FUNCTIONS.get(name.toLowerCase()) ?? refuse(`the function ${name} is not known`);
    if (values.length !== apply.length) refuse(`${name} takes ${apply.length} value(s), not ${values.length}`);
    return apply(...values);
  }

  function closed(value: number): number {
    return take(')') ? value : unexpected();
  }

  const value = choice(0);
  if (position < tokens.length) unexpected();
  return Number.isFinite(value) ? value : refuse('the result is not a finite number');
}

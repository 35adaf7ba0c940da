import { InputError } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d{1,3}))?(meg|mil|[tgkmuµμnpfar])?(\d*)([a-zΩΩ]*)$/i;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[\p{L}\d]*|[\p{L}_][\p{L}\w.]*|\*\*|\S/giu;

/** `M` is milli here, whatever its case. */
const EXPONENTS: Readonly<Record<string, number>> = {
  ...{ t: 12, g: 9, meg: 6, k: 3, r: 0, '': 0, m: -3, mil: -6 },
  ...{ u: -6, µ: -6, μ: -6, n: -9, p: -12, f: -15, a: -18 },
};
const MICRONS_PER_MIL = 25.4;

const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...(['sqrt', 'abs', 'exp', 'log', 'log10', 'pow', 'min', 'max', 'floor', 'ceil'] as const).map(mathFunction),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const).map(mathFunction),
  ['ln', Math.log],
  ['pwr', (base, power) => Math.abs(base) ** power],
]);

function mathFunction<Name extends keyof Math & string>(name: Name): [string, Math[Name]] {
  return [name, Math[name]];
}

/** A SPICE number, such as `2.1nH`, `1MEG` or LTspice's `4k7`, and the letters that a simulator would ignore. */
export function readSpiceNumber(text: string): { value: number; trailing: string } | undefined {
  const match = text.length < 100 ? NUMBER.exec(text) : null;
  if (!match) return undefined;
  const [, mantissa, exponent = '0', scale = '', fraction, trailing] = match;
  if (fraction && mantissa.includes('.')) return undefined;
  const digits = fraction ? `${mantissa}.${fraction}` : mantissa;
  const value = Number(`${digits}e${Number(exponent) + EXPONENTS[scale.toLowerCase()]}`);
  return { value: scale.toLowerCase() === 'mil' ? value * MICRONS_PER_MIL : value, trailing };
}

/** Arithmetic on numbers and parameters, with or without braces or quotes around it. */
export function evaluate(text: string, parameter: (name: string) => number): number {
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

  function sum(depth: number): number {
    // As in ngspice, only a sign at the start applies after a power: -2**2 is −4, but 1+-2**2 is 5.
    let value = take('-') ? -product(depth) : product(depth);
    for (let sign = take('+', '-'); sign; sign = take('+', '-')) value += (sign === '+' ? 1 : -1) * product(depth);
    return value;
  }

  function product(depth: number): number {
    let value = power(depth);
    for (let sign = take('*', '/'); sign; sign = take('*', '/')) {
      value = sign === '*' ? value * power(depth) : value / power(depth);
    }
    return value;
  }

  /** From left to right, as in ngspice. */
  function power(depth: number): number {
    let value = signed(depth);
    while (take('**', '^')) value **= signed(depth);
    return value;
  }

  function signed(depth: number): number {
    if (depth > LIMITS.nesting) refuse(`nesting is deeper than the limit of ${LIMITS.nesting} levels`);
    const sign = take('+', '-');
    return sign ? (sign === '+' ? 1 : -1) * signed(depth + 1) : atom(depth + 1);
  }

  function atom(depth: number): number {
    if (take('(')) return closed(sum(depth));
    const number = readSpiceNumber(tokens[position] ?? '');
    if (!number && !/^[\p{L}_]/u.test(tokens[position] ?? '')) unexpected();
    const name = tokens[position++];
    if (number) return number.value;
    if (!take('(')) return parameter(name);
    const apply = FUNCTIONS.get(name.toLowerCase()) ?? refuse(`the function ${name} is not known`);
    const values = [sum(depth)];
    while (take(',')) values.push(sum(depth));
    if (values.length !== apply.length) refuse(`${name} takes ${apply.length === 1 ? 'one value' : 'two values'}`);
    return closed(apply(...values));
  }

  function closed(value: number): number {
    return take(')') ? value : unexpected();
  }

  const value = sum(0);
  if (position < tokens.length) unexpected();
  return Number.isFinite(value) ? value : refuse('the result is not a finite number');
}

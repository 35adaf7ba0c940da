// Checks on what a script passes in. Unlike a file, its data is typed already, and may carry fields of the script's own.
import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { isSlipFor, nearestName } from './nearest.js';

export const text = z.string();
export const finite = z.number();
export const positive = z.number().positive();
export const notNegative = z.number().nonnegative();
export const upperLimit = z.union([positive, z.literal(Infinity)], 'a number above 0');
export const callable = z.custom<(...args: never[]) => unknown>((it) => typeof it === 'function', 'a function');
export const list = z.array;
export const fields = z.looseObject;
export const point = fields({ x: finite, y: finite });

/** As `fields`, but a misspelt option is refused, where it would otherwise be passed over in silence. */
export function options(shape: z.ZodRawShape): z.ZodType {
  const known = Object.keys(shape);
  return fields(shape).superRefine((given, context) => {
    for (const key of Object.keys(given).filter((it) => !known.includes(it))) {
      const meant = nearestName(key, known) as string;
      if (isSlipFor(key, meant)) context.addIssue({ code: 'custom', path: [key], message: `spelt "${meant}"` });
    }
  });
}

/** Gives a deep copy. A custom check's message completes "must be". */
export function checkArgument<Value>(name: string, value: Value, shape: z.ZodType): Value {
  const { data, error } = shape.safeParse(value, { reportInput: true });
  if (!error) return data as Value;
  const [issue] = error.issues;
  const path = issue.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const found = issue.code === 'custom' && issue.message.startsWith('spelt') ? '' : `, but is ${shown(issue.input)}`;
  throw new InputError(`${name}${path} must be ${expectation(issue)}${found}`);
}

function expectation(issue: z.core.$ZodIssue): string {
  const kinds: Record<string, string> = {
    array: 'a list',
    tuple: 'a list',
    object: 'an object',
    record: 'a plain object',
    int: 'a whole number',
    number: 'a finite number',
  };
  const entries = 'origin' in issue && issue.origin === 'array' ? ' in length' : '';
  switch (issue.code) {
    case 'invalid_type':
      return kinds[issue.expected] ?? `a ${issue.expected}`;
    case 'invalid_value':
      return `one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'too_small':
      return `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${entries}`;
    case 'too_big':
      return `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${entries}`;
    default:
      return issue.message;
  }
}

function shown(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return value !== null && typeof value === 'object' ? 'an object' : String(value);
}

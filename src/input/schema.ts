import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { suggestion } from './nearest.js';
import { readChoice, readLengthNm, readQuantity, readWholeNumber, type Sign } from './scalars.js';
import { childOf, entriesOf, locate, type Path, plainData, type Tree } from './tree.js';
import { type QuantityKind, UNITS } from './units.js';

/** Text to us, since a tree keeps scalars as typed; an editor that applies the JSON Schema also sees numbers. */
export const scalar = z.string().meta({ type: ['string', 'number'] });

/** A scalar that a function reads. Its InputError becomes the entry's fault. */
export function readBy<Result>(read: (text: string) => Result, input: z.ZodString = scalar): z.ZodType<Result, string> {
  return input.transform((text, context) => {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.reason });
      return z.NEVER;
    }
  });
}

export function quantity(kind: QuantityKind, sign: Sign = 'positive', exponent = 0): z.ZodType<number, string> {
  return readBy((text) => readQuantity(text, kind, sign, exponent), scalar.meta({ examples: [UNITS[kind].example] }));
}

export function lengthNm(sign: Sign = 'positive'): z.ZodType<number, string> {
  return readBy((text) => readLengthNm(text, sign), scalar.meta({ examples: [UNITS.length.example] }));
}

export function wholeNumber(least: number, most: number): z.ZodType<number, string> {
  const input = z.string().meta({ type: 'integer', minimum: least, maximum: most });
  return readBy((text) => readWholeNumber(text, least, most), input);
}

export const flag = readBy(
  (text) => {
    if (!/^(true|yes|on|false|no|off)$/i.test(text)) throw new InputError(`"${text}" must be true or false`);
    return /^(true|yes|on)$/i.test(text);
  },
  z.string().meta({ type: 'boolean' }),
);

export function choice<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return readBy((text) => readChoice(text, words), z.string().meta({ enum: [...words] }));
}

/** A map that refuses unknown keys, naming the nearest. */
export function keyed<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key] = issue.keys;
      if (/^\d/.test(key)) return `unknown key "${key}": a comma ends a value here, so write decimals with a point`;
      if (/\w:\S/.test(key)) return `unknown key "${key}": put a space after the colon`;
      return `unknown key "${key}"${suggestion(key, Object.keys(shape))}`;
    },
  });
}

/** Checks a file against its schema. The first fault is thrown with its file and line. */
export function checkTree<Schema extends z.ZodType>(tree: Tree, schema: Schema): z.output<Schema> {
  const result = schema.safeParse(plainData(withoutEmptyDescription(tree)), { reportInput: true, jitless: true });
  if (result.success) return result.data;
  const faults = result.error.issues.flatMap((issue) => faultsOf(issue, []));
  // A misspelt key is also a missing one, and the misspelling is the cause.
  const { path, key, message } = faults.find((fault) => fault.key !== undefined) ?? faults[0];
  const subject = path.length > 0 ? `${describePath(path)}: ` : '';
  throw new InputError(subject + message, locate(tree, key === undefined ? path : [...path, key]));
}

function withoutEmptyDescription(tree: Tree): Tree {
  if (childOf(tree, 'description')?.content !== null) return tree;
  return { ...tree, content: new Map(entriesOf(tree).filter(([key]) => key !== 'description')) };
}

function describePath(path: Path): string {
  const steps = path.map((key) => (typeof key === 'number' ? ` item ${key + 1}` : `.${String(key)}`));
  return steps.join('').replace(/^[. ]/, '');
}

interface Fault {
  path: Path;
  /** An unknown key below the path. */
  key?: string;
  message: string;
}

const SHAPE_NAMES: Record<string, string> = {
  string: 'a single value',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of keys to values',
  record: 'a map of names to entries',
};

function faultsOf(issue: z.core.$ZodIssue, above: Path): Fault[] {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys') return [{ path, key: issue.keys[0], message: issue.message }];
  if (issue.code === 'invalid_type') return [wrongShape(path, issue.input, [issue.expected])];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [{ path, message: issue.message }];
  const branches = issue.errors.map((issues) => ({ issues, shapes: shapesWanted(issues) }));
  const fitting = branches.find(({ shapes }) => shapes.length === 0);
  if (fitting) return fitting.issues.flatMap((inner) => faultsOf(inner, path));
  return [
    wrongShape(
      path,
      issue.input,
      branches.flatMap(({ shapes }) => shapes),
    ),
  ];
}

/** What a union's branch wanted, if it was given another shape altogether. */
function shapesWanted([issue]: z.core.$ZodIssue[]): string[] {
  if (issue.path.length > 0) return [];
  if (issue.code === 'invalid_type') return [issue.expected];
  const inner = issue.code === 'invalid_union' ? issue.errors.map(shapesWanted) : [];
  return inner.every((shapes) => shapes.length > 0) ? inner.flat() : [];
}

function wrongShape(path: Path, input: unknown, shapes: string[]): Fault {
  if (input === undefined) return { path: path.slice(0, -1), message: `"${String(path.at(-1))}" is missing` };
  const wanted = [...new Set(shapes.map((shape) => SHAPE_NAMES[shape] ?? shape))].join(' or ');
  if (input === null) return { path, message: `${path.length > 0 ? 'it' : 'the file'} is empty, but needs ${wanted}` };
  const found = typeof input === 'string' ? `"${input.slice(0, 40)}"` : Array.isArray(input) ? 'a list' : 'a map';
  return { path, message: `expected ${wanted}, but found ${found}` };
}

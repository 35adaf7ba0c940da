// What every section of a PDK file is made of: figures, each with where it comes from.
import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { readLengthNm, readQuantity, readWholeNumber, type Sign } from '../../input/scalars.js';
import { keyed, readBy, scalar } from '../../input/schema.js';
import type { QuantityKind } from '../../input/units.js';
import type { Figure, GdsLayer } from '../pdk.js';

export const FIGURE_MARKS = ['assumed', 'published', 'foundry'] as const;

/** A figure as read, with how it was written and where it comes from. */
export class Marked<Value = number> {
  constructor(
    readonly value: Value,
    readonly text: string,
    readonly source: Figure['source'],
    readonly reference?: string,
  ) {}
}

export function figure<Value>(description: string, read: (text: string) => Value): z.ZodType<Marked<Value>> {
  const from = (source: Figure['source']): z.ZodType<Marked<Value>> =>
    readBy((text) => new Marked(read(text), text, source));
  const marked = keyed({
    assumed: from('assumed').optional(),
    published: from('published').optional(),
    foundry: from('foundry').optional(),
    source: scalar.optional(),
  })
    .refine(
      (marks) => FIGURE_MARKS.filter((mark) => mark in marks).length === 1,
      'mark a figure as either "assumed" or "published", or as "foundry"',
    )
    .transform(({ assumed, published, foundry, source: reference }) => {
      const { value, text, source } = (assumed ?? published ?? foundry) as Marked<Value>;
      return new Marked(value, text, source, reference);
    });
  return z.union([from('foundry'), marked]).describe(description);
}

export function length(description: string, sign: Sign = 'positive'): z.ZodType<Marked> {
  return figure(description, (text) => readLengthNm(text, sign));
}

export function amount(
  description: string,
  kind: QuantityKind,
  sign: Sign = 'positive',
  exponent = 0,
): z.ZodType<Marked> {
  return figure(description, (text) => readQuantity(text, kind, sign, exponent));
}

export function fraction(description: string): z.ZodType<Marked> {
  return figure(description, (text) => {
    const value = readQuantity(text.replace(/^(±|\+\/?-) ?/, ''), 'fraction', 'not-negative');
    if (value > 1) throw new InputError(`"${text}" is more than 100%`);
    return value;
  });
}

export const LARGEST_GDS_NUMBER = 32767;

export function readGdsLayer(text: string): GdsLayer {
  const match = /^(\d+)(?: ?[/:] ?(\d+))?$/.exec(text);
  if (!match) throw new InputError(`"${text}" is not a GDSII layer and datatype, such as 5/0`);
  const [layer, datatype] = [match[1], match[2] ?? '0'].map((part) => readWholeNumber(part, 0, LARGEST_GDS_NUMBER));
  return { layer, datatype };
}

export function layerName(description: string): typeof scalar {
  return scalar.describe(description);
}

export const gds = figure('GDSII layer and datatype, such as 5/0.', readGdsLayer);

export function area(description: string): z.ZodType<Marked> {
  return amount(description, 'area', 'positive', -18);
}

/** Leaves out what a file does not state, so that a process holds no key for it. */
export function stated<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}

export function figuresIn(entry: unknown, path: string[]): Figure[] {
  if (entry instanceof Marked) {
    const { text, source, reference } = entry;
    return [{ path: path.join('.'), text, source, ...stated({ reference }) }];
  }
  if (typeof entry !== 'object' || entry === null) return [];
  return Object.entries(entry).flatMap(([key, child]) => figuresIn(child, [...path, key]));
}

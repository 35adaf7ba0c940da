import * as z from 'zod';
import { InputError } from '../base/errors.js';
import type { Registry } from '../devices/registry.js';
import { SIDES } from '../geometry/shapes.js';
import {
  checkArgument,
  fields,
  finite,
  list,
  notNegative,
  point,
  positive,
  text,
  upperLimit,
} from '../input/arguments.js';
import { LIMITS } from '../input/limits.js';
import { checkDesign } from './check-design.js';
import { checkSpecification, portLoadShape, specificationShape } from './check-specification.js';
import { allOf, netFault } from './component.js';
import {
  type Component,
  type Design,
  GROUND_NET,
  MOST_LEGS,
  MOST_PADS,
  PAD_PATTERNS,
  PAD_STYLES,
  SWEEP_POINTS,
  statedFigures,
} from './design.js';
import { canonicalNet } from './design-schema.js';
import { devicesOf } from './devices-of.js';
import { driveShape } from './drive.js';

const length = positive.lt(2 ** 31);
const frequencies = list(positive).min(1);
const value = fields({
  nominal: positive,
  min: notNegative.nullish(),
  max: upperLimit.nullish(),
  locked: z.boolean().nullish(),
});
const net = text.refine((name) => canonicalNet(name) === name, `"${GROUND_NET}" for ground`);

export const dimensionsShape = fields({
  widthNm: length.optional(),
  heightNm: length.optional(),
  traceNm: length.optional(),
  spaceNm: length.optional(),
  turns: positive.refine((turns) => Number.isInteger(4 * turns), 'a multiple of 0.25').optional(),
  secondaryTurns: positive.optional(),
  legs: z.int().min(1).max(MOST_LEGS).optional(),
  aspect: positive.optional(),
  maxAreaNm2: positive.optional(),
  minQ: positive.optional(),
});

const component = fields({
  name: text,
  type: text,
  nets: list(net),
  value: value.nullish(),
  even: value.nullish(),
  odd: value.nullish(),
  figures: z.record(text, value).optional(),
  options: z.record(text, z.union([text, z.boolean()])).optional(),
  fixedNets: z.record(text, net).optional(),
  dimensions: dimensionsShape,
  cell: text.optional(),
  at: point.nullish(),
  orientation: fields({ mirrored: z.boolean().optional(), quarterTurns: z.int().min(0).max(3) }).nullish(),
});

const padSite = {
  name: text,
  net,
  side: z.enum(SIDES).nullish(),
  atNm: length.optional(),
  pad: point.optional(),
  drive: driveShape,
};
const pattern = z.enum(PAD_PATTERNS).optional();

const designShape = fields({
  components: list(component).max(LIMITS.parts),
  name: text,
  die: z.preprocess(
    (die) => (die === 'auto' ? {} : die),
    fields({ widthNm: length.optional(), heightNm: length.optional(), maxAspect: finite.min(1).optional() }),
  ),
  frequenciesHz: frequencies,
  impedanceOhm: positive,
  ports: list(fields({ ...padSite, pattern, ...portLoadShape })),
  symmetry: list(list(text).length(2)),
  ...specificationShape,
  pads: fields({ style: z.enum(PAD_STYLES), sizeNm: length.optional(), pitchNm: length.optional(), pattern }),
  groundPads: list(fields({ pad: point.optional() }))
    .min(1)
    .max(MOST_PADS)
    .refine((pads) => pads.every(({ pad }) => !pad === !pads[0].pad), 'a list in which all have a "pad", or none')
    .optional(),
  biasPads: list(fields(padSite)).optional(),
  wires: list(fields({ net, points: list(point).min(2), layer: text.optional(), widthNm: length.optional() })),
  lettering: z.boolean().nullish(),
  sweep: fields({ fromHz: positive, toHz: positive, points: z.int().min(1).max(SWEEP_POINTS.most) })
    .refine(({ fromHz, toHz, points }) => points === 1 || toHz > fromHz, 'a sweep with toHz above fromHz')
    .nullish(),
});

/** Holds a design that a script may have written or changed to what reading a file makes sure of. */
export function checkDesignObject(design: Design): void {
  checkArgument('design', design, designShape);
  const devices = devicesOf(design);
  checkArgument('design', design, fields({ components: list(fields({ type: z.enum(devices.types) })) }));
  refuseRepeatedNames('parts', design.components);
  refuseRepeatedNames('ports', design.ports);
  for (const part of design.components) {
    const fault = netFault(devices.of(part), part)?.reason ?? valueFault(devices, part);
    if (fault) throw new InputError(`${part.type} ${part.name}: ${fault}`, part.source);
  }
  checkDesign(design);
  checkSpecification(design);
}

function refuseRepeatedNames(what: string, entries: Pick<Component, 'name' | 'source'>[]): void {
  const repeated = entries.find(({ name }, index) => entries.findIndex((other) => other.name === name) < index);
  if (repeated) throw new InputError(`two ${what} are named ${repeated.name}`, repeated.source);
}

function valueFault(devices: Registry, part: Component): string | undefined {
  const stated = statedFigures(part);
  const names = devices.of(part).figures.map(({ name }) => name);
  if (stated.size > 0 && [...stated.keys()].join() !== names.join()) {
    const others = devices.figures.flatMap(({ name }) => (names.includes(name) ? [] : `"${name}"`)).join(' or ');
    return `it takes ${allOf(names)}, ${names.length > 1 ? 'and no' : 'not'} ${others}`;
  }
  const past = devices.of(part).figures.find(({ name, below = Infinity }) => (stated.get(name)?.nominal ?? 0) >= below);
  if (past) return `its "${past.name}" must be below ${past.below}`;
  const isEmpty = [...stated.values()].some((it) => (it.min ?? 0) > (it.max ?? Infinity));
  return isEmpty ? 'its "min" is more than its "max"' : undefined;
}

import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { DEVICES, type Registry } from '../devices/registry.js';
import { SIDES } from '../geometry/shapes.js';
import type { Orientation } from '../geometry/transform.js';
import { parsePositive, parseQuantity } from '../input/quantity.js';
import { choice, flag, keyed, lengthNm, quantity, readBy, scalar, wholeNumber } from '../input/schema.js';
import type { PartType } from '../layout/layout.js';
import { GROUND_NET, MOST_LEGS, SWEEP_POINTS } from './design.js';
import { parseDie, parseDieSide } from './die-request.js';
import { directKeys, powerKey } from './drive.js';
import { groundPadsOf, padPattern, pads, padsMap } from './pad-schema.js';
import { frequencies, goal, portLoadKeys, specificationKeys } from './specification-schema.js';
import { withoutAbsent } from './without-absent.js';

const FORMAT_VERSION = 1;

export function canonicalNet(name: string): string {
  return /^(gnd|0)$/i.test(name) ? GROUND_NET : name;
}

function readVersion(text: string): number {
  if (Number(text) === FORMAT_VERSION) return FORMAT_VERSION;
  throw new InputError(`this release reads design files of version ${FORMAT_VERSION}, not "${text}"`);
}

function readTurns(text: string): number {
  const turns = parsePositive(text, 'number');
  if (!Number.isInteger(turns * 4)) throw new InputError(`"${text}" is not a multiple of a quarter turn`);
  return turns;
}

export function readRotation(text: string): Orientation['quarterTurns'] {
  const quarters = parseQuantity(text, 'angle') / 90;
  if (!Number.isInteger(quarters)) throw new InputError(`"${text}" is not a multiple of 90 degrees`);
  return (((quarters % 4) + 4) % 4) as Orientation['quarterTurns'];
}

function readMaxAspect(text: string): number {
  const aspect = parsePositive(text, 'number');
  if (aspect < 1) throw new InputError(`"${text}" is less than 1, but it is the longer side over the shorter`);
  return aspect;
}

function pairOf<Item extends z.ZodType>(item: Item, what: string): z.ZodArray<Item> {
  return z.array(item).length(2, `expected ${what}`);
}

const net = readBy(canonicalNet);
const point = pairOf(lengthNm('not-negative'), 'two lengths, [x, y]').transform(([x, y]) => ({ x, y }));

const tuningLimits = {
  lock: flag.describe('Keeps tuning from changing the value.').optional(),
  min: scalar.describe('The least that tuning may choose.').optional(),
  max: scalar.describe('The most that tuning may choose.').optional(),
};

const value = z.union([scalar, keyed({ value: scalar, ...tuningLimits })]);

const componentKeys = {
  ...tuningLimits,
  width: lengthNm().describe('Outer width of a winding or a top plate.').optional(),
  height: lengthNm()
    .describe("Outer height of a winding or a top plate, or the length of a resistor's leg.")
    .optional(),
  trace: lengthNm().describe('Width of the trace.').optional(),
  space: lengthNm().describe('Space between turns or legs.').optional(),
  turns: readBy(readTurns).describe('A multiple of 0.25.').optional(),
  secondaryTurns: readBy(readTurns).describe("The turns of a transformer's secondary.").optional(),
  legs: wholeNumber(1, MOST_LEGS).describe("The number of a resistor's legs.").optional(),
  aspect: quantity('number').describe('Width over height.').optional(),
  maxArea: quantity('area', 'positive', -18).describe('Sizes a coil for the best Q within this area.').optional(),
  minQ: quantity('number').describe('Sizes a coil for the least area with this Q.').optional(),
  cell: scalar.describe('A cell registered through the library, which draws this part.').optional(),
  at: point.describe("Pins the part's centre at [x, y] from the die's lower left.").optional(),
  rotate: readBy(readRotation).describe('Degrees counter-clockwise, a multiple of 90.').optional(),
  mirror: flag.describe('Mirrors the part about its x axis, before it is rotated.').optional(),
};

function componentSchema(devices: Registry): z.ZodObject<z.ZodRawShape> {
  const figures = devices.figures.map(
    ({ name, description = 'A quantity such as 2.1nH, or a name from "values".' }) => [
      name,
      value.describe(description).optional(),
    ],
  );
  const own = devices
    .ownKeys()
    .map(([name, { takes, description }]) => [
      name,
      (takes === 'flag' ? flag : takes === 'net' ? net : takes === 'name' ? readBy(String) : choice(takes))
        .describe(description)
        .optional(),
    ]);
  return keyed({
    type: choice(devices.types),
    nets: z
      .array(net)
      .describe(
        'Two nets; for a common inductor the two ends, then the join; for a transformer p+, p−, s+, s−. Ground is gnd or 0.',
      ),
    ...Object.fromEntries(figures),
    ...componentKeys,
    ...Object.fromEntries(own),
  });
}

function componentsSchema(devices: Registry): z.ZodType<Record<string, ComponentEntry>> {
  const component = componentSchema(devices) as unknown as z.ZodType<ComponentEntry>;
  return z.record(z.string(), component).describe('Parts by name.');
}

const padSite = keyed({
  net,
  side: choice(SIDES).optional(),
  at: lengthNm().describe("The signal pad's x on the north or south side, its y on the east or west.").optional(),
  pad: point.describe("Gives it one pad, centred at [x, y] from the die's lower left.").optional(),
  ...directKeys,
});

const biasPad = z.union([padSite, net.transform((name): z.output<typeof padSite> => ({ net: name }))]);

const portMap = keyed({
  ...padSite.shape,
  pattern: padPattern.optional(),
  ...portLoadKeys,
  power: powerKey,
});

const port = z.union([portMap, net.transform((name): z.output<typeof portMap> => ({ net: name }))]);

const dieSide = readBy(parseDieSide).describe('A length, or auto.').optional();

const dieMap = keyed({
  width: dieSide,
  height: dieSide,
  maxAspect: readBy(readMaxAspect).describe('The longer side over the shorter, at most.').optional(),
});

const die = z.union([
  readBy(parseDie, z.string().meta({ examples: ['auto', '3x1.5mm'] })),
  dieMap.transform(({ width, height, maxAspect }) => withoutAbsent({ widthNm: width, heightNm: height, maxAspect })),
]);

const wire = keyed({
  net,
  points: z.array(point).min(2, 'a wire needs at least two points').describe('Corners of the centre-line, as [x, y].'),
  layer: scalar.describe('The coil metal if absent.').optional(),
  width: lengthNm().optional(),
});

export const designSchema = keyed({
  $schema: z.string().optional(),
  version: readBy(readVersion).describe('The version of this file format: 1.').optional(),
  name: scalar.describe("Names the top cell and the output files; the file's own name if absent.").optional(),
  description: scalar.nullish().describe('Free text for the reader.'),
  pdk: z.string().describe('A built-in name, or a path relative to this file; ipd3 if absent.').optional(),
  die: die.describe('{ width, height }, or auto for the smallest die found.').optional(),
  frequencies: frequencies.describe('Working frequencies. Coils are sized at their geometric mean.'),
  impedance: quantity('resistance').describe('Port impedance; 50 Ω if absent.').optional(),
  values: z.record(z.string(), value).describe('Named values. Parts that share a name stay equal.').optional(),
  ports: z.record(z.string(), port).describe('Ports by name, in port order.'),
  components: componentsSchema(DEVICES),
  symmetry: z
    .array(pairOf(scalar, 'a pair of names, such as [L1, L2]'))
    .describe("Pairs of parts or ports that mirror each other about the die's east-west axis.")
    .optional(),
  ...specificationKeys,
  pads: pads.optional(),
  groundPads: groundPadsOf(point).optional(),
  biasPads: z
    .record(z.string(), biasPad)
    .describe('Pads for DC by name. They are no ports, and are left open.')
    .optional(),
  wires: z.array(wire).describe('Wires drawn by hand. The router joins their ends to the net.').optional(),
  lettering: flag.describe('Writes the name in metal where there is room.').optional(),
  sweep: keyed({
    from: quantity('frequency'),
    to: quantity('frequency'),
    points: wholeNumber(2, SWEEP_POINTS.most).optional(),
  })
    .describe('The frequencies of the Touchstone file, besides those of the goals.')
    .optional(),
});

export function designSchemaOf(devices: Registry): typeof designSchema {
  return devices === DEVICES ? designSchema : keyed({ ...designSchema.shape, components: componentsSchema(devices) });
}

/** Left empty, these could mean a value that was forgotten or, as in `{ lock }`, true. */
const NEVER_EMPTY = ['pdk', 'impedance', 'lock', 'mirror', 'lettering', ...DEVICES.figures.map(({ name }) => name)];

/** The keys that count as absent when they are left empty. */
export const MAY_BE_EMPTY: ReadonlySet<string> = new Set(
  [designSchema, componentSchema(DEVICES), portMap, goal, dieMap, padsMap, wire]
    .flatMap(({ shape }) => Object.entries(shape))
    .filter(([key, schema]) => schema instanceof z.ZodOptional && !NEVER_EMPTY.includes(key))
    .map(([key]) => key),
);

export type DesignFile = z.output<typeof designSchema>;
/** Its other keys are its device's figures and own keys. */
export type ComponentEntry = z.output<z.ZodObject<typeof componentKeys>> & {
  type: PartType;
  nets: string[];
  [key: string]: unknown;
};
export type ValueEntry = z.output<typeof value>;

// The keys that a layout file has besides a design's. Every other key is the design's, and its schema judges it.

import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { canonicalNet, readRotation } from '../../design/design-schema.js';
import { rectBetween, SIDES } from '../../geometry/shapes.js';
import { choice, flag, keyed, lengthNm, quantity, readBy, scalar, wholeNumber } from '../../input/schema.js';

export const LAYOUT_VERSION = 1;

function readVersion(text: string): number {
  if (Number(text) === LAYOUT_VERSION) return LAYOUT_VERSION;
  throw new InputError(`this release reads layout files of version ${LAYOUT_VERSION}, not "${text}"`);
}

function pair<Item extends z.ZodType>(item: Item, what: string): z.ZodArray<Item> {
  return z.array(item).length(2, `expected ${what}`);
}

const net = readBy(canonicalNet);
const point = pair(lengthNm('any'), 'two lengths, [x, y]').transform(([x, y]) => ({ x, y }));
const rotate = readBy(readRotation).describe('Degrees counter-clockwise, a multiple of 90.').optional();
const role = choice(['frame', 'routed', 'hand'])
  .describe('Only what is "routed" may be routed again. "hand" if absent.')
  .optional();
const fixed = z.array(scalar).describe('The dimensions that the design states, which sizing must keep.').optional();

export const PART_KEYS = {
  drawn: z
    .union([scalar, z.record(z.string(), scalar)])
    .describe('The value that the part is drawn for. Changing it resizes the part.')
    .optional(),
  at: point.describe("The part's origin, from the die's lower left.").optional(),
  rotate,
  mirror: flag.describe('Mirrors the part about its x axis, before it is rotated.').optional(),
  order: z
    .array(wholeNumber(1, 16))
    .describe('For each terminal of the cell, which of "nets" is on it, counted from 1.')
    .optional(),
  size: z
    .record(z.string(), scalar)
    .describe('The drawn dimensions. Changing one redraws the part; without them it is sized anew.')
    .optional(),
  fixed,
  stamp: scalar.describe('Tells a build which of size, drawn and value was edited. Leave it as it is.').optional(),
};

export const PAD_KEYS = {
  pad: point.describe("The signal pad's centre.").optional(),
  size: lengthNm().describe('The side of each of its pads.').optional(),
};

export const PORT_KEYS = {
  side: choice(SIDES).optional(),
  ...PAD_KEYS,
  grounds: z.array(point).describe('The centres of its ground pads; all of "groundPads" if absent.').optional(),
};

export const DIE_KEYS = { width: lengthNm(), height: lengthNm(), fixed };

export const LAYOUT_KEYS = {
  layoutVersion: readBy(readVersion).describe('The version of this file format: 1.'),
  wires: z
    .array(
      keyed({
        net,
        role,
        layer: scalar.describe('The coil metal if absent.').optional(),
        width: lengthNm().optional(),
        points: z.array(point).min(2, 'a wire needs at least two points').describe('Corners of the centre-line.'),
        extend: pair(lengthNm('any'), 'two lengths').describe('Metal past the first and the last point.').optional(),
      }),
    )
    .nullish(),
  vias: z
    .array(
      keyed({
        net,
        role,
        layers: pair(scalar, 'two metals, the lower first').optional(),
        at: point,
        size: pair(lengthNm(), 'two lengths, [width, height]').describe('Of the landing.').optional(),
      }),
    )
    .nullish(),
  marks: z
    .array(
      keyed({
        text: z
          .union([scalar, z.array(scalar).min(1, 'give at least one line')])
          .describe('A line, or a list of them.'),
        layer: scalar.optional(),
        stroke: lengthNm().optional(),
        at: point.describe('Its lower left corner. Without it, the build finds room.').optional(),
        rotate,
      }),
    )
    .describe('Text in metal.')
    .nullish(),
  cells: z.record(z.string(), z.string()).describe('For each part that a registered cell drew, that cell.').nullish(),
  stamp: scalar.describe('Tells a build whether the die was edited. Leave it as it is.').nullish(),
  coilQ: z.record(z.string(), quantity('number', 'any')).describe('Spares a build solving the coils again.').nullish(),
  fillKeepsFrom: z
    .record(
      z.string(),
      pair(point, 'two corners').transform(([one, other]) => rectBetween(one, other)),
    )
    .describe('For each part, the rectangle from which dummy fill keeps its distance. A trim within it moves no fill.')
    .nullish(),
  process: z.string().describe('The process that the die was drawn on.').nullish(),
};

export const layoutSchema = z.looseObject({
  ...LAYOUT_KEYS,
  die: z.looseObject(DIE_KEYS),
  ports: z.record(z.string(), z.union([z.looseObject(PORT_KEYS), scalar])),
  biasPads: z.record(z.string(), z.union([z.looseObject(PAD_KEYS), scalar])).nullish(),
  groundPads: z.union([z.array(point), scalar]).nullish(),
  components: z.record(z.string(), z.looseObject(PART_KEYS)),
});

export type LayoutFile = z.output<typeof layoutSchema>;

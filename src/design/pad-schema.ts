import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { choice, keyed, lengthNm, readBy, wholeNumber } from '../input/schema.js';
import { MOST_PADS, PAD_PATTERNS, PAD_STYLES, type PadPattern } from './design.js';
import { withoutAbsent } from './without-absent.js';

const padStyle = choice(PAD_STYLES);

function readPattern(text: string): PadPattern {
  const pattern = PAD_PATTERNS.find((it) => it === text.toUpperCase().replaceAll('-', ''));
  if (!pattern) throw new InputError(`"${text}" is not one of ${PAD_PATTERNS.join(', ')}`);
  return pattern;
}

export const padPattern = readBy(readPattern, z.string().meta({ enum: [...PAD_PATTERNS] })).describe(
  'The row of ground and signal pads, left to right as seen from outside the die. GSSG is for a differential pair, and S is a pad alone.',
);

export const padsMap = keyed({
  style: padStyle.optional(),
  size: lengthNm().optional(),
  pitch: lengthNm().optional(),
  pattern: padPattern.optional(),
});

export const pads = z
  .union([
    padStyle.transform((style) => ({ style })),
    padsMap.transform(({ style = 'probe', size, pitch, pattern }) =>
      withoutAbsent({ style, sizeNm: size, pitchNm: pitch, pattern }),
    ),
  ])
  .describe("probe, bond or bump, or { style, size, pitch, pattern } to change the PDK's.");

export function groundPadsOf<Point extends z.ZodType>(
  point: Point,
): z.ZodUnion<[ReturnType<typeof wholeNumber>, z.ZodArray<Point>]> {
  const centres = z
    .array(point)
    .min(1, 'give at least one ground pad: the ports are referred to them')
    .max(MOST_PADS, `that is more than the limit of ${MOST_PADS}`);
  return z
    .union([wholeNumber(1, MOST_PADS), centres] as [ReturnType<typeof wholeNumber>, z.ZodArray<Point>])
    .describe('The only ground pads: their centres as [x, y], or how many to place.');
}

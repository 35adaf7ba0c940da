// What a pad is driven with: the keys `power`, `current` and `voltage`.
import type * as z from 'zod';
import { InputError } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { fields, finite, positive } from '../input/arguments.js';
import { parsePositive, parseQuantity } from '../input/quantity.js';
import { quantity, readBy, scalar } from '../input/schema.js';
import { withoutAbsent } from './without-absent.js';

export interface Drive {
  /** Available from a port's termination, at any of the design's frequencies. */
  powerW?: number;
  /** DC into the pad. */
  currentA?: number;
  /** DC against ground. */
  voltageV?: number;
}

const MOST_DBM = 70;

function readPowerW(text: string): number {
  const [, level, unit] = /^(.*?) ?(dbm|dbw)$/i.exec(text.trim()) ?? [];
  const dbm = level ? parseQuantity(level, 'number') + (unit.toLowerCase() === 'dbw' ? 30 : 0) : undefined;
  const watts = dbm === undefined ? parsePositive(text, 'power') : portable.pow(10, Math.max(dbm, -300) / 10 - 3);
  if (!(watts <= portable.pow(10, MOST_DBM / 10 - 3)))
    throw new InputError(`"${text}" is more than the limit of ${MOST_DBM} dBm`);
  return Number(watts.toPrecision(12));
}

export const directKeys = {
  current: quantity('current', 'any')
    .describe('DC into this pad; negative if it flows out. It returns by ground and by the pads that state none.')
    .optional(),
  voltage: quantity('voltage', 'any').describe('DC on this pad, against ground.').optional(),
};

export const powerKey = readBy(readPowerW, scalar.meta({ examples: ['30dBm', '1W'] }))
  .describe('RF power available at this port, at any working frequency and wherever a goal holds.')
  .optional();

/** For a design that a script may have written. */
export const driveShape: z.ZodType = fields({
  powerW: positive.optional(),
  currentA: finite.optional(),
  voltageV: finite.optional(),
}).optional();

export function driveOf(entry: { power?: number; current?: number; voltage?: number }): Drive | undefined {
  const drive = withoutAbsent({ powerW: entry.power, currentA: entry.current, voltageV: entry.voltage });
  return Object.keys(drive).length > 0 ? drive : undefined;
}

export function driveEntries({ powerW, currentA, voltageV }: Drive = {}): object {
  const shown = (value: number | undefined, unit: string): string | undefined =>
    value === undefined ? undefined : `${value}${unit}`;
  return { power: shown(powerW, 'W'), current: shown(currentA, 'A'), voltage: shown(voltageV, 'V') };
}

import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { TOUCHSTONE_NAME } from '../input/limits.js';
import { plainCharacters } from '../input/numeral.js';
import { parsePositive, parseQuantity } from '../input/quantity.js';
import { keyed, quantity, readBy, scalar } from '../input/schema.js';
import type { Complex } from '../numeric/complex.js';
import { inOrder } from './design.js';
import { packageKeys } from './package.js';

/** `35-12j ohm`, `35 - j12` or `(35+12i) Ω`: the real part, the sign, the imaginary part in either form, and the unit. */
const COMPLEX_OHMS = /^\(?(.*?[^e ]) ?([+-]) ?(?:[ij] ?\*? ?([\d.][\d.e+-]*)|([\d.][\d.e+-]*) ?\*? ?[ij])\)? ?(\D*)$/i;

/** An impedance in Ω, or the path of a file. */
function readTermination(written: string): Complex | string {
  if (TOUCHSTONE_NAME.test(written)) return written;
  const match = COMPLEX_OHMS.exec(plainCharacters(written.slice(0, 100)));
  if (!match && !/^[+-]?[\d.][^ij/\\]*$/i.test(written.trim()))
    throw new InputError(
      `"${written.slice(0, 100)}" is not an impedance, such as 35-12j ohm, or a file, such as ant.s1p`,
    );
  if (!match) return { re: parsePositive(written, 'resistance'), im: 0 };
  const [, real, sign, after, before, unit] = match;
  const [re, im] = [real, sign + (after ?? before)].map((part) => parseQuantity(part, 'resistance', { unit }));
  if (re > 0) return { re, im: im + 0 };
  throw new InputError(`"${written}" takes no power: the real part of a port's impedance must be positive`);
}

export const frequencies = z
  .union([quantity('frequency'), z.array(quantity('frequency')).min(1, 'give at least one frequency')])
  .transform((given) => inOrder([given].flat()));

export const portLoadKeys = {
  impedance: readBy(readTermination, scalar.meta({ examples: ['35-12j ohm', 'antenna.s1p'] }))
    .describe("What is connected here: an impedance or a one-port Touchstone file. The design's impedance if absent.")
    .optional(),
  block: z
    .string()
    .describe('A two-port Touchstone file in series: its port 1 faces outward, and its port 2 the die.')
    .optional(),
};

export const goal = keyed({
  parameter: scalar.describe('Such as S21 or Sds21. Ports count from 1, in the order of "ports".').optional(),
  below: quantity('decibel', 'any').optional(),
  above: quantity('decibel', 'any').optional(),
  ripple: quantity('decibel').describe('The highest level in the band less the lowest, at most.').optional(),
  groupDelay: keyed({
    below: quantity('time').optional(),
    above: quantity('time').optional(),
    ripple: quantity('time').describe('The longest delay in the band less the shortest, at most.').optional(),
  }).optional(),
  imbalance: z
    .array(scalar)
    .length(2, 'expected two parameters, such as [S21, S31]')
    .describe('In place of "parameter": the ratio of two, such as [S21, S31].')
    .optional(),
  amplitude: quantity('decibel').describe("The ratio's size is within ± this.").optional(),
  phase: quantity('angle', 'any').describe('The angle to aim for; 0 if absent.').optional(),
  within: quantity('angle').describe('The angle is within ± this of "phase".').optional(),
  at: frequencies.describe('The working frequencies if absent.').optional(),
  band: z
    .array(quantity('frequency'))
    .length(2, 'expected two frequencies, such as [2.4GHz, 2.5GHz]')
    .describe('In place of "at": the goal holds at every frequency between these two.')
    .optional(),
});

export const specificationKeys = {
  goals: z.array(goal).describe('Limits on S-parameters, to which the die is tuned.').optional(),
  differential: z
    .array(z.array(scalar).length(2, 'expected a pair of ports, such as [P2, P3]'))
    .describe('Pairs of ports, positive first, for goals such as Sds21.')
    .optional(),
  package: packageKeys.describe('What lies between the die and the board. Goals are judged with it.').optional(),
};

export type GoalEntry = z.output<typeof goal>;
export type PortLoadEntry = z.output<z.ZodObject<typeof portLoadKeys>>;
export type SpecificationEntries = z.output<z.ZodObject<typeof specificationKeys>>;

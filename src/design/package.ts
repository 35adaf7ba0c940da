// The key `package`: as a file gives it, as a script does, and back.
import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { fields, notNegative, positive } from '../input/arguments.js';
import { readQuantity } from '../input/scalars.js';
import { keyed, lengthNm, quantity, readBy, wholeNumber } from '../input/schema.js';
import type { Connection, Filling, Mounting } from '../layout/mounting.js';
import type { Package } from './specification.js';
import { withoutAbsent } from './without-absent.js';

const GOLD_S_PER_M = 4.1e7;
const SOLDER_S_PER_M = 7e6;
const MOST_WIRES = 8;
/** Of any length. Beyond these a wire is no lumped part, or a unit has slipped. */
const [SHORTEST_NM, LONGEST_NM] = [1e3, 2e7];

const permittivity = readBy((text) => {
  const value = readQuantity(text, 'number', 'positive');
  if (value < 1) throw new InputError(`"${text}" is less than the permittivity of vacuum, 1`);
  return value;
}).describe('Relative permittivity.');
const lossTangent = quantity('fraction', 'not-negative').describe('0 if absent.').optional();

export const packageKeys = keyed({
  signal: quantity('inductance', 'not-negative').describe('In series with each port.').optional(),
  ground: quantity('inductance', 'not-negative').describe("From the die's ground to the board's.").optional(),
  wires: keyed({
    length: lengthNm().describe('From the pad to the landing, as seen from above.'),
    height: lengthNm().describe("Of the loop, above the die's face."),
    diameter: lengthNm(),
    count: wholeNumber(1, MOST_WIRES).describe('Side by side on each pad; 1 if absent.').optional(),
    drop: lengthNm('not-negative')
      .describe("From the face down to the landing; the die's thickness if absent.")
      .optional(),
    conductivity: quantity('conductivity').describe("Gold's if absent.").optional(),
  })
    .describe('Bond wires from every signal and ground pad.')
    .optional(),
  bumps: keyed({
    height: lengthNm().describe("From the die's face to the board."),
    diameter: lengthNm(),
    conductivity: quantity('conductivity').describe("Solder's if absent.").optional(),
  })
    .describe('A bump on every signal and ground pad.')
    .optional(),
  mould: keyed({ permittivity, lossTangent, thickness: lengthNm() })
    .describe("A compound over the die's face, or with bumps over its back.")
    .optional(),
  underfill: keyed({ permittivity, lossTangent }).describe('What fills the gap around the bumps.').optional(),
  plane: keyed({
    below: lengthNm('not-negative').describe("Its distance from the die's back.").optional(),
    above: lengthNm().describe("Its distance from the die's face, as on bumps.").optional(),
    permittivity: permittivity.describe('Of the board, between its surface and the plane; 1 if absent.').optional(),
    lossTangent,
  })
    .refine(({ below, above }) => (below === undefined) !== (above === undefined), 'give one of "below" and "above"')
    .describe("The board's ground plane.")
    .optional(),
});

export function packageOf(entry: z.output<typeof packageKeys>): Package {
  const { signal = 0, ground = 0, wires, bumps, mould, underfill, plane } = entry;
  const filling = (given: Partial<Filling>): Filling => ({
    permittivity: given.permittivity ?? 1,
    lossTangent: given.lossTangent ?? 0,
  });
  const connection = (given: NonNullable<typeof bumps>, usualSPerM: number): Connection => ({
    diameterNm: given.diameter,
    heightNm: given.height,
    conductivitySPerM: given.conductivity ?? usualSPerM,
  });
  const mounting: Mounting = withoutAbsent({
    wires:
      wires &&
      withoutAbsent({
        ...connection(wires, GOLD_S_PER_M),
        lengthNm: wires.length,
        count: wires.count ?? 1,
        dropNm: wires.drop,
      }),
    bumps: bumps && connection(bumps, SOLDER_S_PER_M),
    mould: mould && { ...filling(mould), thicknessNm: mould.thickness },
    underfill: underfill && filling(underfill),
    plane: plane && {
      ...filling(plane),
      side: plane.above === undefined ? ('below' as const) : ('above' as const),
      distanceNm: plane.above ?? plane.below ?? 0,
    },
  });
  return { signalH: signal, groundH: ground, ...(Object.keys(mounting).length > 0 && { mounting }) };
}

/** What no process could make right. */
export function mountingFault({ wires, bumps, mould, underfill, plane }: Mounting): string | undefined {
  if (wires && bumps) return 'give "wires" or "bumps", not both';
  if (underfill && !bumps) return '"underfill" goes with "bumps"; over a die that faces up, give "mould"';
  const connection = wires ?? bumps;
  const oddNm = [connection?.heightNm, connection?.diameterNm, wires?.lengthNm, mould?.thicknessNm]
    .concat(plane?.side === 'above' ? plane.distanceNm : [])
    .find((sizeNm) => sizeNm !== undefined && (sizeNm < SHORTEST_NM || sizeNm > LONGEST_NM));
  if (oddNm !== undefined)
    return `${formatLength(oddNm)} is outside the sizes that are modelled, ${formatLength(SHORTEST_NM)} to ${formatLength(LONGEST_NM)}`;
  if (wires && wires.heightNm < wires.diameterNm) return "a wire's loop is at least as high as its diameter";
  if (bumps && plane?.side === 'below')
    return 'a die on bumps faces its board, so give the plane as "above": its distance from the face, bumps included';
  const tops = bumps
    ? { 'the bumps': bumps.heightNm }
    : { 'the wires': wires ? wires.heightNm + wires.diameterNm : 0, 'the mould': mould?.thicknessNm ?? 0 };
  const cut = Object.entries(tops).find(([, topNm]) => plane?.side === 'above' && plane.distanceNm < topNm);
  return cut && `the plane would cut through ${cut[0]}: "above" is at least ${formatLength(cut[1])}`;
}

const fillingShape = fields({ permittivity: positive.min(1), lossTangent: notNegative });
const connectionShape = fields({ diameterNm: positive, heightNm: positive, conductivitySPerM: positive });

/** For a design that a script may have written. */
export const packageShape = fields({
  signalH: notNegative,
  groundH: notNegative,
  mounting: fields({
    wires: connectionShape
      .extend({ lengthNm: positive, count: z.int().min(1).max(MOST_WIRES), dropNm: notNegative.optional() })
      .optional(),
    bumps: connectionShape.optional(),
    mould: fillingShape.extend({ thicknessNm: positive }).optional(),
    underfill: fillingShape.optional(),
    plane: fillingShape.extend({ side: z.enum(['below', 'above']), distanceNm: notNegative }).optional(),
  }).optional(),
});

export function mountingEntries({ wires, bumps, mould, underfill, plane }: Mounting): object {
  const microns = (sizeNm?: number): string | undefined => (sizeNm === undefined ? undefined : `${sizeNm / 1000}um`);
  const connection = ({ heightNm, diameterNm, conductivitySPerM }: Connection): object => ({
    height: microns(heightNm),
    diameter: microns(diameterNm),
    conductivity: `${conductivitySPerM.toExponential()} S/m`,
  });
  const filling = (given: Filling): Filling => ({ permittivity: given.permittivity, lossTangent: given.lossTangent });
  return {
    wires: wires && {
      length: microns(wires.lengthNm),
      ...connection(wires),
      count: wires.count,
      drop: microns(wires.dropNm),
    },
    bumps: bumps && connection(bumps),
    mould: mould && { ...filling(mould), thickness: microns(mould.thicknessNm) },
    underfill: underfill && filling(underfill),
    plane: plane && { [plane.side]: microns(plane.distanceNm), ...filling(plane) },
  };
}

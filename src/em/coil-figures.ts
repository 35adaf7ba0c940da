import * as portable from '../base/portable-math.js';
import type { Cell } from '../layout/layout.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import type { Stack } from '../pdk/pdk.js';
import { extract, type Port } from './extract.js';

export interface CoilFigures {
  /** Im Z / ω, which rises toward self-resonance and is negative past it. */
  inductanceH: number;
  /** Im Z / Re Z. */
  q: number;
  /** Absent if there is none in the range in which the model of this coil holds. */
  selfResonanceHz?: number;
}

const SEARCH_POINTS = 48;
const SEARCH_RANGE = 300;

/** Where a one-port first turns from inductive to capacitive. Its susceptance is nearly linear there. */
export function selfResonanceHz(
  frequenciesHz: readonly number[],
  impedances: readonly ComplexMatrix[],
): number | undefined {
  const susceptances = impedances.map(({ re, im }) => -im[0] / (re[0] ** 2 + im[0] ** 2));
  const above = susceptances.findIndex((value, index) => index > 0 && value >= 0 && susceptances[index - 1] < 0);
  if (above < 0) return undefined;
  const fraction = susceptances[above - 1] / (susceptances[above - 1] - susceptances[above]);
  return frequenciesHz[above - 1] * portable.pow(frequenciesHz[above] / frequenciesHz[above - 1], fraction);
}

/**
 * A coil alone on the stack, with its capacitance and the substrate's loss, driven between its terminals.
 * For a common inductor this is the even mode: one winding's share when both are driven together against the join.
 */
export function coilFigures(
  stack: Stack,
  cell: Pick<Cell, 'conductors' | 'terminals'>,
  frequencyHz: number,
): CoilFigures {
  const ends = cell.terminals.slice(0, -1);
  const port: Port = { plus: cell.terminals[cell.terminals.length - 1], minus: ends };
  const extraction = extract(stack, cell.conductors, [port]);
  const searchHz = Array.from(
    { length: SEARCH_POINTS },
    (_, index) => extraction.validToHz * portable.pow(SEARCH_RANGE, index / (SEARCH_POINTS - 1) - 1),
  );
  const [{ re, im }, ...searched] = extraction.sweep([frequencyHz, ...searchHz]);
  const resonanceHz = selfResonanceHz(searchHz, searched);
  return {
    inductanceH: (ends.length * im[0]) / (2 * Math.PI * frequencyHz),
    q: im[0] / re[0],
    ...(resonanceHz === undefined ? {} : { selfResonanceHz: resonanceHz }),
  };
}

import { unlessUnmet } from '../base/errors.js';
import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import type { Cell } from '../layout/layout.js';
import { complex, divide, multiply, subtract } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import type { Stack } from '../pdk/pdk.js';
import { type Extraction, type ExtractOptions, extract } from './extract.js';

export interface CoilFigures {
  /** Im Z / ω, which rises toward self-resonance and is negative past it. */
  inductanceH: number;
  /** As `coilQ` defines it. */
  q: number;
  /** Absent if there is none in the range in which the model of this coil holds. */
  selfResonanceHz?: number;
  /** Of a symmetric coil, whose other figures are the differential ones. */
  singleEnded?: InductanceAndQ;
}

type Coil = Pick<Cell, 'conductors' | 'terminals'>;

const SEARCH_POINTS = 48;
const SEARCH_RANGE = 300;
const LOWEST_MESH_HZ = 1e9;

const rememberQ = memo<number | undefined>(2000);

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
function extractCoil(stack: Stack, { conductors, terminals }: Coil, options?: ExtractOptions): Extraction {
  return extract(stack, conductors, [{ plus: terminals[terminals.length - 1], minus: terminals.slice(0, -1) }], {
    ...options,
    squareJunctions: true,
  });
}

function qOf({ re, im }: ComplexMatrix): number {
  return im[0] / re[0];
}

function rememberedQ(stack: Stack, coil: Coil, frequencyHz: number, options?: ExtractOptions): number | undefined {
  const key = JSON.stringify([contentKey(stack), coil.conductors, coil.terminals, frequencyHz, options]);
  return rememberQ(key, () => unlessUnmet(() => qOf(extractCoil(stack, coil, options).impedanceAt(frequencyHz))));
}

/**
 * The one Q that is shown and that `minQ` holds to: Im Z / Re Z of the coil alone on the stack. It falls to zero at
 * self-resonance, and is negative past it. Undefined for a coil that is too large to extract.
 */
export function coilQ(stack: Stack, coil: Coil, frequencyHz: number): number | undefined {
  return rememberedQ(stack, coil, frequencyHz);
}

/** `coilQ` from the coarse model, for ranking shapes. Never report it. */
export function roughCoilQ(stack: Stack, coil: Coil, frequencyHz: number): number {
  return (
    rememberedQ(stack, coil, frequencyHz, { coarse: true, highestHz: Math.max(4 * frequencyHz, LOWEST_MESH_HZ) }) ?? 0
  );
}

interface InductanceAndQ {
  inductanceH: number;
  q: number;
}

/** A coil of two terminals driven between them, and at the first with the second held at a distant ground. */
export function balancedFigures(
  stack: Stack,
  { conductors, terminals }: Coil,
  frequencyHz: number,
): { differential: InductanceAndQ; singleEnded: InductanceAndQ } {
  const [plus, minus] = terminals;
  const ports = [
    { plus, minus: [minus] },
    { plus: minus, minus: [], isSingleEnded: true },
  ];
  const { re, im } = extract(stack, conductors, ports, { squareJunctions: true }).impedanceAt(frequencyHz);
  const [across, mutual, , toGround] = [0, 1, 2, 3].map((at) => complex(re[at], im[at]));
  const [differential, singleEnded] = [across, subtract(across, divide(multiply(mutual, mutual), toGround))].map(
    (ohm) => ({ inductanceH: ohm.im / (2 * Math.PI * frequencyHz), q: ohm.im / ohm.re }),
  );
  return { differential, singleEnded };
}

export function coilFigures(stack: Stack, cell: Coil, frequencyHz: number): CoilFigures {
  const extraction = extractCoil(stack, cell);
  const searchHz = Array.from(
    { length: SEARCH_POINTS },
    (_, index) => extraction.validToHz * portable.pow(SEARCH_RANGE, index / (SEARCH_POINTS - 1) - 1),
  );
  const impedance = extraction.impedanceAt(frequencyHz);
  const resonanceHz = selfResonanceHz(searchHz, extraction.sweep(searchHz));
  return {
    inductanceH: ((cell.terminals.length - 1) * impedance.im[0]) / (2 * Math.PI * frequencyHz),
    q: qOf(impedance),
    ...(resonanceHz === undefined ? {} : { selfResonanceHz: resonanceHz }),
  };
}

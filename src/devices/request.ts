import { UnmetError } from '../base/errors.js';
import { formatLength, formatQuantity } from '../base/format.js';
import { boundsOfRects } from '../geometry/shapes.js';
import type { Cell, PartKind, PartValue } from '../layout/layout.js';
import { cellRects } from '../layout/rects.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Dimensions } from './dimensions.js';

/** What a part is asked to be. Without a value, the dimensions must define it. */
export interface CellRequest extends PartKind {
  value?: PartValue;
  frequencyHz: number;
  dimensions: Dimensions;
  /** The loss, as 1/Q, that a mm² of coil must save to be worth its area. */
  areaPricePerMm2?: number;
  /** Quarter turns from a spiral's outer end round to the side where its inner end leaves, 0 to 3. */
  exit?: number;
  /** The least side of a capacitor's bottom plate, which may be enlarged to load its net. */
  bottomPlateNm?: number;
  /** L11 − L22 of a common inductor; 0 if absent. */
  skewH?: number;
  /** An earlier cell of this part. Its style is kept where it can be, so that a small change of value moves little. */
  like?: Cell;
  /** With `like`: refuse the value rather than search for another style. */
  resizeOnly?: boolean;
  /** With `like`: change as few masks as can be. */
  isTrim?: boolean;
}

/** A pure function of the process and the request. */
export type CellGenerator = (pdk: Pdk, request: CellRequest) => Cell;

export function withBounds(pdk: Pdk, cell: Omit<Cell, 'bounds'>): Cell {
  return { ...cell, bounds: boundsOfRects(cellRects(pdk, cell).map((shape) => shape.rect)) };
}

export function outOfReach(value: number, [least, most]: [number, number], unit: string, fixed: boolean): UnmetError {
  const range = `${formatQuantity(least, unit, 3)} to ${formatQuantity(most, unit, 3)}`;
  const subject = fixed ? 'with the fixed dimensions this cell reaches' : 'this cell reaches';
  return new UnmetError(`${formatQuantity(value, unit)} is out of reach: ${subject} ${range}`);
}

export function requireAtLeast(what: string, lengthNm: number | undefined, leastNm: number): void {
  if (lengthNm !== undefined && lengthNm < leastNm) {
    throw new UnmetError(
      `a ${what} of ${formatLength(lengthNm)} is too small: the smallest that works is ${formatLength(leastNm)}`,
    );
  }
}

export function requireAtMost(what: string, lengthNm: number | undefined, mostNm: number): void {
  if (lengthNm !== undefined && lengthNm > mostNm) {
    throw new UnmetError(
      `a ${what} of ${formatLength(lengthNm)} is too large: the largest that works is ${formatLength(mostNm)}`,
    );
  }
}

/** Refuses a value that the fixed dimensions contradict, so that neither is dropped unseen. */
export function requireAgreement(value: number, achieved: number, tolerance: number, unit: string): void {
  if (Math.abs(achieved / value - 1) <= tolerance) return;
  throw new UnmetError(
    `the fixed dimensions give ${formatQuantity(achieved, unit)}, not ${formatQuantity(value, unit)}: ` +
      'remove the value, or leave a dimension free',
  );
}

export function toMicrons(lengthsNm: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(lengthsNm).map(([name, lengthNm]) => [`${name}Um`, lengthNm / 1000]));
}

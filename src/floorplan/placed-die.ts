import type { RowPad } from '../design/pad-rows.js';
import type { Point, Rect, Side } from '../geometry/shapes.js';
import type { Placement } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import type { FloorplanContext } from './context.js';

export interface DiePart {
  cell: Cell;
  placement: Placement;
  /** In the order of the cell's terminals. */
  nets: string[];
}

export interface DiePort {
  side: Side;
  /** Where its feed crosses the ring's centre-line. */
  onRing: Point;
  /** From there out to the signal pad's centre; 0 when the pads sit in the ring. */
  feedNm: number;
}

export interface DiePad extends Omit<RowPad, 'offset'> {
  at: Point;
}

export interface DieRow {
  /** Absent for a pad that the design gives by its centre. */
  side?: Side;
  pads: DiePad[];
  /** Its one pad is a through-substrate via. */
  isVia?: boolean;
}

/** An arrangement set into its die, in nanometres. */
export interface PlacedDie {
  die: Rect;
  /** Where node (0, 0) of the routing grid was. An axis of symmetry runs through it. */
  originNm: Point;
  /** The ring's centre-line, or else the outermost tracks. */
  frameNm: Rect;
  parts: DiePart[];
  /** A die has either ports in a ground ring, or the rows of a pad map. */
  ports: DiePort[];
  rows: DieRow[];
}

export const EDGE_OF: Readonly<Record<Side, keyof Rect>> = { west: 'x0', south: 'y0', east: 'x1', north: 'y1' };

export function nodeNm({ rules }: FloorplanContext, originNm: Point, { x, y }: Point): Point {
  return { x: originNm.x + x * rules.pitchNm, y: originNm.y + y * rules.pitchNm };
}

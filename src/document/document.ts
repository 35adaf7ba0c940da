import type { Point, Rect, Side } from '../geometry/shapes.js';
import type { Orientation, Placement } from '../geometry/transform.js';
import type { Wire } from '../layout/conductors.js';
import type { Cell, PartKind, PartValue } from '../layout/layout.js';

/**
 * A placed and routed die as plain data, in nm from its lower left corner. It holds every choice of the search and
 * nothing that follows from them, so drawing it needs no sizer, placer or router.
 */
export interface LayoutDocument {
  name: string;
  die: Rect;
  /** At which the parts' values are worked out. */
  frequencyHz: number;
  /** In the design's order. */
  parts: DocumentPart[];
  ports: DocumentPort[];
  biasPads: DocumentPad[];
  wires: DocumentWire[];
  vias: DocumentVia[];
  marks?: DocumentMark[];
}

export interface DocumentPart extends PartKind {
  name: string;
  /** The PCell's parameters, as in `Cell.dimensions`. */
  dimensions: Record<string, number>;
  /** A registered generator's cell is kept whole, as its parameters need not define it. */
  generated?: Cell;
  placement: Placement;
  /** The net on each of the cell's terminals, in their order. */
  nets: string[];
  /** The design's value; absent when the part is given by its dimensions alone. */
  nominal?: PartValue;
  /** The value that the cell was sized for: the nominal one, or the tuned one. */
  target?: PartValue;
}

/** A square pad of side `padNm`, centred on `at`. */
export interface DocumentPad {
  name: string;
  net: string;
  padNm: number;
  at: Point;
}

/** A signal pad, and the ground pads that the port is referred to. One that several ports name is drawn once. */
export interface DocumentPort extends DocumentPad {
  /** The nearest, for a pad that lies on no side. */
  side: Side;
  grounds: Point[];
}

/** `frame` is the ground ring, and the pads' bridges, feeds and vias. Only what is `routed` may be routed again. */
export type WireRole = 'frame' | 'routed' | 'hand';

export interface DocumentWire extends Wire {
  net: string;
  role: WireRole;
}

/** A landing centred on `at`, with as many cuts as fit. From `BACK_METAL`, it is one through-substrate via. */
export interface DocumentVia {
  net: string;
  role: WireRole;
  bottom: string;
  top: string;
  at: Point;
  widthNm: number;
  heightNm: number;
}

/** Text in metal, on no net. `at` is the lower left corner of the turned text. */
export interface DocumentMark {
  lines: string[];
  layer: string;
  strokeNm: number;
  at: Point;
  quarterTurns: Orientation['quarterTurns'];
}

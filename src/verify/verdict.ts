import type { Point } from '../geometry/shapes.js';

export interface Violation {
  rule: string;
  layer: string;
  atUm: [number, number];
  message: string;
  /** Absent for the rules on area and density, whose message has the figure. */
  measuredUm?: number;
  /** The place to mark, as [x0, y0, x1, y1]. */
  boxUm: [number, number, number, number];
}

export interface Mismatch {
  kind: string;
  message: string;
  nets: string[];
  atUm?: [number, number];
}

export interface Verdict {
  violations: Violation[];
  /** Present when the layout was compared with a design. */
  lvs?: { match: boolean; mismatches: Mismatch[] };
  /** What was not checked, and what is legal but worth a look. Absent when there is nothing to say. */
  warnings?: string[];
}

export function isClean({ violations, lvs }: Verdict): boolean {
  return violations.length === 0 && (lvs?.match ?? true);
}

export function placeUm({ x, y }: Point): [number, number] {
  return [Math.round(x) / 1000, Math.round(y) / 1000];
}

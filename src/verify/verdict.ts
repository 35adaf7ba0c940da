import { formatPlace } from '../base/format.js';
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

export interface UnmeasuredPart {
  name: string;
  atUm: [number, number];
  /** A registered cell answers for its own value. Any other part that was not measured is a mismatch as well. */
  ownCell: boolean;
}

/** A die whose shapes are not those that were built and simulated. */
export interface ChangedDie {
  /** Its centre. */
  atUm: [number, number];
  layers: string[];
}

export interface Verdict {
  violations: Violation[];
  /** The rules that could not be checked. Absent when there is none. */
  uncheckedRules?: string[];
  /** Present when the layout was compared with a design. `unmeasured` is absent when every part was measured. */
  lvs?: { match: boolean; mismatches: Mismatch[]; unmeasured?: UnmeasuredPart[] };
  /** Absent when no die differs from its fingerprint, or none has one. */
  changed?: ChangedDie[];
  /** What was not checked, and what is legal but worth a look. Absent when there is nothing to say. */
  warnings?: string[];
}

export function isClean({ violations, lvs }: Verdict): boolean {
  return violations.length === 0 && (lvs?.match ?? true);
}

export function placeUm({ x, y }: Point): [number, number] {
  return [Math.round(x) / 1000, Math.round(y) / 1000];
}

export function mismatchAt(kind: string, text: string, nets: string[], at: Point): Mismatch {
  return { kind, message: `${text}, at ${formatPlace(at)}`, nets, atUm: placeUm(at) };
}

export interface Violation {
  rule: string;
  layer: string;
  atUm: [number, number];
  message: string;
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
}

export function isClean({ violations, lvs }: Verdict): boolean {
  return violations.length === 0 && (lvs?.match ?? true);
}

/** A rectangle in the plane: its centre, the unit vector along it, and its size in µm. */
export interface Footprint {
  x: number;
  y: number;
  alongX: number;
  alongY: number;
  length: number;
  width: number;
}

/** A footprint whose ends may be cut at a slant, as `Station` defines it. Perpendicular pairs ignore the slants. */
export interface Mitred extends Footprint {
  startSlant: number;
  endSlant: number;
}

export function cosineBetween(a: Footprint, b: Footprint): number {
  return a.alongX * b.alongX + a.alongY * b.alongY;
}

/** The box around `b` in the frame of `a`: its centre, along and to the left, and its size. */
export function seenFrom(a: Footprint, b: Footprint): { along: number; across: number; length: number; width: number } {
  const cos = Math.abs(cosineBetween(a, b));
  const sin = Math.abs(a.alongX * b.alongY - a.alongY * b.alongX);
  return {
    along: (b.x - a.x) * a.alongX + (b.y - a.y) * a.alongY,
    across: (b.y - a.y) * a.alongX - (b.x - a.x) * a.alongY,
    length: cos * b.length + sin * b.width,
    width: sin * b.length + cos * b.width,
  };
}

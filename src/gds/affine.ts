import type { Point } from '../geometry/shapes.js';
import type { GdsReference } from './library.js';

/** x′ = xx·x + xy·y + dx and y′ = yx·x + yy·y + dy. */
export interface Affine {
  xx: number;
  xy: number;
  yx: number;
  yy: number;
  dx: number;
  dy: number;
}

export const IDENTITY: Affine = { xx: 1, xy: 0, yx: 0, yy: 1, dx: 0, dy: 0 };

/** Halves go away from zero, as in KLayout. */
export function roundCoordinate(value: number): number {
  return (value < 0 ? -Math.round(-value) : Math.round(value)) + 0;
}

export function applyAffine({ xx, xy, yx, yy, dx, dy }: Affine, { x, y }: Point): Point {
  return { x: roundCoordinate(xx * x + xy * y + dx), y: roundCoordinate(yx * x + yy * y + dy) };
}

/** First `inner`, then `outer`. */
export function composeAffine(outer: Affine, inner: Affine): Affine {
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    dx: outer.xx * inner.dx + outer.xy * inner.dy + outer.dx,
    dy: outer.yx * inner.dx + outer.yy * inner.dy + outer.dy,
  };
}

/** The transform of each copy that a reference places, within a parent that has the given transform. */
export function* copyTransforms(
  parent: Affine,
  reference: GdsReference,
  which: 'all' | 'corners' = 'all',
): Generator<Affine> {
  const { origin, array = { columns: 1, rows: 1, columnsEnd: origin, rowsEnd: origin } } = reference;
  const { xx, xy, yx, yy } = composeAffine(parent, { ...linearPart(reference), dx: 0, dy: 0 });
  const along = (axis: 'x' | 'y', column: number, row: number): number =>
    origin[axis] +
    roundCoordinate(((array.columnsEnd[axis] - origin[axis]) * column) / array.columns) +
    roundCoordinate(((array.rowsEnd[axis] - origin[axis]) * row) / array.rows);
  const stride = (count: number): number => (which === 'all' ? 1 : Math.max(count - 1, 1));
  for (let row = 0; row < array.rows; row += stride(array.rows)) {
    for (let column = 0; column < array.columns; column += stride(array.columns)) {
      const x = along('x', column, row);
      const y = along('y', column, row);
      const dx = parent.xx * x + parent.xy * y + parent.dx;
      yield { xx, xy, yx, yy, dx, dy: parent.yx * x + parent.yy * y + parent.dy };
    }
  }
}

function linearPart({ mirrored, angleDeg, magnification }: GdsReference): Omit<Affine, 'dx' | 'dy'> {
  const radians = ((angleDeg % 360) * Math.PI) / 180;
  const exact = angleDeg % 90 === 0 ? Math.round : (value: number): number => value;
  const cos = exact(Math.cos(radians)) * magnification;
  const sin = exact(Math.sin(radians)) * magnification;
  return mirrored ? { xx: cos, xy: sin, yx: sin, yy: -cos } : { xx: cos, xy: -sin, yx: sin, yy: cos };
}

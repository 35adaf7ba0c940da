import { type Point, type Rect, rectBetween, SIDES, type Side } from './shapes.js';

/** As in GDSII: first mirror about the x axis, then turn counter-clockwise. */
export interface Orientation {
  mirrored: boolean;
  quarterTurns: 0 | 1 | 2 | 3;
}

export interface Placement extends Orientation {
  origin: Point;
}

export const ORIENTATIONS: readonly Orientation[] = [false, true].flatMap((mirrored) =>
  ([0, 1, 2, 3] as const).map((quarterTurns) => ({ mirrored, quarterTurns })),
);

const COSINES = [1, 0, -1, 0];
const SINES = [0, 1, 0, -1];

export function placePoint({ mirrored, quarterTurns, origin }: Placement, point: Point): Point {
  const y = mirrored ? -point.y : point.y;
  const cos = COSINES[quarterTurns];
  const sin = SINES[quarterTurns];
  return { x: origin.x + point.x * cos - y * sin + 0, y: origin.y + point.x * sin + y * cos + 0 };
}

export function placeRect(placement: Placement, { x0, y0, x1, y1 }: Rect): Rect {
  return rectBetween(placePoint(placement, { x: x0, y: y0 }), placePoint(placement, { x: x1, y: y1 }));
}

/** The inverse of `placePoint`. */
export function unplacePoint({ mirrored, quarterTurns, origin }: Placement, point: Point): Point {
  const [x, y] = [point.x - origin.x, point.y - origin.y];
  const cos = COSINES[quarterTurns];
  const sin = SINES[quarterTurns];
  return { x: x * cos + y * sin + 0, y: (mirrored ? x * sin - y * cos : y * cos - x * sin) + 0 };
}

export function unplaceRect(placement: Placement, { x0, y0, x1, y1 }: Rect): Rect {
  return rectBetween(unplacePoint(placement, { x: x0, y: y0 }), unplacePoint(placement, { x: x1, y: y1 }));
}

export function orientSide({ mirrored, quarterTurns }: Orientation, side: Side): Side {
  const index = SIDES.indexOf(side);
  return SIDES[((mirrored ? 4 - index : index) + quarterTurns) % 4];
}

/** The orientation of a shape's image in an east-west mirror. */
export function mirrorOrientation({ mirrored, quarterTurns }: Orientation): Orientation {
  return { mirrored: !mirrored, quarterTurns: ((4 - quarterTurns) % 4) as Orientation['quarterTurns'] };
}

export function translation(origin: Point): Placement {
  return { origin, mirrored: false, quarterTurns: 0 };
}

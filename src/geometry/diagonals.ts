// Centre-lines whose segments run at multiples of 45°, and their outlines on a manufacturing grid.
// A diagonal is the line x ± y = c. With c on the grid, it meets every line along x or y on the grid too.
import { manhattan, type Point, type Polygon, samePoint, snapUp } from './shapes.js';

/** The direction from one point to the next, with components of −1, 0 or 1. */
function headingOf(from: Point, to: Point): Point {
  return { x: Math.sign(to.x - from.x), y: Math.sign(to.y - from.y) };
}

function advanced(from: Point, heading: Point, steps: number): Point {
  return { x: from.x + heading.x * steps + 0, y: from.y + heading.y * steps + 0 };
}

function withoutRepeats(points: readonly Point[]): Point[] {
  return points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1]));
}

export function isRectilinearPath(points: readonly Point[]): boolean {
  return points.every(({ x, y }, index) => index === 0 || x === points[index - 1].x || y === points[index - 1].y);
}

/** Whether every segment runs at a multiple of 45°. */
export function isOctilinearPath(points: readonly Point[]): boolean {
  return points.slice(1).every(({ x, y }, index) => {
    const [run, rise] = [Math.abs(x - points[index].x), Math.abs(y - points[index].y)];
    return run === 0 || rise === 0 || run === rise;
  });
}

/** The least on-grid shift along x or y that moves a diagonal this far, measured square to it. */
export function diagonalShiftNm(distanceNm: number, gridNm: number): number {
  return snapUp(Math.SQRT2 * distanceNm, gridNm);
}

/** The least shift along x or y between the centre-lines of two parallel diagonals at which their outlines keep the space. */
export function diagonalPitchNm(widthNm: number, spaceNm: number, gridNm: number, otherWidthNm = widthNm): number {
  return (
    diagonalShiftNm(widthNm / 2, gridNm) + diagonalShiftNm(spaceNm, gridNm) + diagonalShiftNm(otherWidthNm / 2, gridNm)
  );
}

/** The chamfer that makes a regular octagon of a square with this side. */
export function regularChamferNm(sideNm: number, gridNm: number): number {
  return snapUp((1 - Math.SQRT1_2) * sideNm, gridNm);
}

/**
 * How much shorter a turn's chamfer may be than that of the turn round it, when their straight sides are a width and a
 * space apart. If it is shorter by more than this, the two diagonals come too near.
 */
export function chamferStepNm(widthNm: number, spaceNm: number, gridNm: number): number {
  return 2 * (widthNm + spaceNm) - diagonalPitchNm(widthNm, spaceNm, gridNm);
}

/**
 * Cuts each right-angled corner of a path along x and y at 45°, starting `chamferNm` before it.
 * The function is given the corner's index in `points`, and 0 leaves a corner square.
 */
export function chamfered(points: readonly Point[], chamferNm: (corner: number) => number): Point[] {
  const chamfersNm = points.map((at, index) => {
    if (index === 0 || index === points.length - 1) return 0;
    const [before, after] = [headingOf(points[index - 1], at), headingOf(at, points[index + 1])];
    const isSquare = isRectilinearPath(points.slice(index - 1, index + 2)) && before.x * after.y !== before.y * after.x;
    return isSquare ? chamferNm(index) : 0;
  });
  return withoutRepeats(
    points.flatMap((at, index) => {
      const sizeNm = chamfersNm[index];
      if (index > 0 && sizeNm + chamfersNm[index - 1] > manhattan(points[index - 1], at))
        throw new RangeError(`The chamfers at corners ${index - 1} and ${index} are longer than the side between them`);
      if (sizeNm === 0) return [at];
      return [points[index - 1], points[index + 1]].map((toward) => advanced(at, headingOf(at, toward), sizeNm));
    }),
  );
}

/**
 * The outline of a path with mitred corners, to be filled by the non-zero rule. If the points and half the width are on
 * the grid, so is every corner: a diagonal is widened to make it so, by less than one and a half grid steps.
 */
export function mitredOutline(
  path: readonly Point[],
  widthNm: number,
  [beforeNm, afterNm]: readonly [number, number],
  gridNm: number,
): Polygon {
  if (!isOctilinearPath(path)) throw new Error('Only wires at multiples of 45° can be drawn');
  const points = withoutRepeats(path);
  const isDiagonal = ({ x, y }: Point): boolean => x !== 0 && y !== 0;
  /** The cross product of a heading with any step from the centre-line to its left edge. */
  const offsetNm = (heading: Point): number =>
    isDiagonal(heading) ? diagonalShiftNm(widthNm / 2, gridNm) : widthNm / 2;
  /** A corner of the end that the path comes to on this heading. */
  const capCorner = (at: Point, heading: Point, side: number, pastNm: number): Point => {
    const left = { x: -heading.y, y: heading.x };
    if (!isDiagonal(heading)) return advanced(advanced(at, heading, pastNm), left, side * offsetNm(heading));
    // The end of a diagonal has its corners on the grid only if the two shifts add up to an even number of steps.
    const shiftNm = snapUp(Math.SQRT2 * pastNm + offsetNm(heading), 2 * gridNm) - offsetNm(heading);
    return advanced(advanced(at, heading, shiftNm / 2), left, (side * offsetNm(heading)) / 2);
  };
  const edge = (side: 1 | -1): Point[] =>
    points.flatMap((at, index) => {
      if (index === 0) return [capCorner(at, headingOf(points[1], at), -side, beforeNm)];
      const a = headingOf(points[index - 1], at);
      if (index === points.length - 1) return [capCorner(at, a, side, afterNm)];
      const b = headingOf(at, points[index + 1]);
      if (samePoint(a, b)) return [];
      const bend = a.x * b.y - a.y * b.x;
      if (bend === 0) return [side, -side].map((each) => capCorner(at, a, each, 0));
      return [advanced(advanced(at, b, (side * offsetNm(a)) / bend), a, (-side * offsetNm(b)) / bend)];
    });
  return points.length < 2 ? [] : [...edge(-1), ...edge(1).reverse()];
}

import { turn } from '../geometry/polygons.js';
import { type Point, type Polygon, samePoint } from '../geometry/shapes.js';
import { roundCoordinate } from './affine.js';
import type { GdsPath } from './library.js';

/** Points on each quarter of a round end. */
const QUARTER_POINTS = 8;
const EPSILON = 1e-10;
/** Units by which rounding can move a mitre between an axis and a diagonal. */
const MOST_ROUNDING = 2;

/** About as many points as `pathOutline` gives, without making them. */
export function outlinePointCount({ points, pathType }: GdsPath): number {
  return 2 * points.length + (pathType === 1 ? 4 * QUARTER_POINTS : 0);
}

/**
 * A path's outline, to be filled by the non-zero rule. GDSII leaves corners open to the reader; like KLayout, we mitre
 * bends of up to 90°, cut sharper ones off at half the width, and draw a round end as a polygon about the circle.
 */
export function pathOutline(path: GdsPath): Polygon {
  const points = bendsOf(path.points);
  if (points.length === 0) return [];
  const half = Math.floor(path.width / 2);
  const [start, end] = path.pathType === 4 ? path.extensions : path.pathType === 0 ? [0, 0] : [half, half];
  const side = { half: path.width / 2, round: path.pathType === 1 };
  return [
    ...leftSide(points, { ...side, start, end, heading: { x: 1, y: 0 } }),
    ...leftSide(points.toReversed(), { ...side, start: end, end: start, heading: { x: -1, y: 0 } }),
  ];
}

/** Drops repeated points, and those in the middle of a straight run. */
function bendsOf(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const last = kept.at(-1);
    const before = kept.at(-2);
    if (last && samePoint(last, point)) continue;
    const straight = last && before && turn(before, last, point) === 0;
    if (straight && dot(direction(before, last), direction(last, point)) > 0) kept.pop();
    kept.push(point);
  }
  return kept;
}

interface SideStyle {
  half: number;
  start: number;
  end: number;
  round: boolean;
  /** The direction of a path that has only one point. */
  heading: Point;
}

function leftSide(points: Point[], { half, start, end, round, heading }: SideStyle): Point[] {
  const last = points.length - 1;
  const headingAfter = (index: number): Point => (last === 0 ? heading : direction(points[index], points[index + 1]));
  const cap = (at: Point, along: Point, reach: number): Point[] =>
    round ? roundCap(at, along, reach, half) : [corner(at, along, reach, half)];
  const side = cap(points[0], headingAfter(0), -start);
  for (let index = 1; index < last; index++)
    side.push(...bend(points[index - 1], points[index], points[index + 1], half));
  return side.concat(cap(points[last], headingAfter(last - 1), end).reverse());
}

/** From the tip of the end round to the left side. */
function roundCap(at: Point, along: Point, reach: number, half: number): Point[] {
  const halfStep = Math.PI / 4 / QUARTER_POINTS;
  return Array.from({ length: QUARTER_POINTS }, (_, index) => {
    const angle = (2 * index + 1) * halfStep;
    const outward = 1 / Math.cos(halfStep);
    return offset(at, along, reach * Math.cos(angle) * outward, half * Math.sin(angle) * outward);
  });
}

function bend(before: Point, at: Point, after: Point, half: number): Point[] {
  const arriving = direction(before, at);
  const leaving = direction(at, after);
  const cosine = dot(arriving, leaving);
  const sine = arriving.x * leaving.y - arriving.y * leaving.x;
  // How far past the bend the two left edges meet; negative on the inside of the bend.
  const mitre = cosine < EPSILON - 1 ? Infinity : (-half * sine) / (1 + cosine);
  if (mitre > half + EPSILON) return [corner(at, arriving, half, half), corner(at, leaving, -half, half)];
  const [left, nextLeft] = [wholeSteps(arriving, half), wholeSteps(leaving, half)];
  const ahead = (-left * sine) / (1 + cosine) + (left === nextLeft ? 0 : (left - nextLeft) / sine);
  const behind = (-nextLeft * sine) / (1 + cosine) + (left === nextLeft ? 0 : (nextLeft - left) / sine);
  const [from, to] = [corner(at, arriving, 0, half), corner(at, leaving, 0, half)];
  // In a slight bend, edges at unequal distances would meet far away.
  if (Math.abs(ahead - mitre) > MOST_ROUNDING) return [from, to];
  const legTo = (end: Point): number => Math.hypot(end.x - at.x, end.y - at.y);
  const overshoot = Math.max(-ahead - left - legTo(before), -behind - nextLeft - legTo(after));
  return overshoot > EPSILON ? [from, at, to] : [offset(at, arriving, ahead, left)];
}

function corner(at: Point, along: Point, ahead: number, left: number): Point {
  return offset(at, along, wholeSteps(along, ahead), wholeSteps(along, left));
}

/** Like KLayout, we round a length along an axis or a diagonal to whole units of x and y. Edges then keep their angle. */
function wholeSteps({ x, y }: Point, length: number): number {
  if (x !== 0 && y !== 0 && Math.abs(x) !== Math.abs(y)) return length;
  const share = Math.max(Math.abs(x), Math.abs(y));
  return roundCoordinate(length * share) / share;
}

function offset(at: Point, along: Point, ahead: number, left: number): Point {
  return {
    x: at.x + roundCoordinate(along.x * ahead - along.y * left),
    y: at.y + roundCoordinate(along.y * ahead + along.x * left),
  };
}

function direction(from: Point, to: Point): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

function dot(a: Point, b: Point): number {
  return a.x * b.x + a.y * b.y;
}

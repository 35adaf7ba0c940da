import * as portable from '../../base/portable-math.js';
import { containsPoint, grow, type Point, type Rect, rectBetween, rectCorners } from '../../geometry/shapes.js';
import type { Plate, Tap, Wire } from '../../layout/conductors.js';

/** A straight piece of a wire. It points east, or north if it runs due north and south. */
export interface Segment {
  layer: string;
  widthNm: number;
  from: Point;
  to: Point;
}

/** Crossings of slanted lines fall between whole nanometres. */
const ON_LINE_NM = 1.5;

export function segmentsOf({ layer, widthNm, points }: Wire): Segment[] {
  return points.slice(1).flatMap((end, index) => {
    const start = points[index];
    const order = end.x - start.x || end.y - start.y;
    if (order === 0 || widthNm <= 0) return [];
    return [order > 0 ? { layer, widthNm, from: start, to: end } : { layer, widthNm, from: end, to: start }];
  });
}

export function segmentLengthNm({ from, to }: Segment): number {
  return portable.hypot(to.x - from.x, to.y - from.y);
}

export function pointAlong({ from, to }: Segment, fraction: number): Point {
  return { x: from.x + fraction * (to.x - from.x), y: from.y + fraction * (to.y - from.y) };
}

function crossing(a: Segment, from: Point, to: Point): Point[] {
  const turn = (a.to.x - a.from.x) * (to.y - from.y) - (a.to.y - a.from.y) * (to.x - from.x);
  if (turn === 0) return [];
  const onOther = ((from.x - a.from.x) * (a.to.y - a.from.y) - (from.y - a.from.y) * (a.to.x - a.from.x)) / turn;
  if (onOther < 0 || onOther > 1) return [];
  return [{ x: Math.round(from.x + onOther * (to.x - from.x)), y: Math.round(from.y + onOther * (to.y - from.y)) }];
}

function splitAt(segment: Segment, candidates: Point[]): Segment[] {
  const { from, to } = segment;
  const length = segmentLengthNm(segment);
  const cuts = new Map<number, Point>();
  for (const point of candidates) {
    const along = ((point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y)) / length;
    const across = ((point.y - from.y) * (to.x - from.x) - (point.x - from.x) * (to.y - from.y)) / length;
    if (Math.abs(across) < ON_LINE_NM && along > 0.5 && along < length - 0.5) cuts.set(along, point);
  }
  const points = [from, ...[...cuts].sort(([a], [b]) => a - b).map(([, point]) => point), to];
  return points.slice(1).map((end, index) => ({ ...segment, from: points[index], to: end }));
}

function liesWithin(rect: Rect, segment: Segment): boolean {
  const { from, to, widthNm } = segment;
  const middle = pointAlong(segment, 0.5);
  const reach = widthNm / 2 / segmentLengthNm(segment);
  return [-reach, reach].every((side) =>
    containsPoint(rect, { x: middle.x + side * (to.y - from.y), y: middle.y - side * (to.x - from.x) }),
  );
}

/**
 * The wires as segments that meet only at their ends: cut where they meet or cross on a layer, at every tap, and at the
 * edges of plates. Of segments that coincide the widest stays, and none stays where a plate covers it.
 */
export function joinedSegments(wires: readonly Wire[], plates: readonly Plate[], taps: readonly Tap[]): Segment[] {
  const whole = wires.flatMap(segmentsOf);
  const bounds = whole.map(({ from, to }) => rectBetween(from, to));
  const pieces = new Map<string, Segment>();
  for (const segment of whole) {
    const reach = grow(rectBetween(segment.from, segment.to), ON_LINE_NM);
    const { layer } = segment;
    const touches = ({ x0, y0, x1, y1 }: Rect): boolean =>
      x0 <= reach.x1 && x1 >= reach.x0 && y0 <= reach.y1 && y1 >= reach.y0;
    const touching = whole.filter((_, index) => touches(bounds[index]) && whole[index].layer === layer);
    const rects = plates.filter((plate) => plate.layer === layer && touches(plate.rect)).map(({ rect }) => rect);
    const candidates = [
      ...taps.filter((tap) => tap.layer === layer && containsPoint(reach, tap.at)).map(({ at }) => at),
      ...touching.flatMap(({ from, to }) => [from, to, ...crossing(segment, from, to)]),
      ...rects
        .map(rectCorners)
        .flatMap((corners) => corners.flatMap((corner, index) => crossing(segment, corner, corners[(index + 1) % 4]))),
    ];
    for (const piece of splitAt(segment, candidates)) {
      if (rects.some((rect) => liesWithin(rect, piece))) continue;
      const key = `${piece.layer} ${piece.from.x} ${piece.from.y} ${piece.to.x} ${piece.to.y}`;
      if (piece.widthNm > (pieces.get(key)?.widthNm ?? 0)) pieces.set(key, piece);
    }
  }
  return [...pieces.values()];
}

import { groupBy } from '../../geometry/groups.js';
import type { Point } from '../../geometry/shapes.js';
import { type Segment, segmentLengthNm } from './centre-lines.js';

/**
 * A place along a segment, and the slant of the cut there: how far the cut moves along the segment for each unit to the
 * left of the centre-line.
 */
export interface Station {
  fraction: number;
  slant: number;
}

export const SQUARE_ENDS: readonly Station[] = [
  { fraction: 0, slant: 0 },
  { fraction: 1, slant: 0 },
];

/**
 * Current may shift sideways at a cut for nothing, which real current cannot, so a slant that changed quickly would
 * gain more than a corner does. It fades over this many widths, as the skew of current does in a 2-D solution.
 */
const FADE_WIDTHS = 3;
/** In a short segment the slants are reduced, so that the inner edge is shorter by this fraction at most. */
const MOST_SHORTENING = 0.25;

function direction(from: Point, to: Point, lengthNm: number): Point {
  return { x: (to.x - from.x) / lengthNm, y: (to.y - from.y) / lengthNm };
}

/** The slant of the line from the inner corner to the outer one, at a segment's start (−1) or end (1). */
function cornerSlant(segment: Segment, end: -1 | 1, onward: Point, onwardWidthNm: number): number {
  const along = direction(segment.from, segment.to, segmentLengthNm(segment));
  const leftward = along.x * onward.y - along.y * onward.x;
  const straight = end * (along.x * onward.x + along.y * onward.y);
  return (-end * leftward * onwardWidthNm) / (Math.max(1 + straight, 1) * segment.widthNm);
}

function stationsOf(segment: Segment, [start, end]: number[], shortestFadeNm: number): readonly Station[] {
  const widths = segmentLengthNm(segment) / segment.widthNm;
  const steepest = Math.max(Math.abs(start), Math.abs(end), Math.abs(end - start));
  const scale = Math.min(1, (2 * MOST_SHORTENING * widths) / steepest);
  const [first, last] = [start, end].map((slant, fraction) => ({ fraction, slant: scale * slant }));
  const [startFade, endFade] = [start, end].map((slant) => FADE_WIDTHS * Math.abs(slant));
  if (FADE_WIDTHS * segment.widthNm < shortestFadeNm || startFade + endFade + 0.5 > widths) return [first, last];
  return [
    first,
    ...(startFade > 0.5 ? [{ fraction: startFade / widths, slant: 0 }] : []),
    ...(endFade > 0.5 ? [{ fraction: 1 - endFade / widths, slant: 0 }] : []),
    last,
  ];
}

/**
 * Cuts that mitre every corner of two segments, so that the inner edge of a turn is the shorter path and draws current.
 * A fade shorter than `shortestFadeNm` gets no cut of its own, and spreads over its whole segment instead.
 */
export function mitreStations(segments: readonly Segment[], shortestFadeNm: number): (readonly Station[])[] {
  const keyOf = (layer: string, { x, y }: Point): string => `${layer} ${x} ${y}`;
  const leaving = groupBy(
    segments.flatMap((segment) => [
      { segment, at: segment.from, toward: segment.to },
      { segment, at: segment.to, toward: segment.from },
    ]),
    ({ segment, at }) => keyOf(segment.layer, at),
  );
  const slantAt = (segment: Segment, end: -1 | 1): number => {
    const others = leaving
      .get(keyOf(segment.layer, end < 0 ? segment.from : segment.to))
      ?.filter((each) => each.segment !== segment);
    if (others?.length !== 1) return 0;
    const [{ segment: other, at, toward }] = others;
    return cornerSlant(segment, end, direction(at, toward, segmentLengthNm(other)), other.widthNm);
  };
  return segments.map((segment) => stationsOf(segment, [slantAt(segment, -1), slantAt(segment, 1)], shortestFadeNm));
}

/** More stations, evenly between these, so that none are further apart than a fraction of the segment. */
export function withinSpacing(stations: readonly Station[], mostFraction: number): Station[] {
  return stations.flatMap((station, index) => {
    if (index === 0) return [station];
    const [span, rise] = [station.fraction - stations[index - 1].fraction, station.slant - stations[index - 1].slant];
    const count = Math.max(Math.ceil(span / mostFraction - 1e-9), 1);
    return Array.from({ length: count }, (_, step) => {
      const left = (count - 1 - step) / count;
      return { fraction: station.fraction - left * span, slant: station.slant - left * rise };
    });
  });
}

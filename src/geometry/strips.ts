import { edgeBounds, pointAlong } from './edges.js';
import { type Edge, edgesOfRings } from './polygons.js';
import { boundsOfPoints, type Point, type Polygon, rectGap } from './shapes.js';

/** A straight stretch of an outline's inside, between two edges that face each other. */
export interface Strip extends Edge {
  /** The mean, where the edges are not quite parallel. */
  width: number;
  length: number;
  /**
   * Its corners as ascending places on the outline, each an edge's index plus the fraction along it. The first and the
   * last are at the `from` end.
   */
  places: [number, number, number, number];
}

/** Edges that part by more than 20° are a corner's or a flare's, and no strip's. */
const LEAST_OPPOSITION = 0.94;
/** In the outline's unit. Anything less is rounding. */
const SLACK = 0.5;

/** The time grows with the cube of this. */
const MOST_CORNERS = 2000;

type Interval = [number, number];

/** Two edges in a frame whose axis bisects them, with `along` in the direction of the first. */
interface Pair {
  indices: [number, number];
  edges: [Edge, Edge];
  along: (point: Point) => number;
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
}

export function directionOf({ from, to }: Edge): Point {
  const length = distanceBetween(from, to);
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

export function pointAtPlace(outline: Polygon, place: number): Point {
  const index = Math.floor(place);
  const [from, to] = [index, index + 1].map((each) => outline[each % outline.length]);
  return pointAlong({ from, to }, place - index);
}

/**
 * The strips of a counter-clockwise outline, which do not overlap, in the order of their first corners. Where two
 * would cross, as the length of a trace does its width, the narrower wins. Only edges that are walls bound a strip.
 * An outline with too many corners has none.
 */
export function stripsOf(outline: Polygon, isWall: (edge: Edge) => boolean = () => true): Strip[] {
  if (outline.length > MOST_CORNERS) return [];
  const edges = edgesOfRings([outline]);
  const candidates = facingPairs(edges, isWall)
    .flatMap((pair) => clearIntervals(pair, edges).map((interval) => ({ pair, interval, ...stripOf(pair, interval) })))
    .sort((a, b) => a.width - b.width);
  const strips: Strip[] = [];
  for (const { pair, interval } of candidates) {
    for (const free of without([interval], takenIntervals(pair, strips, outline))) {
      const strip = stripOf(pair, free);
      if (strips.every((other) => !cross(strip, other))) strips.push(strip);
    }
  }
  return strips.sort((a, b) => a.places[0] - b.places[0]);
}

function facingPairs(edges: Edge[], isWall: (edge: Edge) => boolean): Pair[] {
  const walls = [...edges.keys()].filter((index) => isWall(edges[index]));
  const directions = edges.map(directionOf);
  const pairs: Pair[] = [];
  for (const second of walls) {
    for (const first of walls) {
      if (first >= second) break;
      const [a, b] = [directions[first], directions[second]];
      if (a.x * b.x + a.y * b.y > -LEAST_OPPOSITION) continue;
      const axis = directionOf({ from: b, to: a });
      const along = ({ x, y }: Point): number => x * axis.x + y * axis.y;
      pairs.push({ indices: [first, second], edges: [edges[first], edges[second]], along });
    }
  }
  return pairs;
}

function fractionAt({ along }: Pair, { from, to }: Edge, position: number): number {
  return (position - along(from)) / (along(to) - along(from));
}

function stripOf(pair: Pair, [start, end]: Interval): Strip {
  const [a, b] = pair.edges;
  const corners = [a, a, b, b].map((edge, corner) => {
    const fraction = fractionAt(pair, edge, corner % 3 === 0 ? start : end);
    return { at: pointAlong(edge, fraction), place: pair.indices[corner >> 1] + fraction };
  });
  const [first, last] = [0, 1].map((corner) => ({ from: corners[corner].at, to: corners[3 - corner].at }));
  return {
    from: pointAlong(first, 0.5),
    to: pointAlong(last, 0.5),
    width: (distanceBetween(first.from, first.to) + distanceBetween(last.from, last.to)) / 2,
    length: end - start,
    places: corners.map(({ place }) => place) as Strip['places'],
  };
}

/** Where the two edges are abreast, with the inside between them and no other edge. */
function clearIntervals(pair: Pair, edges: Edge[]): Interval[] {
  const { along } = pair;
  const [a, b] = pair.edges;
  const abreast: Interval = [Math.max(along(a.from), along(b.to)), Math.min(along(a.to), along(b.from))];
  if (abreast[1] - abreast[0] <= SLACK) return [];
  const [leftOfA, leftOfB] = pair.edges.map(leftOf);
  if (leftOfA(pointAlong(b, fractionAt(pair, b, (abreast[0] + abreast[1]) / 2))) <= 0) return [];
  const bounds = boundsOfPoints([a.from, a.to, b.from, b.to]);
  let clear = [abreast];
  for (const edge of edges) {
    if (rectGap(edgeBounds(edge), bounds) >= 0) continue;
    const beyondA = partWhere(edge, leftOfA);
    const between = beyondA && partWhere(beyondA, leftOfB);
    if (between) clear = without(clear, [ascending(along(between.from), along(between.to))]);
    if (clear.length === 0) break;
  }
  return clear;
}

/** How far a point lies to the left of an edge. */
function leftOf(edge: Edge): (point: Point) => number {
  const { x, y } = directionOf(edge);
  return (point) => (point.y - edge.from.y) * x - (point.x - edge.from.x) * y - SLACK;
}

function partWhere(edge: Edge, height: (point: Point) => number): Edge | undefined {
  const [atFrom, atTo] = [height(edge.from), height(edge.to)];
  if (atFrom <= 0 && atTo <= 0) return undefined;
  if (atFrom >= 0 && atTo >= 0) return edge;
  const crossing = pointAlong(edge, atFrom / (atFrom - atTo));
  return atFrom > 0 ? { from: edge.from, to: crossing } : { from: crossing, to: edge.to };
}

function ascending(a: number, b: number): Interval {
  return [Math.min(a, b), Math.max(a, b)];
}

function without(intervals: Interval[], taken: Interval[]): Interval[] {
  return taken.reduce(
    (rest, [low, high]) =>
      rest
        .flatMap(([start, end]): Interval[] => [
          [start, Math.min(end, low)],
          [Math.max(start, high), end],
        ])
        .filter(([start, end]) => end - start > SLACK),
    intervals,
  );
}

/** The stretches of a pair's edges that bound a strip already. */
function takenIntervals({ indices, along }: Pair, strips: Strip[], outline: Polygon): Interval[] {
  return strips.flatMap(({ places }) =>
    [places.slice(0, 2), places.slice(2)]
      .filter(([start, end]) => indices.includes(Math.floor((start + end) / 2)))
      .map(([start, end]) => ascending(along(pointAtPlace(outline, start)), along(pointAtPlace(outline, end)))),
  );
}

/** Whether a strip lies beyond the `to` end of another that starts before it. */
export function liesBeyond({ places }: Strip, outer: Strip): boolean {
  return places[0] + places[1] < outer.places[2] + outer.places[3];
}

/** Strips that share no wall cross if their walls alternate round the outline. */
function cross({ places: a }: Strip, { places: b }: Strip): boolean {
  const isBetween = (twicePlace: number): boolean => twicePlace > a[0] + a[1] && twicePlace < a[2] + a[3];
  return isBetween(b[0] + b[1]) !== isBetween(b[2] + b[3]);
}

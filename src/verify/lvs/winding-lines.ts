import { subtract } from '../../geometry/booleans.js';
import { pointAlong } from '../../geometry/edges.js';
import { type Edge, type Shape, shapeOfRect } from '../../geometry/polygons.js';
import {
  boundsOfRects,
  type Point,
  type Rect,
  rectCentre,
  rectHeight,
  rectWidth,
  samePoint,
} from '../../geometry/shapes.js';
import { type CentreLine, skeletonOf, straightened } from '../../geometry/skeleton.js';
import { directionOf, distanceBetween } from '../../geometry/strips.js';
import { type Conductors, conductorsOf, type Tap, type ViaStack } from '../../layout/conductors.js';
import type { DrawnCoil, Lead, ViaLink } from '../coils.js';

/** Of the whole length. More than this in metal that is no trace could put the inductance some per cent off. */
const MOST_GUESSED = 0.1;
/** Some fifty turns of an octagon, beyond which the solver would hold up a check. */
const MOST_LINES = 400;
/** Each width costs a solution of its cross-section, so those within this share of each other count as one. */
const SAME_WIDTH = 0.02;
/** A bend that moves the centre-line by less than this share of its width is left out. */
const SLIGHT_BEND = 0.02;
/** Cuts spread over more than this many lead widths are a row of vias, as between two metals wound in parallel. */
const WIDEST_VIA = 4;

export interface WindingLines {
  conductors: Conductors;
  /** The end of each of the coil's leads, in their order. */
  taps: Tap[];
}

/**
 * The centre-lines and vias that carry current between a coil's leads, from its polygons. Each lead is drawn on
 * `beyondNm` past the marker. Undefined when the metal is not made of traces, or has too many.
 */
export function windingLines({ conductors, leads, links }: DrawnCoil, beyondNm: number): WindingLines | undefined {
  const pieces = conductors.filter((some) => leads.some(({ inner }) => some.includes(inner))).flat();
  const stubs = leads.map((lead) => stubOf(lead, beyondNm));
  const widestNm = WIDEST_VIA * Math.max(...stubs.map(({ width }) => width));
  const vias = links
    .filter(({ below }) => pieces.some(({ shape }) => shape === below))
    .flatMap((link) => viasOf(link, widestNm).map((via) => ({ link, via })));
  const traced = [];
  let guessedNm = 0;
  for (const { layer, shape } of pieces) {
    if (shape.holes.length > 0) return undefined;
    const own = leads.filter(({ inner }) => inner.shape === shape);
    const ownStubs = own.map((lead) => stubs[leads.indexOf(lead)]);
    const centres = vias.filter(({ link }) => link.below === shape || link.above === shape).map(({ via }) => via.at);
    const isWall = (edge: Edge): boolean => !own.some(({ edges }) => edges.some((mouth) => isSameEdge(mouth, edge)));
    const skeleton = skeletonOf(shape.outline, [...ownStubs.map(({ from }) => from), ...centres], isWall);
    if (!skeleton) return undefined;
    guessedNm += skeleton.guessedLength;
    traced.push({
      layer,
      lines: [...skeleton.lines, ...ownStubs],
      fixed: [...ownStubs.map(({ to }) => to), ...centres],
    });
  }
  const all = traced.flatMap(({ lines }) => lines);
  if (guessedNm > MOST_GUESSED * all.reduce((sum, line) => sum + lengthOf(line), 0)) return undefined;
  const wires = traced.flatMap(({ layer, lines, fixed }) =>
    straightened(withFewWidths(lines), fixed, SLIGHT_BEND).map(({ from, to, width }) => ({
      layer,
      widthNm: width,
      points: [from, to],
    })),
  );
  if (wires.length > MOST_LINES) return undefined;
  return {
    conductors: conductorsOf({ wires, vias: vias.map(({ via }) => via) }),
    taps: leads.map(({ inner }, index) => ({ layer: inner.layer, at: stubs[index].to })),
  };
}

function lengthOf({ from, to }: Edge): number {
  return distanceBetween(from, to);
}

function isSameEdge(a: Edge, b: Edge): boolean {
  return samePoint(a.from, b.from) && samePoint(a.to, b.to);
}

function rounded({ x, y }: Point): Point {
  return { x: Math.round(x) + 0, y: Math.round(y) + 0 };
}

/** From the middle of a lead's mouth outward. The mouth of a lead that leaves at a corner is the chord of its edges. */
function stubOf({ edges }: Lead, lengthNm: number): CentreLine {
  const first = edges.find(({ from }) => !edges.some(({ to }) => samePoint(from, to))) ?? edges[0];
  const last = edges.find(({ to }) => !edges.some(({ from }) => samePoint(from, to))) ?? edges[0];
  const mouth = { from: first.from, to: last.to };
  const [from, across] = [pointAlong(mouth, 0.5), directionOf(mouth)];
  const to = rounded({ x: from.x + across.y * lengthNm, y: from.y - across.x * lengthNm });
  return { from, to, width: lengthOf(mouth) };
}

function viasOf({ via, overlap, cuts }: ViaLink, widestNm: number): ViaStack[] {
  const rects = cuts.map(({ bounds }) => bounds);
  return clustersOf(rects, overlap, widestNm).map((cluster) => {
    const landing = boundsOfRects(cluster);
    return {
      bottom: via.below,
      top: via.above,
      at: rounded(rectCentre(landing)),
      landing,
      cuts: cluster.map((rect) => ({ layer: via.name, rect })),
    };
  });
}

/** Halves a set of cuts until each part is small, and spans no gap in the metal, such as that between two turns. */
function clustersOf(cuts: Rect[], metal: Shape, widestNm: number): Rect[][] {
  const bounds = boundsOfRects(cuts);
  const centre = rectCentre(bounds);
  const isSmall = Math.max(rectWidth(bounds), rectHeight(bounds)) <= widestNm;
  if (isSmall && subtract([shapeOfRect(bounds)], [metal]).length === 0) return [cuts];
  const axis = rectWidth(bounds) >= rectHeight(bounds) ? 'x' : 'y';
  const halves = [true, false].map((low) => cuts.filter((cut) => rectCentre(cut)[axis] < centre[axis] === low));
  return halves.some((half) => half.length === 0)
    ? [cuts]
    : halves.flatMap((half) => clustersOf(half, metal, widestNm));
}

/** Each line takes the width of the longest that is nearly as wide. Diagonals come last, since the grid widens them. */
function withFewWidths(lines: CentreLine[]): CentreLine[] {
  const isSlanted = ({ from, to }: Edge): boolean => Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > 1;
  const widths: number[] = [];
  return lines
    .toSorted((a, b) => Number(isSlanted(a)) - Number(isSlanted(b)) || lengthOf(b) - lengthOf(a))
    .map((line) => {
      const known = widths.find((width) => Math.abs(line.width - width) <= SAME_WIDTH * width);
      return { ...line, width: known ?? widths[widths.push(Math.max(Math.round(line.width), 1)) - 1] };
    });
}

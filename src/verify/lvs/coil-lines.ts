import { mergeRects, subtract } from '../../geometry/booleans.js';
import { edgeBounds, isAxial, pointAlong } from '../../geometry/edges.js';
import { type Edge, edgeLength, edgesOf, regionArea, shapeOfRect } from '../../geometry/polygons.js';
import {
  boundsOfRects,
  grow,
  OUTWARD,
  type Point,
  type Rect,
  rectBetween,
  rectCentre,
  rectGap,
  SIDES,
  type Side,
  samePoint,
  stepToward,
} from '../../geometry/shapes.js';
import { type Conductors, conductorsOf, type ViaStack, type Wire } from '../../layout/conductors.js';
import type { LayerRect } from '../../layout/layout.js';
import { wireRects } from '../../layout/rects.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnCoil, Lead } from '../coils.js';

/** More metal than this share beside the lines could carry current that they leave out. */
const MOST_UNEXPLAINED = 0.02;
/** Of one trace: some fifty turns, beyond which the solver would hold up a check. */
const MOST_EDGES = 400;

/**
 * A coil's centre-lines, followed through its polygons from the marker's edge. With a via there is one wire from each
 * lead, those of the winding first; without, one from lead to lead. Undefined unless such wires, each of one width and
 * along x and y, account for the metal.
 */
export function coilLines(coil: DrawnCoil, pdk: Pdk): Conductors | undefined {
  const onTop = coil.leads.filter(({ inner }) => inner.layer === pdk.roles.coil);
  const below = coil.leads.filter((lead) => !onTop.includes(lead));
  const hasVia = coil.cuts.length > 0;
  if (hasVia ? below.length !== 1 || onTop.length === 0 : onTop.length !== 2 || below.length > 0) return undefined;
  const via = hasVia ? viaOf(coil.cuts, below[0].inner.layer, pdk.roles.coil) : undefined;
  const wires = via
    ? [...onTop, ...below].map((lead) => follow(lead, via.landing, via.at))
    : [follow(onTop[0], grow(edgeBounds(onTop[1].edges[0]), 1), pointAlong(onTop[1].edges[0], 0.5))];
  if (!wires.every((wire) => wire !== undefined)) return undefined;
  return explains(wires, via, coil) ? conductorsOf({ wires, vias: via ? [via] : [] }) : undefined;
}

function viaOf(cuts: LayerRect[], bottom: string, top: string): ViaStack {
  const landing = boundsOfRects(cuts.map(({ rect }) => rect));
  const { x, y } = rectCentre(landing);
  return { bottom, top, at: { x: Math.round(x), y: Math.round(y) }, landing, cuts };
}

/** Runs straight until the metal ends, turns to the one side that is open, and stops on coming to `goal`. */
function follow({ inner, edges: [mouth, ...corner] }: Lead, goal: Rect, end: Point): Wire | undefined {
  const edges = edgesOf([inner.shape]);
  if (corner.length > 0 || edges.length > MOST_EDGES || !edges.every(isAxial)) return undefined;
  const widthNm = edgeLength(mouth);
  const points = [pointAlong(mouth, 0.5)];
  let heading = turned(headingOf(mouth), 1);
  while (points.length <= edges.length) {
    const from = points[points.length - 1];
    const runNm = freeRunNm(edges, from, heading, widthNm);
    if (rectGap(strip(from, heading, runNm, widthNm), goal) < 0) {
      const abreast = OUTWARD[heading].x === 0 ? { x: from.x, y: end.y } : { x: end.x, y: from.y };
      const all = [...points, abreast, end];
      return { layer: inner.layer, widthNm, points: all.filter((it, at) => at === 0 || !samePoint(it, all[at - 1])) };
    }
    const bend = stepToward(from, heading, runNm - widthNm / 2);
    const open = [1, 3]
      .map((quarters) => turned(heading, quarters))
      .filter((side) => freeRunNm(edges, bend, side, widthNm) > widthNm / 2);
    if (open.length !== 1 || runNm <= widthNm / 2) return undefined;
    points.push(bend);
    [heading] = open;
  }
  return undefined;
}

function headingOf({ from, to }: Edge): Side {
  if (from.y === to.y) return to.x > from.x ? 'east' : 'west';
  return to.y > from.y ? 'north' : 'south';
}

function turned(side: Side, quarters: number): Side {
  return SIDES[(SIDES.indexOf(side) + quarters) % SIDES.length];
}

function strip(from: Point, heading: Side, lengthNm: number, widthNm: number): Rect {
  const left = turned(heading, 1);
  return rectBetween(
    stepToward(from, left, widthNm / 2),
    stepToward(stepToward(from, heading, lengthNm), left, -widthNm / 2),
  );
}

/** How far a strip of this width runs before it leaves the metal, which lies on the left of every edge. */
function freeRunNm(edges: Edge[], from: Point, heading: Side, widthNm: number): number {
  const { x, y } = OUTWARD[heading];
  const ahead = (point: Point): number => (point.x - from.x) * x + (point.y - from.y) * y;
  const left = (point: Point): number => (point.y - from.y) * x - (point.x - from.x) * y;
  return edges
    .filter((edge) => left(edge.from) < left(edge.to) && left(edge.from) < widthNm / 2 && left(edge.to) > -widthNm / 2)
    .map((edge) => ahead(edge.from))
    .reduce((nearestNm, awayNm) => (awayNm > 0 ? Math.min(nearestNm, awayNm) : nearestNm), Infinity);
}

/** The cuts must all lie in one landing, which reaches no further than a trace's width beyond them. */
function explains(wires: Wire[], via: ViaStack | undefined, { conductors: [pieces] }: DrawnCoil): boolean {
  return [...new Set(wires.map(({ layer }) => layer))].every((layer) => {
    const own = wires.filter((wire) => wire.layer === layer);
    const covered = [...own.flatMap(wireRects), ...(via ? [grow(via.landing, own[0].widthNm)] : [])];
    const metal = pieces.filter((piece) => piece.layer === layer).map(({ shape }) => shape);
    if (via && subtract([shapeOfRect(via.landing)], metal).length > 0) return false;
    return regionArea(subtract(metal, mergeRects(covered))) <= MOST_UNEXPLAINED * regionArea(metal);
  });
}

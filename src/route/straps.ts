import { deviceOf } from '../design/devices-of.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { LOW } from '../floorplan/tracks.js';
import { type Point, type Rect, rectAround, rectCentre, rectHeight, rectWidth, samePoint } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import type { Wire } from '../layout/conductors.js';
import { wireRects } from '../layout/rects.js';
import type { NetTree } from './net-tree.js';
import { layerOf, type RoutingGrid, trackOf } from './routing-grid.js';

/** A straight piece of routed wire, as long as it can be. */
export interface Strap {
  net: string;
  layer: number;
  /** West to east, or south to north. */
  ends: [Point, Point];
  widthNm: number;
  /** At each end, the strap with which it forms a corner. */
  corners: [Strap | undefined, Strap | undefined];
  /** At each end, the plate in whose middle the strap stops. */
  plates: (Rect | undefined)[];
}

export interface Landing {
  net: string;
  at: Point;
  widthNm: number;
  /** Under the ring, the axis across it. That way a landing grows no wider than the ring. */
  acrossRing?: { axis: 'x' | 'y'; mostNm: number };
  /** Where there is no room for a wider square: how long it is drawn along one axis, and how far off centre. */
  stretch?: { axis: 'x' | 'y'; lengthNm: number; shiftNm: number };
  /** Those that meet at the via, on both layers. */
  straps: Strap[];
}

/** A die and its wiring, which need no longer lie on the routing grid. */
export interface WiredDie {
  placed: PlacedDie;
  straps: Strap[];
  landings: Landing[];
}

export function strapsOf(
  grid: RoutingGrid,
  tree: NetTree,
  toDie: (track: Point) => Point,
  { rules: { wireNm: widthNm }, railWidthNm }: FloorplanContext,
): { straps: Strap[]; landings: Landing[] } {
  const pieces: { layer: number; a: Point; b: Point }[] = [];
  const vias = new Map<string, Pick<Landing, 'at' | 'acrossRing'>>();
  const placeOf = (node: number): Point => toDie(trackOf(grid, node));
  for (const { nodes } of tree.paths) {
    for (let index = 1; index < nodes.length; index++) {
      const [a, b] = [placeOf(nodes[index - 1]), placeOf(nodes[index])];
      if (samePoint(a, b)) vias.set(`${a.x} ${a.y}`, { at: a });
      else pieces.push({ layer: layerOf(grid, nodes[index]), a, b });
    }
  }
  for (const { node, points, underRing, alongY } of tree.exits) {
    if (underRing)
      vias.set(`${points[0].x} ${points[0].y}`, {
        at: points[0],
        acrossRing: { axis: alongY ? 'y' : 'x', mostNm: railWidthNm },
      });
    for (let index = 1; index < points.length; index++)
      pieces.push({ layer: layerOf(grid, node), a: points[index - 1], b: points[index] });
  }

  // Ground is cut at each plate or pad that it passes through, so that a tight spot on one side does not narrow the other.
  const cuts = [
    ...[...tree.joined].map((pin) => pin.at),
    ...grid.groundPads.flatMap(({ exits }) => exits.map(({ points }) => points[0])),
  ];
  const splitsAt = (point: Point): boolean => tree.isGround && cuts.some((at) => samePoint(at, point));
  const straps: Strap[] = [];
  const runs = pieces
    .filter(({ a, b }) => !samePoint(a, b))
    .map(({ layer, a, b }) => ({
      layer,
      upright: a.x === b.x,
      ends: (a.x + a.y < b.x + b.y ? [a, b] : [b, a]) as [Point, Point],
    }))
    .map((run) => ({ ...run, line: run.upright ? run.ends[0].x : run.ends[0].y }))
    .sort(
      (p, q) =>
        p.layer - q.layer ||
        Number(p.upright) - Number(q.upright) ||
        p.line - q.line ||
        p.ends[0].x + p.ends[0].y - q.ends[0].x - q.ends[0].y,
    );
  for (const { layer, upright, ends } of runs) {
    const last = straps[straps.length - 1];
    if (last && last.layer === layer && isUpright(last) === upright && passes(last, ends[0]) && !splitsAt(ends[0])) {
      if (!passes(last, ends[1])) last.ends[1] = ends[1];
    } else straps.push({ net: tree.net, layer, ends: [...ends], widthNm, corners: [undefined, undefined], plates: [] });
  }
  for (const strap of straps) {
    const cornerAt = (end: Point): Strap | undefined =>
      straps.find(
        (other) =>
          isUpright(other) !== isUpright(strap) &&
          other.layer === strap.layer &&
          other.ends.some((otherEnd) => samePoint(otherEnd, end)),
      );
    strap.corners = [cornerAt(strap.ends[0]), cornerAt(strap.ends[1])];
  }
  const landings = [...vias.values()].map((via) => ({
    ...via,
    net: tree.net,
    widthNm,
    straps: straps.filter((strap) => passes(strap, via.at)),
  }));
  return { straps, landings };
}

/** Notes for each strap the bottom plates in whose middle it stops. */
export function withPlates({ design }: FloorplanContext, wired: WiredDie): WiredDie {
  const plates = wired.placed.parts
    .filter(({ cell }) => deviceOf(design, cell).placement.bottomPlate !== undefined)
    .map(({ cell, placement }) => placeRect(placement, cell.bounds));
  const low = wired.straps.filter(({ layer }) => layer === LOW);
  for (const strap of low) {
    strap.plates = strap.ends.map((end) => {
      const runsOn = low.some(
        (other) => other !== strap && isUpright(other) === isUpright(strap) && passes(other, end),
      );
      return runsOn ? undefined : plates.find((plate) => samePoint(rectCentre(plate), end));
    });
  }
  return wired;
}

export function isUpright({ ends }: Strap): boolean {
  return ends[0].x === ends[1].x;
}

export function passes({ ends: [from, to] }: Strap, { x, y }: Point): boolean {
  return x >= from.x && x <= to.x && y >= from.y && y <= to.y;
}

/** A strap that is wider than the plate where it ends runs on to the plate's far edge. */
export function strapWire(strap: Strap, layer: string): Wire {
  const { ends, widthNm, corners, plates } = strap;
  const [along, across] = isUpright(strap) ? [rectHeight, rectWidth] : [rectWidth, rectHeight];
  const pastNm = (end: number): number => {
    const plate = plates[end];
    return Math.max(corners[end]?.widthNm ?? 0, plate && widthNm > across(plate) ? along(plate) : 0) / 2;
  };
  return { layer, widthNm, points: [...ends], extensionsNm: [pastNm(0), pastNm(1)] };
}

export function metalRect(item: Strap | Landing): Rect {
  if ('ends' in item) return wireRects(strapWire(item, ''))[0];
  const { at, widthNm, acrossRing, stretch } = item;
  const sideNm = (axis: 'x' | 'y'): number =>
    Math.min(
      Math.max(widthNm, stretch?.axis === axis ? stretch.lengthNm : 0),
      acrossRing?.axis === axis ? acrossRing.mostNm : Infinity,
    );
  const centre = stretch ? { ...at, [stretch.axis]: at[stretch.axis] + stretch.shiftNm } : at;
  return rectAround(centre, sideNm('x'), sideNm('y'));
}

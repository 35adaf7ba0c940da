// The stretches of a saved die's wires that can be pushed sideways, and what pushing one does to its neighbours.
import { UnmetError } from '../../../base/errors.js';
import { wiringRules } from '../../../devices/wiring-rules.js';
import type { SavedLayout, SavedWire } from '../../../document/saved.js';
import {
  containsPoint,
  grow,
  manhattan,
  type Point,
  type Rect,
  rectBetween,
  samePoint,
  snap,
  snapDown,
  snapUp,
} from '../../../geometry/shapes.js';
import { placeTap } from '../../../layout/conductors.js';
import { type Layout, padsOf } from '../../../layout/layout.js';
import { wireRects } from '../../../layout/rects.js';
import { partBounds } from '../../../report/scene.js';
import type { SavedDie } from './die-edits.js';

export type Axis = 'x' | 'y';
export const ACROSS = { x: 'y', y: 'x' } as const;

/** Part of one segment of a wire, from a corner or a joint to the next. */
export interface WirePiece {
  wire: SavedWire;
  segment: number;
  along: Axis;
  ends: [Point, Point];
  /** Where a jog at each end would be clear of parts, pads and the frame. Absent if there is no room for both. */
  jogs?: [Point, Point];
  /** A point that moves with it. */
  at: Point;
  rect: Rect;
}

export function wirePieces({ saved, layout, pdk }: SavedDie): WirePiece[] {
  const { wires, vias } = saved.layout;
  const { spaceNm } = wiringRules(pdk);
  const bodies = bodiesOf(layout);
  const terminals = layout.parts.flatMap(({ cell, placement }) => cell.terminals.map((it) => placeTap(placement, it)));
  return wires
    .filter(({ role }) => role !== 'frame')
    .flatMap((wire) => {
      const { net, layer = '', widthNm = 0, points } = wire;
      const onLayer = wires.filter((other) => other !== wire && other.layer === layer);
      const frame = onLayer.flatMap((it) => (it.role === 'frame' ? wireRects({ layer, widthNm, ...it }) : []));
      const fixed = [...bodies, ...frame].map((rect) => grow(rect, spaceNm + widthNm / 2));
      const joints = [
        ...onLayer.flatMap((other) => (other.net === net ? other.points : [])),
        ...vias.flatMap((via) => (via.net === net ? [via.at] : [])),
        ...terminals.map(({ at }) => at),
      ];
      return points.slice(1).flatMap((to, segment) => {
        const from = points[segment];
        const along = from.y === to.y ? 'x' : 'y';
        const cuts = [from, ...joints.filter((joint) => containsPoint(rectBetween(from, to), joint)), to].sort(
          (a, b) => manhattan(from, a) - manhattan(from, b),
        );
        return cuts.slice(1).flatMap((end, index): WirePiece[] => {
          const ends: WirePiece['ends'] = [cuts[index], end];
          const sign = Math.sign(end[along] - ends[0][along]);
          if (sign === 0) return [];
          const [first, last] = [sign, -sign].map((way, it) => clearOf(fixed, ends[it], along, way, pdk.gridNm));
          const jogs: WirePiece['jogs'] = sign * (last[along] - first[along]) >= widthNm ? [first, last] : undefined;
          const [a, b] = jogs ?? ends;
          const at = { ...a, [along]: snap((a[along] + b[along]) / 2, pdk.gridNm) };
          const [rect] = wireRects({ layer, widthNm, points: ends });
          return bodies.some((body) => containsPoint(body, at)) ? [] : [{ wire, segment, along, ends, jogs, at, rect }];
        });
      });
    });
}

function bodiesOf(layout: Layout): Rect[] {
  const pads = padsOf(layout).flatMap(({ conductors }) => conductors.plates.map(({ rect }) => rect));
  return [...layout.parts.map(partBounds), ...pads];
}

/** The first point, going one way from `start`, that is inside none of the rectangles. */
function clearOf(rects: Rect[], start: Point, along: Axis, way: number, gridNm: number): Point {
  const around = rects.find((rect) => containsPoint(grow(rect, -1), start));
  if (!around) return start;
  const edge = way > 0 ? snapUp(around[`${along}1`], gridNm) : snapDown(around[`${along}0`], gridNm);
  return clearOf(rects, { ...start, [along]: edge }, along, way, gridNm);
}

/**
 * An end slides along the wires that cross it, with its via, and draws out those that end there. Any other end stays,
 * and gets a jog. `moved` is the piece's own wire.
 */
export function withPieceMoved(
  { saved, layout }: SavedDie,
  { wire, segment, along, ends, jogs }: WirePiece,
  byNm: number,
): Pick<SavedLayout, 'wires' | 'vias'> & { moved: SavedWire } {
  let { wires, vias } = saved.layout;
  const across = ACROSS[along];
  const shifted = (point: Point): Point => ({ ...point, [across]: point[across] + byNm });
  const bodies = bodiesOf(layout);
  const extensionsNm: [number, number] = [...(wire.extensionsNm ?? [0, 0])];
  const [before, after] = ends.map((end, side) => {
    const rest = side === 0 ? wire.points.slice(0, segment + 1).reverse() : wire.points.slice(segment + 1);
    const isVertex = samePoint(rest[0], end);
    const hasVia = vias.some(({ net, at }) => net === wire.net && samePoint(at, end));
    const met = wires.filter(
      (other) =>
        other !== wire && other.net === wire.net && (hasVia || other.layer === wire.layer) && runsOver(other, end),
    );
    const follows = (other: SavedWire): boolean =>
      runsOver(other, shifted(end)) || withEndMoved(other, end, shifted(end)) !== other;
    if (isVertex && !bodies.some((rect) => containsPoint(rect, end)) && met.every(follows)) {
      wires = wires.map((other) => (met.includes(other) ? withEndMoved(other, end, shifted(end)) : other));
      vias = vias.map((via) => (via.net === wire.net && samePoint(via.at, end) ? { ...via, at: shifted(end) } : via));
      return [shifted(end), ...(rest.length > 1 ? rest : [])];
    }
    if (!jogs) throw new UnmetError(`this wire of ${wire.net} is too short for a jog: move what it joins`);
    // The wire now starts with a corner, which must be squared off.
    if (rest.length === 1 && samePoint(jogs[side], rest[0])) extensionsNm[side] = (wire.widthNm ?? 0) / 2;
    return [shifted(jogs[side]), jogs[side], ...rest];
  });
  const moved = { ...wire, points: straightened([...before.reverse(), ...after]), extensionsNm };
  wires = wires.map((other) => (other === wire ? moved : other)).filter(({ points }) => points.length > 1);
  return { wires, vias, moved };
}

function runsOver({ points }: SavedWire, point: Point): boolean {
  return points.slice(1).some((to, index) => containsPoint(rectBetween(points[index], to), point));
}

/** The same wire, unless it ends at `from` and points along the way to `to`. */
function withEndMoved(wire: SavedWire, from: Point, to: Point): SavedWire {
  const { points, role } = wire;
  const index = [0, points.length - 1].find((end) => samePoint(points[end], from));
  if (index === undefined || role === 'frame' || !inLine(points[index === 0 ? 1 : index - 1], from, to)) return wire;
  return { ...wire, points: straightened(points.with(index, to)) };
}

function inLine(a: Point, b: Point, c: Point): boolean {
  return (a.x === b.x && b.x === c.x) || (a.y === b.y && b.y === c.y);
}

/** Without repeated points, and without those at which the line goes straight on or straight back. */
function straightened(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    while (kept.length > 1 && inLine(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
    if (kept.length === 0 || !samePoint(kept[kept.length - 1], point)) kept.push(point);
  }
  return kept;
}

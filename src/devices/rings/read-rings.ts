import { Groups } from '../../geometry/groups.js';
import { manhattan, type Point } from '../../geometry/shapes.js';
import { unplacePoint } from '../../geometry/transform.js';
import type { Wire } from '../../layout/conductors.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnView, Reading } from '../device.js';

interface Segment {
  from: Point;
  to: Point;
}

/** Windings whose leads lie in pairs about the x axis: the first one's in the west, and a second one's in the east. */
export function readRings({ lines, turned, bounds }: DrawnView, pdk: Pdk): Reading[] {
  if (!lines) return [];
  const wires = lines.wires.map((wire) => ({ ...wire, points: wire.points.map((at) => unplacePoint(turned, at)) }));
  const traceNm = Math.min(...wires.map(({ widthNm }) => widthNm));
  const y = (bounds.y0 + bounds.y1) / 2;
  const conductors = conductorsAmong(wires, traceNm);
  const isOnAxis = (at: Point): boolean => Math.abs(at.y - y) < traceNm / 2;
  const windings = [bounds.x0, bounds.x1].slice(0, conductors.length).map((edgeX) => {
    const isLead = (at: Point): boolean => at.x === edgeX && !isOnAxis(at);
    const own = conductors.find((some) => some.flatMap(({ points }) => points).filter(isLead).length === 2) ?? [];
    return onMainMetal(own, pdk.roles.coil, traceNm).filter(
      ({ from, to }) => !isLead(from) && !isLead(to) && !(isOnAxis(from) && isOnAxis(to)),
    );
  });
  if (conductors.length > 2 || windings.some((segments) => segments.length === 0)) return [];

  const sidesX = windings.flat().flatMap(({ from, to }) => (from.x === to.x ? [from.x] : []));
  const levels = windings.flat().flatMap(({ from, to }) => (from.y === to.y && from.y > y ? [from.y - y] : []));
  const heightsNm = [...new Set(levels)].sort((a, b) => b - a);
  const pitchNm = Math.min(...heightsNm.slice(1).map((heightNm, at) => heightsNm[at] - heightNm));
  const [turns, secondaryTurns] = windings.map((segments) => turnsOf(segments, y + traceNm / 4));
  const [west, east] = [Math.min(...sidesX), Math.max(...sidesX)];
  const dimensions = {
    traceNm,
    turns,
    secondaryTurns,
    widthNm: east - west + traceNm,
    heightNm: 2 * heightsNm[0] + traceNm,
    spaceNm: Math.max(turns, secondaryTurns ?? 0) > 1 ? pitchNm - traceNm : undefined,
  };
  return [{ origin: { x: (west + east) / 2, y }, dimensions }];
}

/** Wires end at leads, forks and vias, so those whose ends meet are one conductor. */
function conductorsAmong(wires: Wire[], traceNm: number): Wire[][] {
  const groups = new Groups<Wire>();
  const ends = wires.flatMap((wire) =>
    [wire.points[0], wire.points[wire.points.length - 1]].map((at) => ({ wire, at })),
  );
  for (const a of ends) for (const b of ends) if (manhattan(a.at, b.at) < traceNm / 2) groups.join(a.wire, b.wire);
  return groups.partition(wires);
}

/** Without the underpasses. A winding lies on the coil metal if that reaches its northern edge. */
function onMainMetal(wires: Wire[], coilMetal: string, traceNm: number): Segment[] {
  const topOf = (some: Wire[]): number => Math.max(...some.flatMap(({ points }) => points.map(({ y }) => y)));
  const isOnCoilMetal = topOf(wires.filter(({ layer }) => layer === coilMetal)) > topOf(wires) - traceNm / 4;
  return wires
    .filter(({ layer }) => (layer === coilMetal) === isOnCoilMetal)
    .flatMap(({ points }) => points.slice(1).map((to, at) => ({ from: points[at], to })));
}

/** On its own metal a winding passes the axis once at each crossover, and once at its centre. */
function turnsOf(segments: Segment[], besideAxisY: number): number {
  return segments.filter(({ from, to }) => from.y < besideAxisY !== to.y < besideAxisY).length;
}

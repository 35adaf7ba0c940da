import * as portable from '../../base/portable-math.js';
import { isRectilinearPath } from '../../geometry/diagonals.js';
import { type Point, type Rect, rectCentre } from '../../geometry/shapes.js';
import { unplacePoint } from '../../geometry/transform.js';
import type { DrawnView, Reading } from '../device.js';

export function readSpirals(drawn: DrawnView): (Reading | undefined)[] {
  const [[winding, underpass, other], traceNm] = centreLines(drawn);
  if (!winding || other) return [];
  if (underpass) return [readSpiral(winding, underpass[0], drawn.bounds, traceNm)];
  return [winding, winding.toReversed()].map((line) => readSpiral(line, line[line.length - 1], drawn.bounds, traceNm));
}

/** An octagon is read as the rectangle whose corners were cut. */
export function readOctagons({ lines, ...drawn }: DrawnView): (Reading | undefined)[] {
  const wires = lines?.wires.map((wire) => ({ ...wire, points: withSquareCorners(wire.points) })) ?? [];
  return readSpirals({ ...drawn, lines: lines && { ...lines, wires } });
}

function withSquareCorners(points: Point[]): Point[] {
  const startsChamfer = (at: number): boolean =>
    at > 0 && at < points.length - 2 && !isRectilinearPath(points.slice(at, at + 2));
  return points.flatMap((from, at) => {
    if (!startsChamfer(at)) return startsChamfer(at - 1) ? [] : [from];
    const to = points[at + 1];
    return [points[at - 1].x === from.x ? { x: from.x, y: to.y } : { x: to.x, y: from.y }];
  });
}

export function readCommonInductors(drawn: DrawnView): (Reading | undefined)[] {
  const [lines, traceNm] = centreLines(drawn);
  return lines.length === 3 ? [0, 1].map((at) => readCommonInductor(lines[at], lines[2], drawn.bounds, traceNm)) : [];
}

function centreLines({ lines, turned }: DrawnView): [lines: Point[][], traceNm: number] {
  // The last point is the centre of a via's cuts, which may lie a little off the line.
  const wires = lines?.wires.every(({ points }) => isRectilinearPath(points.slice(0, -1))) ? lines.wires : [];
  return [wires.map(({ points }) => points.map((point) => unplacePoint(turned, point))), wires[0]?.widthNm];
}

/** It starts in the middle of its west side, and winds counter-clockwise. `exit` is where its other lead leaves. */
function readSpiral(line: Point[], exit: Point, marker: Rect, traceNm: number): Reading | undefined {
  const [lead, west, south] = line;
  if (line.length < 4 || lead.x !== marker.x0 || west.x <= lead.x || south.y >= west.y) return undefined;
  const exitSide = [exit.x === marker.x0, exit.y === marker.y0, exit.x === marker.x1, true].indexOf(true);
  const origin = { x: exitSide % 2 === 1 ? exit.x : rectCentre(marker).x, y: lead.y };
  const quarterTurns = exitSide + 4 * Math.round((quarterTurnsAbout(origin, line) - exitSide) / 4);
  return {
    origin,
    dimensions: {
      traceNm,
      turns: quarterTurns / 4,
      widthNm: 2 * (origin.x - west.x) + traceNm,
      heightNm: 2 * (origin.y - south.y) + traceNm,
      spaceNm: quarterTurns > 4 ? line[5].x - west.x - traceNm : undefined,
    },
  };
}

/** This winding enters from the north and goes west, and the join leaves to the east. */
function readCommonInductor(line: Point[], [join]: Point[], marker: Rect, traceNm: number): Reading | undefined {
  const [lead, north, west] = line;
  if (line.length < 5 || lead.y !== marker.y1 || join.x !== marker.x1 || west.x >= north.x) return undefined;
  const centre = line[line.length - 1];
  const quarterTurns = Math.round(quarterTurnsAbout(centre, [{ x: centre.x, y: north.y }, ...line.slice(2, -1)]));
  return {
    origin: { x: lead.x, y: join.y },
    dimensions: {
      traceNm,
      turns: quarterTurns / 4,
      widthNm: 2 * (rectCentre(marker).x - west.x) + traceNm,
      heightNm: 2 * (north.y - join.y) + traceNm,
      spaceNm: quarterTurns > 1 ? north.y + line[3].y - 2 * join.y - traceNm : undefined,
    },
  };
}

function quarterTurnsAbout(centre: Point, line: Point[]): number {
  const rays = line.map(({ x, y }) => ({ x: x - centre.x, y: y - centre.y }));
  const angles = rays.slice(1).map((to, at) => {
    const from = rays[at];
    return portable.atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y);
  });
  return angles.reduce((sum, angle) => sum + angle, 0) / (Math.PI / 2);
}

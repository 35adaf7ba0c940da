import { unlessUnmet } from '../../base/errors.js';
import type { Dimensions } from '../../design/design.js';
import { drawCell } from '../../devices/draw-cell.js';
import { isAxial } from '../../geometry/edges.js';
import { edgeLength, edgesOf, isPlainRect, regionArea, regionPerimeter } from '../../geometry/polygons.js';
import { boundsOfRects, type Point, type Rect, rectCentre, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { ORIENTATIONS, type Placement, placePoint, unplacePoint, unplaceRect } from '../../geometry/transform.js';
import type { Conductors } from '../../layout/conductors.js';
import { wireRects } from '../../layout/rects.js';
import type { Pdk } from '../../pdk/pdk.js';
import { coilLines } from './coil-lines.js';
import type { Device } from './netlist.js';

/** A built-in cell, by its placement and dimensions, that would give a part's polygons. */
export interface PartGeometry {
  placement: Placement;
  dimensions: Dimensions;
}

/** What is read when the polygons are seen in the cell's own orientation. */
type Reading = { origin: Point; dimensions: Dimensions } | undefined;

/** Longer than the shortest leg of any meander. */
const TRIAL_LEG_NM = 1_000_000;

/** One for each orientation that the polygons allow. None when they are not those of a built-in cell. */
export function partGeometries(device: Device, pdk: Pdk): PartGeometry[] {
  const lines = device.coil && coilLines(device.coil, pdk);
  return ORIENTATIONS.flatMap((orientation) => {
    const turned = { ...orientation, origin: { x: 0, y: 0 } };
    const bounds = unplaceRect(turned, device.shape.bounds);
    const readings = {
      capacitor: () => [readPlate(device, bounds)],
      resistor: () => [readMeander(device, bounds, turned, pdk)],
      coil: () => (lines ? readWindings(lines, bounds, turned) : []),
    }[device.kind]();
    return readings.flatMap((reading) =>
      reading
        ? [
            {
              placement: { ...orientation, origin: placePoint(turned, reading.origin) },
              dimensions: reading.dimensions,
            },
          ]
        : [],
    );
  });
}

function readPlate({ shape }: Device, bounds: Rect): Reading {
  if (!isPlainRect(shape)) return undefined;
  return { origin: rectCentre(bounds), dimensions: { widthNm: rectWidth(bounds), heightNm: rectHeight(bounds) } };
}

/** The legs run along x. The first is southmost and starts in the west. */
function readMeander({ shape, pins }: Device, bounds: Rect, turned: Placement, pdk: Pdk): Reading {
  const legs = shape.outline.length / 4;
  if (pins.length !== 2 || !Number.isInteger(legs) || !edgesOf([shape]).every(isAxial)) return undefined;
  const centre = rectCentre(bounds);
  const [first, last] = pins.map(({ at }) => unplacePoint(turned, at)).sort((a, b) => a.y - b.y || a.x - b.x);
  if (first.x > bounds.x0 || (legs % 2 === 0 ? last.x > bounds.x0 : last.x < bounds.x1)) return undefined;
  const ends = edgesOf([shape]).filter(({ from, to }) =>
    [from, to].every((it) => unplacePoint(turned, it).x === bounds.x0),
  );
  if (ends.length === 0) return undefined;
  const traceNm = Math.min(...ends.map(edgeLength));
  if (2 * regionArea([shape]) !== traceNm * (regionPerimeter([shape]) - 2 * traceNm)) return undefined;
  const spaceNm = legs > 1 ? (rectHeight(bounds) - legs * traceNm) / (legs - 1) : undefined;
  // The cell knows how far its film runs on past a leg, and where its origin is.
  const dimensions = { legs, traceNm, spaceNm, heightNm: TRIAL_LEG_NM };
  const trial = unlessUnmet(() => drawCell(pdk, { type: 'resistor', dimensions, frequencyHz: 0 }));
  if (!trial) return undefined;
  const film = boundsOfRects(wireRects(trial.conductors.resistances[0].body));
  return {
    origin: { x: legs % 2 === 0 ? bounds.x0 - film.x0 : centre.x, y: centre.y },
    dimensions: { ...dimensions, heightNm: TRIAL_LEG_NM + rectWidth(bounds) - rectWidth(film) },
  };
}

function readWindings({ wires, vias }: Conductors, marker: Rect, turned: Placement): Reading[] {
  const lines = wires.map(({ points }) => points.map((point) => unplacePoint(turned, point)));
  const traceNm = wires[0].widthNm;
  if (lines.length === 3) return [0, 1].map((at) => readCommonInductor(lines[at], lines[2], marker, traceNm));
  if (vias.length > 0) return [readSpiral(lines[0], lines[1][0], marker, traceNm)];
  return [lines[0], lines[0].toReversed()].map((line) => readSpiral(line, line[line.length - 1], marker, traceNm));
}

/** It starts in the middle of its west side, and winds counter-clockwise. `exit` is where its other lead leaves. */
function readSpiral(line: Point[], exit: Point, marker: Rect, traceNm: number): Reading {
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
function readCommonInductor(line: Point[], [join]: Point[], marker: Rect, traceNm: number): Reading {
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
    return Math.atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y);
  });
  return angles.reduce((sum, angle) => sum + angle, 0) / (Math.PI / 2);
}

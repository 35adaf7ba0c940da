import { mergePolygons } from '../geometry/booleans.js';
import { isRectilinearPath, mitredOutline } from '../geometry/diagonals.js';
import type { Region } from '../geometry/polygons.js';
import { boundsOfPoints, type Rect, rectBetween, rectCorners } from '../geometry/shapes.js';
import { type Placement, placePoint, placeRect } from '../geometry/transform.js';
import { metalsBetween, type Pdk } from '../pdk/pdk.js';
import type { Conductors, Wire } from './conductors.js';
import type { Cell, MaskShape } from './layout.js';

/** One rectangle for each segment of a wire that runs along x and y. Neighbours overlap at their corner. */
export function wireRects({ points, widthNm, extensionsNm = [0, 0] }: Wire): Rect[] {
  const half = widthNm / 2;
  const rects: Rect[] = [];
  for (let index = 1; index < points.length; index++) {
    const from = points[index - 1];
    const to = points[index];
    const dx = Math.sign(to.x - from.x);
    const dy = Math.sign(to.y - from.y);
    if (dx !== 0 && dy !== 0) throw new Error('A wire with diagonals is not made of rectangles');
    if ((dx === 0 && dy === 0) || widthNm === 0) continue;
    const before = index === 1 ? extensionsNm[0] : half;
    const after = index === points.length - 1 ? extensionsNm[1] : half;
    rects.push(
      rectBetween(
        { x: from.x - dx * before - dy * half, y: from.y - dy * before - dx * half },
        { x: to.x + dx * after + dy * half, y: to.y + dy * after + dx * half },
      ),
    );
  }
  return rects;
}

/** The mask shapes of any wire: its rectangles, or one polygon if it has diagonals. */
export function wireShapes(wire: Wire, gridNm: number): MaskShape[] {
  const { layer, points, widthNm, extensionsNm = [0, 0] } = wire;
  if (isRectilinearPath(points)) return wireRects(wire).map((rect) => ({ layer, rect }));
  if (widthNm === 0) return [];
  const polygon = mitredOutline(points, widthNm, extensionsNm, gridNm);
  return [{ layer, rect: boundsOfPoints(polygon), polygon }];
}

export function placeShape(placement: Placement, { layer, rect, polygon }: MaskShape): MaskShape {
  const placed = { layer, rect: placeRect(placement, rect) };
  return polygon ? { ...placed, polygon: polygon.map((point) => placePoint(placement, point)) } : placed;
}

/** The union of shapes, whatever their layers. */
export function mergeShapes(shapes: readonly Omit<MaskShape, 'layer'>[]): Region {
  return mergePolygons(shapes.map(({ rect, polygon }) => polygon ?? rectCorners(rect)));
}

/** The mask shapes of conductors. They overlap; their union is the mask. */
export function conductorRects(pdk: Pdk, conductors: Conductors): MaskShape[] {
  const wires = [...conductors.wires, ...conductors.resistances.map((resistance) => resistance.body)];
  return [
    ...wires.flatMap((wire) => wireShapes(wire, pdk.gridNm)),
    ...conductors.plates,
    ...conductors.vias.flatMap(({ bottom, top, landing, cuts }) => [
      ...metalsBetween(pdk, bottom, top).map((layer) => ({ layer, rect: landing })),
      ...cuts,
    ]),
  ];
}

export function cellRects(pdk: Pdk, cell: Pick<Cell, 'conductors' | 'shapes'>): MaskShape[] {
  return [...conductorRects(pdk, cell.conductors), ...cell.shapes];
}

import { expand, mergePolygons, thickenEdges } from '../geometry/booleans.js';
import {
  edgesOfRings,
  type Region,
  regionArea,
  regionPerimeter,
  type Shape,
  shapeOfOutline,
} from '../geometry/polygons.js';
import type { Polygon } from '../geometry/shapes.js';

/** A path, or a long polygon, up to this wide is a line round a die and not a die. */
export const WIDEST_LINE_NM = 50_000;
/** The least perimeter of such a polygon, in its widths. */
export const LEAST_LINE_PERIMETER = 40;

export interface Outline extends Shape {
  /** The width of the frame that it was drawn as. The die's edge lies somewhere in that. */
  frameNm?: number;
}

export interface OutlineLayer {
  /** They are not merged, since dies may abut. */
  dies: Outline[];
  /** Lines that enclose nothing. */
  unclosed: Region;
}

/**
 * The dies that the outline layer's polygons show: each filled polygon, what lines enclose, and each thin frame up to
 * its outer edge. Paths must come as their centre-lines, which are polygons of no area.
 */
export function readOutlines(polygons: Polygon[]): OutlineLayer {
  const merged = polygons.map((polygon) => mergePolygons([polygon]));
  const shapes = merged.flat();
  const lines = thickenEdges(edgesOfRings(polygons.filter((_, index) => merged[index].length === 0)), 1);
  const thin = shapes.filter(isThin);
  const frames = [
    ...thin.filter(({ holes }) => holes.length > 0),
    ...mergePolygons(thin.filter(({ holes }) => holes.length === 0).map(({ outline }) => outline)),
  ];
  return {
    dies: [
      ...shapes.filter((shape) => !isThin(shape)),
      ...lines.flatMap(holesOf).flatMap((hole) => expand([hole], 1)),
      ...frames.flatMap((frame) =>
        (frame.holes.length === 1 ? [shapeOfOutline(frame.outline)] : holesOf(frame)).map((die) => ({
          ...die,
          frameNm: meanWidthNm(frame),
        })),
      ),
    ],
    unclosed: [...lines, ...frames].filter(({ holes }) => holes.length === 0),
  };
}

function holesOf({ holes }: Shape): Shape[] {
  return holes.map((hole) => shapeOfOutline(hole.toReversed()));
}

function meanWidthNm(shape: Shape): number {
  return (2 * regionArea([shape])) / regionPerimeter([shape]);
}

function isThin(shape: Shape): boolean {
  const widthNm = meanWidthNm(shape);
  return widthNm <= WIDEST_LINE_NM && regionPerimeter([shape]) >= LEAST_LINE_PERIMETER * widthNm;
}

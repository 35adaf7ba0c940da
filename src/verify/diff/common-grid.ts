import { roundCoordinate } from '../../gds/affine.js';
import type { FlatLayout } from '../../gds/flatten.js';
import { refuseLibrary } from '../../gds/hierarchy.js';
import { type GdsLibrary, unitNm } from '../../gds/library.js';
import { MAX_COORDINATE } from '../../gds/limits.js';
import type { Point } from '../../geometry/shapes.js';
import { flattenUnshared } from './shared-arrays.js';
import type { Sides } from './xor.js';

/** A grid may be this much finer than the finer of the two database units. */
const MOST_DIVISIONS = 100;

interface CommonGrid extends Sides<FlatLayout> {
  gridNm: number;
  /** False when the units have no common divisor, so that one file was rounded to the other's. */
  isExact: boolean;
}

/** Flattens each file in its own unit, and scales both to the largest unit that divides both of theirs. */
export function flattenToCommonGrid(libraries: Sides<GdsLibrary>): CommonGrid {
  const units = [unitNm(libraries.a), unitNm(libraries.b)];
  const finerNm = Math.min(...units);
  const isWhole = (ratio: number): boolean => Math.abs(ratio / Math.round(ratio) - 1) < 1e-9;
  const exactNm = Array.from({ length: MOST_DIVISIONS }, (_, index) => finerNm / (index + 1)).find((gridNm) =>
    isWhole(Math.max(...units) / gridNm),
  );
  const gridNm = Number((exactNm ?? finerNm).toPrecision(12));
  const flats = flattenUnshared(libraries);
  const onGrid = (library: GdsLibrary, flat: FlatLayout): FlatLayout => {
    const ratio = unitNm(library) / gridNm;
    const factor = isWhole(ratio) ? Math.round(ratio) : ratio;
    if (factor === 1) return flat;
    const scale = ({ x, y }: Point): Point =>
      factor * Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE
        ? { x: roundCoordinate(factor * x), y: roundCoordinate(factor * y) }
        : refuseLibrary(
            library,
            `In the two files' common unit of ${gridNm} nm it passes the 32-bit limit of coordinates`,
          );
    return {
      layers: flat.layers.map((layer) => ({ ...layer, polygons: layer.polygons.map((points) => points.map(scale)) })),
      texts: flat.texts.map((text) => ({ ...text, at: scale(text.at) })),
    };
  };
  return { a: onGrid(libraries.a, flats.a), b: onGrid(libraries.b, flats.b), gridNm, isExact: exactNm !== undefined };
}

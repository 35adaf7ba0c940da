import { describeCell, refuseLibrary } from '../gds/hierarchy.js';
import { type GdsCell, type GdsLibrary, libraryOf, unitNm } from '../gds/library.js';
import type { Point } from '../geometry/shapes.js';

/** The same layout with a database unit of 1 nm. Nothing is rounded: a length that would need it is refused. */
export function inNanometreUnits(library: GdsLibrary): GdsLibrary {
  const scale = unitNm(library);
  if (scale === 1) return library;
  const cells = library.cells.map((cell): GdsCell => {
    const length = (units: number): number => {
      const whole = Math.round(units * scale);
      if (Math.abs(units * scale - whole) < 1e-5) return whole + 0;
      return refuseLibrary(
        library,
        `Cell ${describeCell(cell.name)} has a length of ${units} × ${scale} nm, which is not a whole number of nanometres`,
      );
    };
    const point = ({ x, y }: Point): Point => ({ x: length(x), y: length(y) });
    return {
      name: cell.name,
      polygons: cell.polygons.map((polygon) => ({ ...polygon, points: polygon.points.map(point) })),
      paths: cell.paths.map((path) => ({
        ...path,
        points: path.points.map(point),
        width: length(path.width),
        extensions: [length(path.extensions[0]), length(path.extensions[1])],
      })),
      texts: cell.texts.map((text) => ({ ...text, at: point(text.at) })),
      references: cell.references.map(({ array, ...reference }) => ({
        ...reference,
        origin: point(reference.origin),
        ...(array && { array: { ...array, columnsEnd: point(array.columnsEnd), rowsEnd: point(array.rowsEnd) } }),
      })),
    };
  });
  return { ...libraryOf(library.name, cells), file: library.file };
}

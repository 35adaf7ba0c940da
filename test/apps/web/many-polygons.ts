import { emptyCell, libraryOf } from '../../../src/gds/library.js';
import { writeGds } from '../../../src/gds/write.js';

/** A flat file of L-shaped polygons of 48 µm² each, in rows of 400 on a 10 µm pitch, in bands of four layers. */
export function manyPolygons(count) {
  const corners = [
    [0, 0],
    [8, 0],
    [8, 4],
    [4, 4],
    [4, 8],
    [0, 8],
  ];
  const polygons = Array.from({ length: count }, (_, index) => ({
    layer: 101 + (Math.floor(index / 50) % 4),
    datatype: 0,
    points: corners.map(([x, y]) => ({
      x: ((index % 400) * 10 + x) * 1000,
      y: (Math.floor(index / 400) * 10 + y) * 1000,
    })),
  }));
  return writeGds(libraryOf('many', [{ ...emptyCell('many'), polygons }]));
}

import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import {
  fracture,
  intersect,
  mergedArea,
  mergePolygons,
  mergeRects,
  shrink,
  subtract,
} from '../../src/geometry/booleans.js';
import { regionArea, regionPerimeter, ringsOf, shapeContains, signedArea } from '../../src/geometry/polygons.js';
import { containsPoint, rectCorners } from '../../src/geometry/shapes.js';

const SIDE = 24;
const PIXELS = Array.from({ length: (SIDE + 2) ** 2 }, (_, index) => ({
  x: (index % (SIDE + 2)) - 0.5,
  y: Math.floor(index / (SIDE + 2)) - 0.5,
}));

function randomRects(random, count) {
  return Array.from({ length: count }, () => {
    const [x0, y0] = [randomBelow(random, SIDE - 4), randomBelow(random, SIDE - 4)];
    return { x0, y0, x1: x0 + randomBelow(random, 5), y1: y0 + randomBelow(random, 5) };
  });
}

const covers = (rects, pixel) => rects.some((rect) => containsPoint(rect, pixel));

/** Compares a region with a picture: pixels, perimeter (which a seam would lengthen) and pieces joined at corners. */
function expectPicture(region, isSet) {
  const set = PIXELS.map(isSet);
  expect(PIXELS.map((pixel) => region.filter((shape) => shapeContains(shape, pixel)).length).join('')).toBe(
    set.map(Number).join(''),
  );
  const changes = (step) => set.filter((value, index) => value !== (set[index + step] ?? false)).length;
  expect(regionPerimeter(region)).toBe(changes(1) + changes(SIDE + 2));
  expect(regionArea(region)).toBe(set.filter(Boolean).length);
  const left = new Set(set.flatMap((value, index) => (value ? [index] : [])));
  const flood = (index) => {
    if (!left.delete(index)) return;
    for (const step of [1, SIDE + 1, SIDE + 2, SIDE + 3]) for (const sign of [1, -1]) flood(index + sign * step);
  };
  let pieces = 0;
  for (const index of left) {
    pieces++;
    flood(index);
  }
  expect(region).toHaveLength(pieces);
}

describe('booleans', () => {
  it('agree with pixels on crowded random rectangles', () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 300; trial++) {
      const [a, b] = [0, 1].map(() => randomRects(random, 1 + randomBelow(random, 160)));
      expectPicture(mergeRects(a), (pixel) => covers(a, pixel));
      expectPicture(intersect(mergeRects(a), mergeRects(b)), (pixel) => covers(a, pixel) && covers(b, pixel));
      expectPicture(subtract(mergeRects(a), mergeRects(b)), (pixel) => covers(a, pixel) && !covers(b, pixel));
    }
  });

  it('shrink keeps the pixels whose whole neighbourhood is covered', () => {
    const random = seededRandom(2);
    const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy]));
    for (let trial = 0; trial < 50; trial++) {
      const rects = randomRects(random, 150);
      expectPicture(shrink(mergeRects(rects), 1), ({ x, y }) =>
        around.every(([dx, dy]) => covers(rects, { x: x + dx, y: y + dy })),
      );
    }
  });

  it('fracture gives small polygons with no hole that tile the shape', () => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 100; trial++) {
      const rects = randomRects(random, 130);
      const pieces = mergeRects(rects).flatMap((shape) => fracture(shape, 12));
      expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThanOrEqual(12);
      expect(pieces.reduce((sum, piece) => sum + signedArea(piece), 0)).toBe(mergedArea(rects));
      expectPicture(mergePolygons(pieces), (pixel) => covers(rects, pixel));
    }
  });

  it('fills each polygon by itself, whichever way it runs', () => {
    const bowTie = [
      [0, 0],
      [10, 10],
      [10, 0],
      [0, 10],
    ].map(([x, y]) => ({ x, y }));
    const square = rectCorners({ x0: 0, y0: 0, x1: 10, y1: 10 });
    expect(regionArea(mergePolygons([bowTie]))).toBe(50);
    expect(regionArea(mergePolygons([bowTie, square, square.toReversed()]))).toBe(100);
  });

  it('puts the crossings of edges at 45° exactly where they are', () => {
    const random = seededRandom(4);
    for (let trial = 0; trial < 300; trial++) {
      const polygons = randomRects(random, 60).map((rect, index) =>
        rectCorners(rect).map(({ x, y }) =>
          index % 2 ? { x: 100 * x, y: 100 * y } : { x: 100 * (x - y + 9), y: 100 * (x + y - 9) },
        ),
      );
      const corners = ringsOf(mergePolygons(polygons)).flat();
      expect(corners.filter(({ x, y }) => x % 100 !== 0 || y % 100 !== 0)).toEqual([]);
    }
  });

  it('merges a deep pile, and refuses a mesh of too many crossings', () => {
    const pile = Array.from({ length: 20_000 }, (_, index) => ({ x0: index % 7, y0: 0, x1: 100, y1: 100 }));
    expect([mergedArea(pile), regionArea(mergeRects(pile))]).toEqual([10_000, 10_000]);
    const comb = Array.from({ length: 1000 }, (_, tooth) =>
      rectCorners({ x0: 4 * tooth, y0: 0, x1: 4 * tooth + 2, y1: 4000 }),
    )
      .flatMap(([a, b, c, d]) => [a, d, c, b])
      .concat([
        { x: 3998, y: -5 },
        { x: 0, y: -5 },
      ]);
    expect(() => mergePolygons([comb, comb.map(({ x, y }) => ({ x: y - 1, y: x + 1 }))])).toThrow(/too tangled/);
  });
});

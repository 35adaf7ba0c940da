import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { readGds } from '../../src/gds/read.js';
import { getReal, setReal } from '../../src/gds/records.js';
import { writeGds } from '../../src/gds/write.js';
import { mergePolygons } from '../../src/geometry/booleans.js';
import { regionArea } from '../../src/geometry/polygons.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { recordsOf, variedLibrary } from '../support/gds.js';
import { hasKlayout, klayoutAreas } from '../support/klayout.js';

const holding = (...outlines) =>
  libraryOf('lib', [{ ...emptyCell('top'), polygons: outlines.map((points) => ({ layer: 1, datatype: 0, points })) }]);

/** A staircase of `steps` unit steps has 2·steps + 2 corners and the area steps·(steps + 1)/2. */
const staircase = (steps) => [
  ...Array.from({ length: steps }, (_, step) => [
    { x: step, y: step },
    { x: step, y: step + 1 },
  ]).flat(),
  { x: steps, y: steps },
  { x: steps, y: 0 },
];

describe('GDSII writer', () => {
  it('round-trips every kind of element', () => {
    const library = variedLibrary(1);
    const read = readGds(writeGds(library), 'a.gds');
    for (const cell of read.cells)
      cell.polygons = cell.polygons.map((polygon) => ({ ...polygon, points: polygon.points }));
    expect(read).toEqual({ ...library, file: 'a.gds' });
  });

  it.each([2046, 2047, 2048, 20_000])('keeps records within 32,767 bytes for a staircase of %i steps', (steps) => {
    const bytes = writeGds(holding(staircase(steps)));
    expect(Math.max(...recordsOf(bytes).map((record) => record.length))).toBeLessThanOrEqual(32_767);
    const { polygons } = readGds(bytes, 'a.gds').cells[0];
    expect(polygons.length > 1).toBe(2 * steps + 2 > 4094);
    expect(regionArea(mergePolygons(polygons.map(({ points }) => points)))).toBe((steps * (steps + 1)) / 2);
  });

  it.skipIf(!hasKlayout)('splits long polygons and paths so that KLayout sees the same area', () => {
    const zigzag = staircase(3000)
      .slice(0, -2)
      .map(({ x, y }) => ({ x: 10 * x, y: 10 * y }));
    const path = { layer: 2, datatype: 0, points: zigzag, width: 2, pathType: 0, extensions: [0, 0] };
    const library = holding(staircase(9000));
    library.cells[0].paths.push(path);
    const [{ areasUm2 }] = klayoutAreas([writeGds(library)]);
    expect(areasUm2['1/0'] * 1e6).toBeCloseTo((9000 * 9001) / 2, 3);
    expect(areasUm2['2/0'] * 1e6).toBeCloseTo(5999 * 10 * 2, 3);
  });

  it('refuses a coordinate that it would have to wrap or round', () => {
    const reaching = (x1) => () => writeGds(holding(rectCorners({ x0: 0, y0: 0, x1, y1: 10 })));
    expect(reaching(2 ** 31 - 1)).not.toThrow();
    expect(reaching(2 ** 31)).toThrow(/cell top.*32-bit limit of ±2147483647/);
    expect(reaching(-(2 ** 31) - 1)).toThrow(/32-bit limit/);
    expect(reaching(0.5)).toThrow(/not a whole number/);
    expect(reaching(Number.NaN)).toThrow(/not a whole number/);
  });

  it('writes no shape of zero area', () => {
    const library = holding(rectCorners({ x0: 0, y0: 0, x1: 0, y1: 10 }), [
      { x: 0, y: 0 },
      { x: 5, y: 5 },
      { x: 9, y: 9 },
    ]);
    const path = (width, x) => ({
      layer: 1,
      datatype: 0,
      width,
      pathType: 0,
      extensions: [0, 0],
      points: [
        { x: 0, y: 0 },
        { x, y: 0 },
      ],
    });
    library.cells[0].paths.push(path(0, 10), path(10, 0));
    expect(readGds(writeGds(library), 'a.gds').cells).toEqual([emptyCell('top')]);
  });

  it('gives the same bytes a year later', () => {
    const first = writeGds(variedLibrary(2));
    vi.useFakeTimers({ now: Date.now() + 366 * 86_400_000 + 61_000 });
    const second = writeGds(variedLibrary(2));
    vi.useRealTimers();
    expect(second).toEqual(first);
  });

  it('encodes reals as the format describes, and gives back every double exactly', () => {
    const view = new DataView(new ArrayBuffer(8));
    const encoded = (value) => {
      setReal(view, 0, value);
      return view.getBigUint64(0).toString(16);
    };
    expect([1, -2, 0.5, 0, 1e-3, 1e-9].map(encoded)).toEqual([
      '4110000000000000',
      'c120000000000000',
      '4080000000000000',
      '0',
      '3e4189374bc6a7f0',
      '3944b82fa09b5a54',
    ]);
    const awkward = fc.constantFrom(1 / 16, 1 / 256, 1 - 2 ** -53, 2.5e-10, 2 ** -32, 1e-9 / 3);
    fc.assert(
      fc.property(fc.oneof(awkward, fc.double({ min: 1e-70, max: 1e70, noNaN: true })), (value) => {
        setReal(view, 0, value);
        return getReal(view, 0) === value;
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

import { describe, expect, it } from 'vitest';
import { RESISTOR } from '../../src/devices/resistor.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { mergePolygons, mergeRects } from '../../src/geometry/booleans.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { squaresBetween } from '../../src/verify/lvs/squares.js';
import { Masks } from '../../src/verify/masks.js';
import { ipd3 } from '../support/fixtures.js';

const shape = (...boxes) =>
  mergeRects(boxes.map((box) => box.map((um) => 1000 * um)).map(([x0, y0, x1, y1]) => ({ x0, y0, x1, y1 })))[0];

describe('squares of a film', () => {
  it('is length over width for a bar', () => {
    expect(squaresBetween(shape([0, 0, 73, 10]), shape([-5, 0, 0, 10]), shape([73, 0, 78, 10]))).toBeCloseTo(7.3, 9);
  });

  it('counts a corner as conformal mapping does: 1 − 2·ln 2/π', () => {
    const squares = squaresBetween(
      shape([0, 0, 60, 10], [50, 0, 60, 60]),
      shape([-5, 0, 0, 10]),
      shape([50, 60, 60, 65]),
    );
    expect(squares - 10).toBeCloseTo(1 - (2 * Math.LN2) / Math.PI, 2);
  });

  it('adds the conformal term for a step in width', () => {
    const ratio = 2;
    const step =
      ((ratio ** 2 + 1) / ratio) * Math.log((ratio + 1) / (ratio - 1)) + 2 * Math.log((ratio ** 2 - 1) / (4 * ratio));
    const squares = squaresBetween(
      shape([0, 0, 50, 10], [50, 0, 150, 20]),
      shape([-5, 0, 0, 10]),
      shape([150, 0, 155, 20]),
    );
    expect(squares - 10).toBeCloseTo(step / Math.PI, 2);
  });

  it('measures a bar at 45° to within 2 %', () => {
    const bar = (from, to) =>
      mergePolygons([
        [
          [from, from],
          [to, to],
          [to - 10, to + 10],
          [from - 10, from + 10],
        ].map(([x, y]) => ({ x: 1000 * x, y: 1000 * y })),
      ])[0];
    expect(Math.abs(squaresBetween(bar(0, 50), bar(-5, 0), bar(50, 55)) / 5 - 1)).toBeLessThan(0.02);
  });

  it('agrees with the value of each drawn meander to within 1 %', () => {
    const pdk = ipd3();
    const requests = [10, 47, 100, 130, 330, 1000, 10_000].map((value) => [value, {}]);
    requests.push([45, { legs: 2 }], [100, { legs: 2 }], [100, { legs: 3 }], [130, { legs: 4 }], [2000, { legs: 12 }]);
    for (const [value, dimensions] of requests) {
      const cell = RESISTOR.size(pdk, { type: 'resistor', value, dimensions, frequencyHz: 1e9 });
      const library = cellToLibrary('R', cell, pdk);
      const masks = new Masks(library, library.cells[0], pdk);
      const [device] = extractNetlist(masks, cutAtCoils(masks)).devices;
      expect(Math.abs(device.value / cell.achieved - 1), JSON.stringify(cell.dimensions)).toBeLessThan(0.01);
    }
  });
});

import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { containsPoint } from '../../src/geometry/shapes.js';
import { cellRects } from '../../src/layout/rects.js';
import { checkGds } from '../../src/verify/check.js';
import { ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const draw = (type, value, dimensions = {}) => drawCell(pdk, { type, value, dimensions, frequencyHz: 2.4e9 });

/** Laplace's equation on the film outside the contacts, by over-relaxation on square cells. */
function squaresByFiniteDifferences(cell, stepNm) {
  const onLayer = (name) =>
    cellRects(pdk, cell)
      .filter(({ layer }) => layer === name)
      .map(({ rect }) => rect);
  const [film, contacts] = [onLayer('RES'), onLayer('M1')];
  const { x0, y0, x1, y1 } = cell.bounds;
  const columns = Math.round((x1 - x0) / stepNm) + 2;
  const places = Array.from({ length: columns * (Math.round((y1 - y0) / stepNm) + 2) }, (_, index) => ({
    x: x0 + ((index % columns) - 0.5) * stepNm,
    y: y0 + (Math.floor(index / columns) - 0.5) * stepNm,
  }));
  const inFilm = places.map((at) => film.some((rect) => containsPoint(rect, at)));
  const contactOf = places.map((at) => contacts.findIndex((rect) => containsPoint(rect, at)));
  const volts = contactOf.map((contact) => (contact < 0 ? 0.5 : contact));
  const free = [...places.keys()].filter((index) => inFilm[index] && contactOf[index] < 0);
  // A contact's edge is half a cell away, so it conducts twice as well as a neighbour.
  const links = free.map((index) =>
    [index - 1, index + 1, index - columns, index + columns]
      .filter((other) => inFilm[other])
      .map((other) => [other, contactOf[other] < 0 ? 1 : 2]),
  );
  for (let pass = 0; pass < 3000; pass++) {
    free.forEach((index, slot) => {
      let [sum, weights] = [0, 0];
      for (const [other, weight] of links[slot]) [sum, weights] = [sum + weight * volts[other], weights + weight];
      volts[index] += 1.97 * (sum / weights - volts[index]);
    });
  }
  return (
    1 /
    free.reduce(
      (amps, index, slot) => amps + links[slot].filter(([other]) => contactOf[other] === 0).length * 2 * volts[index],
      0,
    )
  );
}

describe('capacitor', () => {
  it("has the process's area and edge capacitance", () => {
    expect(draw('capacitor', undefined, { widthNm: 100_000, heightNm: 50_000 }).achieved * 1e15).toBeCloseTo(
      0.2966 * 5000 + 0.087 * 300,
      6,
    );
  });

  it('keeps its vias enclosed at every step of size', () => {
    for (let widthNm = 10_000; widthNm <= 60_000; widthNm += widthNm < 24_000 ? 100 : 700) {
      expect(checkGds(cellToLibrary('part', draw('capacitor', undefined, { widthNm }), pdk), pdk).violations).toEqual(
        [],
      );
    }
  });

  it('refuses a plate too small for a via, with the smallest', () => {
    expect(() => draw('capacitor', undefined, { widthNm: 9900 })).toThrow(/smallest that works is 10 µm/);
  });
});

describe('resistor', () => {
  it.each([1, 2, 3])('of %s legs has the resistance of its drawn shape', (legs) => {
    const cell = draw('resistor', undefined, { legs, traceNm: 10_000, spaceNm: 8000, heightNm: 30_000 });
    // Cells of a tenth of the trace overstate each corner by about 0.01 squares.
    expect(Math.abs((10 * squaresByFiniteDifferences(cell, 1000)) / cell.achieved - 1)).toBeLessThan(0.01);
  });

  it('meets a value with legs of a fixed length', () => {
    const cell = draw('resistor', 470, { heightNm: 80_000 });
    expect(cell.dimensions.heightUm).toBe(80);
    expect(cell.achieved / 470).toBeCloseTo(1, 2);
  });

  it('says what a fixed number of legs can reach', () => {
    expect(() => draw('resistor', 10, { legs: 5 })).toThrow(/with the fixed dimensions this cell reaches [\d.]+ Ω to/);
  });
});

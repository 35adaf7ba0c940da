import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { NO_SHIFT } from '../../src/devices/process-shift.js';
import { DEVICES } from '../../src/devices/registry.js';
import { extract } from '../../src/em/extract.js';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { conductorsIn } from '../../src/export/openems/conductors.js';
import { levelsOf } from '../../src/export/openems/levels.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { rectAround, rectWidth } from '../../src/geometry/shapes.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { plateCapacitanceF } from '../../src/pdk/made-size.js';
import { Masks } from '../../src/verify/masks.js';
import { ipd3, ipd3With } from '../support/fixtures.js';
import { refusal } from '../support/refusal.js';

const biased = (layer, biasUm, rest = '') => ipd3With(`layers: { ${layer}: { widthBias: ${biasUm}um } }\n${rest}`);
const cellOf = (pdk, type, value, dimensions = {}) => drawCell(pdk, { type, value, frequencyHz: 2e9, dimensions });
/** ipd3's figures, on a plate of made sides. */
const plateF = (widthUm, heightUm) => (0.2966 * widthUm * heightUm + 0.087 * 2 * (widthUm + heightUm)) * 1e-15;

describe('a capacitor under a width bias', () => {
  it.each([
    [-1, 13.4],
    [0, 12.4],
    [1, 11.4],
  ])('has for 50 fF, with a bias of %d µm, a plate drawn %d µm wide', (biasUm, widthUm) => {
    expect(cellOf(biased('M2', biasUm), 'capacitor', 50e-15).dimensions.widthUm).toBe(widthUm);
  });

  it('is made with its value, whatever the bias and the fixed dimensions', () => {
    const random = seededRandom(1);
    for (const biasUm of [-3, -0.35, 0.7, 2]) {
      const pdk = biased('M2', biasUm);
      for (const dimensions of [{}, { aspect: 2.5 }, { widthNm: 24_000 }, { heightNm: 31_000 }]) {
        const targetF = (0.2 + 3 * random()) * 1e-12;
        const cell = cellOf(pdk, 'capacitor', targetF, dimensions);
        const madeF = plateF(cell.dimensions.widthUm + biasUm, cell.dimensions.heightUm + biasUm);
        expect(cell.achieved / madeF).toBeCloseTo(1, 9);
        expect(madeF / targetF).toBeCloseTo(1, 2);
      }
    }
  });

  it('grows into a hole in its plate', () => {
    const ring = { areaNm2: (40 ** 2 - 10 ** 2) * 1e6, perimeterNm: 200_000, corners: 0 };
    const madeF = (0.2966 * (41 ** 2 - 9 ** 2) + 0.087 * 4 * (41 + 9)) * 1e-15;
    expect(plateCapacitanceF(biased('M2', 1), ring) / madeF).toBeCloseTo(1, 9);
  });

  it('takes a line-width corner on top of the bias, each once', () => {
    const pdk = biased('M2', -2);
    const cell = cellOf(pdk, 'capacitor', undefined, { widthNm: 14_000 });
    const respond = DEVICES.of(cell).shiftResponse(pdk, cell, 2e9);
    expect(respond(NO_SHIFT).value / plateF(12, 12)).toBeCloseTo(1, 9);
    expect(respond({ ...NO_SHIFT, lineWidthNm: 1 }).value / plateF(12.5, 12.5)).toBeCloseTo(1, 9);
  });

  it('has its made value in the solver', () => {
    const pdk = biased('M2', -2);
    const { conductors, terminals } = cellOf(pdk, 'capacitor', undefined, { widthNm: 30_000 });
    const { im } = extract(pdk, conductors, [{ plus: terminals[0], minus: [terminals[1]] }]).impedanceAt(1e8);
    expect(-1 / (2 * Math.PI * 1e8 * im[0]) / plateF(28, 28)).toBeCloseTo(1, 2);
  });
});

it.each([-2, 2])('lengthens a film by the %d µm that its contacts gain', (biasUm) => {
  const pdk = biased('M1', biasUm);
  const cell = cellOf(pdk, 'resistor', 20, { traceNm: 10_000 });
  const [start, end] = cell.conductors.resistances[0].body.points;
  expect((end.x - start.x) / 1000).toBe(20 + biasUm);
  expect(cell.achieved).toBeCloseTo(20, 9);
  expect(DEVICES.of(cell).shiftResponse(pdk, cell, 2e9)({ ...NO_SHIFT, lineWidthNm: 1 }).value).toBeCloseTo(
    (10 * 19.5) / 10.5,
    9,
  );
});

describe('a biased plate, against an unbiased one drawn at its made size', () => {
  const plates = (sideNm) => {
    const taps = [0, 60_000].map((x) => ({ layer: 'M1', at: { x, y: 0 } }));
    const conductors = conductorsOf({ plates: taps.map(({ layer, at }) => ({ layer, rect: rectAround(at, sideNm) })) });
    return { conductors, taps };
  };

  it('has the same capacitance to its neighbour', () => {
    const reactance = (pdk, { conductors, taps }) =>
      extract(pdk, conductors, [{ plus: taps[0], minus: [taps[1]] }]).impedanceAt(1e9).im[0];
    expect(reactance(biased('M1', 4), plates(30_000)) / reactance(ipd3(), plates(34_000))).toBeCloseTo(1, 4);
  });

  it('gives the same FastHenry model', () => {
    const deck = (pdk, sideNm) => {
      const [plus, minus] = [-12_000, 12_000].map((x) => ({ layer: 'M1', at: { x, y: 0 } }));
      const conductors = conductorsOf({ plates: plates(sideNm).conductors.plates.slice(0, 1) });
      return fastHenryDeck(pdk, { title: '', conductors, ports: [{ name: 'P', plus, minus: [minus] }] }, 1e9).text;
    };
    expect(deck(biased('M1', 4), 30_000)).toBe(deck(ipd3(), 34_000));
  });

  it.each([-3, 4])('is %d µm wider in the openEMS model', (biasUm) => {
    const widthNm = (pdk) => {
      const library = cellToLibrary('c', cellOf(pdk, 'capacitor', undefined, { widthNm: 30_000 }), pdk);
      const masks = new Masks(library, library.cells[0], pdk);
      const [lowest] = levelsOf(masks, conductorsIn(masks, []), [], 1000);
      return lowest.metals[0].region.map(({ bounds }) => rectWidth(bounds));
    };
    expect(widthNm(biased('M1', biasUm))).toEqual([widthNm(ipd3())[0] + 1000 * biasUm]);
  });
});

it.each([
  ['M3', 10, '', /changed\.yaml:2.*M3\.widthBias: it closes a gap of minSpace/],
  ['M3', -10, '', /M3\.widthBias: it leaves nothing of a line/],
  ['M1', -3, 'capacitor: { bottomEnclosure: 1um }', /M1\.widthBias: .*bottomEnclosure must be at least 1\.5 µm/],
  ['M2', 3, 'capacitor: { bottomEnclosure: 1um }', /M2\.widthBias: .*larger than its bottom plate/],
])('refuses on %s a bias of %d µm that changes the circuit', (layer, biasUm, rest, message) => {
  expect(refusal(() => biased(layer, biasUm, rest))).toMatch(message);
});

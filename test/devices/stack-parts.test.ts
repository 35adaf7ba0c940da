// Capacitors and resistors on the shapes of stack that version 2 of the PDK adds.
import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { UnmetError } from '../../src/base/errors.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { NO_SHIFT } from '../../src/devices/process-shift.js';
import { DEVICES } from '../../src/devices/registry.js';
import { extract } from '../../src/em/extract.js';
import { build } from '../../src/flow/build.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { rectArea, rectHeight, rectWidth } from '../../src/geometry/shapes.js';
import { cellRects, mergeShapes } from '../../src/layout/rects.js';
import { checkGds } from '../../src/verify/check.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { Masks } from '../../src/verify/masks.js';
import { designFrom } from '../support/fixtures.js';

const [sg13g2, gaas2, glass3] = ['sg13g2', 'gaas2', 'glass3'].map((name) => loadPdk(name));
const cellOf = (pdk, type, value, more = {}) =>
  drawCell(pdk, { type, value, dimensions: {}, frequencyHz: 1e9, ...more });
const rectsOn = (pdk, cell, name) =>
  mergeShapes(cellRects(pdk, cell).filter(({ layer }) => layer === name)).map(({ bounds }) => bounds);
const withPlateLimit = (pdk) => ({ ...pdk, capacitor: { ...pdk.capacitor, maxPlateAreaNm2: 1e10 } });

/** Clean, and with parts between the nets of its two terminals whose values add up to its own. */
function expectSound(pdk, cell) {
  const library = cellToLibrary('part', cell, pdk);
  expect(checkGds(library, pdk).violations).toEqual([]);
  const masks = new Masks(library, library.cells[0], pdk);
  const { devices, labels } = extractNetlist(masks, cutAtCoils(masks));
  const ends = new Set(labels.map(({ net }) => net));
  expect(ends.size).toBe(2);
  for (const { pins } of devices) expect(pins.filter(({ net }) => ends.has(net)).length).toBe(2);
  expect(devices.reduce((sum, { value }) => sum + value, 0) / cell.achieved).toBeCloseTo(1, 2);
}

function impedanceOhm(pdk, { conductors, terminals: [plus, minus] }) {
  const { re, im } = extract(pdk, conductors, [{ plus, minus: [minus] }], { coarse: true }).impedanceAt(1e8);
  return { re: re[0], im: im[0] };
}

function draftOf(pdk, parts) {
  const text = `name: t\nfrequencies: [1GHz]\ndie: auto\nports: { P1: { net: a } }\ncomponents:\n  ${parts.join('\n  ')}`;
  return build(designFrom(text), pdk, { stage: 'draft' });
}

describe('a capacitor', () => {
  it("has IHP's 1.5 fF/µm² and 0.04 fF/µm, on plates within MIM.g", () => {
    const cell = cellOf(sg13g2, 'capacitor', 30e-12);
    const plates = rectsOn(sg13g2, cell, 'MIM');
    const femtofarads = (plate) =>
      (1.5 * rectArea(plate)) / 1e6 + (0.08 * (rectWidth(plate) + rectHeight(plate))) / 1e3;
    expect(plates.reduce((sum, plate) => sum + femtofarads(plate), 0) / 30_000).toBeCloseTo(1, 3);
    expect(plates.map((plate) => rectArea(plate) <= 5625e6)).toEqual([true, true, true, true]);
  });

  it('keeps within the largest plate at the very top of its range', () => {
    for (const dimensions of [{}, { aspect: 3.3 }, { aspect: 0.2 }, { widthNm: 11_003 }, { heightNm: 200_000 }]) {
      const like = cellOf(sg13g2, 'capacitor', 1e-12, { dimensions });
      const { max } = DEVICES.range(sg13g2, { type: 'capacitor', value: 1e-12, dimensions, like });
      const [plate, ...more] = rectsOn(sg13g2, cellOf(sg13g2, 'capacitor', max, { dimensions, like }), 'MIM');
      expect([rectArea(plate) <= 5625e6, rectArea(plate) > 5600e6, more]).toEqual([true, true, []]);
    }
  });

  it.each([
    ['sg13g2', sg13g2, 45e-12],
    ['glass3', withPlateLimit(glass3), 4e-12],
    ['gaas2', withPlateLimit(gaas2), 20e-12],
  ])('is several plates in parallel on %s', (_, pdk, farad) => {
    const cell = cellOf(pdk, 'capacitor', farad);
    expectSound(pdk, cell);
    const { re, im } = impedanceOhm(pdk, cell);
    expect(-1 / (2 * Math.PI * 1e8 * im) / farad).toBeCloseTo(1, 1);
    expect(re).toBeLessThan(0.5);
  });

  it.each([
    ['sg13g2', sg13g2, ['MIM']],
    ['glass3', glass3, ['TOP', 'CAP']],
    ['gaas2', gaas2, ['MIM', 'CAP']],
  ])('is trimmed on %s by the mask that sets its value alone', (_, pdk, masks) => {
    const like = cellOf(pdk, 'capacitor', 2e-12);
    for (const factor of [0.95, 1.05]) {
      const trimmed = cellOf(pdk, 'capacitor', factor * 2e-12, { like, isTrim: true });
      const differs = ({ name }) =>
        JSON.stringify(rectsOn(pdk, like, name)) !== JSON.stringify(rectsOn(pdk, trimmed, name));
      expect(pdk.layers.filter(differs).map(({ name }) => name)).toEqual(masks);
      expect(trimmed.terminals).toEqual(like.terminals);
      expectSound(pdk, trimmed);
    }
  });

  it('is refused past the largest plate, or the total area', () => {
    const dimensions = { widthNm: 80_000 };
    expect(() => cellOf(sg13g2, 'capacitor', undefined, { dimensions })).toThrow(/6400 µm² is past the limit of 5625/);
    const parts = [90, 100, 80].map((value, at) => `C${at}: { type: capacitor, value: ${value}pF, nets: [a, gnd] }`);
    expect(() => draftOf(sg13g2, parts)).toThrow(/C1: its plates take .* sg13g2 allows 174800 µm² on a die/);
  });
});

describe('a resistor', () => {
  const IHP_OHMS = { Rppd: (w, l) => (260 * l) / (w + 0.006) + 70 / w, Rsil: (w, l) => (7 * l) / (w + 0.01) + 9 / w };

  it.each([
    [5, undefined, 'Rsil'],
    [20, undefined, 'Rppd'],
    [2000, undefined, 'Rppd'],
    [50, 'Rsil', 'Rsil'],
  ])("of %d Ω follows IHP's formula, and is drawn again from its dimensions", (ohm, named, kind) => {
    const cell = cellOf(sg13g2, 'resistor', ohm, named && { options: { kind: named } });
    const [body] = rectsOn(sg13g2, cell, 'PolyRes');
    expect(cell.kind).toBe(kind);
    expect(Math.abs(IHP_OHMS[kind](rectHeight(body) / 1000, rectWidth(body) / 1000) / ohm - 1)).toBeLessThan(0.005);
    expect(DEVICES.draw(sg13g2, cell, 1e9)).toEqual(cell);
    expectSound(sg13g2, cell);
  });

  it('gains under an ohm from its via stacks, and follows the sheet resistance at a corner', () => {
    const cell = cellOf(sg13g2, 'resistor', 100);
    expect(impedanceOhm(sg13g2, cell).re - cell.achieved).toSatisfy((ohm) => ohm > 0 && ohm < 1.2);
    const { value } = DEVICES.of(cell).shiftResponse(sg13g2, cell, 1e9)({ ...NO_SHIFT, sheetResistance: 1 });
    expect(value / cell.achieved).toBeCloseTo(1.1, 6);
  });

  it('meanders between rows of cuts, or heads under a via stack, where its kind allows', () => {
    const [rppd] = sg13g2.resistors;
    const bent = { ...rppd, isStraight: false, contact: { ...rppd.contact, shape: 'cuts' } };
    for (const kind of [bent, { ...bent, contact: undefined, companions: [] }]) {
      const pdk = { ...sg13g2, resistors: [kind], rules: [] };
      const cell = cellOf(pdk, 'resistor', 20_000);
      expect(cell.dimensions.legs).toBeGreaterThan(1);
      expectSound(pdk, cell);
      expect(() => cellOf(pdk, 'resistor', 20_000, { dimensions: { legs: 4 } })).toThrow(/odd number of legs/);
    }
  });

  it("is rated by its kind's current, or by its contacts where they bear less", () => {
    const ratingOf = (kind) => {
      const cell = cellOf(sg13g2, 'resistor', 100, { options: { kind }, dimensions: { traceNm: 5000 } });
      return DEVICES.of(cell).rating(sg13g2, cell, { peakV: [1], rmsV: [1] });
    };
    expect(ratingOf('Rppd')).toMatchObject({ layer: 'PolyRes', limit: expect.closeTo(6e-3, 6) });
    expect(ratingOf('Rsil')).toMatchObject({ layer: 'Cont', limit: expect.closeTo((0.3e-3 * 4.86) / 0.16, 6) });
  });

  it.each([
    [glass3, 'value: 50ohm', /R1: glass3 has no resistor/],
    [sg13g2, 'value: 50ohm, kind: Rhigh', /R1: sg13g2 has no resistor of kind "Rhigh", only Rppd, Rsil/],
    [sg13g2, 'height: 50um, legs: 3', /R1: Rppd must be straight/],
    [sg13g2, 'value: 50kohm, kind: Rsil', /R1: 50 kΩ is out of reach: this cell reaches .*Ω to 6.94 kΩ/],
  ])('is refused by name as a request that cannot be met (%#)', (pdk, keys, message) => {
    const draft = () => draftOf(pdk, [`R1: { type: resistor, ${keys}, nets: [a, gnd] }`]);
    expect(draft).toThrow(message);
    expect(draft).toThrow(UnmetError);
  });
});

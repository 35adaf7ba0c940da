import { describe, expect, it } from 'vitest';
import { CAPACITOR } from '../../src/devices/capacitor.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { extract } from '../../src/em/extract.js';
import { build } from '../../src/flow/build.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { partLimits } from '../../src/optimise/part-limits.js';
import { checkGds } from '../../src/verify/check.js';
import { faultsOf, partNamed } from '../support/dies.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { redraft } from '../support/saved.js';

const pdk = ipd3();
/** One plate then reaches 3.7 pF. */
const narrow = { ...pdk, layers: pdk.layers.map((it) => (it.name === 'M1' ? { ...it, maxWidthNm: 120_000 } : it)) };
const sized = (process, value, more = {}) =>
  drawCell(process, { type: 'capacitor', value, frequencyHz: 1e9, dimensions: {}, ...more });

describe('a small capacitor', () => {
  it('has two via cuts or more from 0.074 pF up', () => {
    for (let fF = 74; fF <= 170; fF++) {
      const { conductors, achieved } = sized(pdk, fF * 1e-15);
      expect(conductors.vias[0].cuts.length, `${fF} fF`).toBeGreaterThan(1);
      expect(Math.abs(achieved / (fF * 1e-15) - 1)).toBeLessThan(0.01);
    }
  });

  it('keeps a stated aspect', () => {
    const { widthUm, heightUm } = sized(pdk, 0.1e-12, { dimensions: { aspect: 1 } }).dimensions;
    expect(widthUm / heightUm).toBeCloseTo(1, 1);
  });
});

describe('a capacitor too large for one plate', () => {
  it.each([
    [pdk, 290, 1],
    [pdk, 400, 2],
    [narrow, 3.6, 1],
    [narrow, 5, 2],
    [narrow, 10, 4],
    [narrow, 20, 6],
    [narrow, 30, 9],
    [narrow, 55, 16],
  ])('is clean, has its value and is redrawn from its dimensions (%#)', (process, pF, plates) => {
    const cell = sized(process, pF * 1e-12);
    expect(cell.conductors.capacitances).toHaveLength(plates);
    expect(cell.achieved / (pF * 1e-12)).toBeCloseTo(1, 2);
    expect(checkGds(cellToLibrary('c', cell, process), process).violations).toEqual([]);
    expect(CAPACITOR.draw(process, cell.dimensions, 1e9).conductors).toEqual(cell.conductors);
  });

  it('has all its plates between its terminals', () => {
    const { conductors, terminals } = sized(narrow, 20e-12);
    const { im } = extract(narrow, conductors, [{ plus: terminals[0], minus: [terminals[1]] }]).impedanceAt(1e7);
    expect(-1 / (2 * Math.PI * 1e7 * im[0]) / 20e-12).toBeCloseTo(1, 1);
  });

  it('keeps its plates when it is resized, and is refused past sixteen', () => {
    expect(sized(narrow, 7e-12, { like: sized(narrow, 8e-12) }).dimensions).toMatchObject({ columns: 2, rows: 2 });
    expect(() => sized(pdk, 10e-9)).toThrow(/out of reach.* to 4\.75 nF/);
  });

  const design = designFrom(`
name: plates
frequencies: [1GHz]
die: auto
ports: { P1: a, P2: b }
components:
  C1: { type: capacitor, value: 10pF, nets: [a, b], topPlate: b }
  C2: { type: capacitor, value: 2.5pF, nets: [a, b] }
  C3: { type: capacitor, value: 5pF, nets: [b, gnd] }`);
  const results = new Map();
  const drafted = () =>
    results.get(design) ?? results.set(design, build(design, narrow, { stage: 'draft' })).get(design);

  it('is wired and passes LVS beside a part in parallel that is like one of its plates', () => {
    expect(faultsOf(drafted())).toEqual([]);
    expect(partNamed(drafted(), 'C1').cell.dimensions).toMatchObject({ columns: 2, rows: 2 });
  });

  it('may be tuned as far as its plates reach', () => {
    expect(partLimits(design, narrow, 'C1').max).toBeCloseTo(4 * (partLimits(design, narrow, 'C2').max as number), 15);
  });

  it('is saved, and drawn again with the same bytes', () => {
    const again = redraft(layoutText(drafted().saved), {}, narrow);
    expect(faultsOf(again)).toEqual([]);
    expect(again.gds).toEqual(drafted().gds);
  });

  it.skipIf(!hasKlayout)('passes in KLayout', () => {
    expect(klayoutVerdicts([{ gds: drafted().gds, pdk: narrow, design }])).toEqual([
      { rules: [], match: true, faults: [] },
    ]);
  });
});

import { describe, expect, it } from 'vitest';
import { estimatedResonanceWarning } from '../../src/devices/coil/resonance.js';
import { drawCellWithQ as drawCell } from '../../src/devices/draw-cell.js';
import { coilFigures } from '../../src/em/coil-figures.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { containsPoint, rectArea } from '../../src/geometry/shapes.js';
import { checkGds } from '../../src/verify/check.js';
import { ipd3, ipd3With } from '../support/fixtures.js';

const pdk = ipd3();
const coil = (dimensions, value?, process = pdk) =>
  drawCell(process, { type: 'inductor', value, dimensions, frequencyHz: 2.4e9 });
const violations = (cell, process = pdk) => checkGds(cellToLibrary('part', cell, process), process).violations;

describe('spiral', () => {
  it.each([0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25])(
    'of %s turns is clean, with its terminals just outside the marker',
    (turns) => {
      const cell = coil({ widthNm: 300_000, heightNm: 360_000, traceNm: 20_000, turns });
      expect(violations(cell)).toEqual([]);
      expect(cell.terminals.map(({ sides }) => sides[0])).toEqual([
        'west',
        ['west', 'south', 'east', 'north'][(4 * turns) % 4],
      ]);
      for (const { at } of cell.terminals) expect(containsPoint(cell.shapes[0].rect, at)).toBe(false);
    },
  );

  it.each([
    ['a height too small for whole turns', { heightNm: 293_000 }, 2e-9],
    ['an aspect at which whole turns are too large', { aspect: 3 }, 13.7e-9],
    ['both sides fixed, and a value for one turn', { widthNm: 300_000, heightNm: 300_000 }, 0.31e-9],
  ])('reaches its value with %s', (_, dimensions, henry) => {
    const wideLandings = ipd3With('layers: { M2: { minArea: 1000um2 } }');
    const cell = coil(dimensions, henry, wideLandings);
    expect(cell.achieved / henry).toBeCloseTo(1, 2);
    expect(violations(cell, wideLandings)).toEqual([]);
  });

  it('names the nearest values where whole turns leave a gap', () => {
    const dimensions = { widthNm: 300_000, heightNm: 300_000 };
    expect(() =>
      drawCell(pdk, { type: 'inductor', options: { symmetric: true }, value: 0.75e-9, dimensions, frequencyHz: 2.4e9 }),
    ).toThrow(/750 pH is out of reach of the fixed dimensions: the nearest coils have about \d+ pH and [\d.]+ [pn]H/);
  });

  it("follows a turn count changed by hand, close to Mohan's current-sheet formula", () => {
    const thin = ipd3With('layers: { M3: { thickness: 1um } }');
    for (const turns of [3, 4, 5]) {
      const [outer, trace, space] = [400e-6, 15e-6, 10e-6];
      const inner = outer - 2 * (turns * trace + (turns - 1) * space);
      const fill = (outer - inner) / (outer + inner);
      const sheetH =
        ((4e-7 * Math.PI * turns ** 2 * (outer + inner)) / 4) *
        1.27 *
        (Math.log(2.07 / fill) + 0.18 * fill + 0.13 * fill ** 2);
      // Mohan et al. give 8 % as the formula's largest error.
      expect(
        Math.abs(coil({ widthNm: 400_000, traceNm: 15_000, turns }, undefined, thin).achieved / sheetH - 1),
      ).toBeLessThan(0.08);
    }
  });

  it('refuses an opening too small for its turns, and the size that it names works', () => {
    const tight = { traceNm: 20_000, turns: 4.5 };
    expect(() => coil({ ...tight, widthNm: 200_000 })).toThrow(/the smallest that works is 330 × 330 µm/);
    expect(violations(coil({ ...tight, widthNm: 330_000 }))).toEqual([]);
  });

  it('keeps its edges on grid when half the trace is not', () => {
    expect(violations(coil({ widthNm: 200_050, traceNm: 10_050, spaceNm: 10_050, turns: 2.5 }))).toEqual([]);
  });

  it('gets as many cuts as fit, even when narrow', () => {
    const cuts = (traceNm) =>
      coil({ widthNm: 400_000, traceNm, turns: 1.5 }).conductors.vias[0].cuts.filter((cut) => cut.layer === 'VIA2')
        .length;
    expect([10_000, 22_000, 34_000].map(cuts)).toEqual([2, 4, 12]);
  });

  it('grows a landing that is wider than its trace away from the next turn', () => {
    const bigVias = ipd3With('layers: { VIA2: { size: 14um } }');
    expect(violations(coil({ widthNm: 300_000, traceNm: 10_000, turns: 3.25 }, undefined, bigVias), bigVias)).toEqual(
      [],
    );
  });

  it('refuses a value that its fixed dimensions contradict', () => {
    expect(() =>
      coil({ widthNm: 300_000, heightNm: 300_000, traceNm: 20_000, spaceNm: 10_000, turns: 2.5 }, 5e-9),
    ).toThrow(/not 5 nH/);
  });

  it('warns near self-resonance, which it places within a third of where the field solver does', () => {
    const cell = coil({}, 25e-9);
    const extractedHz = coilFigures(pdk, cell, 2.4e9).selfResonanceHz;
    const [, gigahertz] = estimatedResonanceWarning(pdk, 'L1', cell, 6e9).match(/L1 resonates at about ([\d.]+) GHz/);
    expect(Math.abs((1e9 * gigahertz) / extractedHz - 1)).toBeLessThan(1 / 3);
    expect(estimatedResonanceWarning(pdk, 'L1', cell, 1e9)).toBeUndefined();
  });

  it('gives more Q for more area, and stays within it', () => {
    const areasNm2 = [0.06e12, 0.12e12, 0.3e12];
    const cells = areasNm2.map((maxAreaNm2) => coil({ maxAreaNm2 }, 2e-9));
    for (const [index, cell] of cells.entries()) expect(rectArea(cell.bounds)).toBeLessThanOrEqual(areasNm2[index]);
    expect(cells[0].q).toBeLessThan(cells[1].q);
    expect(cells[1].q).toBeLessThan(cells[2].q);
  });

  it('finds for a Q about the area that gave that Q', () => {
    const withinArea = coil({ maxAreaNm2: 0.12e12 }, 2e-9);
    const forQ = coil({ minQ: 0.99 * withinArea.q }, 2e-9);
    expect(forQ.q).toBeGreaterThanOrEqual(0.99 * withinArea.q);
    expect(rectArea(forQ.bounds)).toBeLessThan(1.05 * 0.12e12);
    expect(() => coil({ minQ: 500 }, 2e-9)).toThrow(/Q of 500 is out of reach.*the best is/);
  });
});

describe('common inductor', () => {
  it('has equal windings whose mutual inductance adds in the even mode', () => {
    const cell = drawCell(pdk, {
      type: 'common-inductor',
      value: { even: 2.1e-9, odd: 0.53e-9 },
      dimensions: {},
      frequencyHz: 2.1e9,
    });
    const [a, b, join] = cell.terminals;
    const [[first, mutual], [, second]] = seriesImpedance(
      pdk,
      cell.conductors,
      [a, b].map((plus) => ({ plus, minus: join })),
      2.1e9,
    ).inductanceH;
    expect(first / 1.315e-9).toBeCloseTo(1, 2);
    expect(second / 1.315e-9).toBeCloseTo(1, 2);
    expect(mutual / first).toBeCloseTo(0.597, 2);
    // From end to end the join carries nothing, and both windings act in their odd mode.
    expect(
      seriesImpedance(pdk, cell.conductors, [{ plus: a, minus: b }], 2.1e9).inductanceH[0][0] / 1.06e-9,
    ).toBeCloseTo(1, 2);
  });
});

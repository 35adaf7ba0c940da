import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { build } from '../../src/flow/build.js';
import { valueNumbers } from '../../src/gds/annotations.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { checkGds } from '../../src/verify/check.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { coilFaults } from '../../src/verify/lvs/coil-faults.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { Masks } from '../../src/verify/masks.js';
import { Drawing } from '../support/drawing.js';
import { drawnInductance } from '../support/drawn-inductance.js';
import { designFrom, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const biased = ipd3With('layers: { M1: { widthBias: 1um }, M2: { widthBias: 1um } }');
const largeLandings = ipd3With('layers: { M2: { minArea: 1000um2 } }');

const masksOf = (library, pdk) => new Masks(library, library.cells[0], pdk);

describe('LVS on other processes', () => {
  it('measures an L-shaped plate as the same plate drawn at its made size', () => {
    const capacitanceF = (pdk, rim) => {
      const [low, middle, high] = [-rim, 10 + rim, 20 + rim];
      const corners = [low, low, high, low, high, middle, middle, middle, middle, high, low, high];
      const plate = Array.from({ length: 6 }, (_, index) => corners.slice(2 * index, 2 * index + 2));
      const drawing = new Drawing(pdk).box('M1', -5, -5, 25, 25).polygon('M2', ...plate);
      const masks = masksOf(drawing.polygon('CAP', ...plate).library, pdk);
      return extractNetlist(masks, cutAtCoils(masks)).devices[0].value;
    };
    expect(capacitanceF(biased, 0) / capacitanceF(ipd3With('name: plain'), 0.5)).toBeCloseTo(1, 9);
  });

  it.each([
    ['a minimum area', largeLandings],
    ['a large enclosure', ipd3With('layers: { VIA1: { enclosure: 12um } }')],
  ])('finds no fault in our coils, and measures them, where %s widens the via landing', (_, pdk) => {
    for (const type of ['inductor', 'common-inductor']) {
      for (const [turns, traceNm] of [1.25, 1.5, 2].flatMap((count) => [10_000, 24_000].map((nm) => [count, nm]))) {
        const cell = drawCell(pdk, { type, dimensions: { widthNm: 460_000, traceNm, turns }, frequencyHz: 2e9 });
        const [coil] = cutAtCoils(masksOf(cellToLibrary('part', cell, pdk), pdk)).coils;
        expect(coilFaults(coil, pdk)).toEqual([]);
        const [measured, achieved] = [drawnInductance(coil, pdk, 2e9), cell.achieved].map(valueNumbers);
        for (const [mode, value] of measured.entries()) expect(value / achieved[mode]).toBeCloseTo(1, 2);
      }
    }
  });

  it.skipIf(!hasKlayout)('passes our own dies, here to 0.3 % and in KLayout', () => {
    const dies = [
      [
        biased,
        'C1: { type: capacitor, value: 50fF, nets: [a, gnd] }, R1: { type: resistor, value: 10ohm, nets: [a, b] }',
      ],
      [largeLandings, 'L1: { type: inductor, value: 3.382nH, nets: [a, b] }'],
    ].map(([pdk, parts]) => {
      const design = designFrom(`frequencies: 2.4GHz\nports: { P1: a, P2: b }\ncomponents: { ${parts} }`);
      return { pdk, design, ...build(design, pdk, { stage: 'draft' }) };
    });
    expect(dies.map(({ report }) => report.status)).toEqual(['ok', 'ok']);
    const [{ gds, design }] = dies;
    expect(checkGds(readGds(gds, 'die.gds'), biased, design, 0.003).lvs.mismatches).toEqual([]);
    expect(klayoutVerdicts(dies)).toEqual(dies.map(() => ({ rules: [], match: true, faults: [] })));
  });
});

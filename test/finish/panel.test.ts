import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { makePanel } from '../../src/finish/panel.js';
import { topCells } from '../../src/gds/hierarchy.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { containsRect, rectHeight, rectWidth } from '../../src/geometry/shapes.js';
import { measureArea } from '../../src/verify/area.js';
import { checkGds } from '../../src/verify/check.js';
import { runBuiltIpd } from '../support/built.js';
import { Drawing, sampleDesign, sampleDie } from '../support/drawing.js';
import { ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutAreas, klayoutVerdicts } from '../support/klayout.js';
import { scratchFolder } from '../support/outside.js';

const pdk = ipd3();
const OPTIONS = { name: 'top', scribeNm: 80_000 };
const plainDie = (widthUm, heightUm, xUm = 0) =>
  new Drawing(pdk).box('OUTLINE', xUm, -70, xUm + widthUm, heightUm - 70);
const areaUm2 = (library, name) => measureArea(library, pdk).layers.find((layer) => layer.name === name).areaUm2;

/** A die whose top cell `top` places a square in a cell `part`. */
function dieWithPart(sideUm) {
  const part = { ...new Drawing(pdk).square('M3', 0, 0, sideUm).cell, name: 'part' };
  const { cell } = plainDie(400, 300);
  cell.references.push({
    cell: 'part',
    origin: { x: 200_000, y: 80_000 },
    mirrored: false,
    angleDeg: 0,
    magnification: 1,
  });
  return libraryOf('die', [part, cell]);
}

describe('makePanel', () => {
  it('leaves a straight lane through the whole panel on every side of every die', () => {
    const die = fc.tuple(
      fc.integer({ min: 100, max: 5000 }),
      fc.integer({ min: 100, max: 5000 }),
      fc.integer({ min: -900, max: 900 }),
    );
    const columns = fc.option(fc.integer({ min: 1, max: 12 }), { nil: undefined });
    fc.assert(
      fc.property(fc.array(die, { minLength: 1, maxLength: 9 }), columns, (sizes, columns) => {
        const panel = makePanel(
          sizes.map((size) => plainDie(...size).library),
          pdk,
          { ...OPTIONS, columns },
        );
        expect(new Set(panel.dies.map(({ row, column }) => `${row} ${column}`)).size).toBe(sizes.length);
        for (const [index, { outline, slot }] of panel.dies.entries()) {
          expect([rectWidth(outline) / 1000, rectHeight(outline) / 1000]).toEqual(sizes[index].slice(0, 2));
          expect(containsRect(slot, outline)).toBe(true);
          expect(panel.library.cells.at(-1).references[index].origin).toEqual({
            x: outline.x0 - sizes[index][2] * 1000,
            y: outline.y0 + 70_000,
          });
          for (const [axis, low, high] of [
            ['x', slot.x0, slot.x1],
            ['y', slot.y0, slot.y1],
          ]) {
            const cuts = panel.cutsNm[axis];
            expect(cuts[cuts.indexOf(low - 40_000) + 1]).toBe(high + 40_000);
          }
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('keeps different cells of one name apart, and stores a repeated die once', () => {
    const [small, large] = [dieWithPart(20), dieWithPart(50)];
    const library = readGds(writeGds(makePanel([small, large, small], pdk, OPTIONS).library), 'panel.gds');
    expect(topCells(library).map(({ name }) => name)).toEqual(['top']);
    expect(library.cells.map(({ name }) => name).sort()).toEqual(['part', 'part_2', 'top', 'top_2', 'top_3']);
    expect(areaUm2(library, 'M3')).toBe(2 * 20 ** 2 + 50 ** 2);
  });

  it('gives a test cell an outline, and converts its database unit', () => {
    const coarse = { ...new Drawing(pdk).square('M3', 0, 0, 4).library, unitM: 1e-8 };
    const { library, dies } = makePanel([coarse], pdk, OPTIONS);
    expect(dies[0].outline).toEqual({ x0: 40_000, y0: 40_000, x1: 140_000, y1: 140_000 });
    expect(areaUm2(library, 'M3')).toBe(1600);
    expect(checkGds(library, pdk)).toEqual({ violations: [] });
  });

  it('refuses what it would have to round, cut through or leave unchecked', () => {
    const panelOf = (library) => () => makePanel([library], pdk, OPTIONS);
    expect(panelOf({ ...new Drawing(pdk).square('M3', 0, 0, 40.002).library, unitM: 1e-10 })).toThrow(/whole number/);
    expect(panelOf(plainDie(400, 300).square('M3', 420, 0, 20).library)).toThrow(/outside its OUTLINE/);
    expect(panelOf(libraryOf('none', [emptyCell('none')]))).toThrow(/nothing on any layer/);
  });

  it('keeps a die that LVS finds and matches', () => {
    const { library } = makePanel([dieWithPart(20), sampleDie(pdk).library], pdk, OPTIONS);
    expect(checkGds(library, pdk, sampleDesign())).toMatchObject({ violations: [], lvs: { match: true } });
  });

  it.skipIf(!hasKlayout)('is one clean top cell in KLayout, with the metal of its dies', () => {
    const dies = [dieWithPart(20), sampleDie(pdk).library, dieWithPart(50)];
    const gds = writeGds(makePanel(dies, pdk, OPTIONS).library);
    const [{ topCells: tops, areasUm2 }] = klayoutAreas([gds]);
    expect(tops).toEqual(['top']);
    expect(areasUm2['5/0']).toBeCloseTo(
      dies.reduce((sum, die) => sum + areaUm2(die, 'M3'), 0),
      3,
    );
    expect(klayoutVerdicts([{ gds, pdk }])).toEqual([{ rules: [] }]);
  });
});

describe('ipd panel', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'good.gds'), writeGds(dieWithPart(20)));
  writeFileSync(join(folder, 'bad.gds'), writeGds(dieWithPart(4)));

  it('writes the panel and reports its cuts', () => {
    const run = runBuiltIpd(
      ['panel', 'good.gds', 'good.gds', '--columns', '1', '--scribe', '0.1mm', '-o', 'two.gds', '--json'],
      folder,
    );
    expect(JSON.parse(run.stdout)).toMatchObject({ topCell: 'two', cutsUm: { x: [0, 500], y: [0, 400, 800] } });
    expect(run.stderr).not.toMatch(/warning/);
    expect(areaUm2(readGds(readFileSync(join(folder, 'two.gds')), 'two.gds'), 'M3')).toBe(800);
  });

  it('writes nothing when a die breaks a rule, and names that die', () => {
    const run = runBuiltIpd(['panel', 'good.gds', 'bad.gds', '-o', 'never.gds'], folder);
    expect([run.status, existsSync(join(folder, 'never.gds'))]).toEqual([1, false]);
    expect(run.stderr).toMatch(/bad\.gds: M3/);
  });

  it('warns of a die from a build that failed', () => {
    writeFileSync(join(folder, 'die.failed.gds'), writeGds(dieWithPart(20)));
    expect(runBuiltIpd(['panel', 'die.failed.gds'], folder).stderr).toMatch(
      /die\.failed\.gds is from a build that failed its checks/,
    );
  });

  it('does not write over an input', () => {
    expect(runBuiltIpd(['panel', 'good.gds', '-o', './good.gds'], folder).status).toBe(2);
  });
});

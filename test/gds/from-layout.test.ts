import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseValueRecord } from '../../src/gds/annotations.js';
import { cellToLibrary, layoutToLibrary } from '../../src/gds/from-layout.js';
import { topCells } from '../../src/gds/hierarchy.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { checkGds } from '../../src/verify/check.js';
import { exampleDraft } from '../support/dies.js';
import { hasKlayout, klayoutAreas, klayoutVerdicts, runKlayout } from '../support/klayout.js';
import { hasPythonModule, python, scratchFile } from '../support/outside.js';

const GDSPY_SUMMARY = `
import gdspy, json, sys, warnings
warnings.simplefilter("error")
[top] = gdspy.GdsLibrary(infile=sys.argv[1]).top_level()
areas = {"%d/%d" % spec: area for spec, area in gdspy.Cell("flat").add([
    gdspy.boolean(polygons, None, "or", max_points=0, layer=layer, datatype=datatype)
    for (layer, datatype), polygons in top.get_polygons(by_spec=True).items()]).area(by_spec=True).items()}
print(json.dumps({"top": top.name, "areas": areas}))
`;

let dies: object[];
beforeAll(() => {
  dies = ['dual-band-wilkinson', 'low-pass'].map(exampleDraft);
});

function expectReportedAreas(areasUm2, { area }) {
  const drawn = area.layers.filter(({ areaUm2 }) => areaUm2 > 0);
  expect(drawn.length).toBeGreaterThanOrEqual(8);
  const outline = { '61/0': expect.any(Number) };
  const reported = drawn.map(({ layer, datatype, areaUm2 }) => [`${layer}/${datatype}`, expect.closeTo(areaUm2, 4)]);
  expect(areasUm2).toEqual({ ...outline, ...Object.fromEntries(reported) });
}

describe("a die's GDSII", () => {
  it('has one top cell, a cell for each distinct part, and the texts of the interface', () => {
    const [{ gds, design, layout }] = dies;
    const library = readGds(gds, 'die.gds');
    const [top, ...others] = topCells(library);
    expect([top.name, others]).toEqual(['dual_band_wilkinson', []]);
    const distinct = new Set(layout.parts.map(({ cell }) => JSON.stringify([cell.conductors, cell.shapes])));
    expect(distinct.size).toBeLessThan(layout.parts.length);
    expect(library.cells).toHaveLength(1 + distinct.size + Math.min(layout.lettering.length, 1));
    const textsOn = (layer, datatype) =>
      top.texts.filter((text) => text.layer === layer && text.datatype === datatype).map(({ text }) => text);
    expect(textsOn(60, 0)).toEqual(design.components.map(({ name }) => name));
    expect(textsOn(5, 25).sort()).toEqual([...Array(6).fill('GND'), 'P1', 'P2', 'P3']);
    const common = { even: 2.1e-9, odd: 0.53e-9 };
    expect(textsOn(61, 0).map(parseValueRecord)).toContainEqual({
      part: 'Lcom',
      nominal: Object.values(common),
      target: Object.values(common),
    });
  });

  it('gives legal, distinct cell names to parts whose names are illegal, long or alike', () => {
    const [{ layout, pdk }] = dies;
    const names = ['L#1', 'L/1', 'l_1', 'x'.repeat(33), 'x'.repeat(34), 'Ω', 'a/b'];
    const parts = names.map((name, index) => {
      const [part] = layout.parts;
      const tag = { layer: 'CAP', rect: { x0: 0, y0: 0, x1: 100, y1: 100 * (index + 1) } };
      return { ...part, name, cell: { ...part.cell, shapes: [tag] } };
    });
    const library = readGds(
      writeGds(layoutToLibrary({ ...layout, name: 'a b', parts, lettering: [] }, pdk)),
      'die.gds',
    );
    const cellNames = library.cells.map(({ name }) => name);
    const tag = cellNames[0].slice(-8);
    const stems = ['L_1', 'L_1_2', 'l_1_3', 'x'.repeat(20), `${'x'.repeat(18)}_2`, '_', 'a_b'];
    expect(cellNames).toEqual([...stems.map((stem) => `a_b_${stem}${tag}`), 'a_b']);
    expect(
      topCells(library)[0]
        .texts.filter(({ layer }) => layer === 60)
        .map(({ text }) => text),
    ).toEqual(names);
  });

  it('shares no cell name with another die, of the same name or of a long one that starts alike', () => {
    const [, { layout, pdk }] = dies;
    const long = 'x'.repeat(40);
    const lettering = [{ layer: 'M3', rect: { x0: 0, y0: 0, x1: 100, y1: 100 } }];
    const names = [{ name: `${long}a` }, { name: `${long}b` }, {}, { wiring: layout.wiring.slice(1) }].flatMap(
      (change) =>
        layoutToLibrary({ ...layout, lettering, ...change }, pdk)
          .cells.slice(0, -1)
          .map(({ name }) => name),
    );
    expect(new Set(names).size).toBe(names.length);
    for (const name of names) expect(name).toMatch(/^\w{1,32}$/);
  });

  it("labels a lone cell's terminals, and passes DRC with no outline and no pads", () => {
    const [{ layout, pdk }] = dies;
    for (const { cell } of layout.parts) {
      const library = readGds(writeGds(cellToLibrary('part', cell, pdk)), 'cell.gds');
      const pins = library.cells[0].texts.filter(({ datatype }) => datatype === 25).map(({ text }) => text);
      expect(pins).toEqual(cell.type === 'common-inductor' ? ['A', 'B', 'G'] : ['A', 'B']);
      expect(checkGds(library, pdk).violations).toEqual([]);
    }
  });

  it.skipIf(!hasKlayout)("passes KLayout's DRC and LVS, and has the report's areas there", () => {
    expect(klayoutVerdicts(dies)).toEqual(dies.map(() => ({ rules: [], match: true, faults: [] })));
    for (const [index, { areasUm2, bboxUm }] of klayoutAreas(dies.map(({ gds }) => gds)).entries()) {
      const { report } = dies[index];
      expectReportedAreas(areasUm2, report);
      expect(bboxUm).toEqual([0, 0, report.die.widthMm, report.die.heightMm].map((mm) => expect.closeTo(1000 * mm, 6)));
    }
  });

  it.skipIf(!hasPythonModule('gdspy'))("opens in gdspy without a warning, with the report's areas", () => {
    for (const { gds, design, report } of dies) {
      const run = spawnSync(python, ['-c', GDSPY_SUMMARY, scratchFile('die.gds', gds)], { encoding: 'utf8' });
      expect(run.stderr).toBe('');
      const { top, areas } = JSON.parse(run.stdout);
      expect(top).toBe(design.name);
      expectReportedAreas(areas, report);
    }
  });

  it.skipIf(!hasKlayout)('keeps its tuned values when KLayout flattens, turns and saves it in another unit', () => {
    const [, { layout, pdk, design }] = dies;
    const retuned = (part) => ({ ...part, nominal: 1.1 * part.nominal });
    const components = design.components.map((part) => ({ ...part, value: { nominal: 1.1 * part.value.nominal } }));
    const from = scratchFile(
      'die.gds',
      writeGds(layoutToLibrary({ ...layout, parts: layout.parts.map(retuned) }, pdk)),
    );
    const to = `${from}.saved.gds.gz`;
    runKlayout('resave.rb', { from, to });
    const library = readGds(readFileSync(to), to);
    expect([library.cells.length, library.unitM]).toEqual([1, expect.closeTo(5e-10, 15)]);
    expect(checkGds(library, pdk, { ...design, components })).toMatchObject({ violations: [], lvs: { match: true } });
    const other = components.map((part) => ({ ...part, value: { nominal: 1.001 * part.value.nominal } }));
    expect(checkGds(library, pdk, { ...design, components: other }).lvs.mismatches).toHaveLength(components.length);
  });
});

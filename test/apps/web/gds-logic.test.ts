import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtInPdks, loadPdk } from '../../../src/apps/node/load.js';
import { viewedFile } from '../../../src/apps/node/view-source.js';
import { checkInPage } from '../../../src/apps/web/gds/check-job.js';
import { mainFile } from '../../../src/apps/web/gds/dropped-files.js';
import { styleLayers } from '../../../src/apps/web/gds/layer-styles.js';
import { inView, sceneOf, shapesIn } from '../../../src/apps/web/gds/scene.js';
import { parsePlace } from '../../../src/apps/web/stage/place.js';
import { flatten } from '../../../src/gds/flatten.js';
import { emptyCell, layerKey, libraryOf, unitNm } from '../../../src/gds/library.js';
import { readGds } from '../../../src/gds/read.js';
import { writeGds } from '../../../src/gds/write.js';
import { signedArea } from '../../../src/geometry/polygons.js';
import { boundsOfPoints, grow, rectAround, rectCentre, rectGap } from '../../../src/geometry/shapes.js';
import { entryText } from '../../../src/report/table.js';
import { measureArea } from '../../../src/verify/area.js';
import { checkGds } from '../../../src/verify/check.js';
import { variedLibrary } from '../../support/gds.js';
import { projectRoot, scratchFile } from '../../support/outside.js';
import { arrayOf, FILLED_DIES, square } from './filled-dies.js';
import { RC_DESIGN, rcDie } from './rc-die.js';

describe('the scene of a GDSII file', () => {
  it.each([1, 2, 3, 4, 5, 6])('finds in a window what flattening finds (seed %i)', (seed) => {
    const library = variedLibrary(seed);
    const [scene, scale] = [sceneOf(library), unitNm(library)];
    for (const layer of flatten(library).layers) {
      const boxes = layer.polygons.map((points) =>
        boundsOfPoints(points.map(({ x, y }) => ({ x: x * scale, y: y * scale }))),
      );
      expect(scene.at(-1).layers.get(layerKey(layer)).count).toBe(boxes.length);
      for (const window of boxes.filter((_, index) => index % 7 === 0).slice(0, 10)) {
        const found = shapesIn(scene, scene.length - 1, layerKey(layer), grow(window, 3 * scale), Infinity);
        const drawn = found.map(({ points }) => boundsOfPoints(points));
        const isSame = (a, b) => ['x0', 'y0', 'x1', 'y1'].every((side) => Math.abs(a[side] - b[side]) <= 5 * scale);
        expect(drawn.some((box) => isSame(box, window))).toBe(true);
        expect(drawn.every((box) => boxes.some((other) => isSame(box, other)))).toBe(true);
      }
    }
  });

  it.each(Object.keys(FILLED_DIES))('shows 1.1 million squares in %s with little work at any zoom', (name) => {
    const scene = sceneOf(readGds(writeGds(FILLED_DIES[name]), 'die.gds'));
    const key = layerKey({ layer: 3, datatype: 0 });
    const { bounds, count } = scene.at(-1).layers.get(key);
    expect(count).toBe(1_102_500);
    const whole = [...inView(scene, scene.length - 1, key, bounds, 6000)].filter((found) => found.corners);
    const tintedNm2 = whole.reduce((sum, { corners, share }) => sum + Math.abs(signedArea(corners)) * share, 0);
    expect(tintedNm2 / (count * 2000 ** 2)).toBeCloseTo(1, 3);
    for (const pixelNm of [4000, 490, 20]) {
      const window = rectAround(rectCentre(bounds), 700 * pixelNm);
      const found = [...inView(scene, scene.length - 1, key, window, pixelNm)];
      expect(found.length).toBeGreaterThan(0);
      expect(found.length).toBeLessThan(20_000);
      for (const { corners } of found.slice(0, 50))
        if (corners) expect(rectGap(boundsOfPoints(corners), window)).toBeLessThan(20_000);
    }
  });

  it('reads, measures and checks more fillers than there may be flattened points', () => {
    const pdk = loadPdk('sg13g2');
    const { layer, datatype } = pdk.finishing.fill[0].gds;
    const filler = { ...emptyCell('filler'), polygons: [square(layer, 2000, datatype)] };
    const metal = pdk.layers.find(({ name }) => name === pdk.roles.coil).gds;
    const cells = [
      filler,
      { ...emptyCell('die'), polygons: [square(metal.layer, 20_000)], references: [arrayOf('filler', 1500, 4000)] },
    ];
    const library = readGds(writeGds(libraryOf('die', cells)), 'die.gds');
    expect(measureArea(library).layers.find((it) => it.datatype === datatype).areaUm2).toBe(1500 ** 2 * 4);
    expect(checkGds(library, pdk).uncheckedRules).toContain('die-edge');
    const { warnings } = checkGds(
      libraryOf('die', [filler, { ...cells[1], polygons: [square(3, 20_000)] }]),
      loadPdk('ipd3'),
    );
    expect(warnings).toContainEqual(expect.stringContaining(`Shapes on ${layer}/${datatype} were not checked`));
  });

  it('outlines an unknown layer that lies as a slab over a coil', () => {
    const turn = {
      layer: 1,
      datatype: 0,
      width: 10_000,
      pathType: 0,
      extensions: [0, 0],
      points: square(1, 200_000).points,
    };
    const polygons = [square(2, 220_000), square(3, 8000)];
    const styles = styleLayers(sceneOf(libraryOf('coil', [{ ...emptyCell('coil'), paths: [turn], polygons }])));
    expect(styles.map(({ numbers, fillOpacity }) => [numbers, fillOpacity > 0])).toEqual([
      ['1/0', true],
      ['2/0', false],
      ['3/0', true],
    ]);
  });
});

describe('the check in the page', () => {
  const builtIn = Object.fromEntries(
    builtInPdks().map((name) => [name, readFileSync(`${projectRoot}/pdk/${name}/pdk.yaml`, 'utf8')]),
  );
  const die = readGds(rcDie(), 'rc.gds');
  const design = { file: 'rc.yaml', text: RC_DESIGN };
  const strict = { file: 'strict.yaml', text: 'extends: ipd3\ndieEdge: 200um\n' };
  function check(library, inputs) {
    let process = '';
    const { outcomes } = checkInPage(library, { pagePdk: loadPdk(), dropped: [], ...inputs }, builtIn, (told) => {
      process = told ? `${told.pdk.name} ${told.origin}` : '';
    });
    return [process, ...outcomes.map(({ entry, detail }) => `${entryText(entry)} ${detail}`)].join(' | ');
  }

  it('takes the process from the user, then from the design, then from the layers', () => {
    expect(check(die, {})).toMatch(/^ipd3 guessed \| clean .*guess.* \| not run/);
    expect(check(readGds(rcDie('gaas2'), 'rc.gds'), {})).toMatch(/^gaas2 guessed \| clean/);
    expect(check(die, { design })).toBe('ipd3 design | clean under ipd3 | matches against rc.yaml');
    expect(check(die, { design, chosen: 'strict.yaml', dropped: [strict] })).toMatch(
      /^strict chosen \| \d+ violations/,
    );
  });

  it('says why nothing was checked, and runs DRC without a design that has a fault', () => {
    const foreign = libraryOf('x', [{ ...emptyCell('x'), polygons: [square(900, 1000)] }]);
    expect(check(foreign, {})).toMatch(/^ \| not run No built-in process/);
    expect(check(foreign, { chosen: 'ipd3' })).toMatch(/not run .*Nothing is drawn on any layer of ipd3/);
    const named = { file: 'rc.yaml', text: RC_DESIGN.replace('ipd3', '../pdks/strict.yaml') };
    expect(check(die, { design: named })).toMatch(/clean .* \| not run .*strict.yaml" is needed/);
    expect(check(die, { design: named, dropped: [strict] })).toMatch(/^strict design/);
    expect(check(die, { design: { ...design, text: RC_DESIGN.replace('1pF', '2pF') } })).toMatch(/1 mismatch/);
  });

  it('tells a dropped PDK from a design, and both from the files that they name', () => {
    const child = { file: 'child.json', text: '{ "extends": "./strict.yaml" }' };
    const netlist = { file: 'top.cir', text: '.include "parts.cir"\n' };
    const files = [strict, { file: 'parts.cir', text: '.subckt a 1 2\n' }, child, netlist];
    expect([mainFile('pdk', files, files), mainFile('design', files, files)]).toEqual([child, netlist]);
  });

  it('refuses a flag that names a bad file, or that is given with a design', () => {
    const [gds, yaml] = [scratchFile('a.gds', writeGds(die)), scratchFile('rc.yaml', RC_DESIGN)];
    expect(() => viewedFile(yaml, undefined, { diff: gds })).toThrow(/--diff is for a GDSII file/);
    expect(() => viewedFile(gds, undefined, { diff: yaml })).toThrow(/not GDSII/);
    expect(() => viewedFile(gds, undefined, { design: gds })).toThrow(/not a text file/);
    expect(() => viewedFile(gds, undefined, { markers: scratchFile('a.lyrdb', '<a>') })).toThrow(
      /a.lyrdb:1: .*cut short/,
    );
  });
});

describe('a place to go to', () => {
  it.each([
    ['120.5, 40', [120_500, 40_000]],
    ['120,40', [120_000, 40_000]],
    [' at (−3, 1e2) µm', [-3000, 100_000]],
    ['x 1.5  y 2 mm', [1.5e6, 2e6]],
    ['500nm; 2um', [500, 2000]],
    ['(10,20;0,5)', [0, 5000, 10_000, 20_000]],
  ])('reads %s', (text, [x0, y0, x1 = x0, y1 = y0]) => expect(parsePlace(text)).toEqual({ x0, y0, x1, y1 }));

  it.each(['', '12', '1, 2, 3', '12,5 30,5', '12,5; 30,5', 'L1 2', '1.2.3', '1 mil, 2', '1e99, 0'])(
    'refuses "%s"',
    (text) => expect(parsePlace(text)).toBeUndefined(),
  );
});

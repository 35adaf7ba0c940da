import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { flatten } from '../../src/gds/flatten.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { writeGds } from '../../src/gds/write.js';
import { fracture, mergePolygons } from '../../src/geometry/booleans.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { diffGds } from '../../src/index.js';
import { runBuiltIpd } from '../support/built.js';
import { ipd3 } from '../support/fixtures.js';
import { variedLibrary } from '../support/gds.js';
import { hasKlayout, runKlayout } from '../support/klayout.js';
import { scratchFile, scratchFolder } from '../support/outside.js';

const box = (x0, y0, x1, y1, layer = 5) => ({ layer, datatype: 0, points: rectCorners({ x0, y0, x1, y1 }) });
const inUnit = (library, unitNm) => ({ ...library, unitM: unitNm * 1e-9, unitInUserUnits: unitNm * 1e-3 });
const gdsOf = (polygons, { texts = [], unitNm = 1 } = {}) =>
  writeGds(inUnit(libraryOf('test', [{ ...emptyCell('top'), polygons, texts }]), unitNm));

/** The same masks in one cell, with each polygon changed by `redraw`. */
function flatCopy(library, redraw, unitNm = 1) {
  const polygons = flatten(library).layers.flatMap(({ layer, datatype, polygons }) =>
    redraw(polygons).map((points) => ({ layer, datatype, points })),
  );
  return gdsOf(polygons, { unitNm });
}

function edited(library, random) {
  const copy = structuredClone(library);
  const [leaf, ...parents] = copy.cells;
  const pick = (items) => items[randomBelow(random, items.length)];
  pick([
    () => (pick(pick(parents).references).origin.x += 1 + randomBelow(random, 3000)),
    () => (pick(leaf.paths).width += 200),
    () => leaf.paths.splice(randomBelow(random, leaf.paths.length), 1),
    () => pick(parents).polygons.push(box(-9000, -500, 12_000, 4000, pick([0, 2, 77]))),
    () => pick(parents).references.shift(),
  ])();
  return copy;
}

describe('the difference of two layouts', () => {
  it('gives the area and place of what each side alone covers', () => {
    const a = gdsOf([box(0, 0, 30_000, 10_000), box(0, 0, 1000, 1000, 1)]);
    const b = gdsOf([box(5000, 0, 32_000, 10_000), box(0, 0, 1000, 1000, 1), box(0, 0, 1, 1, 99)]);
    const { same, layers } = diffGds(a, b, ipd3());
    expect(same).toBe(false);
    expect(layers).toMatchObject([
      { layer: 5, datatype: 0, name: 'M3', changedUm2: 70, onlyInAUm2: 50, onlyInBUm2: 20, regionCount: 2 },
      { layer: 99, name: undefined, changedUm2: 1e-6 },
    ]);
    expect(layers[0].regions).toEqual([
      { onlyIn: 'A', areaUm2: 50, boxUm: [0, 0, 5, 10] },
      { onlyIn: 'B', areaUm2: 20, boxUm: [30, 0, 32, 10] },
    ]);
  });

  it('is none for a shape that others already cover, or for texts', () => {
    const text = (words) => ({ texts: [{ layer: 5, datatype: 25, text: words, at: { x: 500, y: 0 } }] });
    const a = gdsOf([box(0, 0, 900, 900)], text('IN'));
    const b = gdsOf([box(0, 0, 900, 900), box(0, 0, 300, 300)], text('OUT'));
    expect(diffGds(a, gzipSync(b))).toMatchObject({
      same: true,
      layers: [],
      texts: [
        { onlyIn: 'A', text: 'IN', atUm: [0.5, 0] },
        { onlyIn: 'B', text: 'OUT' },
      ],
    });
  });

  it('is none after flattening, merging, or a change of unit', () => {
    for (let seed = 0; seed < 12; seed++) {
      const rectilinear = seed % 2 === 0;
      const library = variedLibrary(seed, { rectilinear });
      const finer = (polygons) => polygons.map((ring) => ring.map(({ x, y }) => ({ x: 4 * x, y: 4 * y })).reverse());
      const merged = (polygons) => mergePolygons(polygons).flatMap((shape) => fracture(shape));
      const copies = [flatCopy(library, finer, 0.25), ...(rectilinear ? [flatCopy(library, merged)] : [])];
      for (const copy of copies) expect(diffGds(writeGds(library), copy).layers, `seed ${seed}`).toEqual([]);
    }
  });

  it('counts a sliver of one unit, and says that rounding may have left it', () => {
    const triangle = (tip) =>
      gdsOf([
        {
          ...box(0, 0, 0, 0),
          points: [
            { x: 0, y: 0 },
            { x: 9000, y: 0 },
            { x: 0, y: tip },
          ],
        },
      ]);
    const { layers, warnings } = diffGds(triangle(5000), triangle(5001));
    expect(layers).toMatchObject([{ onlyInBUm2: 0.0045 }]);
    expect(warnings.join()).toMatch(/5\/0 only slivers/);
  });

  it('rounds neither file when one unit does not divide the other, and says when it must', () => {
    const a = gdsOf([box(0, 0, 3, 10)], { unitNm: 2.5 });
    expect(diffGds(a, gdsOf([box(0, 0, 8, 25)]))).toMatchObject({ layers: [{ onlyInBUm2: 12.5e-6 }], warnings: [] });
    expect(diffGds(a, gdsOf([box(0, 0, 8, 25)], { unitNm: Math.SQRT2 })).warnings.join()).toMatch(/rounded/);
    expect(() => diffGds(a, gdsOf([box(0, 0, 99, 99)], { unitNm: 1e9 }))).toThrow(/^b: .*32-bit limit/);
  });

  it.skipIf(!hasKlayout)("agrees with KLayout's XOR on seeded edits of random hierarchies", () => {
    const jobs = Array.from({ length: Number(process.env.IPD_FUZZ ?? 1) * 20 }, (_, seed) => {
      const rectilinear = seed % 2 === 0;
      const library = variedLibrary(seed, { rectilinear });
      const unitNm = seed % 5 === 0 ? 2.5 : 1;
      const [a, b] = [library, inUnit(edited(library, seededRandom(seed)), unitNm)].map((side) =>
        scratchFile('side.gds', writeGds(side)),
      );
      // On slanted edges each program rounds corners and crossings in its own way, by up to a unit.
      return { a, b, gridUm: unitNm === 1 ? 0.001 : 0.0005, slackUm: rectilinear ? 1e-12 : 0.0002 * unitNm };
    });
    const peers = JSON.parse(runKlayout('xor.rb', jobs).trim().split('\n').at(-1));
    for (const [seed, { a, b, slackUm }] of jobs.entries()) {
      const ours = new Map(diffGds(a, b).layers.map((layer) => [`${layer.layer}/${layer.datatype}`, layer]));
      expect([...ours.keys()].sort(), `seed ${seed}`).toEqual(Object.keys(peers[seed]).sort());
      for (const [key, { changedUm2, onlyInAUm2, onlyInBUm2 }] of ours) {
        const { areasUm2, edgesUm } = peers[seed][key];
        for (const [index, areaUm2] of [changedUm2, onlyInAUm2, onlyInBUm2].entries()) {
          expect(Math.abs(areaUm2 - areasUm2[index]), `seed ${seed}, ${key}`).toBeLessThanOrEqual(slackUm * edgesUm);
        }
      }
    }
    expect(peers.filter((layers) => Object.keys(layers).length > 0).length).toBeGreaterThan(0.8 * jobs.length);
  });
});

describe('ipd diff', () => {
  const files = () => [
    scratchFile('a&b.gds', gdsOf([box(0, 0, 30_000, 10_000)])),
    scratchFile('b.gds', gdsOf([box(0, 0, 31_000, 10_000)])),
  ];

  it('exits 0 for equal masks, and 1 with the places and a picture for others', () => {
    const [a, b] = files();
    const equal = runBuiltIpd(['diff', a, a, '--json']);
    expect([equal.status, JSON.parse(equal.stdout).layers]).toEqual([0, []]);
    const picture = join(scratchFolder(), 'diff.svg');
    const { status, stdout } = runBuiltIpd(['diff', a, b, '-o', picture]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/5\/0 M3 +B +10.00 +\(30, 0\) to \(31, 10\)/);
    expect(readFileSync(picture, 'utf8')).toMatch(/a&amp;b.gds.*5\/0 M3: 10.00 µm² in 1 region/);
  });

  it('exits 2 for a file that is not GDSII, and writes nothing', () => {
    const picture = join(scratchFolder(), 'diff.svg');
    const { status, stdout, stderr } = runBuiltIpd([
      'diff',
      files()[0],
      scratchFile('notes.gds', 'hello'),
      '-o',
      picture,
    ]);
    expect([status, stdout, existsSync(picture)]).toEqual([2, '', false]);
    expect(stderr).toMatch(/notes.gds: This is not GDSII/);
  });
});

import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { readText } from '../../src/apps/node/read-files.js';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { drawLayout } from '../../src/document/draw-layout.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { circuitShapes, finishDie } from '../../src/finish/finish-die.js';
import { finishedAlone } from '../../src/finish/room-for-fill.js';
import { build } from '../../src/flow/build.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { intersect, mergeRects } from '../../src/geometry/booleans.js';
import { arrayAreaIn, cellsOf } from '../../src/geometry/rect-array.js';
import { grow } from '../../src/geometry/shapes.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { mergeShapes } from '../../src/layout/rects.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { finishingReport } from '../../src/report/finishing.js';
import { partBounds } from '../../src/report/scene.js';
import { measureArea } from '../../src/verify/area.js';
import { checkGds } from '../../src/verify/check.js';
import { compareLibraries, summariseComparison } from '../../src/verify/diff/diff.js';
import { faultsOf } from '../support/dies.js';
import { designFrom, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutAreas } from '../support/klayout.js';
import { projectRoot } from '../support/outside.js';
import { savedFrom } from '../support/saved.js';

const pdk = loadPdk('sg13g2');
const sg13g2With = (yaml) => {
  const file = `${projectRoot}/pdk/sg13g2/pdk.yaml`;
  return parsePdk(`extends: sg13g2\n${yaml}`, 'changed.yaml', () => ({ text: readText(file), file }));
};
const draft = (keys = '') =>
  build(
    designFrom(`name: trial\npdk: sg13g2\nfrequencies: [5GHz]\n${keys}
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  C1: { type: capacitor, value: 1pF, nets: [a, b] }
  R1: { type: resistor, value: 100ohm, legs: 3, nets: [a, b] }`),
    pdk,
    { stage: 'draft' },
  );
const um = (x, y) => ({ x: x * 1000, y: y * 1000 });
const bare = (widthUm, heightUm, some) => ({
  ...{ name: 'bare', frequencyHz: 5e9, parts: [], ports: [], biasPads: [], wires: [], vias: [] },
  die: { x0: 0, y0: 0, x1: widthUm * 1000, y1: heightUm * 1000 },
  ...some,
});
const wire = (widthUm, ...points) => ({ net: 'a', role: 'hand', layer: 'TopMetal2', widthNm: widthUm * 1000, points });
const violationsOf = (layout) => checkGds(layoutToLibrary(layout, pdk), pdk).violations.map(({ message }) => message);

describe('a finished die', () => {
  const built = draft();
  const { report, layout, gds } = built;

  it('is clean, and says that it grew, what is bounded, and that its resistor is straight', () => {
    expect(faultsOf(built)).toEqual([]);
    expect(layout.die).toMatchObject({ x0: 0, y0: 0 });
    expect(report.finishing.grown.fromMm[0]).toBeLessThan(report.die.widthMm);
    expect(report.finishing.effect).toMatch(/seal ring is modelled.*bounded by a simulated comparison/);
    expect(report.warnings).toEqual([expect.stringMatching(/R1 is drawn straight, not in 3 legs/)]);
    expect(gds.length).toBeLessThan(400_000);
  });

  it('keeps fill away from its parts', () => {
    for (const { layer, arrays } of layout.finish.fill) {
      const { partNm } = pdk.finishing.fill.find((rule) => rule.layer === layer).keepOut;
      for (const part of layout.parts)
        expect(arrays.filter((array) => arrayAreaIn(array, grow(partBounds(part), partNm)) > 0)).toEqual([]);
    }
  });

  it.skipIf(!hasKlayout)('has the areas that KLayout measures', () => {
    const [theirs] = klayoutAreas([gds]);
    const ours = measureArea(readGds(gds, 'die.gds'), pdk).layers;
    expect(ours.filter(({ name }) => name.endsWith('.fill')).length).toBeGreaterThan(7);
    for (const { layer, datatype, areaUm2 } of ours)
      expect(areaUm2).toBeCloseTo(theirs.areasUm2[`${layer}/${datatype}`], 3);
  });

  it('is rebuilt to the same bytes, and a trim moves no fill', () => {
    const text = layoutText(built.saved);
    expect(build(savedFrom(text), pdk, { stage: 'draft' }).gds).toEqual(gds);
    const trimmed = build(savedFrom(text.replace('value: 1pF', 'value: 1.04pF')), pdk, { stage: 'draft' });
    const [a, b] = [gds, trimmed.gds].map((bytes) => readGds(bytes, 'die.gds'));
    const changed = summariseComparison(compareLibraries({ a, b }, pdk)).layers.map(({ name }) => name);
    expect(changed).toContain('MIM');
    expect(changed.filter((name) => name.endsWith('.fill'))).toEqual([]);
  });

  it('shows one missing array of fill in a comparison', () => {
    const [first, ...others] = layout.finish.fill;
    const [gone, ...arrays] = first.arrays;
    const thinner = { ...layout, finish: { ...layout.finish, fill: [{ ...first, arrays }, ...others] } };
    const [a, b] = [layout, thinner].map((it) => readGds(writeGds(layoutToLibrary(it, pdk)), 'die.gds'));
    expect(summariseComparison(compareLibraries({ a, b }, pdk)).layers).toMatchObject([
      { name: `${first.layer}.fill`, onlyInAUm2: arrayAreaIn(gone, layout.die) / 1e6, onlyInBUm2: 0 },
    ]);
  });

  it('is refused in too small a die, with a size that works', () => {
    const [width, height] = report.finishing.grown.fromMm;
    const sides = [report.die.widthMm, report.die.heightMm].map((sideMm) => `${Math.ceil(sideMm * 1000 - 1e-6)} µm`);
    expect(() => draft(`die: { width: ${width}mm, height: ${height}mm }`)).toThrow(`make it ${sides.join(' × ')}`);
    expect(faultsOf(draft(`die: { width: ${sides[0]}, height: ${sides[1]} }`))).toEqual([]);
  });

  it('claims no bound for another process', () => {
    expect(finishingReport({ layout, fill: [] }, sg13g2With('')).warnings.join()).toMatch(
      /no bound on its effect is known for changed/,
    );
  });
});

describe('finishing', () => {
  it('meets every window of a die that is all coils in one place, and says where fill went', () => {
    const cell = (sideNm) => {
      const bounds = grow({ x0: 0, y0: 0, x1: 0, y1: 0 }, sideNm / 2);
      return {
        conductors: conductorsOf({}),
        shapes: [{ layer: 'IND', rect: bounds }],
        terminals: [],
        bounds,
        nameAt: um(0, 0),
        achieved: 1e-9,
      };
    };
    const parts = [0, 1, 2, 3].map((at) => ({
      name: `L${at}`,
      generated: cell(at === 0 ? 410_000 : 380_000),
      placement: { origin: um(590 + 420 * (at & 1), 590 + 420 * (at >> 1)), mirrored: false, quarterTurns: 0 },
    }));
    const { layout, fill } = finishDie(drawLayout(bare(2000, 1600, { parts }), pdk), pdk);
    expect(violationsOf(layout)).toEqual([]);
    expect(fill.find(({ layer }) => layer === 'Metal1').nearness).toBe('under lines and coils');
    expect(fill.find(({ layer }) => layer === 'TopMetal2').nearness).toBe('outside its keep-outs');
  });

  it('slits wide metal of any shape', () => {
    const random = seededRandom(5);
    const below = (count) => randomBelow(random, count);
    for (let count = 0; count < 3; count++) {
      const [x, y] = [250 + below(100), 250 + below(100)];
      const wires = [
        wire(45 + below(90), um(150, 150), um(x, 150), um(x, y + 100)),
        wire(31 + below(30), um(x, y), um(x + 100, y + 100)),
        ...[0, 20].map((shift) => wire(24, um(500 + shift, 100), um(500 + shift, 200))),
      ];
      // A landing as wide as a wire may be, in the middle of the first.
      const widthNm = wiringRules(pdk).widestNm;
      const via = { net: 'a', role: 'hand', bottom: 'TopMetal1', top: 'TopMetal2', at: um(x - 50, 150) };
      const vias = [{ ...via, widthNm, heightNm: 35_000 }];
      const layout = finishedAlone(drawLayout(bare(600, 600, { wires, vias }), pdk), pdk);
      expect(violationsOf(layout).filter((message) => /slit/.test(message))).toEqual([]);
    }
  });

  it('keeps fill off a resistor and slits out of a capacitor, though the PDK does not say so', () => {
    const design = designFrom(`name: trial\nfrequencies: [2GHz]
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  C1: { type: capacitor, value: 4pF, nets: [a, b] }
  R1: { type: resistor, value: 300ohm, nets: [a, b] }`);
    const process = ipd3With(`layers: { M1: { density: { min: 55% } } }
finishing:
  fill: { M1: { gds: 1/22, minSize: 2um, maxSize: 8um, minSpace: 1um } }
  slits: { M1: { gds: 1/24, maxMetalWidth: 60um, minSize: 3um, maxSize: 20um, enclosure: 1um } }`);
    const built = build(design, process, { stage: 'draft' });
    const film = mergeShapes(circuitShapes(built.layout, process).filter(({ layer }) => layer === 'RES'));
    const fillers = built.layout.finish.fill[0].arrays.flatMap(cellsOf);
    expect([fillers.length > 100, film.length]).toEqual([true, 1]);
    expect(intersect(mergeRects(fillers), film)).toEqual([]);
    expect(built.layout.finish.shapes.filter(({ layer }) => layer === 'M1.slit')).toEqual([]);
    // The plate is too wide, which is now for the user to settle.
    expect(built.report.checks.violations.map(({ rule }) => rule)).toEqual(['unslit-width']);
  });

  it('lengthens metal that barely leaves a pad', () => {
    const biasPads = [{ name: 'B', net: 'a', padNm: 80_000, at: um(200, 200) }];
    const layout = drawLayout(
      bare(400, 400, { biasPads, wires: [wire(30, um(200, 200), um(228, 200), um(228, 300))] }),
      pdk,
    );
    const finished = finishedAlone(layout, pdk);
    expect(violationsOf(finished)).toEqual([]);
    const shapes = finished.finish.shapes.filter(({ layer }) => layer !== 'TopMetal2');
    expect(violationsOf({ ...finished, finish: { ...finished.finish, shapes } }).join()).toMatch(/straight out of/);
  });

  it.each([
    ['dieEdge: 40um', /dieEdge: the seal ring needs at least 59.3 µm/],
    ['finishing: { fill: { Metal1: { gds: 10/0 } } }', /finishing.fill.Metal1.gds: 10\/0 is also Metal2/],
    ['finishing: { fill: { Metal1: { maxSize: 0.5um } } }', /maxSize: it is less than minSize/],
    ['finishing: { fill: { GatPoly: { clearance: { PolyRes: 0um } } } }', /PolyRes: fillers would touch it/],
    ['finishing: { padMarker: dfpda }', /"dfpda" is not a layer.*dfpad/],
    ['finishing: { slits: { Metal1: { maxMetalWidth: 3um } } }', /no room for a slit/],
  ])('refuses %s', (yaml, message) => expect(() => sg13g2With(yaml)).toThrow(message));
});

import { describe, expect, it } from 'vitest';
import { spellable, textPixels } from '../../src/document/font.js';
import { letterDie } from '../../src/finish/lettering.js';
import { build } from '../../src/flow/build.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { writeGds } from '../../src/gds/write.js';
import { boundsOfRects, rectGap, rectHeight, rectWidth } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { checkGds } from '../../src/verify/check.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

function blankDie(name, widthUm, heightUm) {
  const die = { x0: 0, y0: 0, x1: widthUm * 1000, y1: heightUm * 1000 };
  return { name, die, core: die, parts: [], ports: [], wiring: [], lettering: [] };
}

function lettered(layout, pdk) {
  const { lettering, warning } = letterDie(layout, pdk);
  return { lettering, warning, library: layoutToLibrary({ ...layout, lettering }, pdk) };
}

const PDKS = {
  ipd3: ipd3(),
  'wide spaces': ipd3With('layers: { M3: { minSpace: 23.05um } }'),
  'a least area and a greatest width': ipd3With('layers: { M3: { minArea: 900um2, maxWidth: 30um } }'),
  'a coarse grid': ipd3With('grid: 1um\nlayers: { M3: { minWidth: 3um, minSpace: 2um } }'),
};
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.() ';
const LETTERS = [...ALPHABET];

describe('the font', () => {
  it('draws no two characters alike', () => {
    expect(new Set(LETTERS.map((letter) => JSON.stringify(textPixels([letter])))).size).toBe(LETTERS.length);
  });

  it('drops accents, and lists what it lacks', () => {
    expect(spellable('Émile#2')).toEqual({ text: 'EMILE_2', missing: ['#'] });
  });

  it.each(Object.entries(PDKS))('keeps the rules of a PDK with %s', (_, pdk) => {
    const { lettering, warning, library } = lettered(blankDie(ALPHABET, 8000, 600), pdk);
    expect(warning).toBeUndefined();
    expect(lettering.length).toBeGreaterThan(200);
    expect(checkGds(library, pdk).violations).toEqual([]);
  });

  it.skipIf(!hasKlayout)('is clean in KLayout', () => {
    const jobs = Object.values(PDKS).map((pdk) => ({
      pdk,
      gds: writeGds(lettered(blankDie(ALPHABET, 8000, 600), pdk).library),
    }));
    expect(klayoutVerdicts(jobs)).toEqual(jobs.map(() => ({ rules: [] })));
  });
});

describe('letterDie', () => {
  const sizeUm = (name, widthUm, heightUm) => {
    const bounds = boundsOfRects(
      letterDie(blankDie(name, widthUm, heightUm), ipd3()).lettering.map(({ rect }) => rect),
    );
    return [rectWidth(bounds) / 1000, rectHeight(bounds) / 1000];
  };

  it('shrinks, wraps and turns the name to fit', () => {
    expect(sizeUm('HE_HE', 1000, 1000)).toEqual([380, 100]);
    expect(sizeUm('HE_HE', 310, 330)).toEqual([220, 240]);
    expect(sizeUm('HE_HE', 190, 1000)).toEqual([100, 380]);
    expect(sizeUm('HE_HE', 280, 135)).toEqual([190, 50]);
  });

  it('says why it wrote nothing, or something else', () => {
    expect(letterDie(blankDie('filter', 200, 200), ipd3())).toEqual({
      lettering: [],
      warning: expect.stringMatching(/no room/),
    });
    expect(letterDie(blankDie('濾波器', 2000, 2000), ipd3()).lettering).toEqual([]);
    expect(letterDie(blankDie('a&b', 2000, 2000), ipd3()).warning).toMatch(/lettered as A_B/);
  });

  it('stays under a greatest density', () => {
    const pdk = ipd3With('layers: { M3: { density: { max: 1% } } }');
    const { lettering, library } = lettered(blankDie('filter', 1000, 1000), pdk);
    expect(lettering).not.toEqual([]);
    expect(checkGds(library, pdk).violations).toEqual([]);
  });

  it('letters a built die on request, away from its coil and pads, and the die still passes', () => {
    const design = designFrom(`
name: choke_2
die: { width: 1.8mm, height: 1.2mm }
frequencies: [2GHz]
lettering: true
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components: { L1: { type: inductor, value: 1nH, nets: [a, b] } }`);
    const { layout, report } = build(design, ipd3(), { stage: 'draft' });
    expect(report.status).toBe('ok');
    expect(report.warnings.join()).not.toMatch(/Floating|letter/);
    const name = boundsOfRects(layout.lettering.map(({ rect }) => rect));
    const coil = placeRect(layout.parts[0].placement, layout.parts[0].cell.bounds);
    expect(layout.lettering).not.toEqual([]);
    expect(rectGap(name, coil)).toBeGreaterThanOrEqual(rectWidth(coil) / 2);
    for (const { rect } of layout.ports.flatMap((port) => port.conductors.plates)) {
      expect(rectGap(name, rect)).toBeGreaterThanOrEqual(80_000);
    }
    expect(build({ ...design, lettering: false }, ipd3(), { stage: 'draft' }).layout.lettering).toEqual([]);
  });
});

import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { cellSvg } from '../../src/report/cell-svg.js';
import { dieSvg } from '../../src/report/die-svg.js';
import { ipd3 } from '../support/fixtures.js';
import { hasPythonModule, python } from '../support/outside.js';
import { smallDie, VIOLATION } from './small-die.js';

const pdk = ipd3();
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

/** The area inside the paths of one layer, by the shoelace formula. */
function drawnAreaUm2(svg, layer) {
  const group = new RegExp(`data-layer="${layer}"[^>]*>(.*?)</g>`).exec(svg)[1];
  let [area, x, y, startX] = [0, 0, 0, 0];
  for (const [, d] of group.matchAll(/ d="([^"]*)"/g)) {
    for (const [, command, first, second] of d.matchAll(/([MHVZ])([-\d.]*) ?([-\d.]*)/g)) {
      const nextX = { M: +first, H: +first, V: x, Z: startX }[command];
      if (command === 'M') [startX, y] = [nextX, +second];
      else area += (nextX - x) * y;
      if (command === 'V') y = +first;
      x = nextX;
    }
  }
  return Math.abs(area);
}

describe('the picture of a die', () => {
  it('has the names, the dimensions and a legend of the layers in use', async () => {
    const texts = textsOf(await dieSvg(smallDie(pdk), pdk));
    expect(texts).toEqual(
      expect.arrayContaining(['small', 'C1', 'C2', 'C3', 'P1', '0.8 mm', '0.6 mm', 'M1', 'M2', 'M3', 'CAP']),
    );
    expect(texts).not.toContain('RES');
  });

  it('draws each layer merged, with its true area', async () => {
    const svg = await dieSvg(smallDie(pdk), pdk);
    expect(drawnAreaUm2(svg, 'M2')).toBe(3 * 50 * 50);
    // Three pads, then the wire and the strip outside them.
    expect(drawnAreaUm2(svg, 'M3')).toBe(3 * 80 * 80 + 24 * (80 + 70 + 200) + 60 * 480);
  });

  it('has a scale bar as long as it says', async () => {
    const svg = await dieSvg(smallDie(pdk), pdk);
    const [, barPx, lengthUm] = /class="scale-bar"><path d="M[^h]*h([\d.]+).*?>(\d+) µm/.exec(svg);
    expect(Number(barPx)).toBeCloseTo(lengthUm * /scale\(([\d.]+)\)/.exec(svg)[1], 0);
  });

  it('gives the same bytes each time', async () => {
    expect(await dieSvg(smallDie(pdk), pdk)).toBe(await dieSvg(smallDie(pdk), pdk));
  });

  it('names every one of 210 parts', async () => {
    const names = Array.from({ length: 210 }, (_, index) => `C_shunt_${index}`);
    const svg = await dieSvg(smallDie(pdk, { names, columns: 30, pitchUm: 100 }), pdk);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(names));
  });

  it('marks faults only when there are some', async () => {
    const lvs = { match: false, mismatches: [{ kind: 'open', message: 'open', nets: [], atUm: [200, 260] }] };
    const failed = await dieSvg(smallDie(pdk), pdk, { violations: [VIOLATION], lvs });
    expect(failed).toContain('FAILED CHECKS: 2 faults');
    expect(textsOf(/class="faults".*?<\/g>/.exec(failed)[0])).toEqual(['1', '2']);
    expect(await dieSvg(smallDie(pdk), pdk, { violations: [] })).not.toContain('faults');
  });

  it.skipIf(!hasPythonModule('xml'))('is well-formed XML in which any name stays text', async () => {
    const names = ['<img src=x onerror=f()>', 'a&b"]]>', 'bell\u0007'];
    const svg = await dieSvg({ ...smallDie(pdk, { names }), name: '</svg>' }, pdk);
    const script =
      'import json,sys,xml.etree.ElementTree as t;print(json.dumps([[e.tag,e.text] for e in t.parse(sys.stdin.buffer).iter()]))';
    const elements = JSON.parse(execFileSync(python, ['-c', script], { input: svg, encoding: 'utf8' }));
    expect(new Set(elements.map(([tag]) => tag.replace('{http://www.w3.org/2000/svg}', '')))).toEqual(
      new Set(['svg', 'title', 'rect', 'path', 'g', 'text']),
    );
    expect(elements.map(([, text]) => text)).toEqual(
      expect.arrayContaining([names[0], names[1], 'bell\ufffd', '</svg>']),
    );
  });
});

it('draws one cell with its value and terminals', async () => {
  const cell = drawCell(pdk, { type: 'resistor', value: 100, frequencyHz: 2e9, dimensions: { legs: 3 } });
  const texts = textsOf(await cellSvg(cell, pdk, 'Meander'));
  expect(texts).toEqual(expect.arrayContaining(['Meander', 'A', 'B', 'RES', expect.stringMatching(/Ω.*legs 3/)]));
});

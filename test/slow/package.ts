// A loop on a glass die, bonded at both ends and moulded over a board's ground plane, against openEMS.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { extract } from '../../src/em/extract.js';
import { leadsOf, mountedStack } from '../../src/em/package/geometry.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { scatteringFromImpedance } from '../../src/rf/parameters.js';
import { plate, tap, wire } from '../em/references.js';
import { dielectric, metal } from '../em/stacks.js';
import { hasPythonModule, projectRoot, python, scratchFolder } from '../support/outside.js';

const MOST_DISTANCE = 0.05;
const frequenciesHz = [1e9, 2.5e9, 5e9];
const stack = { layers: [metal('A', 0, 20, 5.8e7, 20)], dielectrics: [dielectric(-200, 0, 4.6)] };
const mounting = {
  wires: { lengthNm: 480_000, heightNm: 140_000, diameterNm: 60_000, count: 1, conductivitySPerM: 5.8e7 },
  mould: { permittivity: 3.8, lossTangent: 0, thicknessNm: 300_000 },
  plane: { side: 'below', distanceNm: 60_000, permittivity: 3.5, lossTangent: 0 },
};
const loop = [
  [80, 80],
  [320, 80],
  [320, 240],
  [160, 240],
  [160, 640],
  [640, 640],
  [640, 240],
  [480, 240],
  [480, 80],
  [720, 80],
];
const pads = [loop[0], loop[loop.length - 1]];
const conductors = conductorsOf({
  wires: [wire('A', 80, ...loop)],
  plates: pads.map(([x, y]) => plate('A', x - 40, y - 40, x + 40, y + 40)),
});
const layout = {
  die: { x0: 0, y0: 0, x1: 800_000, y1: 720_000 },
  ports: pads.map(([x, y], index) => ({ signal: tap('A', x, y), grounds: [], side: ['west', 'east'][index] })),
};

function ours(some) {
  const extraction = extract(mountedStack(stack, some), conductors, [], { leads: leadsOf(stack, some, layout) });
  return extraction.sweep(frequenciesHz).map((z) => {
    const { re, im } = scatteringFromImpedance(z, 50);
    return [0, 2].map((at) => [re[at], im[at]]);
  });
}

function fullWave() {
  const rects = loop.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = loop[index];
    return [Math.min(x, fromX) - 40, Math.min(y, fromY) - 40, Math.max(x, fromX) + 40, Math.max(y, fromY) + 40];
  });
  const wires = leadsOf(stack, mounting, layout).leads.map(({ path }) => path);
  const sizes = { cell: 10, die: [800, 720, 200], plane: -260, thickness: 20, radius: 30, mouldTop: 320 };
  const model = JSON.stringify({ ...sizes, glass: 4.6, mould: 3.8, board: 3.5, rects, wires, frequenciesHz });
  const printed = execFileSync(python, [join(projectRoot, 'test/slow/package.py'), model, scratchFolder()], {
    encoding: 'utf8',
  });
  return JSON.parse(printed.split('\n').find((line) => line.startsWith('[[[')));
}

if (hasPythonModule('openEMS')) {
  const [reference, whole, unmoulded] = [fullWave(), ours(mounting), ours({ ...mounting, mould: undefined })];
  const shown = ([re, im]) =>
    `${(20 * Math.log10(Math.hypot(re, im))).toFixed(2)} dB ${((180 / Math.PI) * Math.atan2(im, re)).toFixed(1)}°`;
  for (const [index, hz] of frequenciesHz.entries()) {
    for (const [at, name] of ['S11', 'S21'].entries()) {
      const [re, im] = reference[index][at];
      const distance = (s) => Math.hypot(s[index][at][0] - re, s[index][at][1] - im);
      console.log(
        `${hz / 1e9} GHz ${name}: ${shown(whole[index][at])}, openEMS ${shown([re, im])}, ` +
          `apart by ${distance(whole).toFixed(3)} (${distance(unmoulded).toFixed(3)} with the mould left out)`,
      );
      if (!(distance(whole) < MOST_DISTANCE)) process.exitCode = 1;
    }
  }
} else console.log('Skipped: openEMS is not installed.');

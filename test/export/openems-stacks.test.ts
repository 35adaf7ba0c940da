import { expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { fullWaveModel } from '../../src/export/openems/build-model.js';
import { readGds } from '../../src/gds/read.js';
import { build } from '../../src/index.js';
import { dieConductors } from '../../src/layout/layout.js';
import { BACK_METAL } from '../../src/pdk/pdk.js';
import { designFrom } from '../support/fixtures.js';

function modelOn(name, part) {
  const design = designFrom(`
name: small
die: auto
frequencies: [10GHz]
ports: { P1: { net: a, side: west } }
components:
  C1: { type: capacitor, value: 1pF, nets: [a, b] }
  X1: { ${part}, nets: [b, gnd] }
`);
  const pdk = loadPdk(name);
  const { gds, layout } = build(design, pdk, { stage: 'draft' });
  const model = fullWaveModel(readGds(gds, 'small.gds'), pdk, { workingHz: [10e9], sweepHz: [10e9], impedanceOhm: 50 });
  const parts = (part) => model.lumped.filter((each) => each.name === part);
  const [capacitor, ...others] = parts('C1');
  expect(others).toEqual([]);
  expect(Math.abs(capacitor.capacitanceF / 1e-12 - 1)).toBeLessThan(0.02);
  return { ...model, layout, capacitor, film: parts('X1') };
}

it('has the back metal one cell above the wall, with four walls for each hole, and an opening between the metals', () => {
  const { linesNm, sheets, capacitor, layout } = modelOn('gaas2', 'type: resistor, value: 100ohm');
  expect(linesNm.z[1]).toBe(-100_000);
  const [plane, ...walls] = sheets.find(({ name }) => name === 'back metal').boxes;
  expect([plane[2], plane[5]]).toEqual([-100_000, -100_000]);
  const holes = dieConductors(layout).vias.filter(({ bottom }) => bottom === BACK_METAL);
  expect(holes.length).toBeGreaterThanOrEqual(2);
  expect(walls.map((box) => [box[2], box[5]])).toEqual(Array(4 * holes.length).fill([-100_000, 1100]));
  expect([capacitor.box[2], capacitor.box[5]]).toEqual([1100, 5260]);
});

it("lays a poly resistor in its contacts' metal, leaves out the plate layer, and coats the top metal", () => {
  const { sheets, coats, film } = modelOn('sg13g2', 'type: resistor, value: 200ohm');
  expect(sheets.filter(({ name }) => /GatPoly|MIM/.test(name))).toEqual([]);
  expect(new Set(film.map(({ box }) => box[2]))).toEqual(new Set([1250]));
  expect(coats.map(({ permittivity, boxes }) => [permittivity, boxes[0][2]])).toEqual([
    [4.1, 11_230],
    [6.6, 12_730],
  ]);
});

it('puts a capacitor in place of the vias that stop on its plate', () => {
  const { capacitor } = modelOn('glass3', 'type: capacitor, value: 2pF');
  expect([capacitor.box[2], capacitor.box[5]]).toEqual([1000, 8000]);
});

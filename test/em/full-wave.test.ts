import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { build, loadLayout } from '../../src/index.js';
import { dieConductors } from '../../src/layout/layout.js';
import { ipd3 } from '../support/fixtures.js';
import {
  compared,
  distance,
  dividerFile,
  extracted,
  extractedDivider,
  solved,
  storedFile,
  transformerFigures,
} from './full-wave.js';

function storedDie(name) {
  const finest = JSON.parse(readFileSync(storedFile(name, 'openems.json'), 'utf8')).meshes.at(-1);
  const { design, pdk } = loadLayout(storedFile(name, `${name}.layout.yaml`));
  const { layout } = build(design, pdk, { stage: 'draft' });
  const ports = layout.ports.map(({ signal, grounds }) => ({ plus: signal, minus: grounds }));
  return { finest, ours: extracted(pdk, { conductors: dieConductors(layout), ports }, finest.frequenciesHz) };
}

it("gives a tuned divider's S-parameters as openEMS does on its finest mesh", () => {
  const finest = JSON.parse(readFileSync(dividerFile('openems.json'), 'utf8')).meshes.at(-1);
  const entries = compared(finest, extractedDivider(ipd3(), finest.frequenciesHz));
  expect(entries).toHaveLength(12);
  for (const { name, gap, aim } of entries) expect(gap, name).toBeLessThan(aim);
});

it("gives a transformer's S-parameters, inductances and k as openEMS does on its finest mesh", () => {
  const { finest, ours } = storedDie('transformer');
  const entries = compared(finest, ours);
  expect(entries).toHaveLength(8);
  for (const { name, gap } of entries) expect(gap, name).toBeLessThan(0.01);
  for (const frequencyHz of finest.frequenciesHz) {
    const [our, their] = [ours, solved(finest)].map((s) => transformerFigures(s, frequencyHz));
    for (const [figure, most] of Object.entries({ primary: 0.02, secondary: 0.02, k: 0.03 }))
      expect(Math.abs(our[figure] / their[figure] - 1), figure).toBeLessThan(most);
  }
});

it('stays as near to openEMS over back metal as the manual says, which at 8 GHz is short of the aim of 0.03', () => {
  const { finest, ours } = storedDie('back-vias');
  const entries = compared(finest, ours);
  expect(entries).toHaveLength(12);
  for (const [index, { name, value, our }] of entries.entries())
    expect(distance(value, our), name).toBeLessThan([0.013, 0.04, 0.022][index % 3]);
});

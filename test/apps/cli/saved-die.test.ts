import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { build, loadDesign, loadLayout, writeBuild } from '../../../src/index.js';
import { runBuiltIpd } from '../../support/built.js';
import { scratchFile, scratchFolder } from '../../support/outside.js';
import { savedText } from '../../support/saved.js';

const TEXT = savedText('small');
const LOAD =
  'name: small\nfrequencies: 2GHz\nports: { P1: a }\ncomponents: { R1: { type: resistor, value: 50, nets: [a, gnd] } }\n';

function folderWith(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'small.layout.yaml'), text);
  return { folder, path: join(folder, 'small.layout.yaml') };
}

async function draftInto(folder, path, options = {}) {
  const { design, pdk } = loadDesign(path, options);
  const result = build(design, pdk, { stage: 'draft' });
  await writeBuild(folder, design, pdk, result);
  return result;
}

const layoutFiles = (folder) =>
  readdirSync(folder)
    .filter((file) => file.includes('.layout.'))
    .map((file) => readFileSync(join(folder, file), 'utf8'));

describe('building into the folder of a layout file', () => {
  const annotated = TEXT.replace('below: -22dB }', 'below: -20 dB } # agreed');

  it('leaves a file that says what was built', async () => {
    const { folder, path } = folderWith(annotated);
    await draftInto(folder, path);
    expect(layoutFiles(folder)).toEqual([annotated]);
  });

  it('keeps a copy of it after a trim, and of the trimmed one after a fresh build', async () => {
    const { folder, path } = folderWith(annotated);
    await draftInto(folder, path, { values: { C3: '0.82pF' } });
    const [copy, trimmed] = layoutFiles(folder);
    expect(copy).toBe(annotated);
    expect(trimmed).toMatch(/# agreed\n.*below: -20dB[\s\S]*drawn: 0.82pF/);
    const design = scratchFile('small.yaml', LOAD);
    await draftInto(folder, design);
    await draftInto(folder, design, { values: { R1: '60ohm' } });
    expect(layoutFiles(folder)).toEqual([annotated, trimmed, expect.stringContaining('60ohm')]);
  });
});

it('builds a layout file that was copied without its PDK, on the process that it records', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'own.yaml'), 'extends: ipd3\nlayers: { M3: { gds: 9/0 } }\n');
  writeFileSync(join(folder, 'design.yaml'), `${LOAD}pdk: ./own.yaml\n`);
  const fresh = await draftInto(join(folder, 'out'), join(folder, 'design.yaml'));
  expect(loadLayout(join(folder, 'out', 'small.layout.yaml')).files).toContain(join(folder, 'own.yaml'));
  const alone = join(scratchFolder(), 'renamed.yaml');
  copyFileSync(join(folder, 'out', 'small.layout.yaml'), alone);
  const { design, pdk, notes } = loadLayout(alone);
  expect(notes.join()).toMatch(/no PDK "..\/own.yaml" here/);
  expect(Buffer.from(build(design, pdk, { stage: 'draft' }).gds).equals(fresh.gds)).toBe(true);
});

it('holds a saved die to its goals, and reports its pads', () => {
  const { folder } = folderWith(TEXT.replace('-22dB', '-50dB'));
  const { status, stdout } = runBuiltIpd(['build', 'small.layout.yaml', '--json'], folder);
  const report = JSON.parse(stdout);
  expect([status, report.status, report.stage]).toEqual([1, 'missed-goals', 'extracted']);
  expect(existsSync(join(folder, 'out', 'small.gds'))).toBe(false);
  expect(report.ports[1]).toEqual({
    name: 'P2',
    net: 'out',
    padUm: [1230, 240],
    sizeUm: [80, 80],
    openingUm: [70, 70],
  });
  expect(report.pads.map(({ name }) => name)).toEqual(['P1', 'GND', 'GND', 'P2', 'GND', 'GND']);
  expect(report.components[3]).toMatchObject({ atUm: [950, 440], rotateDeg: 90, mirror: false });
});

it('splits a die, and makes a panel of the variants with one set of standards', () => {
  const { folder } = folderWith(TEXT);
  const split = runBuiltIpd(['split', 'small.layout.yaml', '--vary', 'C3=-4%,0,4%', '--draft', '-o', '.'], folder);
  expect(split.stdout, split.stderr).toMatch(/C +4% +83\d/);
  const dies = ['A', 'B', 'C'].map((mark) => join(mark, 'small.gds'));
  const panel = runBuiltIpd(['panel', ...dies, '--deembed', 'small.layout.yaml', '--json'], folder);
  expect(panel.status, panel.stderr).toBe(0);
  expect(JSON.parse(panel.stdout)).toMatchObject({ dies: { length: 4 }, standards: [{ ports: ['P1', 'P2'] }] });
  const check = runBuiltIpd(['check', dies[0], '--design', 'small.layout.yaml'], folder);
  expect(check.stderr).toMatch(/not the die of small.layout.yaml: they differ on M2, CAP/);
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readGds } from '../../../src/gds/read.js';
import { runBuiltIpd } from '../../support/built.js';
import { scratchFolder } from '../../support/outside.js';

const design = (value, extra = '') => `name: load
die: { width: 0.9mm, height: 0.8mm }
frequencies: [2.4GHz]
ports: { P1: { net: in, side: west } }
components:
  R1: { type: resistor, value: ${value}, lock: true, nets: [in, gnd] }
${extra}`;

function folderWith(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'load.yaml'), text);
  return folder;
}
const listing = (folder) => readdirSync(join(folder, 'out')).sort();
const DRAFT_FILES = ['cir', 'gds', 'html', 'layout.yaml', 'lyp', 'report.json', 'report.md', 'svg'].map(
  (ending) => `load.${ending}`,
);

describe('ipd build', () => {
  it('writes S-parameters only when it extracts, and removes stale ones', () => {
    const folder = folderWith(design('50ohm'));
    expect(runBuiltIpd(['build', 'load.yaml'], folder).status).toBe(0);
    expect(listing(folder)).toEqual([...DRAFT_FILES, 'load.s1p', 'load.sparams.svg'].sort());
    const extracted = readFileSync(join(folder, 'out', 'load.gds'));
    const run = runBuiltIpd(['build', 'load.yaml', '--draft', '--json'], folder);
    expect(JSON.parse(run.stdout)).toMatchObject({
      die: { areaMm2: 0.72 },
      components: [{ name: 'R1', type: 'resistor', target: 50 }],
    });
    expect(listing(folder)).toEqual(DRAFT_FILES);
    expect(readFileSync(join(folder, 'out', 'load.gds'))).toEqual(extracted);
  });

  it('neither replaces the netlist that it builds nor removes a measurement beside it', () => {
    const folder = scratchFolder();
    const files = { 'load.cir': '* mine\n.subckt load a\nR1 a 0 50\n.ends\n', 'load.s1p': '! measured\n' };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    expect(runBuiltIpd(['build', 'load.cir', '--draft', '-o', '.'], folder).status).toBe(0);
    for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
    expect(readFileSync(join(folder, 'load.drawn.cir'), 'utf8')).toContain('.subckt load a');
  });

  it('exits 1 on a missed goal, says by how much, and leaves the last good die alone', () => {
    const folder = folderWith(design('150ohm', 'goals: [{ parameter: S11, below: -20dB }]'));
    expect(runBuiltIpd(['build', 'load.yaml', '--no-tune'], folder).status).toBe(0);
    const good = readFileSync(join(folder, 'out', 'load.gds'));
    const run = runBuiltIpd(['build', 'load.yaml'], folder);
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/S11 at 2.4 GHz is -[56]\.\d\d dB, not below -20 dB: missed by 1[34]\.\d dB/);
    expect(listing(folder)).toContain('load.missed.gds');
    expect(readFileSync(join(folder, 'out', 'load.gds'))).toEqual(good);
  });

  it('exits 1 on a failed check, with markers, and leaves the last good die alone', () => {
    const folder = folderWith(design('50ohm'));
    runBuiltIpd(['build', 'load.yaml', '--draft'], folder);
    const good = readFileSync(join(folder, 'out', 'load.gds'));
    writeFileSync(join(folder, 'dense.yaml'), 'extends: ipd3\nlayers: { M3: { density: { min: 90% } } }');
    const run = runBuiltIpd(['build', 'load.yaml', '--draft', '--pdk', 'dense.yaml'], folder);
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/must not be taped out/);
    expect(listing(folder)).toEqual(
      expect.arrayContaining(['load.failed.gds', 'load.failed.svg', 'load.failed.lyrdb']),
    );
    expect(readFileSync(join(folder, 'out', 'load.gds'))).toEqual(good);
  });

  it('refuses a folder that cannot be made before it starts work', () => {
    const run = runBuiltIpd(['build', 'load.yaml', '-o', join('load.yaml', 'out')], folderWith(design('50ohm')));
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(/^error: cannot write in .*is a file\n$/)]);
  });

  it('names the file, line and range of a value out of reach', () => {
    const run = runBuiltIpd(['build', 'load.yaml', '--draft'], folderWith(design('5Mohm')));
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/load.yaml:6: R1: 5 MΩ is out of reach: this cell reaches/);
    expect(run.stderr).not.toMatch(/\n\s+at /);
  });
});

describe('ipd cell', () => {
  it('writes one part with its terminals labelled, and its figures as JSON', () => {
    const folder = scratchFolder();
    const run = runBuiltIpd(
      ['cell', 'common-inductor', '--even', '2.1nH', '--odd', '0.53nH', '-o', 'part.gds', '--json'],
      folder,
    );
    const { achieved, q } = JSON.parse(run.stdout);
    expect([achieved.even / 2.1e-9, achieved.odd / 0.53e-9].map((ratio) => Math.abs(ratio - 1) < 0.02)).toEqual([
      true,
      true,
    ]);
    expect(q).toBeGreaterThan(25);
    const { texts } = readGds(readFileSync(join(folder, 'part.gds')), 'part.gds').cells[0];
    expect(texts.filter((text) => text.datatype === 25).map(({ text, layer }) => `${text} ${layer}`)).toEqual([
      'A 5',
      'B 5',
      'G 1',
    ]);
  });

  it.each([
    [['inductor', '--value', '2pF'], /--value: .*2pF/],
    [['capacitor', '--value', '1pF', '--turns', '2'], /--turns does not apply to capacitor/],
    [['capacitor', '--width', '50um', '--height', '50um', '--aspect', '3'], /at most two of/],
    [['inductr'], /not one of/],
  ])('refuses %s', (args, message) => {
    const run = runBuiltIpd(['cell', ...args]);
    expect([run.status, run.stdout]).toEqual([2, '']);
    expect(run.stderr).toMatch(message);
  });
});

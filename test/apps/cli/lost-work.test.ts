import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  linkSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { projectRoot, scratchFolder } from '../../support/outside.js';

const MAIN = join(projectRoot, 'dist', 'cli', 'main.js');
const isWindows = process.platform === 'win32';
const LOAD = `name: load
die: 0.9x0.8mm
frequencies: 2GHz
ports: { P1: a }
components: { R1: { type: resistor, value: 50, nets: [a, gnd] } }
`;
const NETLIST = '.subckt load a\nR1 a 0 50\n.ends\n';

function folderWith(files) {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  for (const [name, text] of Object.entries(files)) writeFileSync(at(name), text);
  const read = (name) => readFileSync(at(name), 'utf8');
  const contents = () => Object.fromEntries(readdirSync(folder).map((name) => [name, read(name)]));
  return { folder, at, read, contents, ipd: (line) => runBuiltIpd(line.split(' '), folder) };
}

describe('inputs', () => {
  it('are neither replaced nor removed by a build, whatever their names', () => {
    const files = {
      'top.cir': '* top\n.include load.cir\n.include load.drawn.cir\n',
      'load.cir': NETLIST,
      'load.drawn.cir': '.param unused=1\n',
      'load.failed.report.json': '{ "R1": 60 }',
      'fab.yaml': 'extends: load.report.json',
      'load.report.json': '{ "extends": "ipd3" }',
    };
    const { ipd, contents } = folderWith(files);
    const { status, stderr } = ipd('build top.cir --draft --pdk fab.yaml --values load.failed.report.json -o .');
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/load.cir is an input of this build, so its output is load.drawn.drawn.cir/);
    expect(contents()).toMatchObject({ ...files, 'load.drawn.drawn.cir': expect.stringContaining('.subckt') });
  });

  it
    .skipIf(isWindows)
    .each([
      'synth --bands 2GHz --pdk fab.yaml -o base.yaml',
      'synth --bands 2GHz --pdk fab.yaml -o hard.yaml',
      'cell resistor --value 50 --pdk fab.yaml -o fab.yaml',
      'sim load.yaml -o soft.s1p',
      'export fasthenry load.yaml --draft -o soft.inp',
    ])('are refused as the output of %s', (line) => {
    const { ipd, at, contents } = folderWith({
      'load.yaml': LOAD,
      'fab.yaml': 'extends: base.yaml',
      'base.yaml': 'extends: ipd3',
    });
    linkSync(at('base.yaml'), at('hard.yaml'));
    for (const link of ['soft.s1p', 'soft.inp']) symlinkSync('load.yaml', at(link));
    const before = contents();
    expect(ipd(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(/one of this command's inputs/) });
    expect(contents()).toEqual(before);
  });
});

describe("the user's other files", () => {
  it.each(['yaml', 'json'])('are copied before synth replaces them, unless it wrote them: %s', (ending) => {
    const file = `d.${ending}`;
    const { ipd, at, read, contents } = folderWith({ [file]: 'my notes' });
    expect(ipd(`synth --bands 2GHz -o ${file}`).stderr).toContain(`kept as d.backup-1.${ending}`);
    expect(ipd(`synth --bands 3GHz -o ${file}`).stderr).not.toContain('kept');
    const edited = read(file).replace('-20dB', '-25dB');
    writeFileSync(at(file), edited);
    expect(ipd(`synth --bands 3GHz -o ${file}`).status).toBe(0);
    expect(contents()).toEqual({
      [file]: edited.replace('-25dB', '-20dB'),
      [`d.backup-1.${ending}`]: 'my notes',
      [`d.backup-2.${ending}`]: edited,
    });
    expect(ipd(`sim ${file}`).status).toBe(0);
  });

  it("are copied before a build replaces a netlist or a measurement of the design's name", () => {
    const { ipd, contents } = folderWith({ 'load.yaml': LOAD, 'load.cir': NETLIST, 'load.s1p': '! measured' });
    expect(ipd('build load.yaml -o .').stderr).toContain('kept as load.backup-1.s1p');
    expect(contents()).toMatchObject({ 'load.backup-1.cir': NETLIST, 'load.backup-1.s1p': '! measured' });
    expect(ipd('build load.yaml -o . --die 1x1mm').stderr).not.toContain('kept');
  });

  it('include another output of the same command', () => {
    const { ipd, contents } = folderWith({});
    expect(ipd('cell resistor --value 50 -o x --svg ./x').stderr).toMatch(/they are the same file/);
    expect(contents()).toEqual({});
  });
});

describe.skipIf(isWindows)('a build', () => {
  const BUILD = [MAIN, 'build', 'load.yaml', '--draft', '-o', '.'];

  it('finishes when nothing reads its messages or its result', async () => {
    const { folder, at } = folderWith({ 'load.yaml': LOAD });
    const child = spawn(process.execPath, BUILD, { cwd: folder });
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
    expect([...(await once(child, 'exit')), existsSync(at('load.gds'))]).toEqual([0, null, true]);
  });

  it('finishes when its streams cannot be written', () => {
    const { folder, at } = folderWith({ 'load.yaml': LOAD });
    const readOnly = openSync(at('load.yaml'), 'r');
    const { status } = spawnSync(process.execPath, BUILD, { cwd: folder, stdio: ['ignore', readOnly, readOnly] });
    closeSync(readOnly);
    expect([status, existsSync(at('load.gds'))]).toEqual([0, true]);
  });

  it.skipIf(!existsSync('/dev/full'))('says that the disk is full, and leaves the earlier die whole', () => {
    const { folder, at, ipd, read } = folderWith({ 'load.yaml': LOAD, 'load.gds': 'earlier' });
    symlinkSync('/dev/full', at('load.lyp'));
    expect(ipd('build load.yaml --draft -o .').stderr).toMatch(/^error: cannot write load.lyp: the disk is full\n$/m);
    expect([read('load.gds'), readdirSync(folder).sort()]).toEqual(['earlier', ['load.gds', 'load.lyp', 'load.yaml']]);

    const full = openSync('/dev/full', 'w');
    const run = spawnSync(process.execPath, [MAIN, 'pdk', '--json'], { stdio: ['ignore', full, 'pipe'] });
    closeSync(full);
    expect([run.status, `${run.stderr}`]).toEqual([2, 'error: cannot write standard output: the disk is full\n']);
  });
});

import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign, loadPdk } from '../../../src/apps/node/load.js';
import { readLayout } from '../../../src/apps/node/read-files.js';
import { fileStem } from '../../../src/input/file-name.js';
import { layerNamed } from '../../../src/pdk/pdk.js';
import { scratchFolder } from '../../support/outside.js';
import { refusal } from '../../support/refusal.js';

const DESIGN = 'frequencies: 1GHz\nports: { P: a }\ncomponents: { R1: { type: resistor, value: 9, nets: [a, 0] } }\n';

/** Writes files into a new folder, and returns a function from a name to its path. */
function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return (name) => join(folder, name);
}

describe('loading', () => {
  it('follows each path from the file that gives it, with either slash', () => {
    const at = folderWith({
      'my designs/d.yaml': `${DESIGN}pdk: ..\\fab\\thick.yaml`,
      'fab/thick.yaml': Buffer.from('\ufeffextends: base\r\nlayers: { M3: { thickness: 12 µm } }', 'utf16le'),
      'fab/base/pdk.yaml': 'extends: ipd3\nlayers: { M3: { minSpace: 12um } }',
    });
    const { pdk } = loadDesign(at('my designs/d.yaml'));
    expect(layerNamed(pdk, 'M3')).toMatchObject({ thicknessNm: 12_000, minSpaceNm: 12_000, minWidthNm: 10_000 });
    expect(loadDesign(at('my designs/d.yaml'), { pdk: 'ipd3' }).pdk.name).toBe('ipd3');
    expect(fileStem('C:\\work\\v1.2\\filter.cir')).toBe('filter');
  });

  it('applies each option', () => {
    const at = folderWith({ 'd.yaml': DESIGN, 'v.csv': Buffer.from('R1;4,7;k\xd9\r\n', 'latin1') });
    const { design } = loadDesign(at('d.yaml'), { values: at('v.csv'), die: '2x1mm', frequencies: '2GHz, 900MHz' });
    expect(design).toMatchObject({ name: 'd', die: { widthNm: 2e6, heightNm: 1e6 }, frequenciesHz: [9e8, 2e9] });
    expect(design.components[0].value.nominal).toBe(4700);
    expect(loadDesign(at('d.yaml'), { values: { R1: 75 } }).design.components[0].value.nominal).toBe(75);
  });

  it('reads a netlist with the files that it includes', () => {
    const at = folderWith({
      'f.SP': '* top\n.include "lib/my values.inc"\n.subckt f a\nR1 a 0 {load}\n.ends',
      'lib/my values.inc': '.param load=75',
      'loop.cir': '.include loop.cir',
    });
    expect(loadDesign(at('f.SP')).design.components[0].value.nominal).toBe(75);
    expect(refusal(() => loadDesign(at('loop.cir')))).toMatch(/limit of 32 files/);
  });

  it('refuses a layout past the limit without reading it', () => {
    const path = folderWith({ 'huge.gds': '' })('huge.gds');
    truncateSync(path, 3 * 2 ** 30);
    expect(refusal(() => readLayout(path))).toMatch(/limit of 256 MiB/);
  });

  it('says why a file cannot be had', () => {
    const at = folderWith({
      'd.yaml': `${DESIGN}pdk: ipd4`,
      'big.yaml': '#'.repeat(2e6),
      'p.yaml': 'extends: gone.yaml',
    });
    expect(refusal(() => loadDesign(at('none.yaml')))).toMatch(/cannot read .*none\.yaml: no such file/);
    expect(refusal(() => loadDesign(at('.')))).toMatch(/it is a folder/);
    expect(refusal(() => loadDesign(at('big.yaml')))).toMatch(/limit of 1 MB/);
    expect(refusal(() => loadDesign(at('d.yaml')))).toMatch(
      /d\.yaml:4: pdk: "ipd4" is not a built-in PDK \(ipd3, gaas2, glass3, sg13g2\)/,
    );
    expect(refusal(() => loadPdk(at('p.yaml')))).toMatch(/p\.yaml:1: extends: .*no file/);
  });
});

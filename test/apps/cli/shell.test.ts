import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { projectRoot, scratchFolder } from '../../support/outside.js';

describe('the command line', () => {
  it('prints its version', () => {
    const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
    expect(runBuiltIpd(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  });

  it.each([
    [[], /Usage: ipd/],
    [['biuld'], /Did you mean build/],
    [['build'], /missing required argument/],
    [['pdk', '--jsno'], /unknown option/],
    [['export'], /Usage: ipd export/],
    [['build', 'none.yaml', '--json'], /^error: cannot read none\.yaml: no such file or folder\n$/],
    [['build', join('examples', 'low-pass.yaml'), '--die', '3x1'], /^error: --die: "3x1" has no unit/],
  ])('exits 2 with only a message for ipd %j', (args, message) => {
    expect(runBuiltIpd(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('shows a PDK and what is still assumed', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'fab.yaml'), 'extends: ipd3\nlayers: { M3: { thickness: 8um } }');
    const { stdout } = runBuiltIpd(['pdk', 'fab.yaml'], folder);
    expect(stdout).toMatch(
      /M3 +5\/0 +7\.85 +8 [\s\S]*1 of \d+ figures are the foundry's:\s+layers\.M3 +thickness 8um\n/,
    );
    expect(stdout).toMatch(/still assumed[\s\S]*layers\.M3 +gds 5\/0, z 7\.85um, conductivity/);
    expect(JSON.parse(runBuiltIpd(['pdk', '--json']).stdout).gridNm).toBe(50);
  });

  it('writes a starter design, and does not overwrite one', () => {
    const folder = scratchFolder();
    expect(runBuiltIpd(['init', 'my filter'], folder).status).toBe(0);
    const written = readFileSync(join(folder, 'my filter.yaml'), 'utf8');
    expect(written).toMatch(/^name: my_filter$/m);
    expect(runBuiltIpd(['init', 'my filter.yaml'], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/already exists/),
    });
    const { status, stdout, stderr } = runBuiltIpd(['build', 'my filter.yaml', '--draft'], folder);
    expect(status, stderr).toBe(0);
    expect(stdout + stderr).not.toContain('\x1b');
  });

  it('draws the same bytes from YAML, a table of values and SPICE, however the values are spelt', () => {
    const folder = scratchFolder();
    const design = (resistance, capacitance) => `name: f
frequencies: 2.4GHz
die: 1.2x1mm
ports: { a: a, b: b }
components:
  R1: { type: resistor, value: ${resistance}, nets: [a, b] }
  C1: { type: capacitor, value: ${capacitance}, nets: [b, gnd] }`;
    const files = {
      'plain.yaml': design('210ohm', '1.4pF'),
      'other.yaml': design('100ohm', '1pF'),
      'v.csv': Buffer.from('\ufeffName;Wert;Einheit\r\nR1;0,21;kΩ\r\nC1;1400;fF\r\n', 'utf16le'),
      'f.cir':
        '* ipd frequencies: 2400MHz\n* ipd die: 1200x1000um\n.param half=0.7p\n.subckt f a b\nR1 a b 0k21\nC1 b 0 {2*half}\n.ends',
    };
    for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
    const gdsOf = (...args) => {
      const { status, stderr } = runBuiltIpd(['build', '--draft', ...args], folder);
      expect(status, stderr).toBe(0);
      return readFileSync(join(folder, 'out', 'f.gds')).toString('base64');
    };
    const plain = gdsOf('plain.yaml');
    expect(gdsOf('other.yaml', '--values', 'v.csv')).toBe(plain);
    expect(gdsOf('f.cir')).toBe(plain);
  });
});

import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { projectRoot, scratchFolder } from '../../support/outside.js';

const divider = join(projectRoot, 'examples', 'dual-band-wilkinson.yaml');

describe('ipd synth', () => {
  it('writes a design that sim finds matched, and that still finds its PDK file', () => {
    const folder = scratchFolder();
    copyFileSync(join(projectRoot, 'pdk', 'ipd3', 'pdk.yaml'), join(folder, 'mine.yaml'));
    const synth = runBuiltIpd(
      ['synth', '--bands', '1.8GHz,0.9GHz', '--pdk', 'mine.yaml', '-o', join('sub', 'd.yaml')],
      folder,
    );
    expect(synth.status, synth.stderr).toBe(0);
    expect(synth.stdout).toMatch(/Table 1[\s\S]*Table 2[\s\S]*Rp, Ω +Cp, pF +Rs, Ω +Cs, pF/);
    expect(synth.stderr).toContain('widened');
    const { goals } = JSON.parse(runBuiltIpd(['sim', join('sub', 'd.yaml'), '--json'], folder).stdout);
    expect(goals).toHaveLength(12);
    for (const goal of goals) expect(goal.sense === 'below' ? goal.valueDb < -60 : goal.valueDb > -3.02).toBe(true);
  });

  it('exits 2 on unitless bands and 1 on no solution, and writes nothing', () => {
    const folder = scratchFolder();
    expect(runBuiltIpd(['synth', '--bands', '1.8,2.4', '-o', 'd.yaml'], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('1.8GHz'),
    });
    expect(runBuiltIpd(['synth', '--bands', '1GHz,6GHz', '-o', 'd.yaml'], folder)).toMatchObject({
      status: 1,
      stdout: '',
    });
    expect(existsSync(join(folder, 'd.yaml'))).toBe(false);
  });
});

describe('ipd sim', () => {
  it('prints a table, and writes Touchstone and a plot', () => {
    const folder = scratchFolder();
    const run = runBuiltIpd(
      ['sim', divider, '--q', '30', '-o', 'd.s3p', '--plot', 'd.svg', '--sweep', '1GHz:3GHz:3'],
      folder,
    );
    expect(run.stdout).toMatch(/S21 +−3\.37 dB.* −3\.49 dB/);
    expect(readFileSync(join(folder, 'd.s3p'), 'utf8').match(/^\d+/gm).map(Number)).toEqual([
      1e9, 1.8e9, 2e9, 2.4e9, 3e9,
    ]);
    expect(readFileSync(join(folder, 'd.svg'), 'utf8')).toContain('coils of Q = 30');
  });

  it('refuses a Touchstone name with the wrong number of ports', () => {
    expect(runBuiltIpd(['sim', divider, '-o', 'd.s2p'], scratchFolder())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('.s3p'),
    });
  });
});

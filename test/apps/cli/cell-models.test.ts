import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { scratchFolder } from '../../support/outside.js';
import { canJudge, judgeModels } from '../../support/part-models.js';

describe('the models of ipd cell', () => {
  it.skipIf(!canJudge).each([
    ['inductor', 2, ['--value', '2nH']],
    ['capacitor', 2, ['--value', '30pF']],
    ['resistor', 2, ['--value', '100ohm']],
  ])('of a %s agree in ngspice and scikit-rf', (type, ports, flags) => {
    const folder = scratchFolder();
    const outputs = ['--touchstone', 'part', '--spice', 'part.cir', '--plot', 'part.svg', '--json'];
    const run = runBuiltIpd(['cell', type, ...flags, ...outputs], folder);
    expect(run.status, run.stderr).toBe(0);
    expect(run.stderr).not.toContain('warning');
    expect(readFileSync(join(folder, `part.s${ports}p`), 'utf8')).toMatch(/^! The model is valid up to/m);
    expect(readFileSync(join(folder, 'part.svg'), 'utf8')).toContain('Frequency (GHz)');

    const { error, stated, gain, across, complaints, hasNegative } = judgeModels(folder, type);
    expect(hasNegative).toBe(false);
    expect(complaints).toBe('');
    expect(error).toBeLessThanOrEqual(Math.min(0.02, stated));
    expect(gain).toBeLessThan(1 + 1e-6);

    const { q, achieved } = JSON.parse(run.stdout);
    const [ohm, reactance] = across;
    const ratio = {
      inductor: reactance / ohm / q,
      capacitor: -1 / (2 * Math.PI * 2.4e9 * reactance * achieved),
      resistor: ohm / achieved,
    };
    expect(Math.abs(ratio[type] - 1)).toBeLessThan(0.02);
  });

  it.each([
    [['resistor', '--value', '50ohm', '--touchstone', 'r.s3p'], 'must end in .s2p'],
    [['pads', '--spice', 'pads.cir'], 'pads have no model'],
    [['resistor', '--value', '50ohm', '--svg', 'r.svg', '--plot', 'r.svg'], 'the same file'],
  ])('refuses %j and writes nothing', (flags, message) => {
    const folder = scratchFolder();
    expect(runBuiltIpd(['cell', ...flags, '-o', 'part.gds'], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(join(folder, 'part.gds'))).toBe(false);
  });
});

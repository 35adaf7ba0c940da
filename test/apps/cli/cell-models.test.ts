import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { hasProgram, hasPythonModule, python, scratchFolder } from '../../support/outside.js';

/** Drives each pin of the subcircuit in ngspice, through 50 Ω, and compares with the Touchstone file as scikit-rf reads it. */
const JUDGE = `
import json, subprocess, sys, numpy as np, skrf
path, name, top = sys.argv[1], sys.argv[2], float(sys.argv[3])
net = skrf.Network(path)
n = net.nports
picked = np.flatnonzero(net.f <= top)[::5]
lines = ['bench', '.include part.cir']
for j in range(n):
    lines.append(f'X{j} ' + ' '.join(f'p{j}_{i}' for i in range(n)) + ' ' + name)
    lines += [f'V{j} v{j} 0 dc 0 ac 2'] + [f'R{j}_{i} p{j}_{i} {f"v{j}" if i == j else 0} 50' for i in range(n)]
lines += ['.control', 'set appendwrite', 'set numdgt=14']
for f in net.f[picked]:
    lines += [f'ac lin 1 {f} {f}', 'wrdata v.txt ' + ' '.join(f'p{j}_{i}' for i in range(n) for j in range(n))]
open('bench.cir', 'w').write('\\n'.join(lines + ['quit', '.endc', '.end', '']))
run = subprocess.run(['ngspice', '-b', 'bench.cir'], capture_output=True, text=True)
v = np.loadtxt('v.txt').reshape(-1, n, n, 3)
s = v[..., 1] + 1j * v[..., 2] - np.eye(n)
at = net.s[np.argmin(abs(net.f - 2.4e9))]
z = 50 * np.linalg.solve(np.eye(n) - at, np.eye(n) + at)
across = z[0, 0] + z[1, 1] - 2 * z[0, 1]
print(json.dumps({
    'error': np.max(abs(s - net.s[picked]) / np.maximum(abs(net.s[picked]), 0.01)),
    'gain': np.linalg.svd(net.s, compute_uv=False).max(),
    'across': [across.real, across.imag], 'complaints': run.stderr.strip()}))
`;

const canJudge = hasProgram('ngspice') && hasPythonModule('skrf');

describe('the models of ipd cell', () => {
  it.skipIf(!canJudge).each([
    ['inductor', 2, ['--value', '2nH']],
    ['capacitor', 2, ['--value', '1pF']],
    ['resistor', 2, ['--value', '100ohm']],
  ])('of a %s agree in ngspice and scikit-rf', (type, ports, flags) => {
    const folder = scratchFolder();
    const outputs = ['--touchstone', 'part', '--spice', 'part.cir', '--plot', 'part.svg', '--json'];
    const run = runBuiltIpd(['cell', type, ...flags, ...outputs], folder);
    expect(run.status, run.stderr).toBe(0);
    expect(run.stderr).not.toContain('warning');
    const [spice, touchstone] = ['part.cir', `part.s${ports}p`].map((name) => readFileSync(join(folder, name), 'utf8'));
    expect(touchstone).toMatch(/^! The model is valid up to/m);
    expect(spice).not.toMatch(/^[RLC]\S* \S+ \S+ [^1-9]/m);
    expect(readFileSync(join(folder, 'part.svg'), 'utf8')).toContain('Frequency (GHz)');

    const [, topGhz, stated] = /Up to ([\d.]+) GHz it is within ([\d.]+) %/.exec(spice);
    writeFileSync(join(folder, 'judge.py'), JUDGE);
    const judge = spawnSync(python, ['judge.py', `part.s${ports}p`, type, `${0.99 * Number(topGhz)}e9`], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(judge.status, judge.stderr).toBe(0);
    const { error, gain, across, complaints } = JSON.parse(judge.stdout.trim().split('\n').at(-1));
    expect(complaints).toBe('');
    expect(error).toBeLessThanOrEqual(Math.min(0.02, Number(stated) / 100));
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

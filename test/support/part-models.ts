import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasProgram, hasPythonModule, python } from './outside.js';

/** Drives each pin of the subcircuit in ngspice, through 50 Ω, and compares with the Touchstone file as scikit-rf reads it. */
const JUDGE = `
import json, re, subprocess, sys, numpy as np, skrf
path, name, top = sys.argv[1], sys.argv[2], float(sys.argv[3])
net = skrf.Network(path)
n = net.nports
below = np.flatnonzero(net.f <= top)
picked = np.union1d(below[:8], below[::-5])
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
    'across': [across.real, across.imag], 'complaints': re.sub(r'Reference value.*', '', run.stderr).strip()}))
`;

export const canJudge = hasProgram('ngspice') && hasPythonModule('skrf');

/** What ngspice makes of `part.cir` beside `part.sNp`, with the two errors that the subcircuit's header states. */
export function judgeModels(folder, type) {
  const spice = readFileSync(join(folder, 'part.cir'), 'utf8');
  const [, top, prefix, stated, statedLoss] = /Up to ([\d.]+) ([MG])Hz it is within ([\d.]+) %.* ([\d.]+) %/.exec(
    spice,
  );
  const ports = /^\.subckt \S+ (.*)/m.exec(spice)[1].split(' ').length;
  const topHz = 0.995 * Number(top) * (prefix === 'G' ? 1e9 : 1e6);
  writeFileSync(join(folder, 'judge.py'), JUDGE);
  const args = ['judge.py', `part.s${ports}p`, type.replace('-', '_'), String(topHz)];
  const judge = spawnSync(python, args, { cwd: folder, encoding: 'utf8' });
  if (judge.status !== 0) throw new Error(judge.stderr);
  return {
    ...JSON.parse(judge.stdout.trim().split('\n').at(-1)),
    topHz,
    stated: stated / 100,
    statedLoss: statedLoss / 100,
    hasNegative: /^[RLC]\S* \S+ \S+ [^1-9]/m.test(spice),
  };
}

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { goalRows } from '../../src/circuit/goals.js';
import { python } from './outside.js';

/** The worst value of each row of a report's goals, as scikit-rf finds it from the bare Touchstone file. */
export function judgedByScikitRf(design, file, packagedFile = undefined) {
  const ports = design.ports.map(({ termination, block }) => ({
    block: block?.file,
    terminationFile: termination?.file,
    terminationOhm: termination?.file ? undefined : termination,
  }));
  const job = { ...design, file, packagedFile, ports, goals: goalRows(design.goals) };
  const script = fileURLToPath(new URL('judge.py', import.meta.url));
  const run = spawnSync(python, [script], { input: JSON.stringify(job), encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

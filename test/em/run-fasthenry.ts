import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../support/outside.js';

/** FastHenry is in no package registry, so its path comes from the environment. */
export const fastHenryPath = process.env.FASTHENRY && resolve(process.env.FASTHENRY);

/** Without the multipole approximation and the iterative solver. */
export const EXACT = ['-s', 'ludecomp', '-m', 'direct', '-a', 'off'];

export function runFastHenry(deck, flags = []) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'model.inp'), deck.text);
  const start = performance.now();
  const { signal, error, stdout, stderr } = spawnSync(fastHenryPath, ['model.inp', ...flags], {
    cwd,
    maxBuffer: 1 << 28,
  });
  const elapsedMs = performance.now() - start;
  // Its exit status means nothing: main returns no value.
  if (error || signal || !String(stdout).includes('dumped to file'))
    throw new Error(`FastHenry failed: ${error ?? signal ?? `${stderr}${stdout}`.slice(-400)}`);
  const [, frequencyHz, matrix] = readFileSync(join(cwd, 'Zc.mat'), 'utf8').match(/frequency = (\S+).*\n([\s\S]*)/);
  const rows = matrix
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number.parseFloat));
  const part = (offset) => rows.map((row) => row.filter((_, index) => index % 2 === offset));
  const inductanceH = part(1).map((row) => row.map((reactance) => reactance / (2 * Math.PI * Number(frequencyHz))));
  return { resistanceOhm: part(0), inductanceH, elapsedMs };
}

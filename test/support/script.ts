import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, scratchFolder } from './outside.js';

/** Runs a script in a folder that has the examples, and the built package as a dependency. */
export function runScript(name, files = {}) {
  const folder = scratchFolder();
  cpSync(join(projectRoot, 'examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules', 'ipd-layout'), 'junction');
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const { status, stdout, stderr } = spawnSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return { stdout, output: (file) => join(folder, 'out', file) };
}

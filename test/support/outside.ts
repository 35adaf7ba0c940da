import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import makeScratchRoot from './scratch-root.js';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Debian's own interpreter, which sees the Python packages that apt installs. */
export const python = process.env.IPD_PYTHON ?? '/usr/bin/python3';

function found(name, works) {
  if (!works && process.env.IPD_REQUIRE_OUTSIDE) throw new Error(`${name} is required here but was not found`);
  return works;
}

/** For `it.skipIf(!hasProgram(…))`. With IPD_REQUIRE_OUTSIDE set, a missing program fails instead. */
export function hasProgram(command, versionFlag = '-v') {
  return found(command, spawnSync(command, [versionFlag]).status === 0);
}

export function hasPythonModule(name) {
  return found(name, spawnSync(python, ['-c', `import ${name}`]).status === 0);
}

/** Public reference files are kept beside the project, not in it. Undefined when they are not there. */
export function referenceFile(...parts) {
  const path = join(process.env.IPD_REFERENCE ?? join(projectRoot, '..', 'shared', 'reference'), ...parts);
  return existsSync(path) ? path : undefined;
}

/** A new empty folder, removed when the run ends. */
export function scratchFolder() {
  // A script has no global setup. Vitest's workers do not come here: they are ended without an exit event.
  if (!process.env.IPD_SCRATCH) process.once('exit', makeScratchRoot());
  return mkdtempSync(join(process.env.IPD_SCRATCH, 'case-'));
}

export function scratchFile(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

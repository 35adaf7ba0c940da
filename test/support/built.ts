import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './outside.js';

/** Runs the bundled command, which `npm test` builds first. It starts much faster than the source does. */
export function runBuiltIpd(args, cwd = projectRoot) {
  return spawnSync(process.execPath, [join(projectRoot, 'dist', 'cli', 'main.js'), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
}

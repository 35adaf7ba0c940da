import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot, scratchFolder } from '../support/outside.js';

const PEAK_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** The median of whole processes, each from a cold start to its last file. */
export function timedBuild(path, flags, { runs = 1, folder = scratchFolder(), root = projectRoot } = {}) {
  const main = join(root, 'dist', 'cli', 'main.js');
  const samples = Array.from({ length: runs }, () => {
    const start = performance.now();
    const args = ['--import', PEAK_MEMORY, main, 'build', path, '-o', folder, '--json', ...flags];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 26 });
    if (status !== 0) throw new Error(stderr.trim().split('\n').at(-2));
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Number(stderr.match(/peak (\d+)/)[1]) / 1024,
      report: JSON.parse(stdout),
    };
  });
  return samples.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

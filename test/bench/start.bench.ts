import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from '../support/outside.js';

const RUNS = 11;

function medianMs(args) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

export async function run(): Promise<{ what: string; measured: string; target?: string; met?: boolean }[]> {
  const nodeMs = medianMs(['--eval', '']);
  const versionMs = medianMs([join(projectRoot, 'dist', 'cli', 'main.js'), '--version']);
  return [
    {
      what: `\`ipd --version\`, whole process, median of ${RUNS}`,
      measured: `${versionMs.toFixed(0)} ms (Node alone: ${nodeMs.toFixed(0)} ms)`,
      target: '150 ms',
      met: versionMs <= 150,
    },
  ];
}

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { makeObjective } from '../../src/optimise/objective.js';
import { proposeValues } from '../../src/optimise/propose.js';
import { dieSurrogate, withParasitics } from '../optimise/synthetic-die.js';
import { example } from '../support/fixtures.js';
import { projectRoot } from '../support/outside.js';

const RUNS = 3;

function medianSeconds(work) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

function synth(bands) {
  const args = [join(projectRoot, 'dist', 'cli', 'main.js'), 'synth', '--bands', bands];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
}

export async function run(): Promise<{ what: string; measured: string; target?: string; met?: boolean }[]> {
  const rows = ['1.8GHz,2.4GHz', '0.9GHz,1.8GHz', '2.4GHz,5.8GHz'].map((bands) => {
    const seconds = medianSeconds(() => synth(bands));
    const what = `\`ipd synth --bands ${bands}\`, whole process, median of ${RUNS}`;
    return { what, measured: `${seconds.toFixed(2)} s`, target: '2 s', met: seconds <= 2 };
  });
  const { design } = example('dual-band-wilkinson');
  const surrogate = dieSurrogate(design, withParasitics(design, 1));
  const task = { design, config: SEARCH, objective: makeObjective(design, SEARCH) };
  const seconds = medianSeconds(() => proposeValues(task, surrogate, { trustRatio: 1.6 }));
  const what = `the optimiser's first round on the divider, with made-up parasitics, median of ${RUNS}`;
  return [...rows, { what, measured: `${seconds.toFixed(2)} s`, target: '1 s', met: seconds <= 1 }];
}

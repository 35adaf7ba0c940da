import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { withThreads } from '../../../src/apps/node/threads.js';
import { parallel } from '../../../src/base/parallel.js';
import { build, buildAsync, drawCell, InputError, loadDesign, registerCell, UnmetError } from '../../../src/index.js';
import { withEagerWorker } from '../../support/eager-worker.js';
import { example } from '../../support/fixtures.js';
import { projectRoot, scratchFile, scratchFolder } from '../../support/outside.js';

const path = scratchFile(
  'load.yaml',
  `name: matching_network
frequencies: [2GHz]
die: auto
ports: { P1: { net: a } }
components: { R1: { type: resistor, nets: [a, gnd], value: 50ohm } }
goals: [{ parameter: S11, below: -10dB }]
`,
);
const { design, pdk } = loadDesign(path);
const withCell = (cell) => ({ ...design, components: design.components.map((part) => ({ ...part, cell })) });

it('gives the same die, report and S-parameters on 1, 2 and 3 threads', async () => {
  const { design, pdk } = example('matching-network');
  const options = { stage: 'extracted', seed: 4711 };
  const [messages, heard] = [[], []];
  const copied = withEagerWorker(() => build(design, pdk, { ...options, onProgress: (it) => messages.push(it) }));
  expect(copied.jobs).toEqual(expect.arrayContaining(['anneal', 'assemble']));
  expect(build(design, pdk, options)).toEqual(copied.result);
  expect(withThreads(2, () => build(design, pdk, options))).toEqual(copied.result);
  expect(await buildAsync(design, pdk, { ...options, jobs: 3, onProgress: (it) => heard.push(it) })).toEqual(
    copied.result,
  );
  expect(heard).toEqual(messages);
});

it('runs here what a worker cannot, and throws the first error in order', () => {
  const halve = parallel('known only to this thread', (count) => {
    if (count % 2) throw new UnmetError(`${count} is odd`);
    return count / 2;
  });
  withThreads(2, () => {
    expect(halve([2, 4, 6])).toEqual([1, 2, 3]);
    expect(() => halve([2, 3, 5])).toThrow(new UnmetError('3 is odd'));
  });
});

it('is cancelled before it starts, or on its way', async () => {
  await expect(buildAsync(design, pdk, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  const controller = new AbortController();
  let reports = 0;
  const onProgress = () => {
    reports++;
    controller.abort();
  };
  await expect(buildAsync(design, pdk, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect(reports).toBe(1);
});

it('calls a registered generator where it was registered, and keeps the class of its error', async () => {
  registerCell('threaded', (process, request) => drawCell(process, request));
  const options = { stage: 'draft', jobs: 2 };
  expect((await buildAsync(withCell('threaded'), pdk, options)).gds).toEqual(
    build(withCell('threaded'), pdk, { stage: 'draft' }).gds,
  );
  await expect(buildAsync(withCell('unregistered'), pdk, options)).rejects.toThrow(InputError);
});

it('builds a design that holds a function', async () => {
  const { report } = await buildAsync({ ...design, describe: () => 'mine' }, pdk, { stage: 'draft' });
  expect(report.status).toBe('ok');
});

it.each([{ jobs: 0 }, { jobs: 1.5 }, { signal: true }, { job: 2 }, null])('refuses the options %j', async (options) => {
  await expect(buildAsync(design, pdk, options)).rejects.toThrow(InputError);
});

it('leaves earlier outputs whole after Ctrl-C', async () => {
  const folder = scratchFolder();
  const start = (file, ...flags) =>
    spawn(process.execPath, [join(projectRoot, 'dist', 'cli', 'main.js'), 'build', file, '-o', folder, ...flags]);
  const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);
  expect(await once(start(path, '--draft', '--jobs', '1'), 'exit')).toEqual([0, null]);
  const before = contents();
  const child = start(join(projectRoot, 'examples', 'matching-network.yaml'), '--jobs', '2');
  child.stderr.on('data', (text) => /Placing/.test(text) && child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(contents()).toEqual(before);
});

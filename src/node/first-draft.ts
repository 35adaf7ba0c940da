import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { BuildResult } from '../flow/result.js';
import type { Pdk } from '../pdk/pdk.js';
import type { DesignSource } from './view-source.js';
import { webAsset } from './web-assets.js';

/** For the eye only. What the page saves, it has built itself. */
export type FirstDraft = Pick<BuildResult, 'layout' | 'report'> & { pdk: Pdk };

/** Lets the page's build worker run as a thread here, and answer with its outcome alone. */
const AS_THREAD = `
const { parentPort } = require('node:worker_threads');
globalThis.addEventListener = (_, listen) => parentPort.on('message', (data) => listen({ data }));
globalThis.postMessage = ({ kind, die }) => {
  if (kind === 'built') parentPort.postMessage({ layout: die.layout, report: die.report, pdk: die.pdk });
  if (kind === 'failed') parentPort.postMessage(undefined);
};
`;

/** Undefined if the design has a fault or takes too long: the page then finds that out, and shows it. */
export async function firstDraft(source: DesignSource, patienceMs: number): Promise<FirstDraft | undefined> {
  const worker = new Worker(AS_THREAD + webAsset('build-worker.js'), { eval: true });
  try {
    worker.postMessage({ source, stage: 'draft' });
    const [draft] = await once(worker, 'message', { signal: AbortSignal.timeout(patienceMs) });
    return draft;
  } catch {
    return undefined;
  } finally {
    await worker.terminate();
  }
}

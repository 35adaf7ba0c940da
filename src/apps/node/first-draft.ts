import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { BuildResult } from '../../flow/result.js';
import type { Pdk } from '../../pdk/pdk.js';
import { dieSvg } from '../../report/die-svg.js';
import { loadDesign } from './load.js';
import { attempt, type DesignSource, type ViewedFile } from './view-source.js';
import { webAsset } from './web-assets.js';

/** For the eye only. What the page saves, it has built itself. */
export type FirstDraft = Pick<BuildResult, 'layout' | 'report'> & { pdk: Pdk };

/** A larger design is better waited for in the page, where it can be edited meanwhile. */
const MOST_PARTS_DRAFTED = 60;
/** Generous, since on a slow machine the page would only start the same work again, and be slower at it. */
const DRAFT_PATIENCE_MS = 30_000;

/** Lets the page's build worker run as a thread here, and answer with its outcome alone. */
const AS_THREAD = `
const { parentPort } = require('node:worker_threads');
globalThis.addEventListener = (_, listen) => parentPort.on('message', (data) => listen({ data }));
globalThis.postMessage = ({ kind, die }) => {
  if (kind === 'built') parentPort.postMessage({ layout: die.layout, report: die.report, pdk: die.pdk });
  if (kind === 'failed') parentPort.postMessage(undefined);
};
`;

/**
 * The same file with its design drafted. A page needs seconds for its own first draft, as its code is cold, and shows this
 * one meanwhile, each time that it is opened until the design changes.
 */
export async function withFirstDraft(file: ViewedFile, patienceMs = DRAFT_PATIENCE_MS): Promise<ViewedFile> {
  const { source: drafted } = file.read();
  const isQuick = drafted.kind === 'design' && partsIn(file.path, drafted.chosenPdk) <= MOST_PARTS_DRAFTED;
  const draft = isQuick ? await firstDraft(drafted, patienceMs) : undefined;
  if (!draft) return file;
  const read: ViewedFile['read'] = () => {
    const { source, paths } = file.read();
    const isSame = source.kind === 'design' && JSON.stringify(source) === JSON.stringify(drafted);
    return { source: isSame ? { ...source, draft } : source, paths };
  };
  return { ...file, read, draftSvg: await dieSvg(draft.layout, draft.pdk, draft.report.checks) };
}

/** Infinite for a design that cannot be read. */
function partsIn(path: string, pdk?: string): number {
  const loaded = attempt(() => loadDesign(path, { pdk }));
  return typeof loaded === 'string' ? Infinity : loaded.design.components.length;
}

/** Undefined if the design has a fault or takes too long: the page then finds that out, and shows it. */
async function firstDraft(source: DesignSource, patienceMs: number): Promise<FirstDraft | undefined> {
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

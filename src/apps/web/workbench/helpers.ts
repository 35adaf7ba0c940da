// Further copies of the build worker, which run its `parallel` jobs. They end when it does.
import { type Batch, MOST_DEFAULT_THREADS, type Reply, serveBatch, type WorkerLink } from '../../../base/parallel.js';
import { type Mailbox, newMailbox, postLetter, takeLetter } from './mailbox.js';

/** Without a batch, it asks for a sign of life. */
export interface HelperRequest {
  mailbox: Mailbox;
  batch?: Batch;
}

let started: Promise<WorkerLink[]> | undefined;

/** None where there is no shared memory. A browser starts a worker only while its parent is idle, so this waits. */
export async function helperLinks(): Promise<WorkerLink[]> {
  if (!globalThis.crossOriginIsolated) return [];
  const length = Math.min(navigator.hardwareConcurrency, MOST_DEFAULT_THREADS) - 1;
  started ??= Promise.all(Array.from({ length }, startHelper)).catch(() => []);
  return started;
}

function startHelper(): Promise<WorkerLink> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(location.href);
    const mailbox = newMailbox();
    const post = (batch?: Batch): void => worker.postMessage({ mailbox, batch } satisfies HelperRequest);
    worker.onmessage = () => resolve({ post, receive: () => takeLetter(mailbox) as Reply | undefined });
    worker.onerror = (event) => {
      event.preventDefault();
      reject(event);
    };
    post();
  });
}

export function help({ mailbox, batch }: HelperRequest): void {
  if (batch) serveBatch(batch, (reply) => postLetter(mailbox, reply));
  else postMessage('ready');
}

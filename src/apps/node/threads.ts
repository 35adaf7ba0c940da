import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { MOST_DEFAULT_THREADS, type WorkerLink, withWorkers } from '../../base/parallel.js';
import type { BuildOrder } from './build-thread.js';
import { packagePath } from './package-path.js';

/** What worker.ts is started with. It runs the build if there is one, and else serves batches. */
export interface ThreadData {
  port: MessagePort;
  order?: BuildOrder;
}

/** The thread, and this end of its channel, which can be read without the event loop. */
export function startThread(order?: BuildOrder): { worker: Worker; port: MessagePort } {
  const { port1, port2 } = new MessageChannel();
  const workerData: ThreadData = { port: port2, order };
  // The flags of a script, such as --input-type, are not for this file.
  const worker = new Worker(packagePath('dist', 'worker.js'), { workerData, transferList: [port2], execArgv: [] });
  return { worker, port: port1 };
}

/** Runs `action` on this thread, with up to `count` − 1 others for its `parallel` jobs. They start when first needed. */
export function withThreads<Result>(count: number | undefined, action: () => Result): Result {
  const length = (count ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS)) - 1;
  const threads: ReturnType<typeof startThread>[] = [];
  const links = Array.from(
    { length },
    (_, index): WorkerLink => ({
      post(batch) {
        threads[index] ??= startThread();
        threads[index].port.postMessage(batch);
      },
      receive: () => threads[index] && receiveMessageOnPort(threads[index].port)?.message,
    }),
  );
  try {
    return withWorkers(links, action);
  } finally {
    // What a failed worker left undone, this thread has done.
    for (const { worker } of Object.values(threads)) void worker.on('error', () => {}).terminate();
  }
}

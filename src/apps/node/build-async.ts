import { on } from 'node:events';
import * as z from 'zod';
import { MOST_THREADS } from '../../base/parallel.js';
import type { Design } from '../../design/design.js';
import { DEVICES } from '../../devices/registry.js';
import { build } from '../../flow/build.js';
import { checkRequest } from '../../flow/check-request.js';
import type { BuildOptions, BuildResult } from '../../flow/result.js';
import { checkArgument, options as optionsOf } from '../../input/arguments.js';
import { checkedPdk } from '../../pdk/check-pdk-object.js';
import type { Pdk } from '../../pdk/pdk.js';
import { type BuildMessage, type BuildOrder, outcomeOf, valueOrThrow } from './build-thread.js';
import { startThread } from './threads.js';

export interface AsyncBuildOptions extends BuildOptions {
  /** How many threads may work at once. By default the machine's cores, up to 4. The result is the same. */
  jobs?: number;
  /** Ends the build at once. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const ownOptionsShape = optionsOf({
  jobs: z.int().min(1).max(MOST_THREADS).nullish(),
  signal: z.custom((it) => it instanceof AbortSignal, 'an AbortSignal').nullish(),
});

/** `build` on other threads, with the same result. The caller's event loop stays free. */
export async function buildAsync(design: Design, pdk: Pdk, given: AsyncBuildOptions = {}): Promise<BuildResult> {
  checkArgument('options', given, ownOptionsShape);
  const { jobs, signal, ...options } = given;
  const process = checkedPdk(pdk);
  checkRequest(design, process, options);
  signal?.throwIfAborted();
  const { onProgress, onLayout, ...plain } = options;
  const thread = startUnlessUnsendable({ design, pdk: process, options: plain, jobs });
  if (!thread) return build(design, process, options);
  const { worker, port } = thread;
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  worker.on('error', (error) => stop.abort(error));
  try {
    for await (const [received] of on(port, 'message', { signal: stop.signal })) {
      stop.signal.throwIfAborted();
      const message: BuildMessage = received;
      if (message.kind === 'done') return valueOrThrow(message.outcome);
      if (message.kind === 'progress') onProgress?.(message.progress);
      if (message.kind === 'layout') onLayout?.(message.layout);
      if (message.kind === 'cell') {
        port.postMessage(outcomeOf(() => DEVICES.size(message.pdk, message.request, message.name)));
        Atomics.store(message.answered, 0, 1);
        Atomics.notify(message.answered, 0);
      }
    }
    throw new Error('The build thread ended without a result');
  } catch (error) {
    throw stop.signal.aborted ? stop.signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', abort);
    port.close();
    await worker.terminate();
  }
}

/** A script may have added functions of its own to a design or a PDK. */
function startUnlessUnsendable(order: BuildOrder): ReturnType<typeof startThread> | undefined {
  try {
    return startThread(order);
  } catch (error) {
    if ((error as Error).name === 'DataCloneError') return undefined;
    throw error;
  }
}

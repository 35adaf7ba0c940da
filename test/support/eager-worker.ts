import { expect } from 'vitest';
import { newMailbox, postLetter, takeLetter } from '../../src/apps/web/workbench/mailbox.js';
import { serveBatch, withWorkers } from '../../src/base/parallel.js';

/** A worker on this thread that takes every piece that it can. All that passes is copied, and no piece may fail. */
export function withEagerWorker(action) {
  const [mailbox, jobs] = [newMailbox(), new Set()];
  const link = {
    post(batch) {
      withWorkers([], () => serveBatch(structuredClone(batch), (reply) => postLetter(mailbox, reply)));
      jobs.add(batch.job);
    },
    receive() {
      const reply = takeLetter(mailbox);
      if (reply) expect(reply.output).toBeDefined();
      return reply;
    },
  };
  return { result: withWorkers([link], action), jobs: [...jobs] };
}

import { inflated } from '../packed.js';
import type { Job, JobReply } from './job-worker.js';

/** Put in by the bundling script, so that a page works as one file. The second is deflated, in base 64. */
declare const GDS_WORKER_SOURCE: string;
declare const JOB_WORKER_PACKED: string;

let painterUrl: string | undefined;
let jobUrl: Promise<string> | undefined;

function scriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
}

export function startPainter(): Worker {
  painterUrl ??= scriptUrl(GDS_WORKER_SOURCE);
  return new Worker(painterUrl);
}

/** Runs one job at a time, in a worker of its own. A new job ends the one before. */
export class JobRunner {
  private running = new AbortController();

  async start(job: Job, onReply: (reply: JobReply) => void): Promise<void> {
    this.stop();
    const { signal } = this.running;
    jobUrl ??= inflated(JOB_WORKER_PACKED).then(scriptUrl);
    const url = await jobUrl;
    if (signal.aborted) return;
    const worker = new Worker(url);
    const receive = (reply: JobReply): void => {
      if (reply.kind !== 'process') this.stop();
      onReply(reply);
    };
    const failure = { reason: 'the worker stopped, perhaps for want of memory' };
    signal.addEventListener('abort', () => worker.terminate());
    worker.addEventListener('message', ({ data }) => receive(data), { signal });
    worker.addEventListener('error', () => receive({ kind: 'failed', failure }), { signal });
    worker.postMessage(job);
  }

  stop(): void {
    this.running.abort();
    this.running = new AbortController();
  }
}

import type { BuildNews, BuildReply, WorkerOutcome, WorkerRequest } from './build-worker.js';

interface Job {
  request: WorkerRequest;
  onNews?: (news: BuildNews) => void;
  onOutcome: (outcome: WorkerOutcome) => void;
}

/** A job that has been overtaken may run on this long, because ending its worker loses all that the worker remembers. */
const PATIENCE_MS = 4000;

/** Runs builds in one worker that lives on between them. Of the jobs that wait, only the latest is run. */
export class Builder {
  private worker?: Worker;
  private running?: Job;
  private waiting?: Job;
  private impatience?: ReturnType<typeof setTimeout>;

  constructor(private readonly workerUrl: string) {}

  run(job: Job): void {
    this.waiting = job;
    if (!this.running) this.startWaiting();
    else {
      this.impatience ??= setTimeout(() => {
        this.endWorker();
        this.startWaiting();
      }, PATIENCE_MS);
    }
  }

  /** A build cannot be interrupted, so its worker is ended. */
  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.endWorker();
    this.startWaiting();
  }

  private startWaiting(): void {
    clearTimeout(this.impatience);
    this.impatience = undefined;
    [this.running, this.waiting] = [this.waiting, undefined];
    if (!this.running) return;
    this.worker ??= this.startWorker();
    this.worker.postMessage(this.running.request);
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerUrl);
    worker.onmessage = ({ data }) => this.receive(data);
    worker.onerror = ({ message }) => {
      this.endWorker();
      this.receive({
        kind: 'failed',
        failure: { reason: `the build stopped: ${message ?? 'its worker could not be started'}` },
      });
    };
    return worker;
  }

  private endWorker(): void {
    if (this.worker) Object.assign(this.worker, { onmessage: null, onerror: null }).terminate();
    this.worker = undefined;
  }

  private receive(reply: BuildReply): void {
    const job = this.running;
    if (reply.kind === 'progress' || reply.kind === 'drawn') job?.onNews?.(reply);
    else {
      this.startWaiting();
      job?.onOutcome(reply);
    }
  }
}

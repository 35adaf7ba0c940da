/** What each worker is sent. Each thread takes the next input that no other has taken. */
export interface Batch {
  serial: number;
  job: string;
  inputs: readonly unknown[];
  /** In shared memory: how many inputs have been taken, and how many replies have been sent. */
  counters: Int32Array;
  /** In shared memory: how many batches this worker has yet to finish. */
  backlog: Int32Array;
}

/** Without an `output` the job failed, or its result could not be sent. */
export interface Reply {
  serial: number;
  index: number;
  output?: { value: unknown };
}

/** A thread that has loaded the same jobs, and gives each batch to `serveBatch`. The shells provide them. */
export interface WorkerLink {
  post(batch: Batch): void;
  /** The next reply, if one has come. */
  receive(): Reply | undefined;
}

interface Pool {
  workers: { link: WorkerLink; backlog: Int32Array }[];
  /** The outputs so far of each batch that is under way. */
  open: Map<number, Outputs>;
}

type Outputs = Map<number, Reply['output']>;

/** Each thread may hold a whole extraction, which takes about 200 MB for a large die. */
export const MOST_DEFAULT_THREADS = 4;
export const MOST_THREADS = 64;

const TAKEN = 0;
const REPLIED = 1;
/** A batch that waits for a busy worker only takes memory. One more than the last may be sent while it ends that. */
const MOST_BACKLOG = 2;
/** A worker that is silent for this long, and for several times what this thread's share took, is taken to be dead. */
const PATIENCE_MS = 60_000;

const jobs = new Map<string, (input: never) => unknown>();
let pool: Pool | undefined;
let batchCount = 0;

/**
 * Makes of a pure function one that maps a list, on as many threads as there are. Call it at the top of a module, with
 * a name that no other job has. Inputs and outputs must be plain data, as `structuredClone` copies it.
 */
export function parallel<Input, Output>(
  name: string,
  job: (input: Input) => Output,
): (inputs: readonly Input[]) => Output[] {
  jobs.set(name, job);
  return (inputs) => {
    const outputs = pool?.workers.length && inputs.length > 1 ? share(pool, name, inputs) : undefined;
    // What failed anywhere runs again here and in order, so the error is the one that a single thread would throw.
    return inputs.map((input, index) => (outputs?.get(index) ?? { value: job(input) }).value as Output);
  };
}

/** Lets `parallel` jobs use the workers while `action` runs. No result depends on them. */
export function withWorkers<Result>(links: readonly WorkerLink[], action: () => Result): Result {
  const before = pool;
  pool = { workers: links.map((link) => ({ link, backlog: sharedCounters(1) })), open: new Map() };
  try {
    return action();
  } finally {
    pool = before;
  }
}

/** A worker's side. `send` may throw if the reply cannot be copied. */
export function serveBatch({ serial, job, inputs, counters, backlog }: Batch, send: (reply: Reply) => void): void {
  for (let index = Atomics.add(counters, TAKEN, 1); index < inputs.length; index = Atomics.add(counters, TAKEN, 1)) {
    try {
      send({ serial, index, output: attempt(job, inputs[index]) });
    } catch {
      send({ serial, index });
    }
    Atomics.add(counters, REPLIED, 1);
    Atomics.notify(counters, REPLIED);
  }
  Atomics.sub(backlog, 0, 1);
}

function attempt(job: string, input: unknown): Reply['output'] {
  const run = jobs.get(job);
  try {
    return run && { value: run(input as never) };
  } catch {
    return undefined;
  }
}

function sharedCounters(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * count));
}

function offer(link: WorkerLink, batch: Batch): void {
  try {
    link.post(batch);
    Atomics.add(batch.backlog, 0, 1);
  } catch {
    // No thread can be started, or the inputs hold functions, as a design with a registry of its own does.
  }
}

/** This thread keeps the first input and works on, so a worker that is still starting, or is busy, delays nothing. */
function share({ workers, open }: Pool, job: string, inputs: readonly unknown[]): Outputs {
  const [serial, counters] = [batchCount++, sharedCounters(2)];
  const outputs: Outputs = new Map();
  const unasked = new Set(workers.slice(0, inputs.length - 1));
  const startMs = Date.now();
  open.set(serial, outputs);
  counters[TAKEN] = 1;
  for (let index = 0; index < inputs.length; index = Atomics.add(counters, TAKEN, 1)) {
    for (const worker of unasked) {
      if (Atomics.load(worker.backlog, 0) >= MOST_BACKLOG) continue;
      unasked.delete(worker);
      offer(worker.link, { serial, job, inputs: inputs.with(0, undefined), counters, backlog: worker.backlog });
    }
    outputs.set(index, attempt(job, inputs[index]));
  }
  const patienceMs = PATIENCE_MS + 4 * (Date.now() - startMs);
  for (let isWaiting = true; isWaiting; ) {
    const replied = Atomics.load(counters, REPLIED);
    for (const { link } of workers) {
      for (let reply = link.receive(); reply; reply = link.receive())
        open.get(reply.serial)?.set(reply.index, reply.output);
    }
    isWaiting = outputs.size < inputs.length && Atomics.wait(counters, REPLIED, replied, patienceMs) !== 'timed-out';
  }
  open.delete(serial);
  return outputs;
}

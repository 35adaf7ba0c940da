/** What every worker is sent. Each thread takes the next input that no other has taken. */
export interface Batch {
  serial: number;
  job: string;
  inputs: readonly unknown[];
  /** In shared memory: how many inputs have been taken, and how many replies have been sent. */
  counters: Int32Array;
}

/** Without an `output` the job failed, or its result could not be sent. */
export interface Reply {
  serial: number;
  index: number;
  output?: { value: unknown };
}

/** Threads that have loaded the same jobs, and give each batch to `serveBatch`. The shells provide them. */
export interface Workers {
  post(batch: Batch): void;
  /** The replies that have come since the last call. It does not wait. */
  replies(): Reply[];
}

const TAKEN = 0;
const REPLIED = 1;
/** A worker that is silent for this long, and for several times what this thread's share took, is taken to be dead. */
const PATIENCE_MS = 60_000;

const jobs = new Map<string, (input: never) => unknown>();
let lent: { workers: Workers; open: Map<number, Map<number, Reply['output']>> } | undefined;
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
    const outputs = inputs.length > 1 ? share(name, inputs) : undefined;
    // What failed anywhere runs again here and in order, so the error is the one that a single thread would throw.
    return inputs.map((input, index) => (outputs?.get(index) ?? { value: job(input) }).value as Output);
  };
}

/** Lets `parallel` jobs use the workers while `action` runs. No result depends on them. */
export function withWorkers<Result>(workers: Workers | undefined, action: () => Result): Result {
  const before = lent;
  lent = workers && { workers, open: new Map() };
  try {
    return action();
  } finally {
    lent = before;
  }
}

/** A worker's side. `send` may throw if the reply cannot be copied. */
export function serveBatch(batch: Batch, send: (reply: Reply) => void): void {
  const { serial, counters } = batch;
  takeInputs(batch, (index, output) => {
    try {
      send({ serial, index, output });
    } catch {
      send({ serial, index });
    }
    Atomics.add(counters, REPLIED, 1);
    Atomics.notify(counters, REPLIED);
  });
}

function takeInputs({ job, inputs, counters }: Batch, done: (index: number, output: Reply['output']) => void): void {
  const run = jobs.get(job);
  if (!run) return;
  for (let index = Atomics.add(counters, TAKEN, 1); index < inputs.length; index = Atomics.add(counters, TAKEN, 1)) {
    let output: Reply['output'];
    try {
      output = { value: run(inputs[index] as never) };
    } catch {
      // The thread that asked runs it again, and so throws an error of the right class.
    }
    done(index, output);
  }
}

/** This thread works too, so a worker that is still starting, or is busy, delays nothing. */
function share(job: string, inputs: readonly unknown[]): Map<number, Reply['output']> | undefined {
  if (!lent) return undefined;
  const { workers, open } = lent;
  const batch = { serial: batchCount++, job, inputs, counters: new Int32Array(new SharedArrayBuffer(8)) };
  try {
    workers.post(batch);
  } catch {
    // The inputs hold functions, as a design with a registry of its own does.
    return undefined;
  }
  const outputs = new Map<number, Reply['output']>();
  open.set(batch.serial, outputs);
  const startMs = Date.now();
  takeInputs(batch, (index, output) => outputs.set(index, output));
  const patienceMs = PATIENCE_MS + 4 * (Date.now() - startMs);
  for (let isAlive = true; isAlive; ) {
    const replied = Atomics.load(batch.counters, REPLIED);
    for (const { serial, index, output } of workers.replies()) open.get(serial)?.set(index, output);
    isAlive =
      outputs.size < inputs.length && Atomics.wait(batch.counters, REPLIED, replied, patienceMs) !== 'timed-out';
  }
  open.delete(batch.serial);
  return outputs;
}

// The far side of `buildAsync`.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { InputError, IpdError, type SourceLocation, UnmetError } from '../../base/errors.js';
import type { Design } from '../../design/design.js';
import { DEVICES } from '../../devices/registry.js';
import type { CellRequest } from '../../devices/request.js';
import { build } from '../../flow/build.js';
import type { BuildOptions, BuildResult, Progress } from '../../flow/result.js';
import type { Cell, Layout } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { withThreads } from './threads.js';

export interface BuildOrder {
  design: Design;
  pdk: Pdk;
  options: Omit<BuildOptions, 'onProgress' | 'onLayout'>;
  jobs?: number;
}

/** A copy of an error keeps only the classes that JavaScript has. */
export type Outcome<Value> =
  { value: Value } | { error: unknown } | { isUnmet: boolean; reason: string; location?: SourceLocation };

export type BuildMessage =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'layout'; layout: Layout }
  /** To be answered with an `Outcome`, and then by setting `answered`. */
  | { kind: 'cell'; name: string; pdk: Pdk; request: CellRequest; answered: Int32Array }
  | { kind: 'done'; outcome: Outcome<BuildResult> };

export function outcomeOf<Value>(action: () => Value): Outcome<Value> {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof IpdError)) return { error };
    return { isUnmet: error instanceof UnmetError, reason: error.reason, location: error.location };
  }
}

export function valueOrThrow<Value>(outcome: Outcome<Value>): Value {
  if ('value' in outcome) return outcome.value;
  if ('error' in outcome) throw outcome.error;
  throw new (outcome.isUnmet ? UnmetError : InputError)(outcome.reason, outcome.location);
}

export function serveBuild({ design, pdk, options, jobs }: BuildOrder, port: MessagePort): void {
  const send = (message: BuildMessage): void => port.postMessage(message);
  // A function cannot be sent, so each generator runs where it was registered, and only this thread can ask for it.
  const generators = design.components.flatMap(({ cell }) => cell ?? []);
  for (const name of generators) {
    DEVICES.registerCell(name, (process, request) => {
      const answered = new Int32Array(new SharedArrayBuffer(4));
      send({ kind: 'cell', name, pdk: process, request, answered });
      Atomics.wait(answered, 0, 0);
      return valueOrThrow<Cell>(receiveMessageOnPort(port)?.message);
    });
  }
  const reporting: BuildOptions = {
    ...options,
    onProgress: (progress) => send({ kind: 'progress', progress }),
    onLayout: (layout) => send({ kind: 'layout', layout }),
  };
  const outcome = outcomeOf(() => withThreads(generators.length > 0 ? 1 : jobs, () => build(design, pdk, reporting)));
  send({ kind: 'done', outcome });
}

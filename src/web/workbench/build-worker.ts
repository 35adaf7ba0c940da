import { InputError } from '../../base/errors.js';
import type { Design } from '../../design/design.js';
import { parseDesign } from '../../design/parse-design.js';
import { build } from '../../flow/build.js';
import type { Progress } from '../../flow/result.js';
import type { DesignSource } from '../../node/view-source.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Report } from '../../report/report.js';
import { type Failure, failureOf } from '../failure.js';
import type { DieData } from '../page-data.js';

export interface BuildRequest {
  /** With the editor's text. */
  source: DesignSource;
  stage: Report['stage'];
}

export type BuildOutcome = { kind: 'built'; die: DieData; design: Design } | { kind: 'failed'; failure: Failure };
export type BuildReply = BuildOutcome | { kind: 'progress'; progress: Progress };

/** One object for each process, since the solver keeps what it has worked out on the object. */
const knownPdks = new Map<string, Pdk>();

function pdkFor(design: Design, { pdks, chosenPdk, file, text }: DesignSource): Pdk {
  const name = chosenPdk ?? design.pdk;
  const found =
    new Map(pdks).get(name) ??
    `"${name}" is not built in, and the workbench loads only the PDK file that the design on disk names`;
  if (typeof found === 'string') {
    const line = text.split('\n').findIndex((written) => /^[\s{"]*pdk"?\s*:/.test(written)) + 1;
    throw new InputError(`pdk: ${found}`, { file, line: line || undefined });
  }
  const key = JSON.stringify(found);
  if (!knownPdks.has(key)) knownPdks.set(key, found);
  return knownPdks.get(key) as Pdk;
}

function reply(message: BuildReply): void {
  postMessage(message);
}

addEventListener('message', ({ data: { source, stage } }: MessageEvent<BuildRequest>) => {
  try {
    const design = parseDesign(source.text, source.file);
    const pdk = pdkFor(design, source);
    const result = build(design, pdk, { stage, onProgress: (progress) => reply({ kind: 'progress', progress }) });
    reply({ kind: 'built', die: { ...result, pdk }, design });
  } catch (error) {
    reply({ kind: 'failed', failure: failureOf(error) });
  }
});

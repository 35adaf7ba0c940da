// The worker that measures, checks and compares. Each does one job, and is then ended.
import { topCells } from '../../../gds/hierarchy.js';
import { readGds } from '../../../gds/read.js';
import { type AreaMeasurement, measureArea } from '../../../verify/area.js';
import { compareLibraries } from '../../../verify/diff/diff.js';
import { readMarkerDatabase } from '../../../verify/read-lyrdb.js';
import { type Failure, failureOf } from '../failure.js';
import { type BuiltInPdks, type CheckInputs, checkInPage, type Process } from './check-job.js';
import { differenceFindings, type Findings, reportFindings } from './marks.js';

/** Put in by the bundling script. */
declare const BUILT_IN_PDKS: BuiltInPdks;

export interface BinaryFile {
  file: string;
  bytes: Uint8Array;
}

export type Job = { layout: BinaryFile } & (
  | { kind: 'measure' }
  | { kind: 'check'; inputs: CheckInputs }
  | { kind: 'report'; report: BinaryFile }
  | { kind: 'diff'; other: BinaryFile; pdk?: Process['pdk'] }
);

/** All but `process` end the job. */
export type JobReply =
  | { kind: 'process'; process?: Process }
  | { kind: 'measured'; area: AreaMeasurement }
  | { kind: 'found'; findings: Findings }
  | { kind: 'failed'; failure: Failure };

function reply(message: JobReply): void {
  postMessage(message);
}

function answer(job: Job): JobReply {
  const library = readGds(job.layout.bytes, job.layout.file);
  const found = (findings: Findings): JobReply => ({ kind: 'found', findings });
  if (job.kind === 'measure') return { kind: 'measured', area: measureArea(library) };
  if (job.kind === 'check')
    return found(checkInPage(library, job.inputs, BUILT_IN_PDKS, (process) => reply({ kind: 'process', process })));
  const { bytes, file } = job.kind === 'diff' ? job.other : job.report;
  if (job.kind === 'diff')
    return found(differenceFindings(compareLibraries({ a: library, b: readGds(bytes, file) }, job.pdk), file));
  return found(
    reportFindings(
      readMarkerDatabase(bytes, file),
      file,
      topCells(library).map(({ name }) => name),
    ),
  );
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  try {
    reply(answer(data));
  } catch (error) {
    reply({ kind: 'failed', failure: failureOf(error) });
  }
});

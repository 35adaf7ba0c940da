import { InputError } from '../../../base/errors.js';
import { withWorkers } from '../../../base/parallel.js';
import { checkAgainstPdk } from '../../../design/check-against-pdk.js';
import type { Design } from '../../../design/design.js';
import { readDesignOrLayout } from '../../../document/file/read-layout.js';
import { isSaved, type SavedDesign } from '../../../document/saved.js';
import { build } from '../../../flow/build.js';
import { Previews } from '../../../flow/preview.js';
import type { BuildOptions, Progress } from '../../../flow/result.js';
import type { Layout } from '../../../layout/layout.js';
import { doubtsAbout } from '../../../pdk/doubts.js';
import type { Pdk } from '../../../pdk/pdk.js';
import type { Report } from '../../../report/report.js';
import type { DesignSource } from '../../node/view-source.js';
import { type Failure, failureOf } from '../failure.js';
import type { BuiltDie } from '../page-data.js';
import { withoutFlags } from '../without-flags.js';
import type { SavedDie } from './die-edits.js';
import { type PortImpedances, portImpedances } from './estimate.js';
import { type HelperRequest, help, helperLinks } from './helpers.js';

export interface BuildRequest {
  /** With the editor's text. */
  source: DesignSource;
  stage: Report['stage'];
  /** Built in place of the text. */
  edited?: SavedDesign;
  /** With no helpers, so that the other cores are left to the drafts. */
  isAlone?: boolean;
}

export type WorkerRequest = BuildRequest | { die: SavedDie };
export type BuildOutcome = { kind: 'built'; die: BuiltDie; design: Design } | { kind: 'failed'; failure: Failure };
export type BuildNews = { kind: 'progress'; progress: Progress } | { kind: 'drawn'; layout: Layout; pdk: Pdk };
export type WorkerOutcome = BuildOutcome | { kind: 'modelled'; impedances: PortImpedances };
export type BuildReply = WorkerOutcome | BuildNews;

/** One object for each process, since the solver keeps what it has worked out on the object. */
const knownPdks = new Map<string, Pdk>();

const previews = new Previews();

function pdkFor(design: Design, { pdks, chosenPdk, isFaultInPdk }: DesignSource, notes: string[]): Pdk {
  const name = chosenPdk ?? design.pdk;
  const named = new Map(pdks).get(name);
  const isMissing = !chosenPdk && !isFaultInPdk && typeof named !== 'object';
  const found = (isMissing && isSaved(design) && design.layout.process) || named;
  if (found === undefined) {
    const reason = `"${name}" is not built in, and the workbench loads only the PDK file that the design on disk names`;
    throw new InputError(`pdk: ${reason}`, design.pdkSource);
  }
  if (typeof found === 'string') {
    throw isFaultInPdk || chosenPdk ? new InputError(found) : new InputError(`pdk: ${found}`, design.pdkSource);
  }
  if (found !== named && name)
    notes.push(`there is no PDK "${name}" here, so the process that the layout records is used`);
  return knownPdk(found);
}

function knownPdk(pdk: Pdk): Pdk {
  const key = JSON.stringify(pdk);
  if (!knownPdks.has(key)) knownPdks.set(key, pdk);
  return knownPdks.get(key) as Pdk;
}

function reply(message: BuildReply): void {
  postMessage(message);
}

function designOf({ text, file, included }: DesignSource): { design: Design; notes: string[] } {
  return readDesignOrLayout(text, file, {}, (path, from) => {
    // To pass over a file that `ipd build` would read, or stop at, would give another die than it does.
    const { found } = included.find((entry) => entry.path === path && entry.from === from) ?? {
      found: `"${path}" was not read: the workbench reads only the files that the design on disk includes`,
    };
    if (typeof found === 'string') throw new InputError(found);
    return found;
  });
}

async function built({ source, stage, edited, isAlone }: BuildRequest): Promise<BuildOutcome> {
  const links = stage === 'draft' || isAlone ? [] : await helperLinks();
  const { design, notes } = edited ? { design: edited, notes: [] } : designOf(source);
  const pdk = pdkFor(design, source, notes);
  checkAgainstPdk(design, pdk);
  const options: BuildOptions = {
    stage,
    retune: stage === 'tuned' && isSaved(design),
    onProgress: (progress) => reply({ kind: 'progress', progress }),
    // A saved die is drawn and checked in one go.
    onLayout: isSaved(design) ? undefined : (layout) => reply({ kind: 'drawn', layout, pdk }),
  };
  const result = withWorkers(links, () => build(design, pdk, options, previews));
  const { report, saved } = result;
  report.warnings = [...report.warnings, ...notes, ...doubtsAbout(pdk)].map(withoutFlags);
  // The page has no way to waive goals, so a die that is known to miss one never takes the plain name.
  if (report.status === 'ok' && report.goals.some(({ met }) => !met)) report.status = 'missed-goals';
  if (saved && source.chosenPdk) saved.pdk = source.chosenPdk;
  return { kind: 'built', die: { ...result, pdk }, design };
}

addEventListener('message', async ({ data }: MessageEvent<WorkerRequest | HelperRequest>) => {
  if ('mailbox' in data) return help(data);
  try {
    if ('source' in data) reply(await built(data));
    else reply({ kind: 'modelled', impedances: portImpedances({ ...data.die, pdk: knownPdk(data.die.pdk) }) });
  } catch (error) {
    reply({ kind: 'failed', failure: failureOf(error) });
  }
});

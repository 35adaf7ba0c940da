import { InputError } from '../../../base/errors.js';
import { withWorkers } from '../../../base/parallel.js';
import { checkAgainstPdk } from '../../../design/check-against-pdk.js';
import type { Design } from '../../../design/design.js';
import { readDesignOrLayout } from '../../../document/file/read-layout.js';
import { isSaved } from '../../../document/saved.js';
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
import { type HelperRequest, help, helperLinks } from './helpers.js';

export interface BuildRequest {
  /** With the editor's text. */
  source: DesignSource;
  stage: Report['stage'];
}

export type BuildOutcome = { kind: 'built'; die: BuiltDie; design: Design } | { kind: 'failed'; failure: Failure };
export type BuildNews = { kind: 'progress'; progress: Progress } | { kind: 'drawn'; layout: Layout; pdk: Pdk };
export type BuildReply = BuildOutcome | BuildNews;

/** One object for each process, since the solver keeps what it has worked out on the object. */
const knownPdks = new Map<string, Pdk>();

const previews = new Previews();

function pdkFor(design: Design, { pdks, chosenPdk, isFaultInPdk }: DesignSource): Pdk {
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
  const key = JSON.stringify(found);
  if (!knownPdks.has(key)) knownPdks.set(key, found);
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

addEventListener('message', async ({ data }: MessageEvent<BuildRequest | HelperRequest>) => {
  if ('mailbox' in data) return help(data);
  const { source, stage } = data;
  const links = stage === 'draft' ? [] : await helperLinks();
  try {
    const { design, notes } = designOf(source);
    const pdk = pdkFor(design, source);
    checkAgainstPdk(design, pdk);
    const options: BuildOptions = {
      stage,
      onProgress: (progress) => reply({ kind: 'progress', progress }),
      onLayout: (layout) => reply({ kind: 'drawn', layout, pdk }),
    };
    const result = withWorkers(links, () => build(design, pdk, options, previews));
    result.report.warnings.push(...notes, ...doubtsAbout(pdk));
    if (result.saved && source.chosenPdk) result.saved.pdk = source.chosenPdk;
    reply({ kind: 'built', die: { ...result, pdk }, design });
  } catch (error) {
    reply({ kind: 'failed', failure: failureOf(error) });
  }
});

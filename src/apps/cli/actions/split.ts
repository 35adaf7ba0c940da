import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { isSaved } from '../../../document/saved.js';
import { split } from '../../../flow/split/split.js';
import { splitMarkdown, splitPlotSvg, splitReport, splitText } from '../../../report/split.js';
import { withFile } from '../../node/file-errors.js';
import { buildFiles } from '../../node/outputs.js';
import { withThreads } from '../../node/threads.js';
import { requireWritableFolder, writeFilesAtomically } from '../../node/write-files.js';
import { readJobs } from '../jobs.js';
import { loadDesignAloud } from '../load-design.js';
import { note, print, printJson, progressReporter, say, usesColour, warn } from '../output.js';
import { readScribe, warnOfLanes } from './panel.js';

interface SplitFlags {
  vary: string[];
  output: string;
  draft?: boolean;
  scribe?: string;
  jobs?: string;
  pdk?: string;
  json?: boolean;
}

export async function splitCommand(path: string, { vary, output, draft, ...flags }: SplitFlags): Promise<void> {
  const jobs = readJobs(flags.jobs);
  const { design, pdk } = loadDesignAloud(path, { pdk: flags.pdk });
  if (!isSaved(design))
    throw new InputError('a split starts from a saved die: build this, and give its NAME.layout.yaml', design.source);
  const scribeNm = readScribe(flags.scribe, pdk);
  requireWritableFolder(output);
  const made = withThreads(jobs, () => split(design, pdk, { vary, draft, scribeNm, onProgress: progressReporter() }));
  const report = splitReport(made);
  const stem = join(output, `${design.name}.split`);
  const plot = splitPlotSvg(design, made);
  const builds = await Promise.all(
    made.variants.map(({ mark, result }) => buildFiles(join(output, mark), design, pdk, result)),
  );
  const copies = writeFilesAtomically([
    ...builds.flatMap(({ files }) => files),
    { path: `${stem}.gds`, data: made.gds },
    { path: `${stem}.json`, data: `${JSON.stringify(report, null, 2)}\n` },
    { path: `${stem}.md`, data: splitMarkdown(report) },
    ...(plot ? [{ path: `${stem}.svg`, data: plot }] : []),
  ]);
  for (const { removeStale } of builds) removeStale();
  if (!plot) withFile('remove', `${stem}.svg`, () => rmSync(`${stem}.svg`, { force: true }));
  const others = readdirSync(output).filter(
    (folder) =>
      /^([A-Z]|\d\d)$/.test(folder) &&
      !made.variants.some(({ mark }) => mark === folder) &&
      existsSync(join(output, folder, `${design.name}.gds`)),
  );
  if (others.length > 0) warn(`${others.join(', ')} in ${output}: from an earlier split, and not in this panel.`);
  warnOfLanes(pdk);
  if (flags.json) printJson(report);
  else print(splitText(report, { colour: usesColour() }));
  for (const text of [...builds.flatMap(({ notes }) => notes), ...copies]) note(text);
  say(`Wrote ${stem}.gds with its table${plot ? ' and plot' : ''}, and a folder for each variant`);
}

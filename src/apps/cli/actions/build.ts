import { InputError } from '../../../base/errors.js';
import { isSaved } from '../../../document/saved.js';
import { build } from '../../../flow/build.js';
import { describeMiss } from '../../../report/goal-text.js';
import type { Report } from '../../../report/report.js';
import { reportText } from '../../../report/terminal.js';
import { saveBuild } from '../../node/outputs.js';
import { withThreads } from '../../node/threads.js';
import { requireWritableFolder } from '../../node/write-files.js';
import { readJobs } from '../jobs.js';
import { loadDesignAloud } from '../load-design.js';
import { note, print, printJson, progressReporter, say, usesColour } from '../output.js';
import { checkTradeoff, writeTradeoff } from './tradeoff.js';

interface BuildFlags {
  output: string;
  draft?: boolean;
  tune: boolean;
  die?: string;
  values?: string;
  frequencies?: string;
  corners?: boolean;
  retune?: boolean;
  tradeoff?: boolean;
  jobs?: string;
  pdk?: string;
  json?: boolean;
}

export async function buildCommand(path: string, flags: BuildFlags): Promise<void> {
  const jobs = readJobs(flags.jobs);
  const { design, pdk } = loadDesignAloud(path, flags);
  if (flags.tradeoff && isSaved(design))
    throw new InputError('--tradeoff searches for other dies, so it needs a design, not a saved die', design.source);
  if (flags.tradeoff) checkTradeoff(design, flags.draft);
  requireWritableFolder(flags.output);
  const onProgress = progressReporter();
  const stage = flags.draft ? 'draft' : flags.tune ? 'tuned' : 'extracted';
  const result = withThreads(jobs, () =>
    build(design, pdk, { stage, corners: flags.corners, retune: flags.retune, onProgress }),
  );
  const { paths, notes } = await saveBuild(flags.output, design, pdk, result);
  const [gdsPath, ...others] = paths;
  const { report } = result;
  if (flags.json) printJson(report);
  else print(reportText(report, { colour: usesColour() }));
  for (const text of notes) note(text);
  say(`Wrote ${gdsPath} and ${others.length} files beside it`);
  if (report.status !== 'ok') {
    for (const line of failureLines(report)) say(line);
    process.exitCode = 1;
  }
  if (flags.tradeoff) withThreads(jobs, () => writeTradeoff(design, pdk, flags.output, onProgress, flags.json));
}

function failureLines({ status, stage, checks, goals, name, advice = [] }: Report): string[] {
  if (status === 'failed-checks') {
    const faults = [...checks.violations, ...(checks.lvs?.mismatches ?? [])];
    return [
      `error: the layout fails its checks and must not be taped out; any earlier ${name}.gds is unchanged`,
      ...faults.slice(0, 10).map((fault) => `  ${fault.message}`),
    ];
  }
  return [
    stage === 'tuned'
      ? `error: the best layout found misses its goals; any earlier ${name}.gds is unchanged`
      : `error: this die misses its goals; any earlier ${name}.gds is unchanged. --retune tunes it, and --no-tune accepts it`,
    ...goals.filter((goal) => !goal.met).map((goal) => `  ${describeMiss(goal)}`),
    ...advice,
  ];
}

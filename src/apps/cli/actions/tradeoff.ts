import { join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { goalConflict } from '../../../circuit/goal-feasibility.js';
import type { Design } from '../../../design/design.js';
import type { Progress } from '../../../flow/result.js';
import { requireLossGoals, tradeoff } from '../../../flow/tradeoff.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { tableMarkdown } from '../../../report/markdown.js';
import { sectionsText } from '../../../report/terminal.js';
import { tradeoffSvg, tradeoffTable } from '../../../report/tradeoff.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { print, say, usesColour } from '../output.js';

/** Before the build, since the trade-off comes after it. It tunes even where the build does not. */
export function checkTradeoff(design: Design, isDraft = false): void {
  if (isDraft) throw new InputError('--tradeoff needs extraction, which --draft leaves out');
  if (design.goals.length === 0) throw new InputError('--tradeoff needs a design with goals', design.source);
  requireLossGoals(design);
  const conflict = goalConflict(design);
  if (conflict) throw conflict;
}

export function writeTradeoff(
  design: Design,
  pdk: Pdk,
  folder: string,
  onProgress: (progress: Progress) => void,
  quiet = false,
): void {
  const points = tradeoff(design, pdk, onProgress);
  const [title, table] = ['Die area against insertion loss (simulated)', tradeoffTable(points)];
  const stem = join(folder, `${design.name}.tradeoff`);
  writeFilesAtomically([
    { path: `${stem}.md`, data: `# ${title}\n\n${tableMarkdown(table)}\n` },
    { path: `${stem}.json`, data: `${JSON.stringify(points, null, 2)}\n` },
    { path: `${stem}.svg`, data: tradeoffSvg(design.name, points) },
  ]);
  if (!quiet) print(`\n${sectionsText([{ title, table }], { colour: usesColour() })}`);
  say(`Wrote ${stem}.md, .json and .svg`);
}

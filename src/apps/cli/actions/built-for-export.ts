import type { Design } from '../../../design/design.js';
import { isSaved } from '../../../document/saved.js';
import { build } from '../../../flow/build.js';
import type { BuildResult } from '../../../flow/result.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { progressReporter, warn } from '../output.js';

/** The die that `ipd build` would write. It is extracted only where tuning needs that. */
export function builtForExport(design: Design, pdk: Pdk, flags: { tune: boolean; draft?: boolean }): BuildResult {
  const stage = flags.tune && !flags.draft && design.goals.length > 0 && !isSaved(design) ? 'tuned' : 'draft';
  const result = build(design, pdk, { stage, onProgress: progressReporter() });
  if (result.report.status !== 'ok') warn('this die fails its checks or misses its goals; ipd build says how.');
  return result;
}

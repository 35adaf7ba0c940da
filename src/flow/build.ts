import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { estimatedResonanceWarning } from '../devices/coil/resonance.js';
import type { Layout } from '../layout/layout.js';
import { cornerReport } from '../optimise/corners.js';
import type { Pdk } from '../pdk/pdk.js';
import { checkRequest } from './check-request.js';
import { surrogateOf, withExtraction } from './extraction.js';
import { nominalTargets } from './nominal.js';
import { planDie } from './plan.js';
import { previewPlan, rememberForPreview } from './preview.js';
import type { BuildOptions, BuildResult } from './result.js';
import { layoutWithValues, signOff } from './sign-off.js';
import type { Reporter } from './tune.js';
import { type Tuned, tunedDie } from './tuned-die.js';

const MONTE_CARLO_SEED = 1;

/** From a design to a checked die. It touches no file, and the same input gives the same bytes. */
export function build(design: Design, pdk: Pdk, options: BuildOptions = {}): BuildResult {
  const warnings = checkRequest(design, pdk, options);
  const say: Reporter = (message, fraction) => options.onProgress?.({ message, fraction });
  const tunes = (options.stage ?? 'tuned') === 'tuned' && design.goals.length > 0;
  const tuned = tunes ? tunedDie(design, pdk, (message, fraction) => say(message, 0.85 * fraction)) : undefined;
  const result = tuned ? finishTuned(design, pdk, tuned, say) : buildAsStated(design, pdk, options, say);
  result.report.warnings.push(...warnings);
  if (options.corners && result.networks) {
    say('Trying the process corners', 0.95);
    const surrogate = tuned?.best.surrogate ?? surrogateOf(design, pdk, result.layout);
    result.report.corners = cornerReport(design, pdk, result.layout, surrogate, MONTE_CARLO_SEED);
  }
  return result;
}

function buildAsStated(design: Design, pdk: Pdk, { stage, onLayout }: BuildOptions, say: Reporter): BuildResult {
  const isDraft = stage === 'draft';
  say('Placing and routing', 0);
  const targets = nominalTargets(design);
  const preview = onLayout && previewPlan(design, pdk, targets);
  if (preview) onLayout?.(layoutWithValues(design, preview, targets));
  const plan = planDie(design, pdk, targets);
  if (onLayout) rememberForPreview(design, pdk, plan);
  const layout = layoutWithValues(design, plan, targets);
  onLayout?.(layout);
  say('Checking', isDraft ? 0.8 : 0.4);
  const checked = signOff(design, pdk, layout, [
    ...plan.warnings,
    ...(isDraft ? estimatedResonances(design, pdk, layout) : []),
  ]);
  if (isDraft || checked.report.status !== 'ok') return checked;
  say('Extracting', 0.5);
  return withExtraction(design, pdk, checked);
}

function estimatedResonances({ components, frequenciesHz }: Design, pdk: Pdk, { parts }: Layout): string[] {
  const builtIn = parts.filter((_, index) => components[index].cell === undefined);
  return builtIn.flatMap(
    ({ name, cell }) => estimatedResonanceWarning(pdk, name, cell, Math.max(...frequenciesHz)) ?? [],
  );
}

function finishTuned(design: Design, pdk: Pdk, { untuned, best, warnings }: Tuned, say: Reporter): BuildResult {
  say('Checking and extracting the final die', 0.85);
  const { plan, targets } = best;
  const checked = signOff(design, pdk, layoutWithValues(design, plan, targets), [...plan.warnings, ...warnings]);
  if (checked.report.status !== 'ok') return checked;
  const result = withExtraction(design, pdk, checked);
  const before = goalReports(design, untuned.network);
  const goals = result.report.goals.map((goal, index) => ({ ...goal, untunedDb: before[index].valueDb }));
  return {
    ...result,
    report: {
      ...result.report,
      stage: 'tuned',
      status: goals.every((goal) => goal.met) ? 'ok' : 'missed-goals',
      goals,
    },
  };
}

import { resonanceWarning } from '../cells/estimate.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { cornerReport } from '../tune/corners.js';
import { surrogateOf, withExtraction } from './extraction.js';
import { nominalTargets } from './nominal.js';
import { planDie } from './plan.js';
import { previewPlan, rememberForPreview } from './preview.js';
import type { BuildOptions, BuildResult } from './result.js';
import type { Round } from './round.js';
import { layoutWithValues, signOff } from './sign-off.js';
import type { Reporter } from './tune.js';
import { tunedDie } from './tuned-die.js';

const MONTE_CARLO_SEED = 1;

/** From a design to a checked die. It touches no file, and the same input gives the same bytes. */
export function build(design: Design, pdk: Pdk, options: BuildOptions = {}): BuildResult {
  const say: Reporter = (message, fraction) => options.onProgress?.({ message, fraction });
  const asked = options.stage ?? 'tuned';
  const stage = asked === 'tuned' && design.goals.length === 0 ? 'extracted' : asked;
  let result: BuildResult;
  if (stage === 'tuned') {
    const { untuned, best } = tunedDie(design, pdk, (message, fraction) => say(message, 0.85 * fraction));
    say('Checking and extracting the final die', 0.85);
    result = finishTuned(design, pdk, untuned, best);
  } else {
    say('Placing and routing', 0);
    const targets = nominalTargets(design);
    const preview = options.onLayout && previewPlan(design, pdk, targets);
    if (preview) options.onLayout?.(layoutWithValues(design, preview, targets));
    const plan = planDie(design, pdk, targets);
    if (options.onLayout) rememberForPreview(design, pdk, plan);
    const layout = layoutWithValues(design, plan, targets);
    options.onLayout?.(layout);
    say('Checking', stage === 'draft' ? 0.8 : 0.4);
    result = signOff(design, pdk, layout, [
      ...plan.warnings,
      ...(stage === 'draft' ? resonanceWarnings(design, pdk, layout) : []),
    ]);
    if (stage === 'draft' || result.report.status !== 'ok') return result;
    say('Extracting', 0.5);
    result = withExtraction(design, pdk, result);
  }
  if (options.corners && result.networks) {
    say('Trying the process corners', 0.95);
    result.report.corners = cornerReport(
      design,
      pdk,
      result.layout,
      surrogateOf(design, pdk, result.layout),
      MONTE_CARLO_SEED,
    );
  }
  return result;
}

function resonanceWarnings({ components, frequenciesHz }: Design, pdk: Pdk, { parts }: Layout): string[] {
  const builtIn = parts.filter((_, index) => components[index].cell === undefined);
  return builtIn.flatMap(({ name, cell }) => resonanceWarning(pdk, name, cell, Math.max(...frequenciesHz)) ?? []);
}

function finishTuned(design: Design, pdk: Pdk, untuned: Round, { plan, targets }: Round): BuildResult {
  const checked = signOff(design, pdk, layoutWithValues(design, plan, targets), plan.warnings);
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

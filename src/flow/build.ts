import { goalFrequencies, goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { drawLayout } from '../document/draw-layout.js';
import { SEARCH, type SearchConfig } from '../floorplan/search-config.js';
import type { Layout } from '../layout/layout.js';
import { cornerReport } from '../optimise/corners.js';
import { type Searched, searchDie } from '../optimise/search.js';
import { extractSurrogate } from '../optimise/surrogate.js';
import { makeTask, type Task } from '../optimise/trial.js';
import type { Reporter } from '../optimise/tune.js';
import { tuningWarnings } from '../optimise/tuning-warnings.js';
import type { Pdk } from '../pdk/pdk.js';
import { nominalTargets } from '../place/nominal.js';
import { planDie } from '../pnr/plan.js';
import { checkRequest } from './check-request.js';
import { withExtraction } from './extraction.js';
import type { Previews } from './preview.js';
import type { BuildOptions, BuildResult } from './result.js';
import { signOff } from './sign-off.js';

const MONTE_CARLO_SEED = 1;

/** From a design to a checked die. It touches no file, and the same input gives the same bytes. */
export function build(design: Design, pdk: Pdk, options: BuildOptions = {}, previews?: Previews): BuildResult {
  const warnings = checkRequest(design, pdk, options);
  const say: Reporter = (message, fraction) => options.onProgress?.({ message, fraction });
  const config = { ...SEARCH, seed: options.seed ?? SEARCH.seed };
  const tunes = (options.stage ?? 'tuned') === 'tuned' && design.goals.length > 0;
  const task = tunes ? makeTask(design, pdk, config) : undefined;
  const searched = task && searchDie(task, (message, fraction) => say(message, 0.85 * fraction));
  const result = searched
    ? finishTuned(task, searched, say)
    : buildAsStated(design, pdk, config, options, say, previews);
  result.report.warnings.push(...warnings);
  if (options.corners && result.networks) {
    say('Trying the process corners', 0.95);
    const surrogate =
      searched?.best.surrogate ?? extractSurrogate(design, pdk, result.layout, goalFrequencies(design), 'fine');
    result.report.corners = cornerReport(design, pdk, result.layout, surrogate, MONTE_CARLO_SEED);
  }
  return result;
}

function buildAsStated(
  design: Design,
  pdk: Pdk,
  config: SearchConfig,
  { stage, onLayout }: BuildOptions,
  say: Reporter,
  previews?: Previews,
): BuildResult {
  const isDraft = stage === 'draft';
  say('Placing and routing', 0);
  const targets = nominalTargets(design);
  const preview = previews?.preview(design, pdk, targets);
  if (preview) onLayout?.(drawLayout(preview, pdk, devicesOf(design)));
  const plan = planDie(design, pdk, targets, config);
  previews?.remember(plan);
  const layout = drawLayout(plan.document, pdk, devicesOf(design));
  onLayout?.(layout);
  say('Checking', isDraft ? 0.8 : 0.4);
  const checked = signOff(design, pdk, layout, [
    ...plan.warnings,
    ...(isDraft ? cellWarnings(design, pdk, layout) : []),
  ]);
  if (isDraft || checked.report.status !== 'ok') return checked;
  say('Extracting', 0.5);
  return withExtraction(design, pdk, checked);
}

function cellWarnings(design: Design, pdk: Pdk, { parts }: Layout): string[] {
  const { components, frequenciesHz } = design;
  const builtIn = parts.filter((_, index) => components[index].cell === undefined);
  return builtIn.flatMap(
    ({ name, cell }) => deviceOf(design, cell).warning?.(pdk, name, cell, Math.max(...frequenciesHz)) ?? [],
  );
}

function finishTuned({ design, pdk, objective }: Task, { untuned, best }: Searched, say: Reporter): BuildResult {
  say('Checking and extracting the final die', 0.85);
  const warnings = [...(best.plan?.warnings ?? []), ...tuningWarnings(objective, best.network)];
  const checked = signOff(design, pdk, drawLayout(best.document, pdk, devicesOf(design)), warnings);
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

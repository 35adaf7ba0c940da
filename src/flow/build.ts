import { unfolded } from '../design/check-against-pdk.js';
import type { Design } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { drawLayout } from '../document/draw-layout.js';
import { withRulesOf } from '../document/process-record.js';
import { isSaved, type SavedDesign } from '../document/saved.js';
import { SEARCH, type SearchConfig } from '../floorplan/search-config.js';
import type { Layout } from '../layout/layout.js';
import { cornerReport } from '../optimise/corners.js';
import { extractSurrogateAt } from '../optimise/port-model.js';
import { retune } from '../optimise/retune.js';
import { searchDie } from '../optimise/search.js';
import { makeTask } from '../optimise/trial.js';
import type { Reporter } from '../optimise/tune.js';
import type { Pdk } from '../pdk/pdk.js';
import { nominalTargets } from '../place/nominal.js';
import { planDie } from '../pnr/plan.js';
import { checkRequest } from './check-request.js';
import { withExtraction } from './extraction.js';
import { finishTuned } from './finish-tuned.js';
import { withRoomForFill } from './fixed-die.js';
import type { Previews } from './preview.js';
import { withRatings } from './ratings.js';
import type { BuildOptions, BuildResult } from './result.js';
import { failedEdit } from './saved/edit-faults.js';
import { redrawSaved } from './saved/saved-document.js';
import { withSavedMarks } from './saved/saved-marks.js';
import { signOff } from './sign-off.js';
import { sizedForRatings } from './size-for-ratings.js';

const MONTE_CARLO_SEED = 1;

/** From a design to a checked die. It touches no file, and the same input gives the same bytes. */
export function build(given: Design, pdk: Pdk, options: BuildOptions = {}, previews?: Previews): BuildResult {
  const warnings = checkRequest(given, pdk, options);
  const design = isSaved(given) ? given : { ...given, components: given.components.map((it) => unfolded(it, pdk)) };
  for (const { name, dimensions } of given.components.filter((part, index) => part !== design.components[index]))
    warnings.push(
      `${name} is drawn straight, not in ${dimensions.legs} legs: ${pdk.name} allows no bend in a resistor of its value.`,
    );
  const say: Reporter = (message, fraction) => options.onProgress?.({ message, fraction });
  const config = { ...SEARCH, seed: options.seed ?? SEARCH.seed };
  const isHeld = (options.stage ?? 'tuned') === 'tuned' && design.goals.length > 0;
  const result = isSaved(design)
    ? rebuild(design, pdk, config, options, say)
    : withRoomForFill(sizedForRatings(design, pdk), pdk, (asked, planned) =>
        isHeld
          ? buildTuned(asked, planned, pdk, config, say)
          : buildAsStated(asked, planned, pdk, config, options, say, previews),
      );
  if (isHeld && result.report.goals.some((goal) => !goal.met)) result.report.status = 'missed-goals';
  result.report = withRatings(design, pdk, result);
  result.report.warnings.push(...warnings);
  if (options.corners && result.networks) {
    say('Trying the process corners', 0.95);
    const surrogateAt = extractSurrogateAt(design, pdk, result.layout);
    result.report.corners = cornerReport(design, pdk, surrogateAt, MONTE_CARLO_SEED);
  }
  return result;
}

/** `design` is the one `asked` for, but its die may be auto. */
function buildAsStated(
  asked: Design,
  design: Design,
  pdk: Pdk,
  config: SearchConfig,
  options: BuildOptions,
  say: Reporter,
  previews?: Previews,
): BuildResult {
  say('Placing and routing', 0);
  const targets = nominalTargets(design);
  const preview = previews?.preview(design, pdk, targets);
  if (preview) options.onLayout?.(drawLayout(preview, pdk, devicesOf(design)));
  const plan = planDie(design, pdk, targets, config);
  previews?.remember(plan);
  options.onLayout?.(drawLayout(plan.document, pdk, devicesOf(design)));
  say('Checking', options.stage === 'draft' ? 0.8 : 0.4);
  return finishUntuned(design, pdk, signOff(asked, pdk, plan.document, plan.warnings), options, say);
}

function buildTuned(asked: Design, design: Design, pdk: Pdk, config: SearchConfig, say: Reporter): BuildResult {
  const task = makeTask(design, pdk, config);
  const searched = searchDie(task, (message, fraction) => say(message, 0.85 * fraction));
  return finishTuned(task, pdk, searched, say, {
    signOff: ({ document, plan }, warnings) => signOff(asked, pdk, document, [...(plan?.warnings ?? []), ...warnings]),
    search: (refined) => searchDie(refined, (message) => say(message, 0.88)).best,
  });
}

/** Draws a saved die with its edits. Nothing is searched for but what an edit leaves open. */
function rebuild(
  given: SavedDesign,
  pdk: Pdk,
  config: SearchConfig,
  options: BuildOptions,
  say: Reporter,
): BuildResult {
  say('Drawing the saved die', 0);
  const { design, document, drawnOn, isEdited, notes } = redrawSaved(given, pdk, options.retune);
  const checked = signOff(design, pdk, document, notes, drawnOn);
  const isClean = checked.report.status === 'ok';
  if (isEdited && !isClean) throw failedEdit(design, checked.layout, checked.report.checks);
  options.onLayout?.(checked.layout);
  if (!options.retune || !isClean) return finishUntuned(design, pdk, checked, options, say);
  const task = makeTask(design, withRulesOf(drawnOn, pdk), config);
  const searched = retune(task, document, (message, fraction) => say(message, 0.85 * fraction));
  return finishTuned(task, pdk, searched, say, {
    signOff(best, warnings) {
      const marked = withSavedMarks(best.document, checked.saved, task.pdk, true);
      return signOff(
        { ...design, lettering: false },
        pdk,
        marked.document,
        [...notes, ...marked.notes, ...warnings],
        drawnOn,
      );
    },
  });
}

function finishUntuned(
  design: Design,
  pdk: Pdk,
  checked: BuildResult,
  { stage }: BuildOptions,
  say: Reporter,
): BuildResult {
  if (stage === 'draft') checked.report.warnings.push(...cellWarnings(design, pdk, checked.layout));
  if (stage === 'draft' || checked.report.status !== 'ok') return checked;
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

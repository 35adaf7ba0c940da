import { InputError } from '../base/errors.js';
import { goalReports } from '../circuit/goals.js';
import { type Design, hasFixedDie } from '../design/design.js';
import { SEARCH } from '../floorplan/search-config.js';
import { STYLES } from '../floorplan/style.js';
import { attempt, dieOf } from '../optimise/search.js';
import { extractTrial, makeTask } from '../optimise/trial.js';
import { type Reporter, tune } from '../optimise/tune.js';
import type { Pdk } from '../pdk/pdk.js';
import { nominalTargets } from '../place/nominal.js';
import { planDie } from '../pnr/plan.js';
import type { TradeoffPoint } from '../report/tradeoff.js';
import { isReflection } from '../rf/mixed-mode.js';
import type { Progress } from './result.js';
import { signOff } from './sign-off.js';
import { sizedForRatings } from './size-for-ratings.js';

/** The goals that bound insertion loss: a transmission that must stay above a level. */
export function requireLossGoals(design: Design): Design['goals'] {
  const goals = design.goals.filter((goal) => goal.sense === 'above' && !goal.measure && !isReflection(goal));
  if (goals.length === 0)
    throw new InputError('a trade-off needs a goal on insertion loss, such as S21 above -1dB', design.source);
  return goals;
}

/** Tunes, checks and extracts an auto die in each style, from the densest to the roomiest. */
export function tradeoff(asked: Design, pdk: Pdk, onProgress?: (progress: Progress) => void): TradeoffPoint[] {
  const design = sizedForRatings(hasFixedDie(asked) ? { ...asked, die: {} } : asked, pdk);
  const goals = requireLossGoals(design);
  const task = makeTask(design, pdk, { ...SEARCH, reshape: { ...SEARCH.reshape, isOn: false } });
  const sized = tune(task, extractTrial(task, dieOf(planDie(design, pdk, nominalTargets(design), SEARCH)), 'coarse'));
  return STYLES.toReversed().map((style, step) => {
    const say: Reporter = (message, fraction) => onProgress?.({ message, fraction: (step + fraction) / STYLES.length });
    const best = tune(task, attempt(task, sized, style, step, undefined, say));
    const { die, status } = signOff(design, pdk, best.document, []).report;
    return {
      style: style.name,
      widthMm: die.widthMm,
      heightMm: die.heightMm,
      areaMm2: die.areaMm2,
      grossPerWafer: die.grossPerWafer,
      lossDb: -Math.min(...goalReports({ ...design, goals }, best.network).map((goal) => goal.valueDb)),
      passes: status === 'ok' && best.score.goalMiss === 0,
    };
  });
}

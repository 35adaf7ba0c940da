import { unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { hasFixedDie } from '../design/design.js';
import { DENSEST, denserThan, FIXED_DIE_STYLE, STYLES, type Style, styleAt } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import { nominalTargets } from '../place/nominal.js';
import type { Floorplan } from '../pnr/floorplan.js';
import { planCandidates, planDie } from '../pnr/plan.js';
import { centre } from './centre.js';
import { propose, proposedTargets } from './proposal.js';
import { bestOf, byScore, gain, passes, type Score } from './score.js';
import { type Die, extractTrial, scoreOfDie, type Task, type Trial } from './trial.js';
import { describeGoals, type Reporter, tune } from './tune.js';

export interface Searched {
  /** The stated values, drawn as a draft would draw them. */
  untuned: Trial;
  best: Trial;
}

/** How one style fared. A style that could give no better die than the one held has no score. */
export interface Outcome {
  style: Style;
  score?: Score;
}

const FLAWLESS: Score = { goalMiss: 0, brokenGuards: 0, cost: 0 };

/** The whole search for a tuned die: one attempt for each style that `nextStyle` picks, keeping the best. */
export function searchDie(task: Task, say: Reporter): Searched {
  const { design, pdk, config } = task;
  say('Placing and routing the stated values', 0);
  const untuned = extractTrial(task, dieOf(planDie(design, pdk, nominalTargets(design), config)), 'fine');
  say(`Untuned: ${describeGoals(task, untuned)}`, 0.1);
  // Wiring takes over part of every coil, so the draft is tuned first, to find the parts' sizes.
  const sized = tune(task, extractTrial(task, untuned, 'coarse'));

  let best = untuned;
  let start = sized;
  const outcomes: Outcome[] = [];
  for (let style = nextStyle(task, outcomes); style; style = nextStyle(task, outcomes)) {
    const done = 0.2 + 0.8 * (1 - portable.pow(0.6, outcomes.length));
    const sayHere: Reporter = (message, fraction) => say(message, done + 0.4 * (1 - done) * fraction);
    const trial = attempt(task, start, style, outcomes.length, best, sayHere);
    outcomes.push({ style, score: trial?.score });
    if (trial?.mesh === 'fine' && gain(best.score, trial.score) > 0) best = trial;
    if (passes(best.score) && best !== untuned) start = best;
  }
  return { untuned, best };
}

/**
 * A fixed die is searched twice in its own style, then in denser ones, whose smaller coils bring less wiring and stray
 * field. For a die of free size, the densest style that passes is found by bisection.
 */
export function nextStyle({ design, config: { attempts } }: Task, outcomes: Outcome[]): Style | undefined {
  const passed = outcomes.filter(({ score }) => !score || passes(score));
  if (hasFixedDie(design)) {
    const isOutOfReach =
      outcomes.length > 1 && outcomes.every(({ score }) => score && score.goalMiss > attempts.outOfReachMiss);
    if (passed.length > 0 || isOutOfReach || outcomes.length >= attempts.fixed) return undefined;
    return [FIXED_DIE_STYLE, FIXED_DIE_STYLE, ...denserThan(FIXED_DIE_STYLE)][outcomes.length];
  }
  if (outcomes.length === 0) return DENSEST;
  if (outcomes.length >= attempts.auto) return undefined;
  const densities = (some: Outcome[]): number[] => some.map(({ style }) => style.density);
  const passing = Math.max(-1, ...densities(passed));
  if (passing === DENSEST.density) return outcomes.length < 3 ? DENSEST : undefined;
  const failing = Math.min(...densities(outcomes).filter((density) => density > passing));
  const isLastChance = passed.length === 0 && outcomes.length === attempts.auto - 1;
  return isLastChance ? STYLES[0] : styleAt(Math.max(0, (passing + failing) / 2));
}

/**
 * Places the parts of `start` anew in one style, tunes the most promising floorplans on the coarse mesh, and the best
 * of those on the fine one unless `held` is better already. Undefined when no floorplan is small enough to beat it.
 */
export function attempt(
  task: Task,
  start: Trial,
  style: Style,
  count: number,
  held?: Trial,
  say?: Reporter,
): Trial | undefined {
  const { attempts, trust } = task.config;
  const beats = (score: Score): boolean => !held || gain(held.score, score) > 0;
  say?.(`Comparing floorplans (${style.name} style)`, 0);
  const ranked = floorplans(task, start, style, count)
    .filter((die) => beats(scoreOfDie(task, die, FLAWLESS)))
    .slice(0, attempts.extracted)
    .map((die) => extractTrial(task, die, 'coarse'))
    .map((trial) => ({ trial, score: scoreOfDie(task, trial, propose(task, trial, trust.coarse.radius).score) }))
    .sort(byScore);
  if (ranked.length === 0) return undefined;
  if (ranked[0].score.goalMiss > attempts.unrecoverableMiss && !beats(ranked[0].score)) return ranked[0].trial;

  say?.('Tuning the best floorplans', 0.3);
  const finalists = ranked.slice(0, attempts.tuned).map(({ trial }) => tune(task, trial));
  // Area is not at stake in a fixed die, so yield chooses among its floorplans.
  const coarse = bestOf(hasFixedDie(task.design) ? finalists.map((trial) => centre(task, trial)) : finalists);
  if (!beats(coarse.score)) return coarse;
  const fine = extractTrial(task, coarse, 'fine');
  say?.(`Extracted ${(rectArea(fine.document.die) / 1e12).toFixed(2)} mm²: ${describeGoals(task, fine)}`, 0.6);
  // Margins are left to centring, which only the winner gets.
  return tune(task, fine, (message, fraction) => say?.(message, 0.6 + 0.4 * fraction), passes);
}

function floorplans({ design, pdk, config }: Task, start: Trial, style: Style, count: number): Die[] {
  const seeded = { ...config, seed: 100 * config.seed + count };
  const plans = unlessUnmet(() => planCandidates(design, pdk, proposedTargets(start.surrogate.parts), seeded, style));
  // A die that only just holds the parts has no room for them to grow, and then the draft's floorplan is all there is.
  return (plans ?? [start.plan ?? []].flat()).map(dieOf);
}

export function dieOf(plan: Floorplan): Die {
  return { document: plan.document, plan };
}

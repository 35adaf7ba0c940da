import { unlessUnmet } from '../base/errors.js';
import { hasFixedDie } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { Targets } from '../floorplan/context.js';
import { DENSEST, denserThan, FIXED_DIE_STYLE, STYLES, type Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import { nominalTargets } from '../place/nominal.js';
import type { Floorplan } from '../pnr/floorplan.js';
import { planCandidates, planDie } from '../pnr/plan.js';
import { proposedTargets } from './proposal.js';
import { bestOf, byScore, gain, passes, type Score } from './score.js';
import { type Die, extractTrial, type Task, type Trial } from './trial.js';
import { prospects, tuned } from './trial-jobs.js';
import { describeGoals, type Reporter, tune } from './tune.js';

export interface Searched {
  /** The stated values, drawn as a draft would draw them. */
  untuned: Trial;
  best: Trial;
}

/** The whole search for a tuned die. One attempt mostly does; more follow only while a goal or a guard is missed. */
export function searchDie(task: Task, say: Reporter): Searched {
  const { design, pdk, config } = task;
  const { most, sizingRounds, outOfReachMiss } = config.attempts;
  say('Placing and routing the stated values', 0);
  const die = dieOf(planDie(design, pdk, nominalTargets(design), config));
  // Wiring takes over part of every coil, so the draft is tuned first, to find the parts' sizes.
  const [untuned, sized]: Trial[] = tuned(task, [
    { die, mesh: 'fine', rounds: 0 },
    { die, mesh: 'coarse', rounds: sizingRounds },
  ]);
  say(`Untuned: ${describeGoals(task, untuned)}`, 0.2);

  let [best, start] = [untuned, sized];
  for (const [count, style] of stylesFor(task).slice(0, most).entries()) {
    const sayHere: Reporter = (message, fraction) => say(message, 1 - (0.8 - 0.4 * fraction) / 2 ** count);
    const trial = attempt(task, start, style, count, best, sayHere);
    if (trial.mesh === 'fine') best = bestOf([best, trial]);
    start = bestOf([start, trial]);
    if (passes(best.score) || (count > 0 && start.score.goalMiss > outOfReachMiss)) break;
  }
  return { untuned, best };
}

/** A fixed die goes on to smaller coils, which bring less wiring and stray field. One of free size spreads out. */
export function stylesFor({ design }: Pick<Task, 'design'>): Style[] {
  if (hasFixedDie(design)) return [FIXED_DIE_STYLE, FIXED_DIE_STYLE, ...denserThan(FIXED_DIE_STYLE)];
  return [DENSEST, STYLES[4], STYLES[2], STYLES[0]];
}

/**
 * Places the parts of `start` anew in one style, tunes the most promising floorplans on the coarse mesh, and the best
 * of those on the fine one unless `held` is better already.
 */
export function attempt(task: Task, start: Trial, style: Style, count: number, held?: Trial, say?: Reporter): Trial {
  const { attempts } = task.config;
  const beats = (score: Score): boolean => !held || gain(held.score, score) > 0;
  say?.(`Comparing floorplans (${style.name} style)`, 0);
  const fresh = prospects(task, floorplans(task, start, style, count).slice(0, attempts.extracted));
  // The first attempt may well find nothing better than the floorplan that gave the sizes.
  const isRival = fresh.length === 0 || (count === 0 && start.plan?.context.style.name === style.name);
  const ranked = [...fresh, ...(isRival ? [start] : [])].sort(byScore);
  if (ranked[0].score.goalMiss > attempts.unrecoverableMiss && !beats(ranked[0].score)) return start;

  say?.('Tuning the best floorplans', 0.3);
  // Area is not at stake in a fixed die, so yield chooses among its floorplans.
  const centres = hasFixedDie(task.design);
  const [{ score: leading }] = ranked;
  const isClose = ({ score }: { score: Score }): boolean =>
    !passes(leading) || score.cost < leading.cost + attempts.rivalCost;
  const finalists = tuned(
    task,
    ranked
      .filter(isClose)
      .slice(0, attempts.tuned[hasFixedDie(task.design) ? 'fixed' : 'auto'])
      .map((die) => ({ die, mesh: 'coarse', centres })),
  );
  const { trial: coarse } = bestOf(finalists.map((trial) => ({ trial, score: trial.yieldScore })));
  if (!beats(coarse.score)) return coarse;
  const fine = extractTrial(task, coarse, 'fine');
  say?.(`Extracted ${(rectArea(fine.document.die) / 1e12).toFixed(2)} mm²: ${describeGoals(task, fine)}`, 0.6);
  // Margins are left to centring, which only the winner gets.
  return tune(task, fine, (message, fraction) => say?.(message, 0.6 + 0.4 * fraction), passes);
}

function floorplans(task: Task, start: Trial, style: Style, count: number): Die[] {
  const { design, pdk, config } = task;
  const seeded = { ...config, seed: 100 * config.seed + count };
  const plans = unlessUnmet(() => planCandidates(design, pdk, targetsOf(task, start), seeded, style));
  return plans?.map(dieOf) ?? [];
}

/** The tuned values. Where the die's size is free, coils also start from the size that tuning found for them. */
function targetsOf({ design, config }: Task, { surrogate: { parts } }: Trial): Targets {
  const targets = proposedTargets(parts);
  if (hasFixedDie(design) || !config.reshape.isOn) return targets;
  return new Map(
    parts.map(({ name, cell }, index) => {
      const isSized = deviceOf(design, cell).reshapes && design.components[index].cell === undefined;
      return [name, { ...targets.get(name), areaNm2: isSized ? rectArea(cell.bounds) : undefined }];
    }),
  );
}

export function dieOf(plan: Floorplan): Die {
  return { document: plan.document, plan };
}

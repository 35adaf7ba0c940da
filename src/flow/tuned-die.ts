import type { Design } from '../design/design.js';
import { denserThan, FIXED_DIE_STYLE, STYLES, type Style, styleBetween } from '../floorplan/style.js';
import { withGuards } from '../optimise/guards.js';
import { MISSED, meritOf, UNBALANCED } from '../optimise/merit.js';
import type { Pdk } from '../pdk/pdk.js';
import { better, type Contender, findContenders, findRivals, tuneContenders } from './contenders.js';
import { nominalTargets } from './nominal.js';
import { hasFixedDie, planDie } from './plan.js';
import { extractRound, meetsGoals, type Round } from './round.js';
import { describeStanding, type Reporter } from './tune.js';
import { tuningWarnings } from './tuning-warnings.js';

export interface Tuned {
  /** The stated values, drawn as a draft would draw them. */
  untuned: Round;
  best: Round;
  warnings: string[];
}

/** A smaller predicted miss often closes once the parts are redrawn. */
const HOPELESS = MISSED + 0.7;

/** About 10 dB of reflection or 0.7 dB of loss, which no other floorplan will make up. */
const OUT_OF_REACH = MISSED + 3;
const MOST_SHRINKS = 4;

interface Search {
  find(style: Style): Contender[];
  findRivals(tuned: Round, style: Style): Contender[];
  /** Returns `held` unless it is beaten. */
  tune(contenders: Contender[], held?: Round): Round;
}

export function tunedDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  say('Placing and routing the stated values', 0);
  const guarded = withGuards(design);
  const nominal = nominalTargets(design);
  const untuned = extractRound(guarded, pdk, planDie(design, pdk, nominal), nominal, false);
  let done = 0.1;
  say(`Untuned: ${describeStanding(design, untuned)}`, done);
  // Their number is not known, so each step takes a share of the progress that is left.
  const nextStep = (): Reporter => {
    const [from, to] = [done, done + (1 - done) * (hasFixedDie(design) ? 0.6 : 0.2)];
    done = to;
    return (message, fraction) => say(message, from + fraction * (to - from));
  };
  let seed = 0;
  const searchFor = (aims: Design): Search => ({
    find: (style) => findContenders(aims, pdk, style, ++seed, nextStep()),
    findRivals: (tuned, style) => findRivals(aims, pdk, tuned, style, ++seed, nextStep()),
    tune: (contenders, held) => tuneContenders(aims, pdk, contenders, nextStep(), held),
  });
  let best = better(guarded, (hasFixedDie(design) ? tuneFixedDie : tuneSmallestDie)(searchFor(guarded)), untuned);
  if (!meetsGoals(design, best)) {
    // The user's own goals come before the guards.
    const { find, tune } = searchFor(design);
    const free = tune(find(best.plan.context.style));
    if (free.merit < meritOf(design, best.network)) best = extractRound(guarded, pdk, free.plan, free.targets, false);
  }
  return { untuned, best, warnings: tuningWarnings(guarded, best) };
}

/** After two searches, denser styles are tried: smaller coils bring less wiring and stray field. */
function tuneFixedDie({ find, tune }: Search): Round {
  let best = tune(find(FIXED_DIE_STYLE));
  if (best.merit >= UNBALANCED) best = tune(find(FIXED_DIE_STYLE), best);
  for (const style of denserThan(FIXED_DIE_STYLE).slice(0, 2)) {
    if (best.merit >= UNBALANCED && best.merit < OUT_OF_REACH) best = tune(find(style), best);
  }
  return best;
}

/** From the densest style up until the goals are met. */
function tuneSmallestDie(search: Search): Round {
  const { find, tune } = search;
  let best: Round | undefined;
  const hopeless: Contender[][] = [];
  for (const style of STYLES.toReversed()) {
    const contenders = find(style);
    if (contenders[0].promise >= HOPELESS) hopeless.push(contenders);
    else best = tune(contenders, best);
    if (best && best.merit < MISSED) break;
  }
  best ??= tune(hopeless.reduce((a, b) => (b[0].promise < a[0].promise ? b : a)));
  return shrink(search, best);
}

/** Tries the die's own style again, then the next denser one. After a step that fails, it tries half of that step. */
function shrink({ findRivals, tune }: Search, start: Round): Round {
  let best = start;
  let { style } = start.plan.context;
  let failures = 0;
  for (let step = 0; step < MOST_SHRINKS; step++) {
    const held = best;
    const rivals = findRivals(held, style);
    if (rivals.length > 0 && rivals[0].promise < HOPELESS) best = tune(rivals, held);
    const own = best.plan.context.style;
    const [denser] = denserThan(own);
    failures = best === held ? failures + 1 : 0;
    if (best.merit >= MISSED || failures === (denser ? 3 : 2)) break;
    style = best === held && style !== own ? styleBetween(own, style) : (denser ?? own);
  }
  return best;
}

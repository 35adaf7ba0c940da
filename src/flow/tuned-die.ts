import type { Design } from '../design/design.js';
import type { Targets } from '../floorplan/part-cells.js';
import { STYLES, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import { MISSED, UNBALANCED } from '../tune/merit.js';
import { better, type Contender, findContenders, tuneContenders } from './contenders.js';
import { nominalTargets } from './nominal.js';
import { defaultStyle, hasFixedDie, planDie } from './plan.js';
import { extractRound, type Round } from './round.js';
import { describeStanding, type Reporter } from './tune.js';

export interface Tuned {
  /** The stated values, drawn as a draft would draw them. */
  untuned: Round;
  best: Round;
}

/** Fresh searches in a fixed die before a goal is called missed. */
const MOST_SEARCHES = 3;
/** Up to this many, a search takes seconds, so a style gets several before it is given up. */
const FEW_PARTS = 10;
/** A smaller predicted miss often closes once the parts are redrawn. */
const HOPELESS = MISSED + 0.7;

interface Search {
  find(style: Style, from?: Targets): Contender[];
  tune(contenders: Contender[]): Round;
}

export function tunedDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  say('Placing and routing the stated values', 0);
  const nominal = nominalTargets(design);
  const untuned = extractRound(design, pdk, planDie(design, pdk, nominal), nominal, false);
  let done = 0.1;
  say(`Untuned: ${describeStanding(design, untuned)}`, done);
  // Their number is not known, so each step takes a share of the progress that is left.
  const nextStep = (): Reporter => {
    const [from, to] = [done, done + (1 - done) * (hasFixedDie(design) ? 0.6 : 0.25)];
    done = to;
    return (message, fraction) => say(message, from + fraction * (to - from));
  };
  let seed = 0;
  const search: Search = {
    find: (style, from = nominal) => findContenders(design, pdk, from, style, ++seed, nextStep()),
    tune: (contenders) => tuneContenders(design, pdk, contenders, nextStep()),
  };
  const best = hasFixedDie(design) ? tuneFixedDie(design, search) : tuneSmallestDie(design, search);
  return { untuned, best: better(design, best, untuned) };
}

/** Searches with new seeds until a floorplan promises to meet the goals. */
function findPromising(find: Search['find'], style: Style, mostSearches: number): Contender[] {
  let found = find(style);
  for (let search = 1; search < mostSearches && found[0].promise >= MISSED; search++) {
    found = [...found, ...find(style)].sort((a, b) => a.promise - b.promise);
  }
  return found;
}

function tuneFixedDie(design: Design, { find, tune }: Search): Round {
  let best = tune(findPromising(find, defaultStyle(design), 2));
  for (let step = 1; step < MOST_SEARCHES && best.merit >= UNBALANCED; step++) {
    // Smaller coils bring less wiring and stray field, which is often what stood in the way.
    best = better(design, best, tune(find(STYLES[STYLES.indexOf(defaultStyle(design)) + (step >> 1)])));
  }
  return best;
}

/** From the densest style up until the goals are met; then again from the tuned values, in that style and a denser one. */
function tuneSmallestDie(design: Design, { find, tune }: Search): Round {
  let best: Round | undefined;
  const hopeless: Contender[][] = [];
  for (const style of STYLES.toReversed()) {
    const contenders = findPromising(find, style, design.components.length <= FEW_PARTS ? 3 : 1);
    if (contenders[0].promise >= HOPELESS) {
      hopeless.push(contenders);
      continue;
    }
    const tuned = tune(contenders);
    best = best ? better(design, best, tuned) : tuned;
    if (best.merit < MISSED) break;
  }
  best ??= tune(hopeless.reduce((a, b) => (b[0].promise < a[0].promise ? b : a)));
  const { style } = best.plan.brief;
  best = better(design, best, tune(find(style, best.targets)));
  const denser = STYLES[STYLES.indexOf(style) + 1];
  const contenders = denser && best.merit < MISSED ? find(denser, best.targets) : undefined;
  return contenders && contenders[0].promise < HOPELESS ? better(design, best, tune(contenders)) : best;
}

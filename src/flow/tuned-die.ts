import type { Design } from '../design/design.js';
import type { Targets } from '../floorplan/part-cells.js';
import { STYLES, type Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import { UNBALANCED } from '../tune/merit.js';
import { nominalTargets } from './nominal.js';
import { defaultStyle, hasFixedDie, planDie } from './plan.js';
import { describeStanding, extractRound, meetsGoals, type Round, tune } from './tune.js';

export type Reporter = (message: string, fraction: number) => void;

export interface Tuned {
  /** The stated values, as first drawn. */
  untuned: Round;
  best: Round;
}

/** Fresh floorplans to try in a fixed die before a goal is called missed. */
const MOST_FLOORPLANS = 3;

export function tunedDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  return hasFixedDie(design) ? tuneFixedDie(design, pdk, say) : tuneSmallestDie(design, pdk, say);
}

export function tuneFloorplan(
  design: Design,
  pdk: Pdk,
  targets: Targets,
  style: Style,
  seed: number,
  say: Reporter,
): Tuned {
  say(`Placing and routing (${style.name})`, 0);
  const plan = planDie(design, pdk, targets, 'tuned', style, seed);
  const untuned = extractRound(design, pdk, plan, targets);
  say(`Extracted ${areaMm2(untuned).toFixed(2)} mm²: ${describeStanding(design, untuned)}`, 0.2);
  const best = tune(design, pdk, untuned, (message, fraction) => say(`Tuning ${message}`, 0.2 + 0.8 * fraction));
  return { untuned, best };
}

export function areaMm2({ plan }: Round): number {
  return rectArea(plan.layout.die) / 1e12;
}

/** Reports one of several steps, each taking half of the progress that is left, as their number is not known. */
function nthStep(say: Reporter, step: number): Reporter {
  return (message, fraction) => say(message, 1 - (1 - fraction / 2) / 2 ** step);
}

function tuneFixedDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  const nominal = nominalTargets(design);
  let kept = tuneFloorplan(design, pdk, nominal, defaultStyle(design), 1, nthStep(say, 0));
  for (let step = 1; step < MOST_FLOORPLANS && kept.best.merit >= UNBALANCED; step++) {
    // Smaller coils bring less wiring and capacitance, which is often what stood in the way.
    const next = tuneFloorplan(design, pdk, nominal, STYLES[step], step + 1, nthStep(say, step));
    if (next.best.merit < kept.best.merit) kept = next;
  }
  return kept;
}

/** From the densest style up, until the goals are met; then once more around the tuned values, which are smaller. */
function tuneSmallestDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  const nominal = nominalTargets(design);
  const isGood = (round: Round): boolean => round.merit < UNBALANCED;
  let kept: Tuned | undefined;
  let step = 0;
  for (const style of STYLES.toReversed()) {
    const next = tuneFloorplan(design, pdk, nominal, style, 1, nthStep(say, step++));
    if (!kept || (next.best.merit < kept.best.merit && (isGood(next.best) || !meetsGoals(design, kept.best))))
      kept = next;
    if (isGood(kept.best)) break;
  }
  const { untuned, best } = kept as Tuned;
  if (!isGood(best)) return { untuned, best };
  const again = tuneFloorplan(design, pdk, best.targets, best.plan.brief.style, 2, nthStep(say, step)).best;
  return { untuned, best: isGood(again) && areaMm2(again) < areaMm2(best) ? again : best };
}

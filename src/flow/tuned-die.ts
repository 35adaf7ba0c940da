import { UnmetError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import type { Targets } from '../floorplan/part-cells.js';
import { STYLES, type Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import { MISSED, UNBALANCED } from '../tune/merit.js';
import { nominalTargets } from './nominal.js';
import { defaultStyle, hasFixedDie, planCandidates, planDie } from './plan.js';
import { extractRound, type Round } from './round.js';
import { describeStanding, type Reporter, tune } from './tune.js';
import { drawable, propose } from './tuning-step.js';

export interface Tuned {
  /** The stated values, drawn as a draft would draw them. */
  untuned: Round;
  best: Round;
}

// How far a value may move in each round of each phase.
const SCOUTING_TRUST = 1.6;
const COARSE_TRUSTS = [1.3, 1.2, 1.1, 1.05, 1.03, 1.02];
const FINE_TRUSTS = [1.04, 1.02, 1.015, 1.01, 1.01, 1.01];
const MOST_SCOUTINGS = 2;
/** Floorplans that are tuned on the coarse mesh, at least and at most. */
const FINALISTS = { least: 2, most: 4 };
/** Fresh searches in a fixed die before a goal is called missed. */
const MOST_SEARCHES = 3;

export function tunedDie(design: Design, pdk: Pdk, say: Reporter): Tuned {
  say('Placing and routing the stated values', 0);
  const nominal = nominalTargets(design);
  const untuned = extractRound(design, pdk, planDie(design, pdk, nominal), nominal, false);
  say(`Untuned: ${describeStanding(design, untuned)}`, 0.1);
  // Their number is not known, so each search takes most of the progress that is left.
  const search = (style: Style, step: number, targets = nominal): Round =>
    tuneInStyle(design, pdk, targets, style, step + 1, (message, fraction) =>
      say(message, 1 - (0.9 * (1 - 0.75 * fraction)) / (1 << (2 * step))),
    );
  const best = hasFixedDie(design) ? tuneFixedDie(design, search) : tuneSmallestDie(design, search);
  return { untuned, best: better(design, best, untuned) };
}

type Search = (style: Style, step: number, targets?: Targets) => Round;

function tuneFixedDie(design: Design, search: Search): Round {
  let best = search(defaultStyle(design), 0);
  for (let step = 1; step < MOST_SEARCHES && best.merit >= UNBALANCED; step++) {
    // Smaller coils bring less wiring and stray field, which is often what stood in the way.
    best = better(design, best, search(STYLES[STYLES.indexOf(defaultStyle(design)) + (step >> 1)], step));
  }
  return best;
}

/** From the densest style up, until the goals are met; then once more from the tuned values. */
function tuneSmallestDie(design: Design, search: Search): Round {
  const [densest, ...roomier] = STYLES.toReversed();
  let best = search(densest, 0);
  let step = 1;
  for (const style of roomier)
    if (best.merit >= UNBALANCED && !(best.merit < MISSED && step > 2))
      best = better(design, best, search(style, step++));
  return best.merit < MISSED ? better(design, best, search(best.plan.brief.style, step, best.targets)) : best;
}

/** Goals come first, then balance; after those, an auto die is judged by its area and a fixed one by its merit. */
function rank(design: Design, { plan, merit }: Pick<Round, 'plan' | 'merit'>): number {
  if (merit >= MISSED || hasFixedDie(design)) return merit;
  const areaMm2 = rectArea(plan.layout.die) / 1e12;
  return Math.floor(merit) + areaMm2 / (1 + areaMm2);
}

function better(design: Design, kept: Round, other: Round): Round {
  return rank(design, other) < rank(design, kept) ? other : kept;
}

/**
 * Wiring takes over part of every coil, so a floorplan for the stated values is too large. Rough floorplans first find
 * the sizes; then several careful ones are compared by what tuning makes of them; the best is tuned on the full mesh.
 */
export function tuneInStyle(
  design: Design,
  pdk: Pdk,
  start: Targets,
  style: Style,
  seed: number,
  say: Reporter,
): Round {
  say(`Finding the parts' sizes (${style.name} style)`, 0);
  let sized = { targets: start, plan: planDie(design, pdk, start, style, seed) };
  for (let scouting = 0; scouting < MOST_SCOUTINGS; scouting++) {
    const round = extractRound(design, pdk, sized.plan, sized.targets, true);
    const targets =
      drawable(design, pdk, round, scouting === 0 ? SCOUTING_TRUST : COARSE_TRUSTS[0], false)?.targets ?? sized.targets;
    try {
      sized = { targets, plan: planDie(design, pdk, targets, style, seed) };
    } catch (error) {
      // Values that no cell can draw, or no longer fit the die: the last ones that did will serve.
      if (!(error instanceof UnmetError)) throw error;
      break;
    }
  }

  say('Comparing floorplans', 0.15);
  const candidates = candidatePlans(design, pdk, sized, style, seed)
    .map((plan) => extractRound(design, pdk, plan, sized.targets, true))
    .map((round) => ({
      round,
      promise: rank(design, { plan: round.plan, merit: propose(design, pdk, round, COARSE_TRUSTS[0]).merit }),
    }))
    .sort((a, b) => a.promise - b.promise);
  (globalThis as any).G?.cands?.(candidates);
  let chosen: Round | undefined;
  for (const [place, { round }] of candidates.slice(0, FINALISTS.most).entries()) {
    if (chosen && place >= FINALISTS.least && chosen.merit < UNBALANCED) break;
    say(`Trying floorplan ${place + 1}`, 0.4 + 0.05 * place);
    const tuned = tune(design, pdk, round, COARSE_TRUSTS);
    chosen = chosen ? better(design, chosen, tuned) : tuned;
  }

  const { plan, targets } = chosen as Round;
  const fine = extractRound(design, pdk, plan, targets, false);
  say(`Extracted ${(rectArea(plan.layout.die) / 1e12).toFixed(2)} mm²: ${describeStanding(design, fine)}`, 0.65);
  return tune(design, pdk, fine, FINE_TRUSTS, (message, fraction) => say(message, 0.65 + 0.35 * fraction));
}

/** A die that only just holds the parts has no room for them to grow, and then the rough floorplan is all there is. */
function candidatePlans(
  design: Design,
  pdk: Pdk,
  sized: Pick<Round, 'plan' | 'targets'>,
  style: Style,
  seed: number,
): Round['plan'][] {
  try {
    return planCandidates(design, pdk, sized.targets, style, seed);
  } catch (error) {
    if (error instanceof UnmetError) return [sized.plan];
    throw error;
  }
}

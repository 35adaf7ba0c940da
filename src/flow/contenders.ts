import { unlessUnmet } from '../base/errors.js';
import type { Design } from '../design/design.js';
import type { Floorplan } from '../floorplan/floorplan.js';
import type { Targets } from '../floorplan/part-cells.js';
import type { Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import { MISSED, UNBALANCED } from '../tune/merit.js';
import { hasFixedDie, planCandidates, planDie } from './plan.js';
import { extractRound, type Round } from './round.js';
import { describeStanding, type Reporter, tune } from './tune.js';
import { propose } from './tuning-step.js';

/** A floorplan on the coarse mesh, and the rank that tuning is expected to bring it to. */
export interface Contender {
  round: Round;
  promise: number;
}

// How far a value may move in each round of each phase.
const SIZING_TRUSTS = [1.8, 1.6, 1.4, 1.3, 1.2, 1.1, 1.05];
const COARSE_TRUSTS = [1.9, 1.3, 1.15, 1.08, 1.04, 1.02, 1.02];
const FINE_TRUSTS = [1.04, 1.02, 1.015, 1.01, 1.01, 1.01];
/** Floorplans that are tuned on the coarse mesh, at least and at most. */
const FINALISTS = { least: 2, most: 4 };

/** Goals come first. After those a fixed die is judged by its merit, and an auto die by its area, marked up for imbalance. */
function rank(design: Design, { plan, merit }: Pick<Round, 'plan' | 'merit'>): number {
  if (merit >= MISSED || hasFixedDie(design)) return merit;
  const chargedMm2 = areaMm2(plan) * (merit < UNBALANCED ? 1 : 1.04 + 0.3 * (merit - UNBALANCED));
  return chargedMm2 / (1 + chargedMm2);
}

function areaMm2({ layout }: Floorplan): number {
  return rectArea(layout.die) / 1e12;
}

export function better(design: Design, kept: Round, other: Round): Round {
  return rank(design, other) < rank(design, kept) ? other : kept;
}

/**
 * Wiring takes over part of every coil, so a floorplan for the stated values is too large. A rough floorplan is tuned first, to find
 * the sizes; then several careful ones are compared by what tuning would make of them. The most promising comes first.
 */
export function findContenders(
  design: Design,
  pdk: Pdk,
  start: Targets,
  style: Style,
  seed: number,
  say: Reporter,
): Contender[] {
  say(`Finding the parts' sizes (${style.name} style)`, 0);
  const rough = extractRound(design, pdk, planDie(design, pdk, start, style, seed), start, true);
  const sized = tune(design, pdk, rough, SIZING_TRUSTS);
  say(`Comparing floorplans (${style.name} style)`, 0.35);
  // A die that only just holds the parts has no room for them to grow, and then the rough floorplan is all there is.
  return (unlessUnmet(() => planCandidates(design, pdk, sized.targets, style, seed)) ?? [sized.plan])
    .map((plan) => extractRound(design, pdk, plan, sized.targets, true))
    .map((round) => ({
      round,
      promise: rank(design, { plan: round.plan, merit: propose(design, pdk, round, COARSE_TRUSTS[0]).merit }),
    }))
    .sort((a, b) => a.promise - b.promise);
}

/** Tunes the best few on the coarse mesh, and the best of those on the full one. */
export function tuneContenders(design: Design, pdk: Pdk, contenders: Contender[], say: Reporter): Round {
  let chosen = contenders[0].round;
  for (const [place, { round }] of contenders.slice(0, FINALISTS.most).entries()) {
    if (place >= FINALISTS.least && chosen.merit < UNBALANCED) break;
    say(`Trying floorplan ${place + 1}`, 0.1 * place);
    chosen = better(design, chosen, tune(design, pdk, round, COARSE_TRUSTS));
  }
  const fine = extractRound(design, pdk, chosen.plan, chosen.targets, false);
  say(`Extracted ${areaMm2(fine.plan).toFixed(2)} mm²: ${describeStanding(design, fine)}`, 0.5);
  return tune(design, pdk, fine, FINE_TRUSTS, (message, fraction) => say(message, 0.5 + 0.5 * fraction));
}

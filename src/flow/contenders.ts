import { unlessUnmet } from '../base/errors.js';
import type { Design } from '../design/design.js';
import type { Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import { MISSED } from '../optimise/merit.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Targets } from '../place/part-cells.js';
import type { Floorplan } from '../pnr/floorplan.js';
import { nominalTargets } from './nominal.js';
import { hasFixedDie, planCandidates, planDie, restyle } from './plan.js';
import { propose, thriftyTargets } from './proposal.js';
import { extractRound, isGoodEnough, type Round } from './round.js';
import { describeStanding, type Reporter, tune } from './tune.js';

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
/** A floorplan with more wiring than this multiple of the least is a tangle, whatever luck it has with its parasitics. */
const MOST_WIRING_RATIO = 1.35;
const MOST_CONTENDERS = 8;
/** An auto die is charged for its wiring as for a strip of this many wire widths. */
const WIRING_CHARGE_WIDTHS = 4;
/** In a fixed die, a millimetre of wiring counts about as much as 0.04 dB of loss. */
const WIRING_WIDTHS_PER_MERIT = 2000;

/** Goals come first. Then a fixed die is judged by its merit and an auto die by its area, each marked up for wiring. */
function rank(design: Design, { plan, merit }: Pick<Round, 'plan' | 'merit'>): number {
  if (merit >= MISSED) return merit;
  if (hasFixedDie(design)) {
    const wiring = plan.wiringNm / plan.context.rules.laneNm / WIRING_WIDTHS_PER_MERIT;
    return merit + ((Math.floor(merit) + 1 - merit) * wiring) / (1 + wiring);
  }
  const wiringMm2 = (plan.wiringNm * WIRING_CHARGE_WIDTHS * plan.context.rules.laneNm) / 1e12;
  const chargedMm2 = areaMm2(plan) * (1 + 0.06 * merit) + wiringMm2;
  return chargedMm2 / (1 + chargedMm2);
}

function areaMm2({ layout }: Floorplan): number {
  return rectArea(layout.die) / 1e12;
}

export function better(design: Design, kept: Round, other: Round): Round {
  return rank(design, other) < rank(design, kept) ? other : kept;
}

/** Wiring takes over part of every coil, so a rough floorplan is tuned first, to find the parts' sizes. */
export function findContenders(design: Design, pdk: Pdk, style: Style, seed: number, say: Reporter): Contender[] {
  say(`Finding the parts' sizes (${style.name} style)`, 0);
  const nominal = nominalTargets(design);
  const rough = extractRound(design, pdk, planDie(design, pdk, nominal, style, seed), nominal, true);
  const { plan, targets } = tune(design, pdk, rough, SIZING_TRUSTS);
  say(`Comparing floorplans (${style.name} style)`, 0.35);
  // A die that only just holds the parts has no room for them to grow, and then the rough floorplan is all there is.
  return compare(design, pdk, unlessUnmet(() => planCandidates(design, pdk, targets, style, seed)) ?? [plan], targets);
}

/** For parts a little smaller than a tuned die's: its own floorplan closed up around them, and new ones. */
export function findRivals(
  design: Design,
  pdk: Pdk,
  tuned: Round,
  style: Style,
  seed: number,
  say: Reporter,
): Contender[] {
  say(`Looking for a smaller die (${style.name} style)`, 0);
  const targets = thriftyTargets(design, pdk, tuned);
  const own = unlessUnmet(() => restyle(pdk, tuned.plan, targets, style)) ?? [];
  const others = unlessUnmet(() => planCandidates(design, pdk, targets, style, seed)) ?? [];
  const couldWin = (rival: Floorplan): boolean => rank(design, { plan: rival, merit: 0 }) < rank(design, tuned);
  return compare(design, pdk, [own, others].flat(), targets, couldWin);
}

/** By what tuning would make of them, the most promising first. */
function compare(
  design: Design,
  pdk: Pdk,
  plans: Floorplan[],
  targets: Targets,
  isWanted = (_: Floorplan): boolean => true,
): Contender[] {
  const leastWiringNm = Math.min(...plans.map((plan) => plan.wiringNm));
  return plans
    .filter((plan) => plan.wiringNm <= MOST_WIRING_RATIO * leastWiringNm && isWanted(plan))
    .slice(0, MOST_CONTENDERS)
    .map((plan) => extractRound(design, pdk, plan, targets, true))
    .map((round) => ({
      round,
      promise: rank(design, { plan: round.plan, merit: propose(design, pdk, round, COARSE_TRUSTS[0]).merit }),
    }))
    .sort((a, b) => a.promise - b.promise);
}

/** Tunes the best few on the coarse mesh, and the best of those on the full one, unless `held` is better already. */
export function tuneContenders(design: Design, pdk: Pdk, contenders: Contender[], say: Reporter, held?: Round): Round {
  let chosen = contenders[0].round;
  for (const [place, { round }] of contenders.slice(0, FINALISTS.most).entries()) {
    if (place >= FINALISTS.least && isGoodEnough(design, chosen)) break;
    say(`Trying floorplan ${place + 1}`, 0.1 * place);
    chosen = better(design, chosen, tune(design, pdk, round, COARSE_TRUSTS));
  }
  if (held && held.merit < MISSED && better(design, held, chosen) === held) return held;
  const fine = extractRound(design, pdk, chosen.plan, chosen.targets, false);
  say(`Extracted ${areaMm2(fine.plan).toFixed(2)} mm²: ${describeStanding(design, fine)}`, 0.5);
  const tuned = tune(design, pdk, fine, FINE_TRUSTS, (message, fraction) => say(message, 0.5 + 0.5 * fraction));
  return held ? better(design, held, tuned) : tuned;
}

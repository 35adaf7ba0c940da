import { UnmetError } from '../base/errors.js';
import { goalReports } from '../circuit/goals.js';
import type { Network } from '../circuit/network.js';
import type { Design } from '../design/design.js';
import { type Floorplan, isFloorplan, replanFloor } from '../floorplan/floorplan.js';
import { cellSource, type Target, type Targets } from '../floorplan/part-cells.js';
import { refitFloor } from '../floorplan/refit.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { meritOf, type Proposal, proposeValues } from '../tune/propose.js';
import type { Surrogate } from '../tune/surrogate.js';
import { surrogateOf } from './extraction.js';
import { partLimits } from './part-limits.js';
import { layoutWithValues } from './sign-off.js';

/** One drawn and extracted state of the die. */
export interface Round {
  plan: Floorplan;
  targets: Targets;
  surrogate: Surrogate;
  /** At the goals' frequencies. */
  network: Network;
  merit: number;
}

/** How far a value may move in each round. The first rounds also redraw coils freely; later ones only resize them. */
const TRUST_RATIOS = [1.6, 1.25, 1.1, 1.05, 1.03, 1.02, 1.02, 1.02, 1.02, 1.02];
const FREE_ROUNDS = 1;
/** While a goal is still missed, the values keep this much freedom. */
const TRUST_WHILE_MISSING = 1.2;
/** A gain in merit too small to be worth an extraction. */
const SETTLED_GAIN = 0.004;
/** Gently, so that parts close up around their new sizes but keep their places. */
const RESETTLING_HEAT = 0.3;

export function extractRound(design: Design, pdk: Pdk, plan: Floorplan, targets: Targets): Round {
  const surrogate = surrogateOf(design, pdk, layoutWithValues(design, plan, targets));
  const network = surrogate.predict();
  return { plan, targets, surrogate, network, merit: meritOf(design, network) };
}

export function meetsGoals(design: Design, { network }: Round): boolean {
  return goalReports(design, network).every((goal) => goal.met);
}

/** Space mapping: each round optimises the values on the last extraction, then draws and extracts them. */
export function tune(
  design: Design,
  pdk: Pdk,
  start: Round,
  say: (message: string, fraction: number) => void,
  mostRounds = TRUST_RATIOS.length,
): Round {
  const limits = partLimits(design, pdk);
  let latest = start;
  let best = start;
  for (const [index, scheduled] of TRUST_RATIOS.slice(0, mostRounds).entries()) {
    const propose = (trustRatio: number): Proposal => proposeValues(design, latest.surrogate, { trustRatio, limits });
    let proposal = propose(scheduled);
    if (scheduled < TRUST_WHILE_MISSING && !goalReports(design, proposal.predicted).every((goal) => goal.met))
      proposal = propose(TRUST_WHILE_MISSING);
    if (index > FREE_ROUNDS && best.merit - proposal.merit < SETTLED_GAIN * Math.max(1, best.merit - 1)) break;
    const redrawn = redraw(design, pdk, latest, proposal, index < FREE_ROUNDS);
    if (!redrawn) break;
    latest = extractRound(design, pdk, ...redrawn);
    if (latest.merit < best.merit) best = latest;
    say(`round ${index + 1}: ${describeStanding(design, latest)}`, (index + 1) / mostRounds);
  }
  return best;
}

export function describeStanding(design: Design, { network }: Round): string {
  const goals = goalReports(design, network);
  const worst = goals.reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
  const margin = `${Math.abs(worst.marginDb).toFixed(2)} dB`;
  return `${goals.filter((goal) => goal.met).length} of ${goals.length} goals met, ${worst.parameter} ${worst.met ? `with ${margin} to spare` : `short by ${margin}`}`;
}

/** Steps back toward the drawn values when the proposed ones cannot be drawn or no longer fit the die. */
function redraw(
  design: Design,
  pdk: Pdk,
  { plan, targets: before }: Round,
  proposal: Proposal,
  freely: boolean,
): [Floorplan, Targets] | undefined {
  for (const share of [1, 0.5, 0.25]) {
    const targets = new Map(
      plan.layout.parts.map(({ name, cell }) => [name, stepped(before.get(name) ?? {}, cell, proposal, name, share)]),
    );
    const source = cellSource(design, pdk, targets, plan.brief.style);
    for (const keepStyle of freely ? [false, true] : [true]) {
      let cells: Cell[];
      try {
        cells = design.components.map((part, index) =>
          source.draw(part, plan.exits[index], keepStyle ? plan.layout.parts[index].cell : undefined),
        );
      } catch (error) {
        if (error instanceof UnmetError) continue;
        throw error;
      }
      const next =
        (freely ? undefined : refitFloor(plan, cells)) ??
        replanFloor(plan.brief, plan, cells, freely ? RESETTLING_HEAT : 0);
      if (isFloorplan(next)) return [next, targets];
    }
  }
  return undefined;
}

function stepped({ value }: Target, cell: Cell, proposal: Proposal, name: string, share: number): Target {
  const proposed = proposal.values.get(name);
  if (value === undefined || proposed === undefined) return {};
  const between = (from: number, to: number): number => (share === 1 ? to : from * (to / from) ** share);
  if (typeof value === 'number' || typeof proposed === 'number')
    return { value: between(value as number, proposed as number) };
  return {
    value: { even: between(value.even, proposed.even), odd: between(value.odd, proposed.odd) },
    skewH: (cell.skewH ?? 0) + share * (proposal.skews.get(name) ?? 0),
  };
}

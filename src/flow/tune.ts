import { UnmetError } from '../base/errors.js';
import { skewRangeH } from '../cells/coil.js';
import { goalReports } from '../circuit/goals.js';
import type { Network } from '../circuit/network.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { type Floorplan, isFloorplan, replanFloor } from '../floorplan/floorplan.js';
import { cellSource, type Target, type Targets } from '../floorplan/part-cells.js';
import { refitFloor } from '../floorplan/refit.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { UNBALANCED } from '../tune/merit.js';
import { meritOf, type Proposal, proposeValues } from '../tune/propose.js';
import type { Surrogate } from '../tune/surrogate.js';
import { surrogateOf } from './extraction.js';
import { partLimits } from './part-limits.js';
import { layoutWithValues } from './sign-off.js';

export type Reporter = (message: string, fraction: number) => void;

/** One drawn and extracted state of the die. */
export interface Round {
  plan: Floorplan;
  targets: Targets;
  /** On the solver's coarse mesh, which guides tuning but is never reported. */
  coarse: boolean;
  surrogate: Surrogate;
  /** At the goals' frequencies. */
  network: Network;
  merit: number;
}

/** While a goal is still missed, the values keep this much freedom. */
const TRUST_WHILE_MISSING = 1.2;
/** A change of more than this redraws coils from scratch and lets the parts close up around them. */
const TRUST_FOR_RESTYLING = 1.25;
/** A gain in merit too small to be worth an extraction. */
const SETTLED_GAIN = 0.01;
/** Odd over even inductance that a common inductor of any useful size can be drawn with. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };

export function extractRound(design: Design, pdk: Pdk, plan: Floorplan, targets: Targets, coarse: boolean): Round {
  const surrogate = surrogateOf(design, pdk, layoutWithValues(design, plan, targets), coarse);
  const network = surrogate.predict();
  return { plan, targets, coarse, surrogate, network, merit: meritOf(design, network) };
}

export function meetsGoals(design: Design, { network }: Pick<Round, 'network'>): boolean {
  return goalReports(design, network).every((goal) => goal.met);
}

export function propose(design: Design, pdk: Pdk, { surrogate, plan }: Round, trustRatio: number): Proposal {
  const skewLimits = (name: string): { min: number; max: number } | undefined => {
    const index = design.components.findIndex((part) => part.name === name);
    return design.components[index].cell
      ? { min: 0, max: 0 }
      : skewRangeH(pdk, plan.layout.parts[index].cell, centreFrequencyHz(design));
  };
  return proposeValues(design, surrogate, {
    trustRatio,
    limits: partLimits(design, pdk),
    skewLimits,
    oddEvenRatio: ODD_EVEN_RATIO,
  });
}

/**
 * Space mapping: each round optimises the values on the last extraction, then draws and extracts them. `trustRatios`
 * say how far a value may move in each round. Returns the best round, which may be the start.
 */
export function tune(design: Design, pdk: Pdk, start: Round, trustRatios: number[], say?: Reporter): Round {
  let latest = start;
  let best = start;
  for (const [index, trustRatio] of trustRatios.entries()) {
    let proposal = propose(design, pdk, latest, trustRatio);
    if (trustRatio < TRUST_WHILE_MISSING && proposal.merit >= UNBALANCED) {
      const wider = propose(design, pdk, latest, TRUST_WHILE_MISSING);
      if (Math.floor(wider.merit) < Math.floor(proposal.merit) || !meetsGoals(design, { network: wider.predicted }))
        proposal = wider;
    }
    if (best.merit - proposal.merit < SETTLED_GAIN * Math.max(1, best.merit - 1)) break;
    const redrawn = redraw(design, pdk, latest, proposal, trustRatio > TRUST_FOR_RESTYLING);
    if (!redrawn) break;
    latest = extractRound(design, pdk, ...redrawn, start.coarse);
    if (latest.merit < best.merit) best = latest;
    (globalThis as any).G?.log?.(latest, proposal, redrawn[0].arrangement === best.plan.arrangement);
    say?.(`Tuning, round ${index + 1}: ${describeStanding(design, latest)}`, (index + 1) / trustRatios.length);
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
  round: Round,
  proposal: Proposal,
  restyle: boolean,
): [Floorplan, Targets] | undefined {
  const { plan } = round;
  for (const share of [1, 0.5, 0.25]) {
    const targets = proposedTargets(round, proposal, share);
    const source = cellSource(design, pdk, targets, plan.brief.style);
    for (const keepStyle of restyle ? [false, true] : [true]) {
      let cells: Cell[];
      try {
        cells = design.components.map((part, index) =>
          source.draw(part, plan.exits[index], keepStyle ? plan.layout.parts[index].cell : undefined),
        );
      } catch (error) {
        if (error instanceof UnmetError) continue;
        throw error;
      }
      const next = (restyle ? undefined : refitFloor(plan, cells)) ?? replanFloor(plan.brief, plan, cells, restyle);
      if (isFloorplan(next)) return [next, targets];
    }
  }
  return undefined;
}

/** The values `share` of the way from a round's to a proposal's. */
export function proposedTargets({ plan, targets }: Round, proposal: Proposal, share = 1): Targets {
  const between = (from: number, to: number): number => (share === 1 ? to : from + share * (to - from));
  const stepped = (name: string, cell: Cell): Target => {
    const [value, proposed] = [targets.get(name)?.value, proposal.values.get(name)];
    if (value === undefined || proposed === undefined) return {};
    if (typeof value === 'number' || typeof proposed === 'number')
      return { value: between(value as number, proposed as number) };
    return {
      value: { even: between(value.even, proposed.even), odd: between(value.odd, proposed.odd) },
      skewH: (cell.skewH ?? 0) + share * (proposal.skews.get(name) ?? 0),
    };
  };
  return new Map(plan.layout.parts.map(({ name, cell }) => [name, stepped(name, cell)]));
}

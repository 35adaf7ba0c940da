import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { MISSED, meritOf, UNBALANCED } from '../optimise/merit.js';
import type { Surrogate } from '../optimise/surrogate.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Targets } from '../place/part-cells.js';
import type { Floorplan } from '../pnr/floorplan.js';
import type { Network } from '../rf/network.js';
import { surrogateOf } from './extraction.js';
import { hasFixedDie } from './plan.js';
import { layoutWithValues } from './sign-off.js';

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

export function extractRound(design: Design, pdk: Pdk, plan: Floorplan, targets: Targets, coarse: boolean): Round {
  const surrogate = surrogateOf(design, pdk, layoutWithValues(design, plan, targets), coarse);
  const network = surrogate.predict();
  return { plan, targets, coarse, surrogate, network, merit: meritOf(design, network) };
}

/** A fixed die has room to be balanced too. An auto die is balanced only where that costs little area. */
export function isGoodEnough(design: Design, { merit }: Pick<Round, 'merit'>): boolean {
  return merit < (hasFixedDie(design) ? UNBALANCED : MISSED);
}

export function meetsGoals(design: Design, { network }: Pick<Round, 'network'>): boolean {
  return goalReports(design, network).every((goal) => goal.met);
}

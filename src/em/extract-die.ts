import { joinConductors } from '../layout/conductors.js';
import { sealRingLoops } from '../layout/finish.js';
import { dieConductors, type Layout } from '../layout/layout.js';
import type { Mounting } from '../layout/mounting.js';
import type { Pdk } from '../pdk/pdk.js';
import { type Extraction, extract, type Port } from './extract.js';
import { leadsOf, mountedStack } from './package/geometry.js';

/** The solver's own mesh serves up to here. */
const USUAL_HIGHEST_HZ = 10e9;

/** A whole die, on a mesh that serves up to `neededHz`. `ports` start with its own, which leads take to the board. */
export function extractDie(
  pdk: Pdk,
  layout: Layout,
  ports: Port[],
  neededHz: number,
  { coarse = false, mounting }: { coarse?: boolean; mounting?: Mounting } = {},
): Extraction {
  const highestHz = neededHz > USUAL_HIGHEST_HZ ? 1.5 * neededHz : undefined;
  const stack = mounting ? mountedStack(pdk, mounting) : pdk;
  const leads = mounting && leadsOf(pdk, mounting, layout);
  const conductors = joinConductors([dieConductors(layout), ...sealRingLoops(layout.die, pdk).slice(0, 1)]);
  return extract(stack, conductors, ports.slice(leads?.ports), { coarse, refinesLoss: true, highestHz, leads });
}

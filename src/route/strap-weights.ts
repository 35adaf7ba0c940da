import { GROUND_NET } from '../design/design.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { LOW } from '../floorplan/tracks.js';
import { groupBy } from '../geometry/groups.js';
import { manhattan } from '../geometry/shapes.js';
import { placePoint } from '../geometry/transform.js';
import { GROUND_TRACK } from '../place/problem.js';
import { passes, type Strap, type WiredDie } from './straps.js';

/** The lower metal is thin, so a signal loses more there. */
const LOW_SIGNAL_SHARE = 2;

/** What a length of each strap costs, where usual signal wire costs 1: as much as the terminals on it or nearest it ask. */
export function strapWeights({ design, weights }: FloorplanContext, { placed }: WiredDie): (strap: Strap) => number {
  const terminals = placed.parts.flatMap(({ cell, placement, nets }, part) =>
    cell.terminals.map(({ at }, slot) => ({
      net: nets[slot],
      at: placePoint(placement, at),
      weight: weights.pins[part][design.components[part].nets.indexOf(nets[slot])],
    })),
  );
  const terminalsOf = groupBy(terminals, ({ net }) => net);
  return (strap) => {
    const ofNet = terminalsOf.get(strap.net) ?? [];
    const awayNm = ofNet.map(({ at }) =>
      passes(strap, at) ? 0 : Math.min(...strap.ends.map((end) => manhattan(end, at))),
    );
    const leastNm = Math.min(...awayNm);
    const weight =
      ofNet.length > 0 ? Math.max(...ofNet.filter((_, slot) => awayNm[slot] === leastNm).map((it) => it.weight)) : 1;
    return weight * (strap.net === GROUND_NET ? GROUND_TRACK : strap.layer === LOW ? LOW_SIGNAL_SHARE : 1);
  };
}

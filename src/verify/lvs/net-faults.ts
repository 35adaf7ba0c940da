import { formatPlace } from '../../base/format.js';
import { closestApproach } from '../../geometry/edges.js';
import { groupBy } from '../../geometry/groups.js';
import { type Edge, edgesOf } from '../../geometry/polygons.js';
import { rectCentre } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { Masks } from '../masks.js';
import { type Mismatch, placeUm } from '../verdict.js';
import type { DrawnNet } from './netlist.js';
import { placeOfShort } from './short-place.js';

/** A pad or a part's pin: the net that the design puts it on, and the one that it is drawn on. */
export interface Connection extends Tap {
  owner: string;
  wanted: string;
  drawn: DrawnNet;
}

const OWNERS_SHOWN = 3;

export function opens(connections: Connection[]): Mismatch[] {
  return [...groupBy(connections, ({ wanted }) => wanted)].flatMap(([net, onNet]) => {
    const [main, ...islands] = [...groupBy(onNet, ({ drawn }) => drawn).values()].sort((a, b) => b.length - a.length);
    return islands.map((island) => {
      const gap = closestApproach(boundaryOf(island[0].drawn), boundaryOf(main[0].drawn));
      const at = gap ? rectCentre(gap.box) : island[0].at;
      const message =
        `Net ${net} is open: ${describe(island)} is cut off from ${describe(main)}. ` +
        `The two sides come nearest at ${formatPlace(at)}`;
      return { kind: 'open', message, nets: [net], atUm: placeUm(at) };
    });
  });
}

export function shorts(connections: Connection[], masks: Masks): Mismatch[] {
  return [...groupBy(connections, ({ drawn }) => drawn)].flatMap(([drawn, onNet]) => {
    const sides = [...groupBy(onNet, ({ wanted }) => wanted).values()];
    if (sides.length === 1) return [];
    const nets = sides.map((side) => side[0].wanted);
    const at = placeOfShort(drawn, sides, masks);
    const message =
      `Nets ${nets.slice(0, -1).join(', ')} and ${nets.at(-1)} are shorted, most likely at ${formatPlace(at)}: ` +
      sides.map((side) => `${side[0].wanted} has ${describe(side)}`).join('; ');
    return [{ kind: 'short', message, nets, atUm: placeUm(at) }];
  });
}

function boundaryOf({ pieces }: DrawnNet): Edge[] {
  return edgesOf(pieces.map(({ shape }) => shape));
}

function describe(connections: Connection[]): string {
  const owners = [...new Set(connections.map(({ owner }) => owner))];
  const [first, ...others] = owners.slice(0, OWNERS_SHOWN);
  const more = owners.length > OWNERS_SHOWN ? ` and ${owners.length - OWNERS_SHOWN} more` : '';
  return `${first} at ${formatPlace(connections[0].at)}${others.length > 0 ? ` (with ${others.join(', ')}${more})` : ''}`;
}

import { GROUND_NET } from '../design/design.js';
import { groupBy } from '../geometry/groups.js';
import { manhattan, type Point } from '../geometry/shapes.js';
import { tracksToRing } from './grow-net.js';
import type { AccessPoint, Pin, RoutingGrid } from './routing-grid.js';

/** A place where a signal net's current passes into ground: a shunt part, or a port. */
interface Anchor {
  net: string;
  owner: string;
  at: Point;
  near: Point;
  exits: AccessPoint[];
  isPort: boolean;
}

export interface Link {
  from: Anchor;
  to: Anchor;
  /** The nets whose current returns between the two. */
  nets: string[];
  /** Limits the strap to one side of a part. */
  passes?: (track: Point) => boolean;
}

export function distanceNm(a: { at: Point }, b: { at: Point }): number {
  return manhattan(a.at, b.at);
}

/** The pairs of anchors between which much current returns, and which the ring alone serves badly. */
export function findLinks(grid: RoutingGrid, pitchNm: number): Link[] {
  const pinsOf = groupBy(grid.pins, (pin) => pin.owner);
  const anchorsOf = new Map<string, Anchor[]>();
  const series: Pin[][] = [];
  for (const pins of pinsOf.values()) {
    const grounded = pins.find((pin) => pin.net === GROUND_NET);
    if (!grounded && pins.length > 1) series.push(pins);
    for (const { net, owner, at, near, groundAccess } of pins.filter((pin) => pin.net !== GROUND_NET)) {
      const exits = grounded?.exits ?? groundAccess;
      if (exits)
        anchorsOf.set(net, [
          ...(anchorsOf.get(net) ?? []),
          { net, owner, at: grounded?.at ?? at, near: grounded?.near ?? near, exits, isPort: !grounded },
        ]);
    }
  }
  const links = [...anchorsOf].flatMap(([net, anchors]) =>
    spanningPairs(anchors).map(([from, to]) => ({ from, to, nets: [net] })),
  );
  for (const [net, anchors] of anchorsOf) {
    for (const { nets, throughCoil } of anchoredNeighbours(net, series, anchorsOf)) {
      const others = nets[nets.length - 1] > net ? (anchorsOf.get(nets[nets.length - 1]) ?? []) : [];
      const [link] = anchors
        .flatMap((from) => others.map((to) => ({ from, to, nets })))
        .sort((a, b) => distanceNm(a.from, a.to) - distanceNm(b.from, b.to));
      // Inductance in the return of a series coil only adds to the coil, so the ring will do unless it is far away.
      const ringIsNear =
        link &&
        (tracksToRing(grid, link.from) + tracksToRing(grid, link.to)) * pitchNm < distanceNm(link.from, link.to);
      if (link && !(throughCoil && ringIsNear)) links.push(link);
    }
  }
  const loops = [...pinsOf.values()].flatMap((pins) => loopAround(pins, anchorsOf));
  // The ring joins two ports already.
  const wanted = links.filter(({ from, to }) => !(from.isPort && to.isPort) || faceEachOther(grid, from, to));
  return [...loops, ...wanted.sort((a, b) => distanceNm(a.from, a.to) - distanceNm(b.from, b.to))];
}

function faceEachOther({ width, height }: RoutingGrid, from: Anchor, to: Anchor): boolean {
  return Math.abs(from.near.x - to.near.x) > 0.8 * width || Math.abs(from.near.y - to.near.y) > 0.8 * height;
}

/**
 * A return that passes a common inductor on one side only takes up half of its outer flux, which unbalances it.
 * So it gets a strap on either side, and the loop that they form also shields its neighbours.
 */
function loopAround(pins: Pin[], anchorsOf: Map<string, Anchor[]>): Link[] {
  if (pins.length !== 3) return [];
  const [first, second] = pins;
  const [along, across] = first.near.x === second.near.x ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const [low, high] = [first.near[along], second.near[along]].sort((a, b) => a - b);
  return [-1, 1].flatMap((sign): Link[] => {
    const [from, to] = [first, second].map((pin) => {
      const corner = { at: { ...pin.at, [across]: pin.at[across] + (sign * distanceNm(first, second)) / 2 } };
      const anchors = (anchorsOf.get(pin.net) ?? []).filter((anchor) => anchor.owner !== pin.owner);
      return anchors.sort((a, b) => distanceNm(a, corner) - distanceNm(b, corner))[0];
    });
    const passes = (track: Point): boolean =>
      track[along] <= low || track[along] >= high || sign * (track[across] - first.near[across]) > 0;
    return from && to ? [{ from, to, nets: [first.net, second.net], passes }] : [];
  });
}

/** The nets with anchors that series parts lead to, each with the chain of nets on the way. */
function anchoredNeighbours(
  start: string,
  series: Pin[][],
  anchorsOf: Map<string, Anchor[]>,
): { nets: string[]; throughCoil: boolean }[] {
  const reached = new Map([[start, { nets: [start], throughCoil: false }]]);
  const coilsLast = series.toSorted((a, b) => Number(a[0].onCoil ?? false) - Number(b[0].onCoil ?? false));
  for (const [net, { nets, throughCoil }] of reached) {
    if (net !== start && anchorsOf.has(net)) continue;
    for (const pin of coilsLast.filter((pins) => pins.some((own) => own.net === net)).flat()) {
      if (!reached.has(pin.net))
        reached.set(pin.net, { nets: [...nets, pin.net], throughCoil: throughCoil || pin.onCoil === true });
    }
  }
  return [...reached].filter(([net]) => net !== start && anchorsOf.has(net)).map(([, way]) => way);
}

function spanningPairs([first, ...rest]: Anchor[]): [Anchor, Anchor][] {
  const joined = [first];
  const pairs: [Anchor, Anchor][] = [];
  while (rest.length > 0) {
    const [pair] = joined
      .flatMap((from) => rest.map((to): [Anchor, Anchor] => [from, to]))
      .sort((a, b) => distanceNm(...a) - distanceNm(...b));
    pairs.push(pair);
    joined.push(...rest.splice(rest.indexOf(pair[1]), 1));
  }
  return pairs;
}

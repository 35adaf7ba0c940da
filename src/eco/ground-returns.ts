// Ground has more straps than it needs to be in one piece: they are the return paths of the signals. An edit that
// cuts one leaves no open connection, but it changes the response, so the strap is routed again if it can be.

import { GROUND_NET } from '../design/design.js';
import { Groups } from '../geometry/groups.js';
import { containsRect } from '../geometry/shapes.js';
import { hasBackGround } from '../pdk/pdk.js';
import { pathCosts } from './connect.js';
import type { Connectivity } from './connectivity.js';
import { areJoined, distanceBetween, lengthOf, type Metal, shareLayer } from './metal.js';
import type { Site } from './site.js';

export interface GroundReturn {
  from: Metal[];
  to: Metal[];
  /** A dearer strap would carry too little of the current. */
  limitNm: number;
}

const LONGEST_RATIO = 1.6;

/** The straps of `given` that `trimmed` lacks, each between what it joined or what has moved away from it. */
export function lostReturns(site: Site, given: Connectivity, trimmed: Connectivity): GroundReturn[] {
  if (hasBackGround(site.pdk)) return [];
  const ground = given.metal.filter(({ net }) => net === GROUND_NET);
  const kept = trimmed.metal.filter(({ net }) => net === GROUND_NET);
  const isLost = (piece: Metal): boolean =>
    piece.role === 'routed' &&
    !kept.some(
      (other) => other.kind === piece.kind && shareLayer(other, piece) && containsRect(other.core, piece.core),
    );
  const lost = ground.filter(isLost);
  const branches = new Groups<Metal>();
  for (const piece of lost) for (const other of given.neighboursOf(piece).filter(isLost)) branches.join(piece, other);
  const loose = ground.filter((metal) => metal.kind === 'pin' && given.neighboursOf(metal).length === 0);
  const bridges = ground.filter(
    ({ kind, owner, layers }) => kind === 'segment' && owner.isNew && layers[0] === site.rules.lowLayer,
  );
  const { bendNm } = pathCosts(site, GROUND_NET);

  return branches.partition(lost).flatMap((branch) => {
    const lengthNm = branch.reduce((sum, piece) => sum + lengthOf(piece), 0);
    const awayNm = (metal: Metal): number => Math.min(...branch.map(({ core }) => distanceBetween(core, metal.core)));
    const touched = kept.filter((metal) => branch.some((piece) => areJoined(piece, metal)));
    const places = new Groups<Metal>();
    for (const a of touched) for (const b of touched) if (areJoined(a, b)) places.join(a, b);
    const anchors = places.partition(touched);
    const hasTip = branch.some((piece) => piece.kind === 'segment' && given.freeEnds(piece).length > 0);
    const [moved] = [...loose, ...(hasTip ? bridges : [])]
      .filter((metal) => awayNm(metal) <= Math.max(lengthNm, 3 * bendNm))
      .sort((a, b) => awayNm(a) - awayNm(b));
    const limitNm = LONGEST_RATIO * (lengthNm + (moved ? awayNm(moved) : 0)) + 3 * bendNm;
    return moved
      ? anchors.map((to) => ({ from: [moved], to, limitNm }))
      : anchors.slice(1).map((to, index) => ({ from: anchors[index], to, limitNm }));
  });
}

/** The same, where the stubs of the old straps are still there to be used. */
export function withStubs(returns: GroundReturn[], cleared: Connectivity): GroundReturn[] {
  const stubs = [...cleared.stubs()];
  const extended = (ends: Metal[]): Metal[] => {
    const reached = new Set(ends);
    for (const metal of reached) for (const stub of stubs) if (areJoined(metal, stub)) reached.add(stub);
    return [...reached];
  };
  return returns.map(({ from, to, limitNm }) => ({ from: extended(from), to: extended(to), limitNm }));
}

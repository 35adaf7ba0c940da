// Where ground is the back metal, a part that has lost its way there gets a via of its own, unless one is near.

import { backViaPitchNm } from '../devices/back-via.js';
import { manhattan, type Point, rectCentre, rectGap, SIDES, snapUp, stepToward } from '../geometry/shapes.js';
import { backViaAt } from '../padframe/pad-leads.js';
import { hasBackGround } from '../pdk/pdk.js';
import { fits } from './clearance.js';
import { Connectivity } from './connectivity.js';
import type { Draft, DraftVia } from './draft.js';
import { isBackVia, type Landing, landingOf, type Metal } from './metal.js';
import type { Site } from './site.js';

/** How far from a terminal a via is sought, in pitches of such vias, and how many of the places are routed in earnest. */
const REACH_PITCHES = 3;
const PLACES_TRIED = 4;

/** The nearest free places for a via, straight out from a terminal if there are any. Those of `first` go before them. */
export function backViasNear(site: Site, island: Metal[], all: readonly Metal[], first: Point[]): Landing[] {
  const { pdk, rules } = site;
  const stepNm = snapUp(rules.wireNm / 2, pdk.gridNm);
  const steps = Math.ceil((REACH_PITCHES * backViaPitchNm(pdk)) / stepNm);
  const places = island.flatMap((end) =>
    end.kind !== 'pin' && end.kind !== 'pad'
      ? []
      : (end.kind === 'pin' ? end.sides : SIDES).flatMap((side) => {
          const across = SIDES[(SIDES.indexOf(side) + 1) % 4];
          return Array.from({ length: steps }, (_, ahead) =>
            Array.from({ length: steps }, (_, aside) => {
              const offsetNm = 2 * stepNm * (aside - (steps >> 1));
              const at = stepToward(stepToward(end.at, side, ahead * stepNm), across, offsetNm);
              return { at, costNm: manhattan(at, end.at) + (offsetNm === 0 ? 0 : 6 * rules.wireNm) };
            }),
          ).flat();
        }),
  );
  const isNear = (at: Point): boolean => island.some(({ core }) => manhattan(rectCentre(core), at) <= steps * stepNm);
  const found: Landing[] = [];
  for (const at of [...first.filter(isNear), ...places.sort((a, b) => a.costNm - b.costNm).map((place) => place.at)]) {
    const landing = landingOf(pdk, { ...backViaAt(pdk, at, 'routed'), isNew: true });
    const isFree =
      found.every((other) => rectGap(other.rect, landing.rect) >= 0) &&
      [...all.map(({ rect }) => rect), ...site.footprints.map(({ bounds }) => bounds)].every(
        (rect) => rectGap(rect, landing.rect) >= rules.spaceNm,
      );
    if (isFree && fits(site, landing, all) && found.push(landing) === PLACES_TRIED) break;
  }
  return found;
}

/** A via that no wire reaches was moved there by the user, so it stays, as one placed by hand does. */
export function withMovedViasKept(site: Site, draft: Draft): Draft {
  if (!hasBackGround(site.pdk)) return draft;
  const graph = new Connectivity(site, draft);
  const moved = graph.metal.filter((metal) => metal.role === 'routed' && isLooseBackVia(graph, metal));
  const vias = draft.vias.map(
    (via): DraftVia => (moved.some(({ owner }) => owner === via) ? { ...via, role: 'hand' } : via),
  );
  return { ...draft, vias };
}

export function isLooseBackVia(graph: Connectivity, metal: Metal): boolean {
  return isBackVia(metal) && graph.neighboursOf(metal).length === 0;
}

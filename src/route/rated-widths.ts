// The widths of wire and via that the schematic's currents call for.
import { isDriven, schematicStress } from '../circuit/stress.js';
import { SIZING_MARGIN, useOf, wireRating } from '../devices/ratings.js';
import { landingForCutsNm } from '../devices/via-stack.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { TOP } from '../floorplan/tracks.js';
import { rectHeight, rectWidth, snapDown, snapUp } from '../geometry/shapes.js';
import { metalNamed, viasBetween } from '../pdk/pdk.js';
import { type Landing, metalRect, type Strap } from './straps.js';

type Item = Strap | Landing;

export interface RatedWidths {
  /** With the margin; for a via, the side of a square landing. */
  widthNm(item: Item): number;
  /** How long a via must be if it can be no wider than it is. */
  lengthNm(landing: Landing): number;
  /** Its current over its limit, as it is now. */
  use(item: Item): number;
}

/** All of a net is sized for the greatest current that enters it. Undefined when no pad states a drive. */
export function ratedWidths({ design, pdk, rules }: FloorplanContext, { parts }: PlacedDie): RatedWidths | undefined {
  if (!isDriven(design)) return undefined;
  const { netsA } = schematicStress(
    design,
    parts.map(({ cell }) => cell),
  );
  const { lowLayer, topLayer, stepNm, widestNm } = rules;
  const perCutA = Math.min(...viasBetween(pdk, lowLayer, topLayer).map(({ maxCurrentA = Infinity }) => maxCurrentA));
  const currentA = ({ net }: Item): number => netsA.get(net) ?? 0;
  const metalOf = ({ layer }: Strap): ReturnType<typeof metalNamed> =>
    metalNamed(pdk, layer === TOP ? topLayer : lowLayer);
  const cutsFor = (landing: Landing): number => (SIZING_MARGIN * currentA(landing)) / perCutA;
  const legal = (sideNm: number): number => Math.min(snapUp(sideNm, stepNm), snapDown(widestNm, stepNm));
  const sideFor = (cuts: number): number => landingForCutsNm(pdk, lowLayer, topLayer, Math.ceil(cuts));
  const cutsAlong = (sideNm: number): number => {
    let cuts = 1;
    while (sideFor(cuts + 1) <= sideNm) cuts++;
    return cuts;
  };
  return {
    widthNm(item) {
      if (!('ends' in item)) return legal(sideFor(Math.sqrt(cutsFor(item))));
      const { maxCurrentAPerM = Infinity, widthBiasNm } = metalOf(item);
      return legal((1e9 * SIZING_MARGIN * currentA(item)) / maxCurrentAPerM - widthBiasNm);
    },
    lengthNm: (landing) => legal(sideFor(cutsFor(landing) / cutsAlong(landing.widthNm))),
    use(item) {
      if ('ends' in item) {
        const { name, widthBiasNm } = metalOf(item);
        return useOf(wireRating(pdk, name, item.widthNm + widthBiasNm, currentA(item)));
      }
      const rect = metalRect(item);
      return currentA(item) / (perCutA * cutsAlong(rectWidth(rect)) * cutsAlong(rectHeight(rect)));
    },
  };
}

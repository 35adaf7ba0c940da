import Flatbush from 'flatbush';
import { wiringRules } from '../cells/wiring-rules.js';
import { GROUND_NET } from '../design/design.js';
import { groupBy } from '../geometry/groups.js';
import { grow, type Point, type Rect, rectGap, samePoint, snapDown } from '../geometry/shapes.js';
import { placePoint, placeRect } from '../geometry/transform.js';
import type { LayerRect } from '../layout/layout.js';
import type { Brief } from './brief.js';
import type { Site } from './site.js';
import { type Landing, metalRect, passes, type Strap } from './straps.js';
import { LOW, layerIndex, reservedRect, TOP } from './tracks.js';

type Item = Strap | Landing;

interface Obstacle {
  rect(): Rect;
  layers: number[];
  item?: Item;
}

/** In full wire widths. */
const WIDTHS = [0.83, 1, 1.5, 2, 2.5, 3.3];
/** A wider signal wire would gain more in capacitance than it lost in resistance. */
const WIDEST_SIGNAL = 1.5;

/**
 * Routing is done at one width. Here straps and their vias grow, a step at a time and mirror images together, into
 * whatever room is left. A shape may go on touching what it touched before, and stays a full space from all else.
 */
export function widen(brief: Brief, site: Site, straps: Strap[], landings: Landing[], fixedMetal: LayerRect[]): void {
  const { rules } = brief;
  const fullNm = wiringRules(brief.pdk).wireNm;
  const widthsNm = WIDTHS.map((times) => snapDown(times * fullNm, rules.stepNm)).filter(
    (widthNm) => widthNm > rules.wireNm && widthNm <= rules.widestNm,
  );
  const items: Item[] = [...straps, ...landings];
  if (items.length === 0 || widthsNm.length === 0) return;
  const layersOf = (item: Item): number[] => ('ends' in item ? [item.layer] : [LOW, TOP]);
  const obstacles: Obstacle[] = [
    ...items.map((item) => ({ rect: () => metalRect(item), layers: layersOf(item), item })),
    ...site.parts
      .map(({ cell, placement }) => placeRect(placement, reservedRect(rules, cell, brief.growth)))
      .map((rect) => ({ rect: () => rect, layers: [LOW, TOP] })),
    ...fixedMetal
      .filter(({ layer }) => layer === rules.topLayer || layer === rules.lowLayer)
      .map(({ layer, rect }) => ({ rect: () => rect, layers: [layerIndex(rules, layer)] })),
  ];
  const index = new Flatbush(obstacles.length);
  for (const { x0, y0, x1, y1 } of obstacles.map((obstacle) => obstacle.rect())) index.add(x0, y0, x1, y1);
  index.finish();
  const strangers = new Map(
    items.map((item) => {
      const rect = metalRect(item);
      const { x0, y0, x1, y1 } = grow(rect, widthsNm[widthsNm.length - 1] + rules.spaceNm);
      const near = index.search(x0, y0, x1, y1).map((found) => obstacles[found]);
      return [
        item,
        near.filter(
          (other) => other.layers.some((layer) => layersOf(item).includes(layer)) && rectGap(rect, other.rect()) > 0,
        ),
      ];
    }),
  );
  const limitsNm = new Map(
    straps.map((strap) => [strap, strapLimitNm(site, strap, fullNm, Math.max(WIDEST_SIGNAL * rules.wireNm, fullNm))]),
  );
  const limitNm = (item: Item): number =>
    'ends' in item
      ? (limitsNm.get(item) ?? 0)
      : Math.max(fullNm, Math.min(...item.straps.map((strap) => strap.widthNm)));
  const isClear = (item: Item): boolean =>
    (strangers.get(item) ?? []).every((other) => rectGap(metalRect(item), other.rect()) >= rules.spaceNm);
  const imageOf = mirrorImages(items, site.originNm.y, brief.design.symmetry.length > 0);

  // A signal keeps one width from end to end on the thick metal. All else takes what it can.
  const withImages = (group: Item[]): Item[] => [
    ...new Set(group.flatMap((item) => [item, imageOf.get(item) ?? item])),
  ];
  const isUniform = (item: Item): boolean => item.net !== GROUND_NET && 'ends' in item && item.layer === TOP;
  const groups = [
    ...groupBy(straps.filter(isUniform), (strap) => strap.net).values(),
    ...items.filter((item) => !isUniform(item)).map((item) => [item]),
  ].map(withImages);

  for (const widthNm of widthsNm) {
    for (const together of groups) {
      if (together.every((member) => member.widthNm >= widthNm) || together.some((member) => limitNm(member) < widthNm))
        continue;
      const before = together.map((member) => member.widthNm);
      for (const member of together) member.widthNm = widthNm;
      if (together.every(isClear)) continue;

      together.forEach((member, slot) => {
        member.widthNm = before[slot];
      });
    }
  }
}

/** A strap that ends on a lead is no wider than that lead needs; one that runs into a plate may be. */
function strapLimitNm(site: Site, strap: Strap, fullNm: number, signalNm: number): number {
  let limitNm = strap.net === GROUND_NET ? Infinity : signalNm;
  for (const { cell, placement } of site.parts) {
    for (const { at, sides } of cell.terminals) {
      if (sides.length > 1 || !passes(strap, placePoint(placement, at))) continue;
      const lead = cell.conductors.wires.find(
        ({ points }) => samePoint(points[0], at) || samePoint(points[points.length - 1], at),
      );
      limitNm = Math.min(limitNm, Math.max(fullNm, lead?.widthNm ?? 0));
    }
  }
  return limitNm;
}

function mirrorImages(items: Item[], axisNm: number, symmetric: boolean): Map<Item, Item | undefined> {
  const keyOf = (item: Item, sign: number): string => {
    const place = ({ x, y }: Point): string => `${x} ${sign * (y - axisNm) + 0}`;
    return 'ends' in item ? `${item.layer} ${item.ends.map(place).sort()}` : place(item.at);
  };
  const byKey = new Map(items.map((item) => [keyOf(item, 1), item]));
  return new Map(symmetric ? items.map((item) => [item, byKey.get(keyOf(item, -1))]) : []);
}

import Flatbush from 'flatbush';
import { GROUND_NET } from '../design/design.js';
import { SIZING_MARGIN } from '../devices/ratings.js';
import { keepOut } from '../devices/wiring-rules.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { growthRoomNm, LOW, layerIndex, TOP } from '../floorplan/tracks.js';
import { groupBy } from '../geometry/groups.js';
import {
  containsPoint,
  containsRect,
  grow,
  type Rect,
  rectBetween,
  rectGap,
  rectHeight,
  rectWidth,
  SIDES,
  samePoint,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { placePoint, placeRect } from '../geometry/transform.js';
import type { LayerRect } from '../layout/layout.js';
import { rowBounds } from '../padframe/pad-map.js';
import { hasOneCut, stretchForTwoCuts } from './double-cuts.js';
import { mirrorGroups } from './mirror-groups.js';
import type { RatedWidths } from './rated-widths.js';
import { strapWeights } from './strap-weights.js';
import { isUpright, type Landing, metalRect, passes, type Strap, type WiredDie } from './straps.js';

type Item = Strap | Landing;

/** What is there besides the routed wires and the parts, and what the currents call for. */
export interface Surroundings {
  fixedMetal: LayerRect[];
  pads: Rect[];
  rated?: RatedWidths;
}

interface Obstacle {
  rect(): Rect;
  layers: number[];
  /** A pad, the ring or a hand wire, on its one layer. */
  isFixedMetal?: boolean;
  /** Of a routed strap or via. */
  net?: string;
}

const RATED_SHARES = [0, 0.6, 0.75, 0.85, 0.92, 1];

/**
 * Routing is done at one width. Here straps and their vias grow, a step at a time and mirror images together, to
 * their usual width, and after compaction into whatever room is left. A shape may go on touching what it touched before, and stays a full space from all else.
 */
export function widen(
  context: FloorplanContext,
  wired: WiredDie,
  { fixedMetal, pads, rated }: Surroundings,
  aim: 'usual width' | 'room left',
): void {
  const { placed, straps, landings } = wired;
  const { wireNm, laneNm, spaceNm, stepNm, widestNm } = context.rules;
  const widthsNm = context.config.routing.widths
    .map((times) => snapDown(times * laneNm, stepNm))
    .filter((widthNm) => widthNm > wireNm && widthNm <= widestNm);
  const items: Item[] = [...straps, ...landings];
  if (items.length === 0) return;
  const neighbours = neighboursOf(
    items,
    [
      ...fixedObstacles(context, placed, fixedMetal, pads),
      ...(aim === 'room left' ? growthRooms(context, placed) : []),
    ],
    Math.max(laneNm, ...widthsNm, ...(rated ? items.map((item) => 2 * rated.widthNm(item)) : [])) + spaceNm,
  );
  const isClear = (item: Item): boolean => {
    const around = neighbours.get(item) ?? [];
    const near = around
      .filter((other) => rectGap(metalRect(item), other.rect()) < spaceNm)
      .filter((other) => !((context.padMap ?? rated) && isFilled(item, other, straps, pads)));
    const bridged = near.filter((other) => isBridged(item, other));
    return near.every((other) =>
      bridged.some((metal) => metal.layers[0] === other.layers[0] && containsRect(metal.rect(), other.rect())),
    );
  };
  const limitsNm = new Map(
    straps.map((strap) => [
      strap,
      Math.min(
        strapLimitNm(placed, strap, laneNm, Math.max(context.config.routing.widestSignal * wireNm, laneNm)),
        withinPadsNm(context, placed, strap),
      ),
    ]),
  );
  // Before compaction a width takes area, so where that counts only ground that matters gets more than the usual one.
  const weightOf = strapWeights(context, wired);
  for (const [strap, limitNm] of aim === 'usual width' && context.style.isTight ? limitsNm : []) {
    const lanes =
      strap.net === GROUND_NET && weightOf(strap) > context.config.routing.wideGround.leastWeight
        ? context.config.routing.wideGround.lanes
        : 1;
    limitsNm.set(strap, Math.min(limitNm, lanes * laneNm));
  }
  const limitNm = (item: Item): number =>
    'ends' in item
      ? (limitsNm.get(item) ?? 0)
      : Math.max(laneNm, Math.min(...item.straps.map((strap) => strap.widthNm)));

  // Up to the full width a wire necks down only where it must. Past that, a signal is wider from end to end or not at all.
  const singly = mirrorGroups(straps, landings, context.design.symmetry.length > 0 ? placed.originNm.y : undefined);
  const netOf = (group: Item[]): string | Item[] => {
    const [item] = group;
    const nets = [item.net, context.mirror.netOf.get(item.net) ?? item.net];
    return item.net !== GROUND_NET && 'ends' in item && item.layer === TOP ? nets.sort()[0] : group;
  };
  const byNet = [...groupBy(singly, netOf).values()].map((groups) => groups.flat());
  const growTo = (together: Item[], widthNm: number): void => {
    const before = together.map((member) => member.widthNm);
    for (const member of together) member.widthNm = Math.max(member.widthNm, widthNm);
    if (together.every(isClear)) return;
    for (const [slot, member] of together.entries()) member.widthNm = before[slot];
  };
  // What a current calls for comes first, with its margin or as much of that as fits.
  const growToRated = ({ widthNm, lengthNm, use }: RatedWidths): void => {
    for (const share of RATED_SHARES) {
      for (const together of singly) {
        const fullNm = Math.max(...together.map(widthNm));
        growTo(together, Math.max(snapUp(share * fullNm, stepNm), Math.min(fullNm, laneNm)));
      }
    }
    // A via beside a part cannot grow toward it, but may along it.
    for (const images of singly.map((group) => group.filter((item) => 'at' in item))) {
      for (const axis of ['x', 'y'] as const) {
        const before = images.map((landing) => ({ stretch: landing.stretch, use: use(landing) }));
        if (before.every((was) => SIZING_MARGIN * was.use <= 1)) break;
        const stretch = { axis, lengthNm: Math.max(...images.map(lengthNm)), shiftNm: 0 };
        for (const landing of images) landing.stretch = stretch;
        if (images.every((landing, slot) => isClear(landing) && use(landing) < before[slot].use)) continue;
        for (const [slot, landing] of images.entries()) landing.stretch = before[slot].stretch;
      }
    }
  };
  const growAll = (): void => {
    if (rated) growToRated(rated);
    for (const widthNm of widthsNm) {
      for (const together of widthNm <= laneNm ? singly : byNet)
        if (together.every((member) => limitNm(member) >= widthNm)) growTo(together, widthNm);
    }
  };

  // A second cut comes before any wire's width, so a via that is left with one starts again ahead of the rest.
  const waiting = new Set(singly.map((group) => group.filter((item) => 'at' in item)));
  for (;;) {
    growAll();
    const weak = [...waiting].filter((group) => group.some((landing) => hasOneCut(context, landing)));
    if (weak.length === 0 || aim === 'room left') return;
    for (const item of items) item.widthNm = wireNm;
    for (const group of weak) {
      waiting.delete(group);
      stretchForTwoCuts(context, group, isClear);
    }
  }
}

/** Whether the gap from a via to a pad or the ring is filled by the strap that joins them. */
function isBridged(item: Item, other: Obstacle): boolean {
  if ('ends' in item || !other.isFixedMetal) return false;
  const [landing, metal] = [metalRect(item), other.rect()];
  const facesIt =
    (landing.x0 >= metal.x0 && landing.x1 <= metal.x1) || (landing.y0 >= metal.y0 && landing.y1 <= metal.y1);
  const fills = (strap: Strap): boolean =>
    other.layers.includes(strap.layer) &&
    strap.widthNm >= (item.stretch ? (isUpright(strap) ? rectWidth : rectHeight)(landing) : item.widthNm) &&
    strap.ends.some((end) => containsPoint(metal, end));
  return facesIt && rectGap(landing, metal) > 0 && item.straps.some(fills);
}

/** Whether the gap between two branches of a net lies within the pad or the strap that both leave. */
function isFilled(item: Item, other: Obstacle, straps: Strap[], pads: Rect[]): boolean {
  if (!('ends' in item) || other.net !== item.net) return false;
  const [a, b] = [metalRect(item), other.rect()];
  const gap = rectBetween(
    { x: Math.max(a.x0, b.x0), y: Math.max(a.y0, b.y0) },
    { x: Math.min(a.x1, b.x1), y: Math.min(a.y1, b.y1) },
  );
  if (item.layer === TOP && pads.some((pad) => containsRect(pad, gap))) return true;
  return straps.some(
    (trunk) =>
      trunk.layer === item.layer &&
      isUpright(trunk) !== isUpright(item) &&
      containsRect(metalRect(trunk), gap) &&
      item.ends.some((end) => passes(trunk, end)),
  );
}

/** Without a ring, nothing else keeps a strap from the die's edge. */
function edgeObstacles({ pdk, rules }: FloorplanContext, { die }: PlacedDie): Obstacle[] {
  const room = grow(die, rules.spaceNm - pdk.dieEdgeNm);
  const edges = [{ x1: room.x0 }, { x0: room.x1 }, { y1: room.y0 }, { y0: room.y1 }];
  return edges.map((edge) => ({ ...room, ...edge })).map((rect) => ({ rect: () => rect, layers: [LOW, TOP] }));
}

function fixedObstacles(
  context: FloorplanContext,
  placed: PlacedDie,
  fixedMetal: LayerRect[],
  pads: Rect[],
): Obstacle[] {
  const { rules } = context;
  return [
    ...(context.padMap ? edgeObstacles(context, placed) : []),
    ...(context.keepsUnderPadsClear ? pads : [])
      .map((pad) => grow(pad, -rules.spaceNm))
      .map((rect) => ({ rect: () => rect, layers: [LOW] })),
    ...placed.parts
      .map(({ cell, placement }) => placeRect(placement, keepOut(rules, cell)))
      .map((rect) => ({ rect: () => rect, layers: [LOW, TOP] })),
    ...fixedMetal
      .filter(({ layer }) => layer === rules.topLayer || layer === rules.lowLayer)
      .map(({ layer, rect }) => ({ rect: () => rect, layers: [layerIndex(rules, layer)], isFixedMetal: true })),
  ];
}

function growthRooms(context: FloorplanContext, { parts }: PlacedDie): Obstacle[] {
  return parts
    .map(({ cell, placement }) => placeRect(placement, keepOut(context.rules, cell, growthRoomNm(context, cell))))
    .map((rect) => ({ rect: () => rect, layers: [LOW, TOP] }));
}

/** For each item, what lies within reach on its layers and does not touch it. */
function neighboursOf(items: Item[], fixed: Obstacle[], reachNm: number): Map<Item, Obstacle[]> {
  const layersOf = (item: Item): number[] => ('ends' in item ? [item.layer] : [LOW, TOP]);
  const obstacles = [
    ...items.map((item) => ({ rect: () => metalRect(item), layers: layersOf(item), net: item.net })),
    ...fixed,
  ];
  const index = new Flatbush(obstacles.length);
  for (const { x0, y0, x1, y1 } of obstacles.map((obstacle) => obstacle.rect())) index.add(x0, y0, x1, y1);
  index.finish();
  return new Map(
    items.map((item) => {
      const rect = metalRect(item);
      const { x0, y0, x1, y1 } = grow(rect, reachNm);
      const near = index.search(x0, y0, x1, y1).map((found) => obstacles[found]);
      return [
        item,
        near.filter(
          (other) => other.layers.some((layer) => layersOf(item).includes(layer)) && rectGap(rect, other.rect()) > 0,
        ),
      ];
    }),
  );
}

/** The widest that a strap can be without standing out from the sides of a pad or a back via that it runs into. */
function withinPadsNm(context: FloorplanContext, { rows }: PlacedDie, strap: Strap): number {
  const [along, across] = isUpright(strap) ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const [from, to] = strap.ends;
  const widthsNm = rows
    .flatMap((row) =>
      row.pads.map(({ at }) => ({ at, sizeNm: row.isVia ? rectWidth(rowBounds(context, row)) : context.pads.sizeNm })),
    )
    .filter(({ at }) => at[along] >= from[along] && at[along] <= to[along])
    .map(({ at, sizeNm }) => sizeNm - 2 * Math.abs(at[across] - from[across]));
  return Math.min(...widthsNm.filter((widthNm) => widthNm > 0));
}

/** A strap that ends on a lead is no wider than that lead needs; one that runs into a plate may be. */
function strapLimitNm(placed: PlacedDie, strap: Strap, fullNm: number, signalNm: number): number {
  let limitNm = strap.net === GROUND_NET ? Infinity : signalNm;
  for (const { cell, placement } of placed.parts) {
    for (const { at, sides } of cell.terminals) {
      if (sides.length === SIDES.length || !passes(strap, placePoint(placement, at))) continue;
      const lead = cell.conductors.wires.find(
        ({ points }) => samePoint(points[0], at) || samePoint(points[points.length - 1], at),
      );
      limitNm = Math.min(limitNm, Math.max(fullNm, lead?.widthNm ?? 0));
    }
  }
  return limitNm;
}

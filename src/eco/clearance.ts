// What may lie next to what. Gaps are judged by each layer's own rule, as DRC judges them, and not by the wider
// space that the routers keep: so a die that the tool drew has some slack here.

import { GROUND_NET } from '../design/design.js';
import { backViaPitchNm } from '../devices/back-via.js';
import { padGapNm } from '../devices/pads.js';
import {
  containsPoint,
  containsRect,
  grow,
  OUTWARD,
  type Rect,
  rectGap,
  rectHeight,
  rectWidth,
} from '../geometry/shapes.js';
import { hasBackGround } from '../pdk/pdk.js';
import { wideSpaceNm } from '../pdk/rules.js';
import { areJoined, between, gapsBetween, isBackVia, type Metal, type Pin, runsAlongX, type Segment } from './metal.js';
import { type Footprint, type Site, spaceOn } from './site.js';

/** Two things overlap or touch, or they lie nearer than `spaceNm`. */
export interface Clash {
  place: Rect;
  spaceNm?: number;
}

function clashOf(a: Rect, b: Rect, spaceNm: number): Clash | undefined {
  const [x, y] = gapsBetween(a, b);
  if (x === 0 && y === 0) return { place: between(a, b) };
  return x * x + y * y < spaceNm * spaceNm ? { place: between(a, b), spaceNm } : undefined;
}

export function firstOf<Item, Found>(
  items: Iterable<Item>,
  find: (item: Item) => Found | undefined,
): Found | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Whether a segment comes to a terminal by one of its sides, and goes no further in than its own metal. */
export function isLead({ rules }: Site, segment: Segment, pin: Pin): boolean {
  if (!areJoined(segment, pin)) return false;
  if (pin.sides.length === 4) return true;
  const reachNm = ({ x0, y0, x1, y1 }: Rect, x: number, y: number): number =>
    x * ((x > 0 ? x1 : x0) - pin.at.x) + y * ((y > 0 ? y1 : y0) - pin.at.y);
  return pin.sides.some((side) => {
    const { x, y } = OUTWARD[side];
    return reachNm(segment.core, x, y) > 0 && reachNm(segment.rect, -x, -y) <= rules.spaceNm / 2;
  });
}

export function partClash(site: Site, { bounds, body, shapes, pins }: Footprint, metal: Metal): Clash | undefined {
  if (rectGap(bounds, metal.rect) >= site.rules.spaceNm) return undefined;

  const ends = metal.kind === 'segment' ? pins.filter((pin) => isLead(site, metal, pin)) : [];
  const marginNm = metal.role === 'routed' ? site.rules.spaceNm / 2 : 0;
  return (
    (ends.length === 0 ? clashOf(body, metal.rect, marginNm) : undefined) ??
    firstOf(shapes, ({ layer, rect }) =>
      !metal.layers.includes(layer) || ends.some((pin) => containsPoint(rect, pin.at))
        ? undefined
        : clashOf(rect, metal.rect, spaceOn(site, layer)),
    )
  );
}

export function partsClash(site: Site, a: Footprint, b: Footprint): Clash | undefined {
  if (rectGap(a.bounds, b.bounds) >= site.rules.spaceNm) return undefined;

  return (
    clashOf(a.body, b.body, 0) ??
    firstOf(a.shapes, ({ rect }) => clashOf(rect, b.body, 0)) ??
    firstOf(b.shapes, ({ rect }) => clashOf(rect, a.body, 0)) ??
    firstOf(a.shapes, ({ layer, rect }) =>
      firstOf(b.shapes, (other) =>
        other.layer === layer ? clashOf(rect, other.rect, spaceOn(site, layer)) : undefined,
      ),
    )
  );
}

/**
 * Between two pieces of wiring or pads. Two that stood already and that the tool drew clash only in a short. Otherwise
 * two of one net must also merge cleanly, or have the gap between them filled by one of `others`.
 */
export function metalClash(site: Site, a: Metal, b: Metal, others: readonly Metal[]): Clash | undefined {
  if (isBackVia(a) && isBackVia(b)) {
    const spaceNm = backViaPitchNm(site.pdk);
    if (rectGap(a.core, b.core) < spaceNm) return { place: between(a.core, b.core), spaceNm };
  }
  if (a.kind === 'pin' || b.kind === 'pin' || (a.kind !== 'pad' && rectGap(a.rect, b.rect) >= site.rules.spaceNm))
    return undefined;
  const isNew = a.owner.isNew || b.owner.isNew;
  // A pad of a pad map may have been moved with no sign of it but where it lies.
  const strict =
    isNew ||
    a.role === 'hand' ||
    b.role === 'hand' ||
    (site.keepsUnderPadsClear && (a.kind === 'pad' || b.kind === 'pad'));
  if (a.kind === 'pad' && b.kind === 'pad') return clashOf(a.rect, b.rect, strict ? padGapNm(site.pdk) : 0);
  const [pad, beside] = a.kind === 'pad' ? [a, b] : [b, a];
  const isUnderPad =
    pad.kind === 'pad' && beside.role === 'routed' && beside.layers[0] !== pad.layers[0] && rectGap(a.rect, b.rect) < 0;
  const leadsToItsVia =
    hasBackGround(site.pdk) && a.net === GROUND_NET && b.net === GROUND_NET && beside.kind === 'segment';
  if (isUnderPad && site.keepsUnderPadsClear && !leadsToItsVia) return { place: between(a.rect, b.rect) };
  const layers = a.layers.filter((layer) => b.layers.includes(layer));
  // What the tool routes may be widened, so it keeps the space of wide metal.
  const isRouting = [a, b].some(({ owner, role }) => owner.isNew && role === 'routed');
  const spaceNm = (layer: string): number =>
    Math.max(spaceOn(site, layer), isRouting ? wideSpaceNm(site.pdk, layer) : 0);
  if (a.net !== b.net) return firstOf(layers, (layer) => clashOf(a.rect, b.rect, strict ? spaceNm(layer) : 0));
  if (!strict || layers.length === 0 || (a.owner === b.owner && a.kind !== 'segment')) return undefined;
  const place = between(a.rect, b.rect);
  const touch = rectGap(a.rect, b.rect) <= 0;
  if (isNew && (a.role === 'routed' || b.role === 'routed') && mustStayApart(a, b, touch)) return { place };
  return firstOf(layers, (layer) => {
    const clash = clashOf(a.rect, b.rect, spaceOn(site, layer));
    const neckNm = Math.max(rectWidth(place), rectHeight(place));
    if (!clash || (touch && neckNm >= (site.metals.get(layer)?.minWidthNm ?? 0))) return undefined;
    const fills = (other: Metal): boolean =>
      other !== a &&
      other !== b &&
      other.net === a.net &&
      other.layers.includes(layer) &&
      containsRect(other.rect, place);
    return others.some(fills) ? undefined : { place, spaceNm: spaceOn(site, layer) };
  });
}

/** Cuts of two vias would crowd, a probe would press on a via, and the solver cannot merge wires that run side by side. */
function mustStayApart(a: Metal, b: Metal, touch: boolean): boolean {
  if (a.kind === 'via' && b.kind === 'via') return true;
  if ((a.kind === 'via' && b.kind === 'pad') || (a.kind === 'pad' && b.kind === 'via'))
    return rectGap(a.rect, b.rect) < 0;
  if (!touch || a.kind !== 'segment' || b.kind !== 'segment' || runsAlongX(a) !== runsAlongX(b)) return false;
  const [low, high] = runsAlongX(a) ? (['x0', 'x1'] as const) : (['y0', 'y1'] as const);
  return Math.min(a.core[high], b.core[high]) > Math.max(a.core[low], b.core[low]);
}

export function roomForMetal({ die, pdk }: Site): Rect {
  return grow(die, -pdk.dieEdgeNm);
}

/** Whether new metal may be added to `all`, which may hold it already. */
export function fits(site: Site, metal: Metal, all: readonly Metal[]): boolean {
  return (
    containsRect(roomForMetal(site), metal.rect) &&
    site.footprints.every((footprint) => !partClash(site, footprint, metal)) &&
    all.every((other) => other === metal || !metalClash(site, metal, other, all))
  );
}

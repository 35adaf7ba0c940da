import { landingForCutsNm } from '../devices/via-stack.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { LOW, TOP } from '../floorplan/tracks.js';
import { rectCentre, rectHeight, rectWidth, snapDown } from '../geometry/shapes.js';
import { type Landing, metalRect, passes, type Strap } from './straps.js';

function twoCutsNm({ pdk, rules }: FloorplanContext): number {
  return landingForCutsNm(pdk, rules.lowLayer, rules.topLayer, 2);
}

export function hasOneCut(context: FloorplanContext, landing: Landing): boolean {
  const rect = metalRect(landing);
  return Math.max(rectWidth(rect), rectHeight(rect)) < twoCutsNm(context);
}

/** Lengthens a via and its mirror image to a row of two cuts: about its centre if there is room, else to one side. */
export function stretchForTwoCuts(
  context: FloorplanContext,
  images: Landing[],
  isClear: (landing: Landing) => boolean,
): void {
  const lengthNm = twoCutsNm(context);
  const asideNm = snapDown((lengthNm - context.rules.wireNm) / 2, context.pdk.gridNm);
  for (const shiftNm of [0, asideNm, -asideNm]) {
    for (const axis of ['x', 'y'] as const) {
      for (const [index, landing] of images.entries())
        landing.stretch = { axis, lengthNm, shiftNm: axis === 'y' && index > 0 ? 0 - shiftNm : shiftNm };
      const leavesRing = shiftNm !== 0 && images[0].acrossRing?.axis === axis;
      if (!leavesRing && images.every((landing) => !hasOneCut(context, landing) && isClear(landing))) return;
    }
  }
  for (const landing of images) landing.stretch = undefined;
}

/** Conductors join at a via's centre, so wires that end beside the centre of a shifted one run on to it. */
export function strapsToCentre({ rules }: FloorplanContext, landing: Landing): Strap[] {
  const { net, at, stretch, straps } = landing;
  if (!stretch?.shiftNm) return [];
  const centre = rectCentre(metalRect(landing));
  const ends: Strap['ends'] = stretch.shiftNm > 0 ? [at, centre] : [centre, at];
  return [LOW, TOP]
    .filter((layer) => !straps.some((strap) => strap.layer === layer && passes(strap, centre)))
    .filter((layer) => layer === LOW || !landing.acrossRing)
    .map((layer) => ({ net, layer, ends, widthNm: rules.wireNm, corners: [undefined, undefined], plates: [] }));
}

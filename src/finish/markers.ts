// The marker and pin layers by which a foundry's decks and its own filler know pads and coils.
import { mergeRects } from '../geometry/booleans.js';
import { arrayAreaIn } from '../geometry/rect-array.js';
import { grow, OUTWARD, type Rect, rectAround, rectHeight, rectWidth, snapUp } from '../geometry/shapes.js';
import { placePoint, placeRect } from '../geometry/transform.js';
import type { Finish, LayerFill } from '../layout/finish.js';
import { type LayerRect, type Layout, type PlacedPart, padsOf } from '../layout/layout.js';
import { companionName, type Finishing } from '../pdk/finishing.js';
import { layerOfKind, metalNamed, type Pdk } from '../pdk/pdk.js';

/** In the cell's own coordinates. */
export function coilMarkerOf({ cell }: PlacedPart, { roles }: Pdk): Rect | undefined {
  return cell.shapes.find(({ layer }) => layer === roles.coilMarker)?.rect;
}

export function padMarkers(layout: Layout, pdk: Pdk, { padMarker, padPin }: Finishing): LayerRect[] {
  const { metal, enclosureNm } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  return padsOf(layout).flatMap(({ openings }) =>
    openings.flatMap(({ rect }) => [
      ...(padMarker === undefined ? [] : [{ layer: padMarker, rect: grow(rect, enclosureNm) }]),
      ...(padPin ? [{ layer: companionName(metal, 'pin'), rect }] : []),
    ]),
  );
}

/** A coil has no cover that fill had to come into, and no no-fill shape larger than the rules allow. */
export function coilCovers({ parts }: Layout, pdk: Pdk, finishing: Finishing, fill: LayerFill[]): LayerRect[] {
  const isFilled = (layer: string, rect: Rect): boolean =>
    fill.some((it) => it.layer === layer && it.arrays.some((array) => arrayAreaIn(array, rect) > 0));
  const markers = mergeRects(
    parts.flatMap((part) => {
      const marker = coilMarkerOf(part, pdk);
      return marker ? [placeRect(part.placement, marker)] : [];
    }),
  );
  return markers.flatMap(({ bounds: rect }) => {
    const sideNm = Math.max(rectWidth(rect), rectHeight(rect));
    const blocked = finishing.fill.filter(
      ({ layer, noFill }) => noFill && sideNm <= (noFill.maxSizeNm ?? Infinity) && !isFilled(layer, rect),
    );
    const covers = finishing.coilCovers.filter((cover) =>
      finishing.fill.every(({ layer, clearances }) =>
        clearances.every((it) => it.layer !== cover || !isFilled(layer, grow(rect, it.spaceNm))),
      ),
    );
    return [...covers, ...blocked.map(({ layer }) => companionName(layer, 'nofill'))].map((layer) => ({ layer, rect }));
  });
}

/** For coils of one winding: a square of each lead, just inside the marker, with its label. */
export function coilPins({ parts }: Layout, pdk: Pdk, finishing: Finishing): Pick<Finish, 'shapes' | 'coilLabels'> {
  const { labels = [], texts } = finishing.coilPins ?? {};
  const coils = parts.filter((part) => coilMarkerOf(part, pdk) && part.cell.terminals.length <= labels.length);
  const pins = coils.flatMap((part) => {
    const marker = coilMarkerOf(part, pdk) as Rect;
    return part.cell.terminals.map(({ layer, at, sides: [side] }, index) => {
      const sideNm = snapUp(metalNamed(pdk, layer).minWidthNm, 2 * pdk.gridNm);
      const { x0, y0, x1, y1 } = grow(marker, -sideNm / 2);
      const { x, y } = OUTWARD[side];
      const centre = { x: x === 0 ? at.x : x > 0 ? x1 : x0, y: y === 0 ? at.y : y > 0 ? y1 : y0 };
      return { text: labels[index], at: placePoint(part.placement, centre), sideNm };
    });
  });
  const marks = coils.flatMap(({ cell, placement }) => {
    const text = texts?.[cell.terminals.length - 2];
    return text ? [{ text, at: placePoint(placement, cell.nameAt), isOnNameLayer: true }] : [];
  });
  const layer = companionName(pdk.roles.coilMarker, 'pin');
  return {
    shapes: pins.map(({ at, sideNm }) => ({ layer, rect: rectAround(at, sideNm) })),
    coilLabels: [...pins.map(({ text, at }) => ({ text, at })), ...marks],
  };
}

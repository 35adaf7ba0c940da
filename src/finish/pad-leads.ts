import { intersect, subtract } from '../geometry/booleans.js';
import { shapeOfRect } from '../geometry/polygons.js';
import { grow, type Rect, rectGap, SIDES, type Side, snapUp } from '../geometry/shapes.js';
import { type LayerRect, type Layout, type MaskShape, padsOf } from '../layout/layout.js';
import { mergeShapes } from '../layout/rects.js';
import { layerOfKind, type Pdk } from '../pdk/pdk.js';

/** The metal that a lead lacks where it ends too near its pad, as does a corner of the ground ring that juts out. */
export function lengthenedLeads(layout: Layout, circuit: MaskShape[], pdk: Pdk): LayerRect[] {
  const leadNm = snapUp(pdk.finishing?.padLeadNm ?? 0, pdk.gridNm);
  if (leadNm === 0) return [];
  const { enclosureNm } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const pads = padsOf(layout).flatMap(({ openings }) => openings.map(({ rect }) => grow(rect, enclosureNm)));
  const metals = pdk.layers.filter(({ kind }) => kind === 'metal');
  return pads.flatMap((pad) => {
    const near = circuit.filter(({ rect }) => rectGap(rect, pad) < leadNm);
    return metals.flatMap(({ name: layer }) => {
      const metal = mergeShapes(near.filter((shape) => shape.layer === layer));
      return SIDES.flatMap((side) =>
        intersect(metal, [shapeOfRect(beside(pad, pad, side, 1))])
          .map(({ bounds }) => beside(pad, bounds, side, leadNm))
          .filter((lead) => subtract([shapeOfRect(lead)], metal).length > 0)
          .map((rect) => ({ layer, rect })),
      );
    });
  });
}

/** A band against one side of the pad, which runs along it as far as `span` does. */
function beside(pad: Rect, span: Rect, side: Side, depthNm: number): Rect {
  return {
    east: { ...span, x0: pad.x1, x1: pad.x1 + depthNm },
    north: { ...span, y0: pad.y1, y1: pad.y1 + depthNm },
    west: { ...span, x0: pad.x0 - depthNm, x1: pad.x0 },
    south: { ...span, y0: pad.y0 - depthNm, y1: pad.y0 },
  }[side];
}

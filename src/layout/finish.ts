import type { RectArray } from '../geometry/rect-array.js';
import { grow, type Point, type Rect, rectCorners } from '../geometry/shapes.js';
import type { MetalLayer, Pdk } from '../pdk/pdk.js';
import { type Conductors, conductorsOf } from './conductors.js';
import type { LayerRect } from './layout.js';

/** What finishing adds to a die. Shapes are on the PDK's layers or on its `finishingLayers`, by name. */
export interface Finish {
  sealRing: LayerRect[];
  /** Markers, pins and slits. */
  shapes: LayerRect[];
  /** Of pins, unless `isOnNameLayer`. */
  coilLabels: { text: string; at: Point; isOnNameLayer?: boolean }[];
  fill: LayerFill[];
}

export interface LayerFill {
  /** The layer whose density it meets. */
  layer: string;
  /** All of one size of filler. */
  arrays: RectArray[];
}

/** Four rectangles for each band, which do not overlap. */
export function sealRingRects(die: Rect, { finishing }: Pdk): LayerRect[] {
  return (finishing?.sealRing?.bands ?? []).flatMap(({ layer, insetNm, widthNm }) => {
    const [outer, inner] = [grow(die, -insetNm), grow(die, -insetNm - widthNm)];
    return [
      { ...outer, y1: inner.y0 },
      { ...outer, y0: inner.y1 },
      { ...inner, x0: outer.x0, x1: inner.x0 },
      { ...inner, x0: inner.x1, x1: outer.x1 },
    ].map((rect) => ({ layer, rect }));
  });
}

/** A closed, floating loop for each metal band of the seal ring. The one that conducts best is first. */
export function sealRingLoops(die: Rect, { finishing, layers }: Pdk): Conductors[] {
  const loops = (finishing?.sealRing?.bands ?? []).flatMap(({ layer, insetNm, widthNm }) => {
    const metal = layers.find((it): it is MetalLayer => it.name === layer && it.kind === 'metal');
    const corners = rectCorners(grow(die, -insetNm - Math.round(widthNm / 2)));
    const wire = { layer, widthNm, points: [...corners, corners[0]] };
    return metal ? [{ wire, conductance: metal.conductivitySPerM * metal.thicknessNm * widthNm }] : [];
  });
  return loops.sort((a, b) => b.conductance - a.conductance).map(({ wire }) => conductorsOf({ wires: [wire] }));
}

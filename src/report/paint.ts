import type { Container } from '@svgdotjs/svg.js';
import { GROUND_NET } from '../design/design.js';
import { ringsOf } from '../geometry/polygons.js';
import type { Rect } from '../geometry/shapes.js';
import type { MaskShape } from '../layout/layout.js';
import { mergeShapes } from '../layout/rects.js';
import { layerColours, layersFromBottom } from '../pdk/colours.js';
import type { Layer, Pdk } from '../pdk/pdk.js';
import { layerNamed } from '../pdk/pdk.js';
import { type SceneShape, SHOWN_FINISH } from './scene.js';

/** How one layer is drawn. Markers and openings are outlines, so that the metal under them shows. */
export interface LayerPaint {
  layer: Layer;
  colour: string;
  fillOpacity: number;
  /** In line widths. */
  dashes?: [number, number];
}

/** Ground is drawn paler than the rest of its layer, so that the signal path stands out. */
export const GROUND_FADE = 0.34;

const FILL_OPACITY: Readonly<Record<Layer['kind'], number>> = {
  metal: 0.8,
  film: 0.95,
  via: 0.9,
  backVia: 0.9,
  mask: 0.22,
  opening: 0.22,
  marker: 0,
};

/** In drawing order. Vias come after all metals, or the metal above would hide them. */
export function layerPaints(pdk: Pdk): LayerPaint[] {
  const colours = layerColours(pdk);
  const pass = { metal: 0, film: 0, via: 1, backVia: 2, mask: 2, opening: 2, marker: 3 };
  return layersFromBottom(pdk)
    .sort((a, b) => pass[a.kind] - pass[b.kind])
    .map((layer) => ({
      layer,
      colour: colours.get(layer.name) as string,
      fillOpacity: FILL_OPACITY[layer.kind],
      dashes: layer.kind === 'marker' ? [4, 3] : undefined,
    }));
}

/** With the finishing as pictures show it: fill and the seal ring under the circuit, and slits over it. */
function scenePaints(pdk: Pdk): LayerPaint[] {
  const { fill = [], slits = [] } = pdk.finishing ?? {};
  const outline = layerNamed(pdk, pdk.roles.outline);
  const grey = (name: string, fillOpacity: number, gds = outline.gds): LayerPaint => ({
    layer: { kind: 'mask', name, gds },
    colour: '#8a9099',
    fillOpacity,
  });
  return [
    grey(SHOWN_FINISH.fill, 0.16, fill.at(-1)?.gds),
    grey(SHOWN_FINISH.sealRing, 0.7),
    ...layerPaints(pdk),
    grey(SHOWN_FINISH.slit, 0.9, slits.at(-1)?.gds),
  ];
}

/** Path data in µm with y pointing south, as in SVG. */
export function rectsPath(rects: readonly Rect[]): string {
  return rects.map(({ x0, y0, x1, y1 }) => `M${x0 / 1e3} ${-y0 / 1e3}H${x1 / 1e3}V${-y1 / 1e3}H${x0 / 1e3}Z`).join('');
}

/** As `rectsPath`, but merged, so that a stroke follows only the edges that are on the mask. */
export function mergedPath(shapes: readonly Omit<MaskShape, 'layer'>[]): string {
  return ringsOf(mergeShapes(shapes))
    .map((outline) =>
      outline
        .map(({ x, y }, index) => {
          if (index === 0) return `M${x / 1e3} ${-y / 1e3}`;
          if (y === outline[index - 1].y) return `H${x / 1e3}`;
          return x === outline[index - 1].x ? `V${-y / 1e3}` : `L${x / 1e3} ${-y / 1e3}`;
        })
        .join('')
        .concat('Z'),
    )
    .join('');
}

export function paintAttributes(
  { colour, fillOpacity, dashes }: LayerPaint,
  lineWidth: number,
): Record<string, string> {
  return {
    fill: fillOpacity > 0 ? colour : 'none',
    'fill-opacity': `${fillOpacity}`,
    stroke: colour,
    'stroke-width': `${lineWidth}`,
    ...(dashes && { 'stroke-dasharray': dashes.map((dash) => +(dash * lineWidth).toPrecision(3)).join(' ') }),
  };
}

export function isGroundMetal({ net, part }: SceneShape, { kind }: Layer): boolean {
  return net === GROUND_NET && part === undefined && kind === 'metal';
}

/** Adds a group for each layer that has shapes, in µm, and returns the paints that it used. */
export function paintShapes(parent: Container, shapes: SceneShape[], pdk: Pdk, lineWidth: number): LayerPaint[] {
  return scenePaints(pdk).filter((paint) => {
    const { layer } = paint;
    const own = shapes.filter((shape) => shape.layer === layer.name);
    if (own.length === 0) return false;
    const group = parent.group().attr(paintAttributes(paint, lineWidth));
    group.node.setAttribute('data-layer', layer.name);
    const ground = own.filter((shape) => isGroundMetal(shape, layer));
    const rest = own.filter((shape) => !isGroundMetal(shape, layer));
    if (ground.length > 0) group.element('path').attr({ d: mergedPath(ground), 'fill-opacity': GROUND_FADE });
    // A stroke would close the narrow space between two turns or two cuts.
    const stroke =
      layer.kind === 'metal' || layer.kind === 'via' || layer.name === SHOWN_FINISH.fill ? { stroke: 'none' } : {};
    const d = layer.kind === 'via' ? rectsPath(rest.map(({ rect }) => rect)) : mergedPath(rest);
    if (rest.length > 0) group.element('path').attr({ d, ...stroke });
    return true;
  });
}

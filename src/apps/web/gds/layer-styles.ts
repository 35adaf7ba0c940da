import { layerKey } from '../../../gds/library.js';
import { edgeLength, edgesOfRings, signedArea } from '../../../geometry/polygons.js';
import {
  boundsOfPoints,
  containsPoint,
  type Polygon,
  type Rect,
  rectArea,
  rectCentre,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';
import { anonymousColour, layerColours } from '../../../pdk/colours.js';
import { finishingLayers } from '../../../pdk/finishing.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { layerPaints } from '../../../report/paint.js';
import type { RasterLayer } from './raster.js';
import { type Scene, shapesIn, TEXTS } from './scene.js';

export interface StyledLayer extends RasterLayer {
  /** Such as `134/0`. */
  numbers: string;
  name?: string;
  /** Whether it is one of the process's own layers, and not of its finishing. */
  isOfStack?: boolean;
}

const ANONYMOUS_FILL_OPACITY = 0.4;
/** Polygons here are not merged and may lie on each other, so fills are lighter than on a die. */
const NAMED_FILL_SCALE = 0.75;
const SHAPES_SAMPLED = 200;

/** The file's layers in drawing order, with the names and colours of its process if that is known. */
export function styleLayers(scene: Scene, pdk?: Pdk): StyledLayer[] {
  const paints = pdk ? paintsOf(pdk) : [];
  const order = (key: number): number => paints.findIndex((paint) => paint.key === key);
  const keys = [...scene[scene.length - 1].layers.keys()].filter((key) => key !== TEXTS).sort((a, b) => a - b);
  const markers = likelyMarkers(scene, keys);
  return keys
    .map((key, index) => ({
      numbers: `${Math.floor(key / 0x10000)}/${key % 0x10000}`,
      ...(paints[order(key)] ?? {
        key,
        colour: anonymousColour(index + paints.length),
        fillOpacity: markers.has(key) ? 0 : ANONYMOUS_FILL_OPACITY,
      }),
    }))
    .sort((a, b) => order(a.key) - order(b.key));
}

/** The circuit's layers come first, since the first nine have keys. */
export function inListOrder(layers: StyledLayer[]): StyledLayer[] {
  return layers.toSorted((a, b) => Number(!a.isOfStack) - Number(!b.isOfStack));
}

function paintsOf(pdk: Pdk): Omit<StyledLayer, 'numbers'>[] {
  const colours = layerColours(pdk);
  const finishing = (areSlits: boolean): Omit<StyledLayer, 'numbers'>[] =>
    finishingLayers(pdk)
      .filter(({ purpose }) => (purpose === 'slit') === areSlits)
      .map(({ name, gds, purpose, of }) => ({
        key: layerKey(gds),
        name,
        colour: colours.get(areSlits ? pdk.roles.outline : of) as string,
        fillOpacity: { fill: 0.12, slit: 1, nofill: 0, pin: 0 }[purpose],
        isFill: purpose === 'fill',
      }));
  return [
    ...finishing(false),
    ...layerPaints(pdk).map(({ layer: { name, gds, kind }, colour, fillOpacity }) => ({
      key: layerKey(gds),
      name,
      isOfStack: true,
      colour,
      fillOpacity: kind === 'mask' ? 0 : fillOpacity * NAMED_FILL_SCALE,
    })),
    ...finishing(true),
  ];
}

/** The layers whose largest shape is a slab over a trace of another layer, as a marker or a keep-out lies over a coil. */
function likelyMarkers(scene: Scene, keys: number[]): Set<number> {
  const file = scene.length - 1;
  const samples = keys.map((key) => {
    const bounds = scene[file].layers.get(key)?.bounds ?? boundsOfPoints([]);
    return { key, shapes: shapesIn(scene, file, key, bounds, SHAPES_SAMPLED).map(({ points }) => figuresOf(points)) };
  });
  const traces = samples.flatMap(({ key, shapes }) =>
    shapes.filter(({ width, length }) => width < length / 5).map((shape) => ({ key, ...shape })),
  );
  const isMarker = ({ key, shapes }: (typeof samples)[number]): boolean => {
    const [slab] = shapes.toSorted((a, b) => rectArea(b.box) - rectArea(a.box));
    const isUnder = (trace: (typeof traces)[number]): boolean =>
      trace.key !== key &&
      trace.width < slab.width / 2 &&
      trace.length > slab.length / 4 &&
      trace.length < slab.length * 2 &&
      containsPoint(slab.box, rectCentre(trace.box));
    return slab !== undefined && slab.width > slab.length / 5 && traces.some(isUnder);
  };
  return new Set(samples.filter(isMarker).map(({ key }) => key));
}

/** Twice the area over the perimeter is a trace's width, and half the side of a square. */
function figuresOf(points: Polygon): { box: Rect; length: number; width: number } {
  const box = boundsOfPoints(points);
  const perimeter = edgesOfRings([points]).reduce((sum, edge) => sum + edgeLength(edge), 0);
  return {
    box,
    length: Math.max(rectWidth(box), rectHeight(box)),
    width: (2 * Math.abs(signedArea(points))) / perimeter,
  };
}

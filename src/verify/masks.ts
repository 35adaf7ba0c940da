import { type FlatLayout, flatten } from '../gds/flatten.js';
import { refuseLibrary } from '../gds/hierarchy.js';
import { type GdsCell, type GdsLibrary, type GdsPath, type GdsText, layerKey, unitNm } from '../gds/library.js';
import { type LayerArray, liftRectArrays } from '../gds/rect-arrays.js';
import { intersect, mergePolygons } from '../geometry/booleans.js';
import { isRectangle, type Region, shapeOfOutline } from '../geometry/polygons.js';
import { RegionIndex } from '../geometry/region-index.js';
import { boundsOfPoints, type Point, type Polygon } from '../geometry/shapes.js';
import { type GdsLayer, type Layer, layerNamed, type Pdk } from '../pdk/pdk.js';
import { type OutlineLayer, readOutlines, WIDEST_LINE_NM } from './outlines.js';

/** Twice the reach of a GDSII file whose unit is 1 nm. */
const MAX_COORDINATE_NM = 2 ** 32;

const MANY_BOXES = 100;

/** One top cell, flattened, in nanometres, with each of the PDK's layers merged when it is first asked for. */
export class Masks {
  /** All but the arrays. */
  readonly flat: FlatLayout;
  /** Of rectangles, on the layers that only rules read or that the PDK does not know. */
  readonly arrays: LayerArray[];
  private readonly indexes = new Map<string, RegionIndex>();
  private readonly regions = new Map<string, Region>();
  private outlineLayer?: OutlineLayer;

  constructor(
    readonly library: GdsLibrary,
    readonly top: GdsCell,
    readonly pdk: Pdk,
    from?: (cell: GdsCell) => boolean,
  ) {
    const outlineKey = layerKey(layerNamed(pdk, pdk.roles.outline).gds);
    const isLine = (path: GdsPath): boolean =>
      layerKey(path) === outlineKey && path.width * unitNm(library) <= WIDEST_LINE_NM;
    const drawn = new Set(pdk.layers.map(({ gds }) => layerKey(gds)));
    const lifted = liftRectArrays(library, top, (on) => unitNm(library) === 1 && !drawn.has(layerKey(on)));
    this.arrays = from ? [] : lifted.arrays;
    this.flat = inNanometres(flatten(lifted.rest, { roots: [lifted.top], from, isLine }), library, pdk.gridNm);
  }

  layersOfKind<Kind extends Layer['kind']>(...kinds: Kind[]): Extract<Layer, { kind: Kind }>[] {
    return this.pdk.layers.filter((layer): layer is Extract<Layer, { kind: Kind }> =>
      kinds.includes(layer.kind as Kind),
    );
  }

  drawn(name: string): Polygon[] {
    return this.polygonsOn(layerNamed(this.pdk, name).gds);
  }

  polygonsOn(on: GdsLayer): Polygon[] {
    return this.flat.layers.find((layer) => layerKey(layer) === layerKey(on))?.polygons ?? [];
  }

  arraysOn(on: GdsLayer): LayerArray[] {
    return this.arrays.filter((array) => layerKey(array) === layerKey(on));
  }

  region(name: string): Region {
    return cached(this.regions, name, () => mergeMask(this.drawn(name)));
  }

  index(name: string): RegionIndex {
    return cached(this.indexes, name, () => new RegionIndex(this.region(name)));
  }

  overlap(first: string, second: string): Region {
    const key = JSON.stringify([first, second]);
    return cached(this.regions, key, () => intersect(this.region(first), this.region(second)));
  }

  outlines(): OutlineLayer {
    this.outlineLayer ??= readOutlines(this.drawn(this.pdk.roles.outline));
    return this.outlineLayer;
  }

  textsOn(layer: GdsLayer): GdsText[] {
    return this.flat.texts.filter((text) => layerKey(text) === layerKey(layer));
  }
}

/** A seal ring's bounds hold every via cut of its layer. Merged together, they would all be clipped with it. */
function mergeMask(polygons: Polygon[]): Region {
  const boxes = polygons.filter(isRectangle);
  if (boxes.length < MANY_BOXES || boxes.length === polygons.length) return mergePolygons(polygons);
  const frames = new RegionIndex(mergePolygons(polygons.filter((polygon) => !isRectangle(polygon))));
  const touchesFrame = (box: Polygon): boolean => frames.touching(shapeOfOutline(box)).length > 0;
  const joined = new Set(boxes.filter(touchesFrame));
  const apart = new RegionIndex(mergePolygons(boxes.filter((box) => !joined.has(box))));
  if ([...joined].some((box) => apart.near(boundsOfPoints(box)).length > 0)) return mergePolygons(polygons);
  return mergePolygons(polygons.filter((polygon) => joined.has(polygon) || !isRectangle(polygon))).concat(apart.items);
}

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

function inNanometres(flat: FlatLayout, library: GdsLibrary, gridNm: number): FlatLayout {
  const scale = unitNm(library);
  if (scale === 1) return flat;
  const convert = (units: number): number => {
    const exact = units * scale;
    const whole = Math.round(exact);
    if (Math.abs(whole) > MAX_COORDINATE_NM) {
      refuseLibrary(library, `With a database unit of ${scale} nm the layout reaches past the limit of 4.29 m`);
    }
    // A point that is off the grid by less than a nanometre must not be rounded onto it.
    const hidesFault = Math.abs(exact - whole) > 1e-5 && whole % gridNm === 0 && gridNm > 1;
    return (hidesFault ? whole + Math.sign(exact - whole) : whole) + 0;
  };
  const place = ({ x, y }: Point): Point => ({ x: convert(x), y: convert(y) });
  return {
    layers: flat.layers.map((layer) => ({ ...layer, polygons: layer.polygons.map((polygon) => polygon.map(place)) })),
    texts: flat.texts.map((text) => ({ ...text, at: place(text.at) })),
  };
}

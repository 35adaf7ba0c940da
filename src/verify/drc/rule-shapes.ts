// The shapes of the layers that rules speak of. An array stays an array wherever nothing comes near it.
import { memoryGuard } from '../../gds/flatten.js';
import { intersect, mergePolygons, mergeRects, subtract } from '../../geometry/booleans.js';
import { BoxIndex } from '../../geometry/box-index.js';
import { isPlainRect, type Region, regionArea, type Shape, shapeOfRect } from '../../geometry/polygons.js';
import {
  arrayAreaIn,
  arrayBounds,
  cellCount,
  cellsOf,
  distinctPairs,
  halvesOf,
  leastGap,
  type RectArray,
} from '../../geometry/rect-array.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { type Rect, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { grown, shrunk, unite, widerThan } from '../../geometry/sizing.js';
import type { DerivedLayer } from '../../pdk/derived-layer.js';
import type { Masks } from '../masks.js';

/** Merged shapes, and arrays whose cells touch neither these nor each other. */
export class RuleShapes {
  readonly arrayIndex: BoxIndex<RectArray>;

  constructor(
    readonly region: Region,
    readonly arrays: RectArray[] = [],
    readonly index = new RegionIndex(region),
  ) {
    this.arrayIndex = new BoxIndex(arrays, arrayBounds);
  }

  get isEmpty(): boolean {
    return this.region.length + this.arrays.length === 0;
  }

  /** For a check of each shape alone, one cell speaks for its array. */
  get eachKind(): Region {
    return this.region.concat(this.arrays.map(({ first }) => shapeOfRect(first)));
  }
}

/** Blocks of cells that lie wholly inside or outside a region, and the single cells within reach of its edges. */
export function sortCells(
  arrays: readonly RectArray[],
  region: RegionIndex,
  reachNm: number,
): Record<'inside' | 'outside' | 'atEdge', RectArray[]> {
  const sorted: ReturnType<typeof sortCells> = { inside: [], outside: [], atEdge: [] };
  const sort = (array: RectArray): void => {
    const place = placeOf(arrayBounds(array), region, reachNm);
    if (place === 'atEdge' && cellCount(array) > 1) halvesOf(array).forEach(sort);
    else sorted[place].push(array);
  };
  arrays.forEach(sort);
  return sorted;
}

function placeOf(box: Rect, region: RegionIndex, reachNm = 0): 'inside' | 'outside' | 'atEdge' {
  if (region.indicesNear(box, reachNm).length === 0) return 'outside';
  if (region.edges.indicesNear(box, reachNm).length > 0) return 'atEdge';
  return region.at({ x: box.x0, y: box.y0 }) ? 'inside' : 'outside';
}

function arraysTouch(a: RectArray, b: RectArray): boolean {
  return !distinctPairs(a, b, 0).next().done;
}

/** Works out each derived layer of one top cell when it is first asked for. */
export class RuleLayers {
  readonly dies: RegionIndex;
  /** Counts the corners of the cells that are taken out of arrays, and refuses when they are too many. */
  readonly hold: (points: number) => void;
  private readonly known = new Map<string, RuleShapes>();

  constructor(private readonly masks: Masks) {
    this.dies = new RegionIndex(masks.outlines().dies);
    this.hold = memoryGuard(masks.library);
  }

  get(layer: DerivedLayer): RuleShapes {
    const shapes = this.known.get(layer.key) ?? this.derive(layer);
    this.known.set(layer.key, shapes);
    return shapes;
  }

  /** Every shape, one by one. */
  flat({ region, arrays }: RuleShapes): Region {
    return region.concat(this.cells(arrays).map(shapeOfRect));
  }

  /** All the shapes of `shapes` that could touch those of `other`, one by one. */
  against(shapes: RuleShapes, other: RuleShapes): RegionIndex {
    if (shapes.arrays.length === 0) return shapes.index;
    const [met, apart] = split(shapes.arrays, (array) =>
      other.arrayIndex.near(arrayBounds(array)).some((it) => arraysTouch(array, it)),
    );
    const { inside, atEdge } = sortCells(apart, other.index, 0);
    return new RegionIndex(this.flat(new RuleShapes(shapes.region, [...met, ...inside, ...atEdge])));
  }

  clip(op: 'and' | 'not', shapes: RuleShapes, other: RuleShapes): RuleShapes {
    if (other.isEmpty || shapes.isEmpty) return op === 'not' ? shapes : new RuleShapes([]);
    const cutter = this.against(other, shapes);
    const kept = op === 'and' ? 'inside' : 'outside';
    const cells = sortCells(shapes.arrays, cutter, 0);
    const sorted = { inside: [] as Region, outside: [] as Region, atEdge: this.cells(cells.atEdge).map(shapeOfRect) };
    for (const shape of shapes.region) sorted[placeOf(shape.bounds, cutter)].push(shape);
    const near = new Set(sorted.atEdge.flatMap(({ bounds }) => cutter.near(bounds)));
    const clipped = (op === 'and' ? intersect : subtract)(sorted.atEdge, [...near]);
    return new RuleShapes(sorted[kept].concat(clipped), cells[kept]);
  }

  areaIn(shapes: RuleShapes, window: Region): number {
    const box = window.length === 1 && isPlainRect(window[0]) ? window[0].bounds : undefined;
    if (box) {
      const inArrays = shapes.arrayIndex.near(box).reduce((sum, array) => sum + arrayAreaIn(array, box), 0);
      return regionArea(intersect(shapes.index.near(box), window)) + inArrays;
    }
    const { region, arrays } = this.clip('and', shapes, new RuleShapes(window));
    return arrays.reduce((sum, array) => sum + arrayAreaIn(array, arrayBounds(array)), regionArea(region));
  }

  private cells(arrays: RectArray[]): Rect[] {
    for (const array of arrays) this.hold(4 * cellCount(array));
    return arrays.flatMap(cellsOf);
  }

  /** Takes apart what breaks the promise of `RuleShapes`: arrays that touch, and cells that touch other shapes. */
  private merged(region: Region, arrays: RectArray[]): RuleShapes {
    const index = new BoxIndex(arrays, arrayBounds);
    const [tangled, loose] = split(
      arrays,
      (array, at) =>
        leastGap(array) <= 0 ||
        index.indicesNear(arrayBounds(array)).some((it) => it !== at && arraysTouch(array, arrays[it])),
    );
    const solid = unite(region, mergeRects(this.cells(tangled)));
    const { outside, atEdge } = sortCells(loose, new RegionIndex(solid), 0);
    return new RuleShapes(unite(solid, this.cells(atEdge).map(shapeOfRect)), outside);
  }

  private derive(layer: DerivedLayer): RuleShapes {
    const { masks } = this;
    const dies = masks.outlines().dies;
    switch (layer.op) {
      case 'layer':
        return new RuleShapes(masks.region(layer.name), [], masks.index(layer.name));
      case 'gds':
        return this.merged(mergePolygons(masks.polygonsOn(layer.gds)), masks.arraysOn(layer.gds));
      case 'die':
        return new RuleShapes(dies.reduce((all: Region, die) => unite(all, [die]), []));
      case 'rim': {
        const rims = dies.map((die) => subtract([die], shrunk([die], masks.pdk.dieEdgeNm)));
        return new RuleShapes(rims.reduce(unite, []));
      }
    }
    const shapes = this.get(layer.of);
    if (shapes.isEmpty && layer.op !== 'or') return shapes;
    const { region, arrays } = shapes;
    switch (layer.op) {
      case 'and':
      case 'not':
        return this.clip(layer.op, shapes, this.get(layer.other));
      case 'or': {
        const other = this.get(layer.other);
        return this.merged(unite(region, other.region), arrays.concat(other.arrays));
      }
      case 'touching':
      case 'avoiding':
      case 'inside':
        return this.select(layer.op, shapes, this.against(this.get(layer.other), shapes));
      case 'wider': {
        const isWide = ({ first }: RectArray): boolean => widerThan([shapeOfRect(first)], layer.lengthNm).length > 0;
        return new RuleShapes(widerThan(region, layer.lengthNm), arrays.filter(isWide));
      }
      case 'grown':
        return new RuleShapes(grown(this.flat(shapes), layer.lengthNm));
      case 'holes':
        return new RuleShapes(mergePolygons(region.flatMap(({ holes }) => holes)));
      case 'rings':
        return new RuleShapes(region.filter(({ holes }) => holes.length > 0));
      case 'squares':
        return new RuleShapes(
          region.filter((shape) => isPlainRect(shape) && isSquare(shape.bounds)),
          arrays.filter(({ first }) => isSquare(first)),
        );
    }
  }

  private select(op: 'touching' | 'avoiding' | 'inside', shapes: RuleShapes, other: RegionIndex): RuleShapes {
    const whole = op === 'avoiding' ? 'outside' : 'inside';
    const isKept = (shape: Shape): boolean => {
      const place = placeOf(shape.bounds, other);
      if (place !== 'atEdge') return place === whole;
      if (op === 'inside') return subtract([shape], other.near(shape.bounds)).length === 0;
      return other.touching(shape).length > 0 === (op === 'touching');
    };
    const cells = sortCells(shapes.arrays, other, 0);
    return new RuleShapes(this.flat(new RuleShapes(shapes.region, cells.atEdge)).filter(isKept), cells[whole]);
  }
}

function isSquare(rect: Rect): boolean {
  return rectWidth(rect) === rectHeight(rect);
}

function split<Item>(items: Item[], test: (item: Item, index: number) => boolean): [Item[], Item[]] {
  const parts: [Item[], Item[]] = [[], []];
  for (const [index, item] of items.entries()) parts[test(item, index) ? 0 : 1].push(item);
  return parts;
}

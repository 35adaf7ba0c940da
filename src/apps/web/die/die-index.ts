import { BoxIndex } from '../../../geometry/box-index.js';
import { ringsOf } from '../../../geometry/polygons.js';
import {
  containsPoint,
  type Point,
  type Polygon,
  type Rect,
  rectArea,
  rectAround,
  rectCorners,
} from '../../../geometry/shapes.js';
import type { Layout } from '../../../layout/layout.js';
import { mergeShapes } from '../../../layout/rects.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { layerPaints } from '../../../report/paint.js';
import { dieShapes, partBounds, type SceneShape } from '../../../report/scene.js';

export type Selection = { kind: 'part' | 'net'; name: string };

/** Finds what lies at a place on the die. */
export class DieIndex {
  readonly shapes: SceneShape[];
  private readonly boxes: BoxIndex<SceneShape>;
  private readonly drawingOrder: string[];

  constructor(
    private readonly layout: Layout,
    pdk: Pdk,
  ) {
    this.shapes = dieShapes(layout, pdk);
    this.drawingOrder = layerPaints(pdk).map(({ layer }) => layer.name);
    this.boxes = new BoxIndex(this.shapes, ({ rect }) => rect);
  }

  /** A part wins over the wires that run into it. Of nets, one under the point wins over one within reach, then the uppermost. */
  pick(point: Point, reachNm: number, hidden: ReadonlySet<string>): Selection | undefined {
    const [part] = this.layout.parts
      .filter((candidate) => containsPoint(partBounds(candidate), point))
      .sort((a, b) => rectArea(a.cell.bounds) - rectArea(b.cell.bounds));
    if (part) return { kind: 'part', name: part.name };
    const rank = ({ layer, rect }: SceneShape): number =>
      this.drawingOrder.indexOf(layer) + (containsPoint(rect, point) ? this.drawingOrder.length : 0);
    const [shape] = this.visibleIn(rectAround(point, 2 * reachNm), hidden)
      .filter(({ net }) => net !== undefined)
      .sort((a, b) => rank(b) - rank(a));
    return shape?.net === undefined ? undefined : { kind: 'net', name: shape.net };
  }

  /** Merged layer by layer, so that the seam between two rectangles of one wire is no edge. */
  outlinesIn(window: Rect, hidden: ReadonlySet<string>): Polygon[] {
    const shapes = this.visibleIn(window, hidden);
    const onLayer = (name: string): Polygon[] => ringsOf(mergeShapes(shapes.filter(({ layer }) => layer === name)));
    return [rectCorners(this.layout.die), ...this.drawingOrder.flatMap(onLayer)];
  }

  shapesOf({ kind, name }: Selection): SceneShape[] {
    return this.shapes.filter((shape) => shape[kind] === name);
  }

  private visibleIn(window: Rect, hidden: ReadonlySet<string>): SceneShape[] {
    return this.boxes.near(window).filter(({ layer }) => !hidden.has(layer));
  }
}

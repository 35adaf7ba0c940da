import Flatbush from 'flatbush';
import { type Shape, shapeContains } from './polygons.js';
import { type Point, type Rect, rectBetween } from './shapes.js';

/** Finds the items whose boxes overlap or touch a given box. */
export class BoxIndex<Item> {
  private readonly tree?: Flatbush;

  constructor(
    readonly items: readonly Item[],
    boundsOf: (item: Item) => Rect,
  ) {
    if (items.length === 0) return;
    this.tree = new Flatbush(items.length);
    for (const item of items) {
      const { x0, y0, x1, y1 } = boundsOf(item);
      this.tree.add(x0, y0, x1, y1);
    }
    this.tree.finish();
  }

  indicesNear({ x0, y0, x1, y1 }: Rect, margin = 0): number[] {
    return this.tree?.search(x0 - margin, y0 - margin, x1 + margin, y1 + margin) ?? [];
  }

  near(box: Rect, margin = 0): Item[] {
    return this.indicesNear(box, margin).map((index) => this.items[index]);
  }
}

export class ShapeIndex extends BoxIndex<Shape> {
  constructor(shapes: readonly Shape[]) {
    super(shapes, (shape) => shape.bounds);
  }

  at(point: Point): Shape | undefined {
    return this.near(rectBetween(point, point)).find((shape) => shapeContains(shape, point));
  }
}

import Flatbush from 'flatbush';
import { type Shape, shapeContains } from './polygons.js';
import { type Point, type Rect, rectBetween, rectGap } from './shapes.js';

/** Up to this many, looking at each is quicker than a tree. */
const FEW_ITEMS = 16;

/** Finds the items whose boxes overlap or touch a given box. The tree is built for the first search. */
export class BoxIndex<Item> {
  private tree?: Flatbush;

  constructor(
    readonly items: readonly Item[],
    private readonly boundsOf: (item: Item) => Rect,
  ) {}

  indicesNear(box: Rect, margin = 0): number[] {
    if (this.items.length <= FEW_ITEMS) {
      const found: number[] = [];
      for (let index = 0; index < this.items.length; index++) {
        if (rectGap(box, this.boundsOf(this.items[index])) <= margin) found.push(index);
      }
      return found;
    }
    this.tree ??= this.plant();
    return this.tree.search(box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin);
  }

  near(box: Rect, margin = 0): Item[] {
    return this.indicesNear(box, margin).map((index) => this.items[index]);
  }

  private plant(): Flatbush {
    const tree = new Flatbush(this.items.length);
    for (const item of this.items) {
      const { x0, y0, x1, y1 } = this.boundsOf(item);
      tree.add(x0, y0, x1, y1);
    }
    tree.finish();
    return tree;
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

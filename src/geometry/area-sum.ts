import { BoxIndex } from './box-index.js';
import { isRectangle, signedArea } from './polygons.js';
import { RectList } from './rect-area.js';
import { arrayBounds, cellAt, cellCount, distinctPairs, leastGap, type RectArray } from './rect-array.js';
import { boundsOfPoints, type Polygon, type Rect, rectArea, rectBetween, rectCorners } from './shapes.js';
import { unionClumps } from './union.js';

/** Collects polygons and gives the area that they cover. Rectangles, the bulk of any layout, need no clipping. */
export class AreaSum {
  private readonly rects = new RectList();
  private readonly others: Polygon[] = [];
  private readonly arrays: RectArray[] = [];

  /** `hold` is told of the points that will go to the clipper, and may throw when they are too many. */
  constructor(private readonly hold: (points: number) => void) {}

  get count(): number {
    return this.arrays.reduce((sum, array) => sum + cellCount(array), this.rects.length + this.others.length);
  }

  add(polygon: Polygon): void {
    if (isRectangle(polygon)) this.rects.add(rectBetween(polygon[0], polygon[2]));
    else {
      this.hold(polygon.length);
      this.others.push(polygon);
    }
  }

  addArray(array: RectArray): void {
    this.arrays.push(array);
  }

  /** That of the rectangles, and what the other polygons add to the rectangles near them. */
  mergedArea(): number {
    if (this.holdsOnlySeparateCells())
      return this.arrays.reduce((sum, it) => sum + cellCount(it) * rectArea(it.first), 0);
    // A cell that is listed takes about the room of one point.
    this.hold(this.arrays.reduce((sum, array) => sum + cellCount(array), 0));
    for (const array of this.arrays.splice(0)) {
      for (let at = 0; at < cellCount(array); at++)
        this.rects.add(cellAt(array, at % array.columns, Math.floor(at / array.columns)));
    }
    const index = new BoxIndex(this.others.map(boundsOfPoints), (bounds: Rect) => bounds);
    const near = new RectList();
    for (const rect of this.rects) if (index.indicesNear(rect).length > 0) near.add(rect);
    this.hold(4 * near.length);
    let area = this.rects.mergedArea() - near.mergedArea();
    for (const { rings } of unionClumps(this.others.concat(Array.from(near, rectCorners)))) {
      for (const ring of rings) area += signedArea(ring);
    }
    return area;
  }

  /** As a layer of dummy fill does. */
  private holdsOnlySeparateCells(): boolean {
    const { arrays } = this;
    const index = new BoxIndex(arrays, arrayBounds);
    const isSeparate = (array: RectArray): boolean =>
      leastGap(array) > 0 &&
      index.near(arrayBounds(array)).every((other) => other === array || distinctPairs(array, other, 0).next().done);
    return this.rects.length + this.others.length === 0 && arrays.every(isSeparate);
  }
}

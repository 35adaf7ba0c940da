import { type Point, type Rect, rectBetween, rectCentre, rectHeight, rectWidth } from '../../../geometry/shapes.js';

const MOST_PX_PER_NM = 4;
const FARTHEST_OUT = 0.1;

/** Maps nm, with y pointing north, to the viewport's pixels, with y pointing down. */
export class Camera {
  centre: Point = { x: 0, y: 0 };
  pxPerNm = 1e-3;
  widthPx = 1;
  heightPx = 1;
  private leastPxPerNm = 0;

  toPx({ x, y }: Point): Point {
    return {
      x: this.widthPx / 2 + (x - this.centre.x) * this.pxPerNm,
      y: this.heightPx / 2 - (y - this.centre.y) * this.pxPerNm,
    };
  }

  toNm({ x, y }: Point): Point {
    return {
      x: this.centre.x + (x - this.widthPx / 2) / this.pxPerNm,
      y: this.centre.y - (y - this.heightPx / 2) / this.pxPerNm,
    };
  }

  rectToPx({ x0, y0, x1, y1 }: Rect): Rect {
    return rectBetween(this.toPx({ x: x0, y: y0 }), this.toPx({ x: x1, y: y1 }));
  }

  visible(): Rect {
    return rectBetween(this.toNm({ x: 0, y: 0 }), this.toNm({ x: this.widthPx, y: this.heightPx }));
  }

  panBy(rightPx: number, downPx: number): void {
    this.centre = { x: this.centre.x - rightPx / this.pxPerNm, y: this.centre.y + downPx / this.pxPerNm };
  }

  /** What lies under the given pixel stays there. */
  zoomAt(px: Point, factor: number): void {
    const anchor = this.toNm(px);
    this.pxPerNm = Math.min(Math.max(this.pxPerNm * factor, this.leastPxPerNm), MOST_PX_PER_NM);
    const moved = this.toPx(anchor);
    this.panBy(px.x - moved.x, px.y - moved.y);
  }

  frame(rect: Rect, marginPx: number, sideMarginPx = marginPx): void {
    const scaleFor = (sidePx: number, sideNm: number, roomPx: number): number =>
      Math.max(sidePx - 2 * roomPx, sidePx / 4) / sideNm;
    this.centre = rectCentre(rect);
    this.pxPerNm = Math.min(
      scaleFor(this.widthPx, rectWidth(rect), sideMarginPx),
      scaleFor(this.heightPx, rectHeight(rect), marginPx),
      MOST_PX_PER_NM,
    );
  }

  /** Frames the whole picture, and keeps the user from zooming out until it is lost. */
  fit(bounds: Rect, marginPx: number, sideMarginPx: number): void {
    this.frame(bounds, marginPx, sideMarginPx);
    this.leastPxPerNm = this.pxPerNm * FARTHEST_OUT;
  }
}

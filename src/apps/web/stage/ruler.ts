import type { Container } from '@svgdotjs/svg.js';
import { type Point, type Polygon, type Rect, rectAround } from '../../../geometry/shapes.js';
import { boxPath } from '../../../report/annotations.js';
import { significant } from '../../../report/numbers.js';
import { addText } from '../../../report/svg-canvas.js';
import type { Camera } from './camera.js';
import { type Snap, snapToOutlines } from './snap.js';

const REACH_PX = 9;

/** Measures between two clicks. A third click starts again. */
export class Ruler {
  active = false;
  private ends: Snap[] = [];
  private pointer?: Snap;

  constructor(
    private readonly camera: Camera,
    private readonly outlinesIn: (window: Rect) => Polygon[],
  ) {}

  setActive(active: boolean): void {
    this.active = active;
    this.ends = [];
    this.pointer = undefined;
  }

  hover(px: Point | undefined): void {
    this.pointer = px && this.snap(px);
  }

  click(px: Point): void {
    const end = this.snap(px);
    this.ends = this.ends.length === 1 ? [this.ends[0], end] : [end];
    this.pointer = undefined;
  }

  /** Empty until there is something to measure. */
  reading(): string {
    const span = this.span();
    if (!span) return this.active ? 'Click two points' : '';
    const [dx, dy] = [span[1].x - span[0].x, span[1].y - span[0].y];
    return `${micrometres(Math.hypot(dx, dy))} µm (Δx ${micrometres(dx)}, Δy ${micrometres(dy)})`;
  }

  draw(parent: Container): void {
    for (const { at, onto } of [...this.ends, ...(this.pointer ? [this.pointer] : [])]) {
      const px = this.camera.toPx(at);
      const d = onto ? boxPath(rectAround(px, onto === 'corner' ? 10 : 6)) : `M${px.x - 5} ${px.y}h10m-5-5v10`;
      parent.element('path').attr('d', d);
    }
    const span = this.span();
    if (!span) return;
    const [from, to] = span.map((end) => this.camera.toPx(end));
    parent.element('path').attr('d', `M${from.x} ${from.y}L${to.x} ${to.y}`);
    const lengthNm = Math.hypot(span[1].x - span[0].x, span[1].y - span[0].y);
    addText(parent, `${micrometres(lengthNm)} µm`, (from.x + to.x) / 2 + 9, (from.y + to.y) / 2 - 9);
  }

  private span(): [Point, Point] | undefined {
    const second = this.ends[1] ?? this.pointer;
    return this.ends[0] && second ? [this.ends[0].at, second.at] : undefined;
  }

  private snap(px: Point): Snap {
    const point = this.camera.toNm(px);
    const reachNm = REACH_PX / this.camera.pxPerNm;
    const from = this.ends.length === 1 ? this.ends[0].at : undefined;
    return snapToOutlines(point, this.outlinesIn(rectAround(point, 2 * reachNm)), reachNm, from);
  }
}

function micrometres(lengthNm: number): string {
  return significant(Math.round(lengthNm) / 1e3, 12);
}

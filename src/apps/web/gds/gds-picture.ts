import { SVG } from '@svgdotjs/svg.js';
import { grow, type Polygon, type Rect, rectHeight, rectWidth } from '../../../geometry/shapes.js';
import { boxPath } from '../../../report/annotations.js';
import { element } from '../dom.js';
import type { Camera } from '../stage/camera.js';
import type { Picture } from '../stage/stage.js';
import type { RasterContent, RasterRequest } from './raster.js';
import { type Scene, shapesIn } from './scene.js';

/** The camera must rest this long before a sharp picture is asked for. */
const SETTLE_MS = 90;
/** Drawn beyond the viewport, so that a short pan uncovers nothing. */
const MARGIN_PX = 120;
const OVERVIEW_PX = 1400;
const MOST_OUTLINES_SNAPPED_TO = 2000;
const FRAME_MARGIN_PX = 10;
const EMPTY: Rect = { x0: 0, y0: 0, x1: 1e5, y1: 1e5 };

/** A bitmap, and the part of the layout that it shows. */
class Tile {
  readonly node = element('canvas');
  window?: Rect;

  show(bitmap: ImageBitmap, window: Rect): void {
    Object.assign(this.node, { width: bitmap.width, height: bitmap.height, hidden: false });
    this.node.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap);
    this.window = window;
  }

  follow(camera: Camera): void {
    if (!this.window) return;
    const box = camera.rectToPx(this.window);
    this.node.style.transform = `translate(${box.x0}px, ${box.y0}px) scale(${rectWidth(box) / this.node.width})`;
  }
}

/**
 * A GDSII file of any size. A worker draws bitmaps, and a pan or a zoom only moves the last ones until the camera rests,
 * so its cost does not depend on the number of polygons. A coarse bitmap of the whole fills what the sharp one lacks.
 */
export class GdsPicture implements Picture {
  private readonly overview = new Tile();
  private readonly detail = new Tile();
  private readonly frame = SVG().addClass('chosen-mark');
  readonly node = element('div', { class: 'gds-picture' }, this.overview.node, this.detail.node, this.frame.node);
  /** The box of the chosen mark. */
  framed?: Rect;
  private shown?: { scene: Scene; content: RasterContent };
  private extent = EMPTY;
  private camera?: Camera;
  private stale = new Set<Tile>();
  private drawing?: Tile;
  private settling?: ReturnType<typeof setTimeout>;

  constructor(private readonly requestRaster: (request: RasterRequest) => void) {}

  show(scene: Scene, content: RasterContent, extent: Rect): void {
    this.shown = { scene, content };
    this.extent = extent.x0 <= extent.x1 ? grow(extent, 1) : EMPTY;
    this.overview.node.hidden = true;
    this.stale = new Set([this.detail, this.overview]);
  }

  bounds(): Rect {
    return this.extent;
  }

  follow(camera: Camera): void {
    this.camera = camera;
    for (const tile of [this.overview, this.detail]) tile.follow(camera);
    this.frame.clear();
    if (this.framed) this.frame.element('path').attr('d', boxPath(grow(camera.rectToPx(this.framed), FRAME_MARGIN_PX)));
    clearTimeout(this.settling);
    this.node.setAttribute('aria-busy', 'true');
    const settled = (): void => {
      this.settling = undefined;
      this.stale.add(this.detail);
      this.drawNext();
    };
    if (this.stale.has(this.overview)) settled();
    else this.settling = setTimeout(settled, SETTLE_MS);
  }

  outlinesIn(window: Rect): Polygon[] {
    if (!this.shown) return [];
    const { scene, content } = this.shown;
    return content.layers
      .flatMap(({ key }) => shapesIn(scene, content.cell, key, window, MOST_OUTLINES_SNAPPED_TO))
      .map(({ points }) => points);
  }

  receive(bitmap: ImageBitmap, window: Rect): void {
    this.drawing?.show(bitmap, window);
    if (this.camera) this.drawing?.follow(this.camera);
    this.drawing = undefined;
    this.drawNext();
  }

  /** For when the worker has been ended, and will not answer. */
  forgetRequest(): void {
    this.drawing = undefined;
    this.shown = undefined;
  }

  /** One request at a time, so that a slow file builds no queue of views that the user has left. */
  private drawNext(): void {
    if (this.drawing || !this.camera) return;
    const tile = [this.detail, this.overview].find((candidate) => this.stale.has(candidate));
    if (!tile || !this.shown) {
      this.node.setAttribute('aria-busy', `${this.settling !== undefined}`);
      return;
    }
    this.stale.delete(tile);
    this.drawing = tile;
    const { pxPerNm } = this.camera;
    const bounds = this.bounds();
    const [window, scale] =
      tile === this.detail
        ? [grow(this.camera.visible(), MARGIN_PX / pxPerNm), pxPerNm * devicePixelRatio]
        : [bounds, OVERVIEW_PX / Math.max(rectWidth(bounds), rectHeight(bounds))];
    const [widthPx, heightPx] = [rectWidth(window), rectHeight(window)].map((sideNm) =>
      Math.max(Math.round(sideNm * scale), 1),
    );
    this.requestRaster({
      window: { ...window, x1: window.x0 + widthPx / scale, y0: window.y1 - heightPx / scale },
      widthPx,
      heightPx,
      pixelRatio: devicePixelRatio,
      ...this.shown.content,
      // These have a size in pixels, and the overview is shown at any scale.
      ...(tile === this.overview && { inks: undefined, markStyles: [] }),
    });
  }
}

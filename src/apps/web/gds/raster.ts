import type { GdsText } from '../../../gds/library.js';
import { containsPoint, type Rect, rectAround, rectGap, rectWidth } from '../../../geometry/shapes.js';
import { printable } from '../../../report/printable.js';
import { type PackedLayer, polygonsIn } from './packed-layer.js';

export interface RasterLayer {
  /** Its place among the packed layers. */
  index: number;
  colour: string;
  fillOpacity: number;
}

export interface RasterRequest {
  /** In nm. */
  window: Rect;
  widthPx: number;
  heightPx: number;
  pixelRatio: number;
  /** In drawing order. */
  layers: RasterLayer[];
  /** Absent to leave the texts out. */
  inks?: { text: string; halo: string };
}

/** A polygon no larger than this either way is drawn as its box. */
const SPECK_PX = 2.5;
const OUTLINED_FROM_PX = 6;
const MOST_TEXTS = 1000;
const FONT_PX = 11;

/** Draws the polygons in a window on a clear ground. Texts are drawn only once few enough are in view to be read. */
export function rasterise(packed: PackedLayer[], texts: GdsText[], request: RasterRequest): ImageBitmap {
  const { window, widthPx, heightPx, pixelRatio, inks } = request;
  const canvas = new OffscreenCanvas(widthPx, heightPx);
  // A graphics processor is slower than software at this many small paths.
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  const pxPerNm = widthPx / rectWidth(window);
  context.lineWidth = 1;
  for (const layer of request.layers) drawLayer(context, packed[layer.index], layer, window, pxPerNm);
  if (inks) {
    Object.assign(context, {
      font: `${FONT_PX * pixelRatio}px sans-serif`,
      textAlign: 'center',
      textBaseline: 'middle',
    });
    Object.assign(context, {
      fillStyle: inks.text,
      strokeStyle: inks.halo,
      lineWidth: 3 * pixelRatio,
      lineJoin: 'round',
      globalAlpha: 1,
    });
    drawTexts(context, texts, request, pxPerNm);
  }
  return canvas.transferToImageBitmap();
}

/** A text that would cover an earlier one waits for a closer view. */
function drawTexts(
  context: OffscreenCanvasRenderingContext2D,
  texts: GdsText[],
  { window, pixelRatio }: RasterRequest,
  pxPerNm: number,
): void {
  const inView = texts.filter(({ at }) => containsPoint(window, at));
  if (inView.length > MOST_TEXTS) return;
  const taken: Rect[] = [];
  for (const { text, at } of inView) {
    const centre = { x: (at.x - window.x0) * pxPerNm, y: (window.y1 - at.y) * pxPerNm };
    const box = rectAround(centre, context.measureText(text).width + 4, FONT_PX * pixelRatio);
    if (taken.some((other) => rectGap(other, box) < 0)) continue;
    taken.push(box);
    context.strokeText(printable(text), centre.x, centre.y);
    context.fillText(printable(text), centre.x, centre.y);
  }
}

function drawLayer(
  context: OffscreenCanvasRenderingContext2D,
  layer: PackedLayer,
  { colour, fillOpacity }: RasterLayer,
  window: Rect,
  pxPerNm: number,
): void {
  const { boxes, coordinates, starts } = layer;
  const across = (xNm: number): number => (xNm - window.x0) * pxPerNm;
  const down = (yNm: number): number => (window.y1 - yNm) * pxPerNm;
  Object.assign(context, { fillStyle: colour, strokeStyle: colour });
  for (const index of polygonsIn(layer, window)) {
    const widthPx = (boxes[4 * index + 2] - boxes[4 * index]) * pxPerNm;
    const heightPx = (boxes[4 * index + 3] - boxes[4 * index + 1]) * pxPerNm;
    const sizePx = Math.max(widthPx, heightPx);
    context.globalAlpha = sizePx < OUTLINED_FROM_PX ? 0.8 : fillOpacity;
    if (sizePx <= SPECK_PX) {
      context.fillRect(
        across(boxes[4 * index]),
        down(boxes[4 * index + 3]),
        Math.max(widthPx, 0.7),
        Math.max(heightPx, 0.7),
      );
      continue;
    }
    context.beginPath();
    for (let at = starts[index]; at < starts[index + 1]; at += 2)
      context.lineTo(across(coordinates[at]), down(coordinates[at + 1]));
    context.closePath();
    if (context.globalAlpha > 0) context.fill();
    if (sizePx < OUTLINED_FROM_PX) continue;
    context.globalAlpha = 1;
    context.stroke();
  }
}

import type { GdsText } from '../../gds/library.js';
import { containsPoint, type Rect, rectWidth } from '../../geometry/shapes.js';
import { printable } from '../../report/printable.js';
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
  textColour?: string;
}

/** A polygon no larger than this either way is drawn as its box. */
const SPECK_PX = 2.5;
const OUTLINED_FROM_PX = 6;
const MOST_TEXTS = 300;

/** Draws the polygons in a window on a clear ground. Texts are drawn only once few enough are in view to be read. */
export function rasterise(packed: PackedLayer[], texts: GdsText[], request: RasterRequest): ImageBitmap {
  const { window, widthPx, heightPx, pixelRatio, textColour } = request;
  const canvas = new OffscreenCanvas(widthPx, heightPx);
  // A graphics processor is slower than software at this many small paths.
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  const pxPerNm = widthPx / rectWidth(window);
  context.lineWidth = 1;
  for (const layer of request.layers) drawLayer(context, packed[layer.index], layer, window, pxPerNm);
  const inView = texts.filter(({ at }) => containsPoint(window, at));
  if (textColour && inView.length <= MOST_TEXTS) {
    Object.assign(context, { globalAlpha: 1, fillStyle: textColour, textAlign: 'center', textBaseline: 'middle' });
    context.font = `${11 * pixelRatio}px sans-serif`;
    for (const { text, at } of inView)
      context.fillText(printable(text), (at.x - window.x0) * pxPerNm, (window.y1 - at.y) * pxPerNm);
  }
  return canvas.transferToImageBitmap();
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

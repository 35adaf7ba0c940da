import type { GdsText } from '../../../gds/library.js';
import { arrayBounds, cellAt, cellCount, type RectArray } from '../../../geometry/rect-array.js';
import {
  containsPoint,
  type Rect,
  rectArea,
  rectAround,
  rectGap,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';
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

function* cellsIn(array: RectArray, window: Rect): Generator<Rect> {
  const { first, columns, rows, pitchX, pitchY } = array;
  const firstIn = (gapNm: number, pitchNm: number): number =>
    pitchNm > 0 ? Math.max(0, Math.ceil(gapNm / pitchNm)) : 0;
  for (let row = firstIn(window.y0 - first.y1, pitchY); row < rows && first.y0 + row * pitchY <= window.y1; row++) {
    for (
      let column = firstIn(window.x0 - first.x1, pitchX);
      column < columns && first.x0 + column * pitchX <= window.x1;
      column++
    )
      yield cellAt(array, column, row);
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
  const paint = ({ x0, y0, x1, y1 }: Rect): void =>
    context.fillRect(across(x0), down(y1), (x1 - x0) * pxPerNm, (y1 - y0) * pxPerNm);
  for (const array of layer.arrays) {
    const bounds = arrayBounds(array);
    if (rectGap(bounds, window) > 0) continue;
    // Cells too small to tell apart are a tint as strong as their share of the area.
    const isTint = Math.max(rectWidth(array.first), rectHeight(array.first)) * pxPerNm < OUTLINED_FROM_PX;
    context.globalAlpha =
      fillOpacity * (isTint ? Math.min(1, (cellCount(array) * rectArea(array.first)) / rectArea(bounds)) : 1);
    for (const rect of isTint ? [bounds] : cellsIn(array, window)) paint(rect);
  }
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

import { type Affine, composeAffine } from '../../../gds/affine.js';
import {
  boundsOfPoints,
  type Polygon,
  type Rect,
  rectAround,
  rectCentre,
  rectGap,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';
import { printable } from '../../../report/printable.js';
import type { Mark } from './marks.js';
import { boxAt, inView, placedBox, polygonAt, polygonsIn, type Scene, shapesIn, TEXTS } from './scene.js';

export interface RasterLayer {
  key: number;
  colour: string;
  fillOpacity: number;
  /** Dummy fill has no outlines, which would drown the circuit. */
  isFill?: boolean;
}

interface MarkStyle {
  colour: string;
  /** Whether large marks are filled too. Those of density overlap, and would veil the layout. */
  isSolid: boolean;
}

/** What is drawn, wherever the camera is. */
export interface RasterContent {
  /** Its index in the scene. */
  cell: number;
  /** In drawing order. */
  layers: RasterLayer[];
  /** Whether the layers are pale, for the marks to stand out. */
  isFaded: boolean;
  /** Absent to leave the texts out. */
  inks?: { text: string; halo: string };
  /** For each group of marks; absent for one that is hidden. */
  markStyles: (MarkStyle | undefined)[];
}

export interface RasterRequest extends RasterContent {
  /** In nm. */
  window: Rect;
  widthPx: number;
  heightPx: number;
  pixelRatio: number;
}

type Context = OffscreenCanvasRenderingContext2D;

/** A polygon no larger than this either way is drawn as its box. */
const SPECK_PX = 2.5;
const OUTLINED_FROM_PX = 6;
/** So that sparse shapes, and those of a layer that is only outlined, still show as a tint. */
const LEAST_TINT = { share: 0.3, opacity: 0.15 };
const MOST_TEXTS = 1000;
const FONT_PX = 11;
/** A smaller mark is ringed. */
const RING_PX = 14;
const FILLED_BELOW_PX = 40;

/** Draws what lies in a window on a clear ground. */
export function rasterise(scene: Scene, marks: Mark[][], request: RasterRequest): ImageBitmap {
  const { window, widthPx, heightPx } = request;
  const canvas = new OffscreenCanvas(widthPx, heightPx);
  // A graphics processor is slower than software at this many small paths.
  const context = canvas.getContext('2d', { willReadFrequently: true }) as Context;
  const scale = widthPx / rectWidth(window);
  const toPx = { xx: scale, xy: 0, yx: 0, yy: -scale, dx: -window.x0 * scale, dy: window.y1 * scale };
  for (const layer of request.layers) drawLayer(context, scene, layer, request, toPx);
  drawTexts(context, scene, request, toPx);
  if (request.isFaded) {
    Object.assign(context, { globalCompositeOperation: 'destination-out', globalAlpha: 0.78, fillStyle: '#000' });
    context.fillRect(0, 0, widthPx, heightPx);
    context.globalCompositeOperation = 'source-over';
  }
  for (const [index, style] of request.markStyles.entries()) {
    if (style) drawMarks(context, marks[index], style, request, toPx);
  }
  return canvas.transferToImageBitmap();
}

function trace(context: Context, lines: Polygon[], closed: boolean): void {
  context.beginPath();
  for (const points of lines) {
    for (const [index, { x, y }] of points.entries()) context[index === 0 ? 'moveTo' : 'lineTo'](x, y);
    if (closed) context.closePath();
  }
}

function inPixels(points: Polygon, { xx, yy, dx, dy }: Affine): Polygon {
  return points.map(({ x, y }) => ({ x: xx * x + dx, y: yy * y + dy }));
}

function drawLayer(
  context: Context,
  scene: Scene,
  { key, colour, fillOpacity, isFill }: RasterLayer,
  { cell, window, pixelRatio }: RasterRequest,
  toPx: Affine,
): void {
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1 });
  const speck = (box: Rect): void =>
    context.fillRect(box.x0, box.y0, Math.max(rectWidth(box), 0.7), Math.max(rectHeight(box), 0.7));
  for (const found of inView(scene, cell, key, window, pixelRatio / toPx.xx)) {
    if ('share' in found) {
      const corners = inPixels(found.corners, toPx);
      const box = boundsOfPoints(corners);
      context.globalAlpha = Math.max(fillOpacity, LEAST_TINT.opacity) * Math.max(found.share, LEAST_TINT.share);
      if (Math.min(rectWidth(box), rectHeight(box)) <= SPECK_PX) speck(box);
      else {
        trace(context, [corners], true);
        context.fill();
      }
      continue;
    }
    const transform = composeAffine(toPx, found.transform);
    for (const index of polygonsIn(found)) {
      const box = placedBox(transform, boxAt(found.drawing, index));
      const sizePx = Math.max(rectWidth(box), rectHeight(box));
      context.globalAlpha = sizePx < OUTLINED_FROM_PX && !isFill ? 0.8 : fillOpacity;
      if (sizePx <= SPECK_PX) {
        speck(box);
        continue;
      }
      trace(context, [polygonAt(found.drawing, index, transform)], true);
      if (context.globalAlpha > 0) context.fill();
      if (sizePx < OUTLINED_FROM_PX || isFill) continue;
      context.globalAlpha = 1;
      context.stroke();
    }
  }
}

/** Only once few enough are in view to be read. A text that would cover an earlier one waits for a closer view. */
function drawTexts(context: Context, scene: Scene, request: RasterRequest, toPx: Affine): void {
  const { cell, window, pixelRatio, inks } = request;
  const texts = inks ? shapesIn(scene, cell, TEXTS, window, MOST_TEXTS + 1) : [];
  if (!inks || texts.length > MOST_TEXTS) return;
  Object.assign(context, {
    font: `${FONT_PX * pixelRatio}px sans-serif`,
    textAlign: 'center',
    textBaseline: 'middle',
    fillStyle: inks.text,
    strokeStyle: inks.halo,
    lineWidth: 3 * pixelRatio,
    lineJoin: 'round',
    globalAlpha: 1,
  });
  const taken: Rect[] = [];
  for (const { text = '', points } of texts) {
    const [centre] = inPixels(points, toPx);
    const box = rectAround(centre, context.measureText(text).width + 4, FONT_PX * pixelRatio);
    if (taken.some((other) => rectGap(other, box) < 0)) continue;
    taken.push(box);
    context.strokeText(printable(text), centre.x, centre.y);
    context.fillText(printable(text), centre.x, centre.y);
  }
}

function drawMarks(
  context: Context,
  marks: Mark[],
  { colour, isSolid }: MarkStyle,
  request: RasterRequest,
  toPx: Affine,
): void {
  const { window, pixelRatio } = request;
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.5 * pixelRatio, lineJoin: 'round' });
  const ringPx = RING_PX * pixelRatio;
  const ringed = new Set<string>();
  for (const { box, rings, lines } of marks) {
    if (!box || rectGap(box, window) > 0) continue;
    const boxPx = placedBox(toPx, box);
    const sizePx = Math.max(rectWidth(boxPx), rectHeight(boxPx));
    if (sizePx > 1) {
      trace(
        context,
        rings.map((ring) => inPixels(ring, toPx)),
        true,
      );
      context.globalAlpha = 0.35;
      if (isSolid || Math.min(rectWidth(boxPx), rectHeight(boxPx)) < FILLED_BELOW_PX) context.fill('evenodd');
      context.globalAlpha = 1;
      context.stroke();
      trace(
        context,
        lines.map((line) => inPixels(line, toPx)),
        false,
      );
      context.stroke();
    }
    // One ring stands for all the marks that it would hold.
    const { x, y } = rectCentre(boxPx);
    const place = `${Math.round(x / ringPx)} ${Math.round(y / ringPx)}`;
    if (sizePx >= ringPx / 2 || ringed.has(place)) continue;
    ringed.add(place);
    context.globalAlpha = 1;
    context.beginPath();
    context.arc(x, y, ringPx / 2, 0, 2 * Math.PI);
    context.stroke();
  }
}

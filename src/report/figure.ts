import type { Container, Svg } from '@svgdotjs/svg.js';
import { formatLength } from '../base/format.js';
import { type Rect, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import { boxPath, type Inks, roundLength } from './annotations.js';
import { textWidthPx } from './labels.js';
import { GROUND_FADE, isGroundMetal, type LayerPaint, paintAttributes, paintShapes } from './paint.js';
import { printable } from './printable.js';
import type { SceneShape } from './scene.js';
import { addText, svgCanvas, svgFileText, tenths } from './svg-canvas.js';

export const PRINT_INKS: Inks = { text: '#1b1f24', paper: '#ffffff', fault: '#d1004b' };
export const FIGURE_FONT_PX = 12;

const RULE_INK = '#59626d';
const LEGEND_ROW_PX = 20;
const NARROWEST_PX = 300;

/** What the pictures of a die and of a cell share: shapes to scale, with a title, dimensions, a legend and a scale bar. */
interface FigureRequest {
  title: string;
  subtitle: string;
  shapes: SceneShape[];
  /** What the dimension lines measure, in nm. */
  bounds: Rect;
  pxPerNm: number;
  /** Room for names between the bounds and the dimension lines. */
  marginPx: number;
  outlined: boolean;
  formatSide: (lengthNm: number) => string;
  /** Draws over the shapes, in pixels. `room` is the bounds and their margin. */
  annotate: (parent: Container, toPx: (rect: Rect) => Rect, room: Rect) => void;
}

export async function figureSvg(request: FigureRequest, pdk: Pdk): Promise<string> {
  const { bounds, pxPerNm, marginPx } = request;
  const [left, top] = [14 + marginPx, 72 + marginPx];
  const toPx = ({ x0, y0, x1, y1 }: Rect): Rect => ({
    x0: left + (x0 - bounds.x0) * pxPerNm,
    y0: top + (bounds.y1 - y1) * pxPerNm,
    x1: left + (x1 - bounds.x0) * pxPerNm,
    y1: top + (bounds.y1 - y0) * pxPerNm,
  });
  const frame = toPx(bounds);
  const room = { x0: 14, y0: 72, x1: frame.x1 + marginPx, y1: frame.y1 + marginPx };
  const headingPx = Math.max(textWidthPx(request.title, 16.5), textWidthPx(request.subtitle, FIGURE_FONT_PX));
  const widthPx = Math.ceil(Math.max(room.x1 + 32, headingPx + 28, NARROWEST_PX));

  const canvas = await svgCanvas();
  canvas.element('title').words(printable(request.title));
  canvas.element('rect').attr({ width: '100%', height: '100%', fill: PRINT_INKS.paper });
  if (request.outlined) canvas.element('path').attr({ d: boxPath(frame), fill: 'none', stroke: RULE_INK });
  const pxPerUm = Number((pxPerNm * 1e3).toPrecision(7));
  const origin = toPx({ x0: 0, y0: 0, x1: 0, y1: 0 });
  const mask = canvas
    .group()
    .attr('transform', `translate(${tenths(origin.x0)} ${tenths(origin.y0)}) scale(${pxPerUm})`);
  const paints = paintShapes(mask, request.shapes, pdk, Number((0.5 / pxPerUm).toPrecision(3)));
  request.annotate(canvas, toPx, room);

  addText(canvas, request.title, 14, 24, { 'font-size': 15, 'font-weight': 'bold' });
  addText(canvas, request.subtitle, 14, 41, { fill: RULE_INK });
  drawDimensions(canvas, request, frame, room);
  const footer = { x0: 14, y0: room.y1 + 8, x1: widthPx - 14, y1: room.y1 + 8 };
  const scaleBarPx = drawScaleBar(canvas, footer, pxPerNm);
  const bottom = drawLegend(canvas, legendOf(paints, request.shapes, pdk), {
    ...footer,
    x1: footer.x1 - scaleBarPx - 12,
  });
  return finish(canvas, widthPx, Math.ceil(bottom + 8));
}

function finish(canvas: Svg, width: number, height: number): string {
  canvas.attr({ width, height, viewBox: `0 0 ${width} ${height}`, fill: PRINT_INKS.text, 'font-size': FIGURE_FONT_PX });
  canvas.attr('font-family', 'Helvetica, Arial, Liberation Sans, sans-serif');
  return svgFileText(canvas);
}

function drawDimensions(canvas: Svg, { bounds, formatSide }: FigureRequest, frame: Rect, room: Rect): void {
  const [x0, y0, x1, y1] = [frame.x0, frame.y0, frame.x1, frame.y1].map(tenths);
  const [above, beside] = [tenths(room.y0 - 6), tenths(room.x1 + 8)];
  const group = canvas.group().attr({ class: 'dimensions', 'text-anchor': 'middle' });
  const across = `M${x0} ${above}H${x1}M${x0} ${above - 4}v8M${x1} ${above - 4}v8`;
  const down = `M${beside} ${y0}V${y1}M${beside - 4} ${y0}h8M${beside - 4} ${y1}h8`;
  group.element('path').attr({ d: across + down, fill: 'none', stroke: RULE_INK, 'stroke-width': 0.8 });
  addText(group, formatSide(rectWidth(bounds)), (x0 + x1) / 2, above - 5);
  const transform = `translate(${beside + 15} ${tenths((y0 + y1) / 2)}) rotate(-90)`;
  addText(group, formatSide(rectHeight(bounds)), 0, 0, { transform });
}

/** At the footer's right. Returns the width that it took. */
function drawScaleBar(canvas: Svg, footer: Rect, pxPerNm: number): number {
  const lengthNm = roundLength(Math.max(rectWidth(footer) / 7, 70) / pxPerNm);
  const text = formatLength(lengthNm);
  const bar = { x0: footer.x1 - lengthNm * pxPerNm, y0: footer.y0 + 8, x1: footer.x1, y1: footer.y0 + 12 };
  const group = canvas.group().attr('class', 'scale-bar');
  group.element('path').attr('d', boxPath(bar));
  addText(group, text, bar.x0 - 6, footer.y0 + 14, { 'text-anchor': 'end' });
  return rectWidth(bar) + 6 + textWidthPx(text, FIGURE_FONT_PX);
}

interface LegendEntry {
  text: string;
  paint: LayerPaint;
}

function legendOf(paints: LayerPaint[], shapes: SceneShape[], { roles }: Pdk): LegendEntry[] {
  const grounded = paints.filter(
    ({ layer }) =>
      [roles.coil, roles.underpass].includes(layer.name) &&
      shapes.some((shape) => shape.layer === layer.name && isGroundMetal(shape, layer)),
  );
  return [
    ...paints.map((paint) => ({ text: paint.layer.name, paint })),
    ...grounded.map((paint) => ({ text: `${paint.layer.name} ground`, paint: { ...paint, fillOpacity: GROUND_FADE } })),
  ];
}

/** In as many rows as it needs. Returns the y below the last. */
function drawLegend(canvas: Svg, entries: LegendEntry[], footer: Rect): number {
  const group = canvas.group().attr('class', 'legend');
  let [x, y] = [footer.x0, footer.y0];
  for (const { text, paint } of entries) {
    const widthPx = 17 + textWidthPx(text, FIGURE_FONT_PX);
    if (x > footer.x0 && x + widthPx > footer.x1) [x, y] = [footer.x0, y + LEGEND_ROW_PX];
    const swatch = boxPath({ x0: x, y0: y + 4, x1: x + 12, y1: y + 16 });
    group.element('path').attr({ d: swatch, ...paintAttributes(paint, 0.8) });
    addText(group, text, x + 17, y + 14);
    x += widthPx + 12;
  }
  return y + LEGEND_ROW_PX;
}

import type { Container } from '@svgdotjs/svg.js';
import { ringsOf, signedArea } from '../geometry/polygons.js';
import {
  boundsOfPoints,
  boundsOfRects,
  grow,
  type Point,
  type Polygon,
  type Rect,
  rectArea,
  rectAround,
  rectCentre,
  rectGap,
  rectHeight,
  rectWidth,
} from '../geometry/shapes.js';
import type { ComparedLayer, Comparison, GdsDiff } from '../verify/diff/diff.js';
import type { Sides } from '../verify/diff/xor.js';
import { diffVerdict, formatUm2, layerLabel } from './diff-text.js';
import { counted, significant } from './numbers.js';
import { addText, svgCanvas, svgFileText, tenths } from './svg-canvas.js';

/** The two sides stay apart under each kind of colour blindness (Okabe and Ito's palette). */
const INK = { A: '#d55e00', B: '#0072b2', both: '#b4bac2', others: '#e9ecef', text: '#1b1f24', paper: '#ffffff' };
const PANEL_PX = 240;
const OVERVIEW_PX = 480;
const GAP_PX = 16;
const LINE_PX = 20;
const ROW_PX = PANEL_PX + 3 * LINE_PX;
const CLOSE_UPS = 2;
const MOST_ROWS = 24;
/** Beyond this, the corners outside a close-up would overflow a renderer's coordinates. */
const MOST_ZOOM = 2000;

/** A part of the layout, and the size at which it is shown. */
interface View {
  window: Rect;
  widthPx: number;
  pxPerUnit: number;
}

/** A row for each layer that differs: the whole layout, then close-ups of the largest changes. */
export async function diffSvg(comparison: Comparison, diff: GdsDiff, files: Sides<string>): Promise<string> {
  const changed = comparison.layers.filter(({ regions }) => regions.length > 0).slice(0, MOST_ROWS);
  const everything = comparison.layers.flatMap(({ drawn }) => drawn.a.concat(drawn.b));
  const widthPx = OVERVIEW_PX + CLOSE_UPS * (PANEL_PX + GAP_PX) + 2 * GAP_PX;
  const headerPx = 5 * LINE_PX;
  const heightPx = headerPx + changed.length * ROW_PX;
  const canvas = (await svgCanvas()).size(widthPx, heightPx).viewbox(0, 0, widthPx, heightPx);
  canvas.attr({ 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12, fill: INK.text });
  canvas.rect(widthPx, heightPx).fill(INK.paper);

  const omitted = diff.layers.length > changed.length ? ` The first ${changed.length} are shown.` : '';
  addText(canvas, diffVerdict(diff) + omitted, GAP_PX, 1.3 * LINE_PX, { 'font-size': 15, 'font-weight': 'bold' });
  const legend = [
    [INK.A, `Only in A: ${files.a}`],
    [INK.B, `Only in B: ${files.b}`],
    [INK.both, 'In both. Other layers are paler.'],
  ];
  for (const [index, [colour, text]] of legend.entries()) {
    const y = (2.4 + 0.9 * index) * LINE_PX;
    canvas
      .rect(11, 11)
      .move(GAP_PX, y - 10)
      .fill(colour);
    addText(canvas, text, GAP_PX + 18, y);
  }
  if (changed.length === 0) return svgFileText(canvas);

  const extent = boundsOfRects(everything.filter((polygon) => polygon.length > 0).map(boundsOfPoints));
  // A die's outline would hide all else.
  const background = everything.filter((polygon) => Math.abs(signedArea(polygon)) < rectArea(extent) / 2);
  const overview = viewOf(grow(extent, 0.03 * longerSide(extent)), OVERVIEW_PX);
  canvas
    .defs()
    .element('path')
    .attr({ id: 'layout', d: pathData(solid(background), overview), fill: INK.others });
  for (const [index, layer] of changed.entries()) {
    const row = canvas.group().attr({ transform: `translate(${GAP_PX} ${headerPx + index * ROW_PX + LINE_PX})` });
    const { changedUm2, regionCount } = diff.layers[index];
    const title = `${layerLabel(layer)}: ${formatUm2(changedUm2)} µm² in ${counted(regionCount, 'region')}`;
    addText(row, title, 0, -6, { 'font-weight': 'bold' });
    drawRow(row, layer, overview, comparison.gridNm);
  }
  return svgFileText(canvas);
}

function drawRow(row: Container, layer: ComparedLayer, overview: View, gridNm: number): void {
  const panel = (view: View, leftPx: number, label: string): Container => {
    const um = (length: number): string => significant((length * gridNm) / 1000, 5);
    const { x, y } = rectCentre(view.window);
    const caption = `${label}${um(rectWidth(view.window))} µm across, at (${um(x)}, ${um(y)})`;
    addText(row, caption, leftPx, PANEL_PX + 14, { 'font-size': 11 });
    row.rect(view.widthPx, PANEL_PX).move(leftPx, 0).attr({ fill: 'none', stroke: INK.both });
    return row.nested().size(view.widthPx, PANEL_PX).attr({ x: leftPx, overflow: 'hidden' });
  };
  const whole = panel(overview, 0, '');
  whole.element('use').attr({ href: '#layout' });
  drawLayer(whole, layer, overview);
  for (const [index, view] of closeUps(layer, overview).entries()) {
    const { x0, y1 } = view.window;
    const corner = toPx({ x: x0, y: y1 }, overview);
    const sidePx = tenths(rectWidth(view.window) * overview.pxPerUnit);
    const frame = grow({ x0: corner.x, y0: corner.y, x1: corner.x + sidePx, y1: corner.y + sidePx }, 3);
    const size = tenths(rectWidth(frame));
    whole.rect(size, size).attr({ x: tenths(frame.x0), y: tenths(frame.y0), fill: 'none', stroke: INK.text });
    addText(whole, String(index + 1), Math.max(frame.x0, 0) + 2, Math.max(frame.y0 - 3, 12));
    drawLayer(panel(view, OVERVIEW_PX + GAP_PX + index * (PANEL_PX + GAP_PX), `${index + 1}: `), layer, view);
  }
}

function drawLayer(parent: Container, { drawn, only }: ComparedLayer, view: View): void {
  const draw = (rings: Polygon[], attributes: object): void => {
    const d = pathData(rings, view);
    if (d) parent.element('path').attr({ d, ...attributes });
  };
  draw(solid(drawn.a), { fill: INK.both });
  // The stroke keeps a change of one grid step visible.
  draw(ringsOf(only.a), { fill: INK.A, stroke: INK.A, 'stroke-linejoin': 'round' });
  draw(ringsOf(only.b), { fill: INK.B, stroke: INK.B, 'stroke-linejoin': 'round' });
}

/** Of the largest regions that lie apart, and are small enough to gain by one. */
function closeUps({ regions }: ComparedLayer, overview: View): View[] {
  const views: View[] = [];
  for (const { bounds } of regions) {
    if (views.length === CLOSE_UPS) break;
    const side = Math.max(2.5 * longerSide(bounds), longerSide(overview.window) / MOST_ZOOM);
    const view = viewOf(rectAround(rectCentre(bounds), side), PANEL_PX);
    const isNear = views.some(({ window }) => rectGap(window, view.window) * overview.pxPerUnit < LINE_PX);
    if (!isNear && view.pxPerUnit > 1.5 * overview.pxPerUnit) views.push(view);
  }
  return views;
}

function viewOf(box: Rect, widthPx: number): View {
  const pxPerUnit = Math.min(widthPx / rectWidth(box), PANEL_PX / rectHeight(box));
  return { window: rectAround(rectCentre(box), widthPx / pxPerUnit, PANEL_PX / pxPerUnit), widthPx, pxPerUnit };
}

function longerSide(box: Rect): number {
  return Math.max(rectWidth(box), rectHeight(box));
}

function toPx({ x, y }: Point, { window, pxPerUnit }: View): Point {
  return { x: tenths((x - window.x0) * pxPerUnit), y: tenths((window.y1 - y) * pxPerUnit) };
}

/** All wound one way, so that overlaps in one path do not cancel. */
function solid(polygons: Polygon[]): Polygon[] {
  return polygons.map((polygon) => (signedArea(polygon) < 0 ? polygon.toReversed() : polygon));
}

/** Whatever is smaller than a pixel becomes that pixel, once, which bounds the picture of a field of vias. */
function pathData(rings: Polygon[], view: View): string {
  const pieces = new Set<string>();
  for (const ring of rings) {
    const bounds = boundsOfPoints(ring);
    if (rectGap(bounds, view.window) > 0) continue;
    if (longerSide(bounds) * view.pxPerUnit < 1) {
      const { x, y } = toPx(rectCentre(bounds), view);
      pieces.add(`M${Math.floor(x)} ${Math.floor(y)}v1h1v-1z`);
    } else {
      const corners = ring.map((point) => toPx(point, view)).map(({ x, y }) => `${x} ${y}`);
      pieces.add(`M${corners.filter((corner, index) => corner !== corners[index - 1]).join(' ')}z`);
    }
  }
  return [...pieces].join('');
}

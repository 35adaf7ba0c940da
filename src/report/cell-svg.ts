import type { Container } from '@svgdotjs/svg.js';
import { formatLength } from '../base/format.js';
import { formatPartValue } from '../design/part-value.js';
import { boundsOfRects, type Rect, rectAround, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Cell, Drawing } from '../layout/layout.js';
import { cellRects } from '../layout/rects.js';
import type { Pdk } from '../pdk/pdk.js';
import { drawLabels } from './annotations.js';
import { FIGURE_FONT_PX, figureSvg, PRINT_INKS } from './figure.js';
import { placeLabels } from './labels.js';
import { describeDimensions } from './numbers.js';

const WIDEST_PX = 400;
const TALLEST_PX = 300;

/** The picture of one part, with its value, its dimensions and its terminals' names. */
export function cellSvg(cell: Cell | Drawing, pdk: Pdk, title: string): Promise<string> {
  const shapes = cellRects(pdk, cell);
  const bounds = boundsOfRects(shapes.map(({ rect }) => rect));
  const value = 'type' in cell ? [formatPartValue(cell.achieved, cell)] : [];
  const quality = 'type' in cell && cell.q !== undefined ? [`Q ${cell.q.toFixed(1)}`] : [];
  const annotate = (parent: Container, toPx: (rect: Rect) => Rect, room: Rect): void => {
    const requests = cell.terminals.map(({ name, at }) => ({ text: name, box: toPx(rectAround(at, 0)) }));
    const wires = shapes.map(({ rect }) => toPx(rect));
    const labels = placeLabels(requests, { fontPx: FIGURE_FONT_PX, reach: 3, wires, within: room }).map((label) => ({
      ...label,
      bold: true,
    }));
    drawLabels(parent, labels, FIGURE_FONT_PX, PRINT_INKS);
  };
  return figureSvg(
    {
      title,
      subtitle: [...value, ...quality, describeDimensions(cell)].join(' · '),
      shapes,
      bounds,
      pxPerNm: Math.min(WIDEST_PX / rectWidth(bounds), TALLEST_PX / rectHeight(bounds)),
      marginPx: 18,
      outlined: false,
      formatSide: formatLength,
      annotate,
    },
    pdk,
  );
}

import type { Container } from '@svgdotjs/svg.js';
import { grow, type Rect, rectCentre, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Label } from './labels.js';
import type { Fault } from './scene.js';
import { addText, tenths } from './svg-canvas.js';

/** Any CSS colours. */
export interface Inks {
  text: string;
  paper: string;
  fault: string;
}

const MOST_FAULTS_MARKED = 2000;
const MOST_FAULTS_NUMBERED = 50;

export function boxPath(box: Rect): string {
  return `M${tenths(box.x0)} ${tenths(box.y0)}h${tenths(rectWidth(box))}v${tenths(rectHeight(box))}H${tenths(box.x0)}Z`;
}

/** The largest of 1, 2 and 5 times a power of ten that is not above the limit. */
export function roundLength(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find((step) => step * decade <= limit) ?? 1);
}

export function drawLabels(parent: Container, labels: Label[], fontPx: number, inks: Inks): void {
  if (labels.length === 0) return;
  const group = parent.group().attr({ class: 'names', 'font-size': fontPx, 'text-anchor': 'middle', fill: inks.text });
  const leaders = labels.flatMap(
    ({ leader }) => leader?.map(({ x, y }, end) => `${'ML'[end]}${tenths(x)} ${tenths(y)}`) ?? [],
  );
  if (leaders.length > 0) group.element('path').attr({ d: leaders.join(''), stroke: inks.text, 'stroke-width': 0.6 });
  group.element('path').attr({ d: labels.map(({ box }) => boxPath(box)).join(''), fill: inks.paper, opacity: 0.78 });
  for (const { text, box, bold } of labels) {
    const { x, y } = rectCentre(box);
    addText(group, text, x, y + fontPx * 0.35, bold ? { 'font-weight': 'bold' } : {});
  }
}

/** A numbered frame about each fault, large enough to see however small the fault is. */
export function drawFaults(parent: Container, faults: Fault[], toPx: (rect: Rect) => Rect, inks: Inks): void {
  const frames = faults
    .flatMap(({ box, number }) => (box ? [{ number, box: grow(toPx(box), 5) }] : []))
    .slice(0, MOST_FAULTS_MARKED);
  if (frames.length === 0) return;
  const group = parent.group().attr({ class: 'faults', 'font-size': 11, 'font-weight': 'bold', fill: inks.fault });
  const d = frames.map(({ box }) => boxPath(box)).join('');
  group.element('path').attr({ d, fill: 'none', stroke: inks.paper, 'stroke-width': 4 });
  group.element('path').attr({ d, fill: 'none', stroke: inks.fault, 'stroke-width': 2 });
  for (const { box, number } of frames.slice(0, MOST_FAULTS_NUMBERED)) addText(group, `${number}`, box.x1 + 3, box.y0);
}

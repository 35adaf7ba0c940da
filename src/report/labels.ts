import {
  containsRect,
  grow,
  type Point,
  type Rect,
  rectAround,
  rectCentre,
  rectGap,
  rectWidth,
} from '../geometry/shapes.js';
import { type Layout, type PlacedPort, padsOf } from '../layout/layout.js';
import { partBounds, type SceneShape } from './scene.js';

/** Something to name. Boxes are in the picture's pixels, with y pointing down. */
interface LabelRequest {
  text: string;
  box: Rect;
}

export interface Label {
  text: string;
  box: Rect;
  bold?: boolean;
  /** From the label to what it names, when the two are not adjacent. */
  leader?: [Point, Point];
}

const DIRECTIONS = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
const LONGEST_LABEL = 48;

/** An upper estimate for Helvetica and its kin, so that no font is needed to lay out a picture. */
export function textWidthPx(text: string, fontPx: number): number {
  let ems = 0;
  for (const character of text) {
    if (/[ijlftr.,:;'|!()/ -]/.test(character)) ems += 0.34;
    else if (/[mwMW@%]/.test(character) || character > '\u2e7f') ems += 1;
    else ems += /[a-z0-9_µ×]/.test(character) ? 0.57 : 0.73;
  }
  return ems * fontPx;
}

/** Too near its side for another pad to lie between. */
function isAtEdge(die: Rect, { side, conductors }: PlacedPort): boolean {
  const pad = conductors.plates[0].rect;
  const gapNm = { east: die.x1 - pad.x1, west: pad.x0 - die.x0, north: die.y1 - pad.y1, south: pad.y0 - die.y0 }[side];
  return gapNm <= 1.1 * rectWidth(pad);
}

/** Each port's name, just outside the die's edge and in line with its signal pad. */
function portLabels(die: Rect, ports: PlacedPort[], toPx: (rect: Rect) => Rect, fontPx: number): Label[] {
  const edge = toPx(die);
  return ports.map(({ name, side, signal }) => {
    const pad = toPx(rectAround(signal.at, 0));
    const text = shortened(name);
    const [width, height] = [textWidthPx(text, fontPx) + 4, fontPx + 2];
    const centre = {
      east: { x: edge.x1 + 3 + width / 2, y: pad.y0 },
      west: { x: edge.x0 - 3 - width / 2, y: pad.y0 },
      north: { x: pad.x0, y: edge.y0 - 3 - height / 2 },
      south: { x: pad.x0, y: edge.y1 + 3 + height / 2 },
    }[side];
    return { text, box: rectAround(centre, width, height), bold: true };
  });
}

/** Of the longest name that stands to the east or the west of the die. */
export function portNameWidthPx({ ports }: Layout, fontPx: number): number {
  const beside = ports.filter(({ side }) => side === 'east' || side === 'west');
  return Math.max(0, ...beside.map(({ name }) => textWidthPx(shortened(name), fontPx)));
}

/** Keeps both ends of a long name: names that share a stem differ at the end. */
export function shortened(name: string): string {
  const characters = [...name];
  if (characters.length <= LONGEST_LABEL) return name;
  return [...characters.slice(0, LONGEST_LABEL - 9), '…', ...characters.slice(-8)].join('');
}

interface LabelOptions {
  fontPx: number;
  /** The longest leader, in lines of text. */
  reach: number;
  /** Labels that already have their place. The result starts with them. */
  fixed?: Label[];
  /** Covered only where there is no clear place close by. */
  wires?: Rect[];
  within?: Rect;
}

/** The names of a die's pads and parts. */
export function dieLabels(
  layout: Layout,
  shapes: SceneShape[],
  toPx: (rect: Rect) => Rect,
  options: LabelOptions,
): Label[] {
  const atEdge = layout.ports.filter((port) => isAtEdge(layout.die, port));
  const requests = [
    ...padsOf(layout)
      .filter((pad) => !atEdge.some((port) => port === pad))
      .map(({ name, conductors }) => ({ text: shortened(name), box: toPx(conductors.plates[0].rect) })),
    ...layout.parts.map((part) => ({ text: shortened(part.name), box: toPx(partBounds(part)) })),
  ];
  const wires = shapes.filter(({ part }) => part === undefined).map(({ rect }) => toPx(rect));
  return placeLabels(requests, { ...options, fixed: portLabels(layout.die, atEdge, toPx, options.fontPx + 1), wires });
}

/**
 * Places names so that none covers another: inside what they name if that is roomy, else beside it, else on a leader.
 * A name for which there is no room is left out.
 */
export function placeLabels(requests: LabelRequest[], options: LabelOptions): Label[] {
  const { fontPx, fixed = [] } = options;
  const labels = [...fixed];
  const crowded: { request: LabelRequest; centred: Rect }[] = [];
  for (const request of requests) {
    const centred = rectAround(rectCentre(request.box), textWidthPx(request.text, fontPx) + 4, fontPx + 2);
    const roomy = containsRect(request.box, grow(centred, fontPx * 0.45));
    if (roomy && labels.every(({ box }) => rectGap(box, centred) >= 0))
      labels.push({ text: request.text, box: centred });
    else crowded.push({ request, centred });
  }
  for (const { request, centred } of crowded) {
    const label = bestPlace(request, centred, { ...options, requests, labels });
    if (label) labels.push(label);
  }
  return labels;
}

interface Surroundings extends LabelOptions {
  requests: LabelRequest[];
  labels: Label[];
}

function bestPlace(request: LabelRequest, centred: Rect, around: Surroundings): Label | undefined {
  const { fontPx, reach, within } = around;
  const [width, height] = [centred.x1 - centred.x0, centred.y1 - centred.y0];
  const range = grow(request.box, width + fontPx * (reach + 2));
  const labels = around.labels.filter(({ box }) => rectGap(box, range) < 0);
  const others = around.requests.filter((other) => other !== request && rectGap(other.box, range) < 0);
  const wires = (around.wires ?? []).filter((wire) => rectGap(wire, range) < 0);
  let best: { label: Label; cost: number } | undefined;
  const consider = (label: Label, baseCost: number): void => {
    if (within && !containsRect(within, label.box)) return;
    if (labels.some(({ box }) => rectGap(box, label.box) < 1)) return;
    const covered = (boxes: Rect[]): number =>
      boxes.reduce((sum, box) => sum + overlapArea(box, label.box), 0) / (width * height);
    // A name that touches two parts could be either's.
    const ambiguous = !label.leader && others.some(({ box }) => rectGap(box, label.box) < fontPx * 0.35);
    const cost =
      baseCost + 8 * covered(others.map(({ box }) => box)) + Math.min(5 * covered(wires), 1.3) + (ambiguous ? 0.9 : 0);
    if (!best || cost < best.cost) best = { label, cost };
  };
  if (containsRect(request.box, centred)) consider({ text: request.text, box: centred }, 0.8);
  const centre = rectCentre(request.box);
  for (let step = 0; step <= reach && !(best && best.cost <= step); step++) {
    for (const [index, [dx, dy]] of DIRECTIONS.entries()) {
      const gap = 1.5 + step * fontPx;
      const edge = { x: centre.x + dx * (request.box.x1 - centre.x), y: centre.y + dy * (request.box.y1 - centre.y) };
      const near = { x: edge.x + dx * gap, y: edge.y + dy * gap };
      const box = rectAround({ x: near.x + (dx * width) / 2, y: near.y + (dy * height) / 2 }, width, height);
      consider(
        { text: request.text, box, leader: step > 0 ? [near, edge] : undefined },
        step + (index < 4 ? 0.05 * index : 0.35),
      );
    }
  }
  return best?.label;
}

function overlapArea(a: Rect, b: Rect): number {
  const along = (low: number, high: number): number => Math.max(high - low, 0);
  return along(Math.max(a.x0, b.x0), Math.min(a.x1, b.x1)) * along(Math.max(a.y0, b.y0), Math.min(a.y1, b.y1));
}

import { deviceOf } from '../design/devices-of.js';
import type { WiringRules } from '../devices/wiring-rules.js';
import { OUTWARD, type Point, type Rect, rectHeight, rectWidth, type Side, snapUp } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import type { FloorplanContext } from './context.js';

// Placement and routing count in tracks: node (i, j) lies at origin + (i, j) × pitch.

export const LOW = 0;
export const TOP = 1;

/** The nodes where a wire would come too near a shape. The shape is given relative to node (0, 0). */
export function blockedNodes(rules: WiringRules, { x0, y0, x1, y1 }: Rect, widthNm = rules.laneNm): Rect {
  const reachNm = widthNm / 2 + rules.spaceNm;
  const last = (edgeNm: number): number => Math.ceil((edgeNm + reachNm) / rules.pitchNm) - 1;
  return { x0: 0 - last(-x0), y0: 0 - last(-y0), x1: last(x1), y1: last(y1) };
}

/** The first free node that a lead reaches from a point inside a blocked box. */
export function escapeNode(rules: WiringRules, blocked: Rect, from: Point, side: Side): Point {
  const { x, y } = OUTWARD[side];
  // Rounding away from zero treats a point and its mirror image alike.
  const nearest = (lengthNm: number): number =>
    Math.sign(lengthNm) * Math.round(Math.abs(lengthNm) / rules.pitchNm) + 0;
  return {
    x: x === 0 ? nearest(from.x) : x > 0 ? blocked.x1 + 1 : blocked.x0 - 1,
    y: y === 0 ? nearest(from.y) : y > 0 ? blocked.y1 + 1 : blocked.y0 - 1,
  };
}

/** The margin that a cell has all round, so that it can be tuned where it stands. */
export function growthRoomNm({ design, style, rules }: FloorplanContext, cell: Cell): number {
  const sideNm = Math.max(rectWidth(cell.bounds), rectHeight(cell.bounds));
  return snapUp((style.growth * deviceOf(design, cell).placement.growth * sideNm) / 2, rules.stepNm);
}

export function layerIndex(rules: WiringRules, layer: string): number {
  return layer === rules.topLayer ? TOP : LOW;
}

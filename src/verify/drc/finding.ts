import type { Approach } from '../../geometry/edges.js';
import type { Shape } from '../../geometry/polygons.js';
import { type Rect, rectHeight, rectWidth } from '../../geometry/shapes.js';

export interface Finding {
  box: Rect;
  measuredNm?: number;
  /** Without the place, which is added later. */
  message: string;
}

/** One rule on one layer. Findings come lazily, so that a hopeless layout is not searched to its end. */
export interface RuleCheck {
  rule: string;
  layer: string;
  findings: Iterable<Finding>;
  /** Said after each message: where the rule comes from, or what it means. */
  remark?: string;
}

export function findingAt({ box, distance }: Approach, message: string): Finding {
  return { box, measuredNm: distance, message };
}

export function shorterSide({ bounds }: Shape): number {
  return Math.min(rectWidth(bounds), rectHeight(bounds));
}

export function describeSize({ bounds }: Shape): string {
  return `${rectWidth(bounds) / 1000} × ${rectHeight(bounds) / 1000} µm`;
}

/** Shapes that should not exist. What is measured is how far across each one is. */
export function* forbidden(shapes: Iterable<Shape>, describe: (size: string) => string): Generator<Finding> {
  for (const shape of shapes) {
    yield { box: shape.bounds, measuredNm: shorterSide(shape), message: describe(describeSize(shape)) };
  }
}

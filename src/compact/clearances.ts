import * as portable from '../base/portable-math.js';
import type { CouplingCost } from '../floorplan/couplings.js';
import type { Rect } from '../geometry/shapes.js';
import {
  ACROSS,
  AXES,
  type Axis,
  type ConstraintGraph,
  HIGH_EDGE,
  LOW_EDGE,
  type Shape,
  WIRE_WEIGHT,
} from './constraint-graph.js';
import type { Spacing } from './min-cost-flow.js';

/** Two shapes that must stay `leastNm` apart along x or y, and are better `wantedNm` apart. */
export interface Clearance {
  first: number;
  second: number;
  leastNm: number;
  wantedNm: number;
}

/** Negative where they overlap. */
export function gapAlong(axis: Axis, a: Rect, b: Rect): number {
  return Math.max(b[LOW_EDGE[axis]] - a[HIGH_EDGE[axis]], a[LOW_EDGE[axis]] - b[HIGH_EDGE[axis]]);
}

/** From the high edge of one shape to the low edge of another. */
export function edgeSpacing(axis: Axis, low: Shape, high: Shape, gapNm: number, weight: number): Spacing {
  const [from, to] = [HIGH_EDGE[axis], LOW_EDGE[axis]];
  return { from: low.nodes[from], to: high.nodes[to], least: gapNm + low.offsets[from] - high.offsets[to], weight };
}

/** Every pair that must stay apart. Metal of one net that touches, or is joined by what fills the gap, is held so. */
export function findClearances(graph: ConstraintGraph): Clearance[] {
  const { shapes, context } = graph;
  const { rules, rowGapNm, style } = context;
  const clearances: Clearance[] = [];
  for (const [second, b] of shapes.entries()) {
    for (let first = 0; first < second; first++) {
      const a = shapes[first];
      if (!(a.layers & b.layers) || (a.kind === 'frame' && b.kind === 'frame') || a.leads?.has(b)) continue;
      const gapNm = Math.max(gapAlong('x', a.before, b.before), gapAlong('y', a.before, b.before));
      if (gapNm < rules.spaceNm && a.net !== undefined && a.net === b.net) {
        holdTogether(graph, a, b);
        continue;
      }
      const ruleNm = a.kind === 'row' && b.kind === 'row' ? rowGapNm : rules.spaceNm;
      // A die with room to spare keeps a lane between its parts, for later edits.
      const laneNm = !style.isTight && a.kind === 'part' && b.kind === 'part' ? rules.laneNm + rules.spaceNm : 0;
      const wantedNm = Math.max(ruleNm + laneNm + (a.growthNm ?? 0) + (b.growthNm ?? 0), fieldGapNm(a, b));
      clearances.push({ first, second, leastNm: Math.min(ruleNm, gapNm), wantedNm });
    }
  }
  return clearances;
}

/** A coil keeps its field clear of other coils, and of the broad metal of the ring and the pads. Parts come first. */
function fieldGapNm({ fieldNm = 0 }: Shape, other: Shape): number {
  if (other.fieldNm !== undefined) return fieldNm > 0 ? (fieldNm + other.fieldNm) / 2 : 0;
  return other.kind === 'row' || (other.kind === 'frame' && other.net !== undefined) ? fieldNm : 0;
}

function holdTogether(graph: ConstraintGraph, a: Shape, b: Shape): void {
  for (const axis of AXES) {
    for (const [low, high] of [
      [a, b],
      [b, a],
    ]) {
      const gapNm = high.before[LOW_EDGE[axis]] - low.before[HIGH_EDGE[axis]];
      const { from, to, least } = edgeSpacing(axis, low, high, Math.max(gapNm, -graph.context.rules.laneNm), Infinity);
      if (gapNm > 0) graph.hold(from, to, [axis]);
      else graph.spacings[axis].push({ from: to, to: from, least: -least, weight: Infinity });
    }
  }
}

/**
 * The clearances that a move along one axis could break, as spacings. `sides` are the shapes' places that say which of
 * two comes first. With `reachNm`, shapes that are only that far from facing each other keep their order too, which
 * leaves the other axis as free as it was.
 */
export function spacingsAlong(
  graph: ConstraintGraph,
  clearances: Clearance[],
  axis: Axis,
  { sides, now, weight, reachNm }: { sides: Rect[]; now: Rect[]; weight: number; reachNm?: number },
): Spacing[] {
  const spacings: Spacing[] = [];
  const across = ACROSS[axis];
  for (const { first, second, leastNm, wantedNm } of clearances) {
    const asideNm = gapAlong(across, now[first], now[second]);
    if (asideNm >= wantedNm + (reachNm ?? 0)) continue;
    const [a, b] = [sides[first], sides[second]];
    const aheadNm = gapAlong(axis, a, b);
    const faces = aheadNm >= (reachNm === undefined ? asideNm : gapAlong(across, a, b));
    if (!faces && (reachNm !== undefined || asideNm >= leastNm)) continue;
    const order = aheadNm === b[LOW_EDGE[axis]] - a[HIGH_EDGE[axis]] ? [first, second] : [second, first];
    const [low, high] = order.map((index) => graph.shapes[index]);
    spacings.push(edgeSpacing(axis, low, high, leastNm, Infinity));
    if (wantedNm > leastNm) spacings.push(edgeSpacing(axis, low, high, wantedNm, weight));
  }
  return spacings;
}

/** Distances between two coils' centres, over that at which they touch. Their cost is taken as linear in between. */
const COUPLING_STEPS = [1, 1.2, 1.5, 2, 3];

/** What keeps coupled coils apart along the axis on which they mostly lie. */
export function couplingSpacings(
  { parts, positions }: ConstraintGraph,
  couplings: CouplingCost[],
  axis: Axis,
): Spacing[] {
  return couplings.flatMap(({ first, second, costNm4, nearestNm }) => {
    const [from, to] = [parts[first], parts[second]].sort((a, b) => positions[axis][a] - positions[axis][b]);
    const [aheadNm, asideNm] = [axis, ACROSS[axis]].map((along) =>
      Math.abs(positions[along][to] - positions[along][from]),
    );
    if (aheadNm < asideNm) return [];
    const stepsNm = COUPLING_STEPS.map((times) => times * nearestNm);
    const costsNm = stepsNm.map((stepNm) => costNm4 / portable.pow(stepNm * stepNm + asideNm * asideNm, 1.5));
    const slopes = stepsNm
      .slice(1)
      .map((stepNm, step) => (costsNm[step] - costsNm[step + 1]) / (stepNm - stepsNm[step]));
    return slopes
      .map((slope, step) => ({
        from,
        to,
        least: stepsNm[step + 1],
        weight: Math.round(WIRE_WEIGHT * (slope - (slopes[step + 1] ?? 0))),
      }))
      .filter(({ weight }) => weight > 0);
  });
}

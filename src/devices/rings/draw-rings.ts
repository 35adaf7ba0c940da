import { type Point, samePoint } from '../../geometry/shapes.js';
import { conductorsOf, type ViaStack, type Wire } from '../../layout/conductors.js';
import type { Terminal } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { type CoilDrawing, overhangNm } from '../coil/winding.js';
import { viaStack } from '../via-stack.js';
import type { WiringRules } from '../wiring-rules.js';
import {
  otherEnd,
  planRings,
  type RingForm,
  type RingPlan,
  type RingShape,
  signOf,
  type TapRoute,
} from './ring-plan.js';

/** The dotted end, the other end and the tap of each winding. */
const TERMINAL_NAMES = ['ABG', 'CDH'];

interface Segment {
  from: Point;
  to: Point;
  /** Not on the metal of its winding's turns. */
  isOnOtherMetal: boolean;
}

/** The ends of each winding, then the taps. Current into a dotted end runs clockwise. */
export function drawRings(pdk: Pdk, rules: WiringRules, form: RingForm, shape: RingShape): CoilDrawing {
  const { widthNm, heightNm, traceNm } = shape;
  const plan = planRings(rules, form, shape);
  const { centreX, taps } = plan;
  const edgesX = [0, 1].map((end) => {
    const detourX = taps.find((tap) => tap?.to === end)?.detour?.outerX ?? 0;
    return Math.max(widthNm / 2 - signOf(end) * centreX, detourX + traceNm / 2);
  });
  const endsX = edgesX.map((x) => x + rules.spaceNm);
  const placed = ({ x, y }: Point): Point => ({ x: x + centreX + 0, y: y + 0 });
  const wires: Wire[] = [];
  const vias: ViaStack[] = [];
  const addVia = (at: Point, isAlongY: boolean): void => {
    const [alongXNm, alongYNm] = isAlongY ? [traceNm, plan.landingNm] : [plan.landingNm, traceNm];
    vias.push(viaStack(pdk, rules.lowLayer, rules.topLayer, placed(at), alongXNm, alongYNm));
  };
  /** Adds the wires of a path, and gives the terminal at each of its ends. */
  const addPath = (winding: number, segments: Segment[], names: string): Terminal[] => {
    const isLow = shape.style === 'stacked' && winding === 1;
    const runs = runsOf(segments.filter(({ from, to }) => !samePoint(from, to)));
    const isLead = ({ x }: Point): boolean => x === -endsX[0] || x === endsX[1];
    const own = runs.map(({ isOnOtherMetal, points }, index): Wire => {
      const [first, last] = [points[0], points[points.length - 1]];
      if (index > 0) addVia(first, (isOnOtherMetal ? runs[index - 1].points.at(-2) : points[1])?.x === first.x);
      return {
        layer: isOnOtherMetal === isLow ? rules.topLayer : rules.lowLayer,
        widthNm: traceNm,
        points: points.map(placed),
        extensionsNm: [isLead(first) ? overhangNm(rules) : 0, isLead(last) ? overhangNm(rules) : 0],
      };
    });
    wires.push(...own);
    return [0, -1].map((index) => {
      const { layer, points } = own.at(index) as Wire;
      const at = points.at(index) as Point;
      return { name: names.at(index) as string, layer, at, sides: [at.x < 0 ? 'west' : 'east'] };
    });
  };

  const terminals = shape.turns.flatMap((_, winding) => {
    const [dotted, other] = [0, 1].map((half) => halfWinding(shape, plan, winding, half, endsX[winding]));
    const back = other.map((it) => ({ ...it, from: it.to, to: it.from })).reverse();
    return addPath(winding, [...dotted, ...back], TERMINAL_NAMES[winding].slice(0, 2));
  });
  for (const [winding, tap] of taps.entries()) {
    if (!tap) continue;
    const segments = tapSegments(plan, winding, tap, endsX[tap.to]);
    if (tap.isOnOtherMetal) addVia(segments[0].from, true);
    terminals.push(addPath(winding, segments, TERMINAL_NAMES[winding])[1]);
  }
  const marginNm = rules.spaceNm / 2;
  const marker = {
    x0: centreX - edgesX[0] - marginNm,
    y0: -heightNm / 2 - marginNm,
    x1: centreX + edgesX[1] + marginNm,
    y1: heightNm / 2 + marginNm,
  };
  return { conductors: conductorsOf({ wires, vias }), terminals, marker };
}

/** From one lead to the winding's centre. The halves take turns to pass under each other, as do interleaved windings. */
function halfWinding(shape: RingShape, plan: RingPlan, winding: number, half: number, endX: number): Segment[] {
  const { viaNm, quadrants, leadsY } = plan;
  const jogNm = (shape.traceNm + shape.spaceNm) / 2;
  let [end, ySign] = [winding, half === winding ? 1 : -1];
  const pointAt = (x: number, y: number): Point => ({ x: signOf(end) * x, y: ySign * y });
  const segments: Segment[] = [];
  let at = pointAt(endX, leadsY[winding]);
  const lineTo = (x: number, y: number, isOnOtherMetal = false): void => {
    segments.push({ from: at, to: pointAt(x, y), isOnOtherMetal });
    at = pointAt(x, y);
  };

  lineTo(quadrants[winding][0][end].x, leadsY[winding], winding === shape.inner);
  for (const [turn, both] of quadrants[winding].entries()) {
    const [from, to] = [both[end], both[otherEnd(end)]];
    lineTo(from.x, from.y - from.chamferNm);
    lineTo(from.x - from.chamferNm, from.y);
    if (from.y !== to.y) {
      const isUnder = turn % 2 !== winding;
      lineTo(viaNm, from.y);
      lineTo(jogNm, from.y, isUnder);
      lineTo(-jogNm, to.y, isUnder);
      lineTo(-viaNm, to.y, isUnder);
    }
    end = otherEnd(end);
    lineTo(to.x - to.chamferNm, to.y);
    lineTo(to.x, to.y - to.chamferNm);
    const next = quadrants[winding][turn + 1]?.[end];
    lineTo(to.x, next ? viaNm : 0);
    if (!next) break;
    const isUnder = turn % 2 !== half;
    lineTo(to.x, jogNm, isUnder);
    lineTo(next.x, -jogNm, isUnder);
    lineTo(next.x, -viaNm, isUnder);
    ySign = -ySign;
  }
  return segments;
}

/** A detour comes back to the axis, so that the tap encloses almost none of the winding's flux. */
function tapSegments({ quadrants, detourY }: RingPlan, winding: number, tap: TapRoute, endX: number): Segment[] {
  const { from, to, detour, isOnOtherMetal } = tap;
  const centre = quadrants[winding][quadrants[winding].length - 1][from];
  const round = detour
    ? [
        [detour.innerX, 0],
        [detour.innerX, detourY],
        [detour.outerX, detourY],
        [detour.outerX, 0],
      ]
    : [];
  const points = [
    { x: signOf(from) * centre.x, y: 0 },
    ...[...round, [endX, 0]].map(([x, y]) => ({ x: signOf(to) * x, y })),
  ];
  return points.slice(1).map((point, index) => ({ from: points[index], to: point, isOnOtherMetal }));
}

/** The stretches on one metal, by their corners. */
function runsOf(segments: Segment[]): { isOnOtherMetal: boolean; points: Point[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const { from, to, isOnOtherMetal } of segments) {
    if (runs.at(-1)?.isOnOtherMetal !== isOnOtherMetal) runs.push({ isOnOtherMetal, points: [from] });
    const { points } = runs[runs.length - 1];
    const before = points.at(-2);
    if (before && (from.x - before.x) * (to.y - from.y) === (from.y - before.y) * (to.x - from.x)) points.pop();
    points.push(to);
  }
  return runs;
}

import type { Wire } from '../../layout/conductors.js';
import { chamferedShare, type Winding } from '../coil/winding.js';
import type { WiringRules } from '../wiring-rules.js';
import { otherEnd, type Quadrant, type RingPlan, type RingShape, signOf } from './ring-plan.js';

/** Each winding as plain rectangles, one inside the other, for the closed forms. */
export function ringsAsRectangles(rules: WiringRules, shape: RingShape, plan: RingPlan): Winding[] {
  // Stacked octagons share their diagonals, so their sides are apart for only about half of the height.
  const sideX = ({ winding, turn, x, chamferNm }: Quadrant, end: number): number => {
    const other = shape.style === 'stacked' ? plan.quadrants[otherEnd(winding)][turn]?.[end] : undefined;
    return other ? x - (chamferNm - other.chamferNm) / 4 : x;
  };
  return plan.quadrants.map((turns, winding) => {
    const sign = signOf(winding);
    const leadX = sign * (shape.widthNm / 2 + rules.spaceNm) - plan.centreX;
    const leadY = -sign * plan.leadsY[winding];
    // A turn that changes places with another is given one of its two places in the north, and one in the south.
    const corners = turns.flatMap((both, turn) => {
      const [near, far] = [
        sign * sideX(both[winding], winding),
        -sign * sideX(both[otherEnd(winding)], otherEnd(winding)),
      ];
      const [first, second] = [-sign * both[winding].y, sign * both[otherEnd(winding)].y];
      return [
        { x: near, y: turn === 0 ? leadY : -leadY },
        { x: near, y: first },
        { x: far, y: first },
        { x: far, y: second },
        { x: near, y: second },
        { x: near, y: -leadY },
      ];
    });
    const coil: Wire = {
      layer: shape.style === 'stacked' && winding === 1 ? rules.lowLayer : rules.topLayer,
      widthNm: shape.traceNm,
      points: [{ x: leadX, y: leadY }, ...corners, { x: leadX, y: -leadY }],
    };
    const swaps = turns.filter(([west, east]) => west.y !== east.y).length;
    const sum = (key: 'x' | 'y' | 'chamferNm'): number => turns.flat().reduce((total, it) => total + it[key], 0);
    return {
      coils: [coil],
      terminals: [],
      lengthShare: chamferedShare(sum('chamferNm'), sum('x') + sum('y')),
      crossoversNm: (turns.length - 1 + swaps + (winding === shape.inner ? 2 : 0)) * 2 * plan.viaNm,
    };
  });
}

import { rectArea } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import type { FloorplanContext } from './context.js';

/** Two coils cost as much as a wire of `costNm4` over the cube of the distance between their centres. */
export interface CouplingCost {
  first: number;
  second: number;
  costNm4: number;
  /** The distance at which they touch. */
  nearestNm: number;
}

/** The coupling coefficient of two equal flat coils that touch. It falls as that of dipoles does. */
const TOUCHING_COUPLING = 0.045;

/** The pairs of coils whose coupling the goals would feel most. */
export function couplingCosts({ weights, config, rules }: FloorplanContext, cells: Cell[]): CouplingCost[] {
  const sidesNm = cells.map(({ bounds }) => Math.sqrt(rectArea(bounds)));
  return weights.couplings
    .map(({ first, second, wireNm }) => {
      const meanNm = Math.sqrt(sidesNm[first] * sidesNm[second]);
      const touchingNm = Math.min(TOUCHING_COUPLING * wireNm, config.weights.mostCouplingSides * meanNm);
      const nearestNm = (sidesNm[first] + sidesNm[second]) / 2;
      return { first, second, touchingNm, nearestNm, costNm4: touchingNm * meanNm * meanNm * meanNm };
    })
    .filter(({ touchingNm }) => touchingNm > rules.laneNm)
    .sort((a, b) => b.touchingNm - a.touchingNm)
    .slice(0, cells.length);
}

import { type Rect, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';

/** Whole dies inside the edge exclusion, counted row by row, for the best of four ways to centre the grid. */
export function grossDiesPerWafer(
  { diameterNm, scribeNm, edgeExclusionNm }: NonNullable<Pdk['wafer']>,
  die: Rect,
): number {
  const radiusNm = diameterNm / 2 - edgeExclusionNm;
  const [widthNm, heightNm] = [rectWidth(die), rectHeight(die)];
  const [stepXNm, stepYNm] = [widthNm + scribeNm, heightNm + scribeNm];
  const count = (offsetX: number, offsetY: number): number => {
    let dies = 0;
    for (let row = -Math.ceil(radiusNm / stepYNm); row * stepYNm < radiusNm; row++) {
      const farEdgeNm = Math.abs(row + offsetY) * stepYNm + heightNm / 2;
      if (farEdgeNm >= radiusNm) continue;
      const reach = (Math.sqrt(radiusNm ** 2 - farEdgeNm ** 2) - widthNm / 2) / stepXNm;
      dies += Math.max(0, Math.floor(reach - offsetX) + Math.floor(reach + offsetX) + 1);
    }
    return dies;
  };
  return Math.max(count(0, 0), count(0, 0.5), count(0.5, 0), count(0.5, 0.5));
}

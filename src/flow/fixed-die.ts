import { UnmetError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { NoRoomForFill } from '../finish/room-for-fill.js';
import { hasPins } from '../floorplan/context.js';
import type { Pdk } from '../pdk/pdk.js';
import type { BuildResult } from './result.js';

/**
 * A floorplan spreads over a fixed die, and may leave too little of it for dummy fill. The circuit is then laid out as
 * for `die: auto` and set in the middle. So the size that a refusal names, which is that of the auto die, does work.
 * With pins it stays where they are, and keeps its height, on which an axis of symmetry depends.
 */
export function withRoomForFill(
  design: Design,
  pdk: Pdk,
  layOut: (asked: Design, planned: Design) => BuildResult,
): BuildResult {
  const { widthNm, heightNm } = design.die;
  if (!pdk.finishing?.fill.length || (widthNm ?? heightNm) === undefined) return layOut(design, design);
  try {
    return layOut(design, design);
  } catch (first) {
    const isPinned = hasPins(design);
    if (!(first instanceof (isPinned ? NoRoomForFill : UnmetError))) throw first;
    try {
      const result = layOut(design, { ...design, die: isPinned ? { heightNm } : {} });
      result.report.warnings.push('The circuit is laid out as for an auto die, to leave room for dummy fill.');
      return result;
    } catch (second) {
      throw second instanceof UnmetError && (isPinned || !(second instanceof NoRoomForFill)) ? first : second;
    }
  }
}

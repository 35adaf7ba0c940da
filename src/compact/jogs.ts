import type { FloorplanContext } from '../floorplan/context.js';
import { groupBy } from '../geometry/groups.js';
import { manhattan, samePoint } from '../geometry/shapes.js';
import { isUpright, passes, type Strap, type WiredDie } from '../route/straps.js';

/** Short straps that only shift a wire sideways, each with its mirror image. */
export function findJogs({ rules, bendTracks }: FloorplanContext, { placed, straps, landings }: WiredDie): Strap[][] {
  const jogs = straps.filter((jog) => {
    const [first, second] = jog.corners;
    if (!first || !second || manhattan(...jog.ends) > bendTracks * rules.pitchNm) return false;
    const runsOn = samePoint(first.ends[0], jog.ends[0]) !== samePoint(second.ends[0], jog.ends[1]);
    const meeting = straps.filter(({ layer, ends }) => layer === jog.layer && ends.some((end) => passes(jog, end)));
    return runsOn && meeting.length === 3 && !landings.some(({ at }) => passes(jog, at));
  });
  const placeOf = (jog: Strap): string => {
    const [from, to] = jog.ends;
    return `${isUpright(jog)} ${from.x + to.x} ${Math.abs(from.y + to.y - 2 * placed.originNm.y)}`;
  };
  return [...groupBy(jogs, placeOf).values()];
}

/** Takes out the straps that have shrunk to nothing. */
export function withoutEmptyStraps(straps: Strap[]): Strap[] {
  const isEmpty = (strap?: Strap): boolean => strap !== undefined && samePoint(...strap.ends);
  for (const { corners } of straps) for (const end of [0, 1]) if (isEmpty(corners[end])) corners[end] = undefined;
  return straps.filter((strap) => !isEmpty(strap));
}

import { Groups } from '../geometry/groups.js';
import { type Point, samePoint } from '../geometry/shapes.js';
import { isUpright, type Landing, passes, type Strap } from './straps.js';

/**
 * Straps and vias that must stay equally wide for the die to stay symmetric. A strap that runs on to an unpaired part
 * is longer than its image, so it is enough that one lies along the other.
 */
export function mirrorGroups(straps: Strap[], landings: Landing[], axisNm?: number): (Strap | Landing)[][] {
  const groups = new Groups<Strap | Landing>();
  const image = ({ x, y }: Point): Point => ({ x, y: 2 * (axisNm ?? 0) - y });
  for (const strap of axisNm === undefined ? [] : straps) {
    const [from, to] = strap.ends;
    const middle = image({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 });
    const twin = straps.find(
      (other) => other.layer === strap.layer && isUpright(other) === isUpright(strap) && passes(other, middle),
    );
    if (twin) groups.join(strap, twin);
  }
  for (const landing of axisNm === undefined ? [] : landings) {
    const twin = landings.find((other) => samePoint(other.at, image(landing.at)));
    if (twin) groups.join(landing, twin);
  }
  return groups.partition([...straps, ...landings]);
}

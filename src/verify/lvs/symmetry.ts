import type { Design } from '../../design/design.js';
import { containsPoint, type Rect, rectCentre, rectHeight } from '../../geometry/shapes.js';
import { type Placement, unplaceRect } from '../../geometry/transform.js';
import type { Die } from '../dies.js';

/**
 * The design's symmetric pairs that do not face each other across the die's east-west axis, given the bounds of the parts
 * and pads by name. Partners may differ in size, and a person may have moved one on purpose, so this is no fault.
 */
export function symmetryWarnings(
  { outline, description }: Die,
  { symmetry }: Design,
  boundsByName: ReadonlyMap<string, Rect>,
  placement: Placement,
): string[] {
  if (!outline) return [];
  const heightNm = rectHeight(unplaceRect(placement, outline.bounds));
  const holdsImage = (bounds: Rect, other: Rect): boolean => {
    const { x, y } = rectCentre(unplaceRect(placement, other));
    return containsPoint(unplaceRect(placement, bounds), { x, y: heightNm - y });
  };
  const apart = symmetry.filter((pair) => {
    const [first, second] = pair.map((name) => boundsByName.get(name));
    return first && second && !holdsImage(first, second) && !holdsImage(second, first);
  });
  if (apart.length === 0) return [];
  const pairs = apart.map((pair) => pair.join(' and ')).join('; ');
  return [`The design states a symmetry that ${description} does not have: ${pairs}.`];
}

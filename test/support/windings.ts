// Windings with diagonals, by their centre-lines. They share no code with the devices.
import { chamfered, chamferStepNm, regularChamferNm } from '../../src/geometry/diagonals.js';

/** Counter-clockwise and inward, from the middle of the west side to the middle of the last of `sides` more. */
export function octagonalSpiral({ sideNm, widthNm, spaceNm, sides, gridNm, stepNm = undefined }) {
  const reach = (side) => sideNm / 2 - Math.floor(side / 4) * (widthNm + spaceNm);
  const points = [{ x: -reach(0), y: 0 }];
  for (let side = 1; side <= sides + 1; side++) {
    const { x, y } = points.at(-1);
    const at = side > sides ? 0 : (side % 4 < 2 ? -1 : 1) * reach(side);
    points.push(side % 2 === 1 ? { x, y: at } : { x: at, y });
  }
  const step = stepNm ?? chamferStepNm(widthNm, spaceNm, gridNm);
  return chamfered(points, (corner) => regularChamferNm(sideNm, gridNm) - Math.floor((corner - 1) / 4) * step);
}

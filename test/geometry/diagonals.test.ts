import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { mergePolygons } from '../../src/geometry/booleans.js';
import { chamfered, chamferStepNm, mitredOutline, regularChamferNm } from '../../src/geometry/diagonals.js';
import { regionArea } from '../../src/geometry/polygons.js';
import { RegionIndex } from '../../src/geometry/region-index.js';
import { spaceFindings, widthFindings } from '../../src/verify/drc/distances.js';
import { angleFindings, gridFindings } from '../../src/verify/drc/shape-rules.js';
import { octagonalSpiral } from '../support/windings.js';

const path = (...points) => points.map(([x, y]) => ({ x, y }));

function faults(polygon, widthNm, spaceNm, gridNm) {
  const region = mergePolygons([polygon]);
  return [
    ...gridFindings(region, gridNm, 'M'),
    ...angleFindings(region, 'M'),
    ...widthFindings(region, widthNm, 'M'),
    ...spaceFindings(new RegionIndex(region), spaceNm, 'M'),
  ].map(({ message }) => message);
}

describe('wires at 45°', () => {
  it('keeps grid, angle, width and space in octagonal spirals of any size', () => {
    const random = seededRandom(1);
    const upTo = (most) => 1 + Math.floor(random() * most);
    for (let trial = 0; trial < 100; trial++) {
      const gridNm = [1, 5, 50, 500][trial % 4];
      const [widthNm, spaceNm] = [2 * gridNm * (2 + upTo(60)), gridNm * (3 + upTo(60))];
      const sides = 2 + upTo(14);
      const sideNm = 2 * (sides + 4) * (widthNm + spaceNm);
      const points = octagonalSpiral({ sideNm, widthNm, spaceNm, sides, gridNm });
      const outline = mitredOutline(points, widthNm, [0, 0], gridNm);
      expect(faults(outline, widthNm, spaceNm, gridNm)).toEqual([]);
    }
  });

  it('breaks the space with a chamfer one grid step shorter than it allows', () => {
    const [widthNm, spaceNm, gridNm] = [12_000, 3_000, 50];
    const stepNm = chamferStepNm(widthNm, spaceNm, gridNm) + gridNm;
    const points = octagonalSpiral({ sideNm: 300_000, widthNm, spaceNm, sides: 8, gridNm, stepNm });
    expect(faults(mitredOutline(points, widthNm, [0, 0], gridNm), widthNm, spaceNm, gridNm).join()).toMatch(/notch/);
  });

  it('ends a diagonal on the grid, no shorter and hardly wider than stated', () => {
    for (let widthNm = 1000; widthNm < 3000; widthNm += 100) {
      for (const pastNm of [0, 350]) {
        const outline = mitredOutline(path([0, 0], [-9000, 9000]), widthNm, [pastNm, 0], 50);
        expect(faults(outline, widthNm, 1000, 50)).toEqual([]);
        const lengthNm = 9000 * Math.SQRT2 + pastNm;
        expect(regionArea(mergePolygons([outline]))).toBeGreaterThanOrEqual(widthNm * lengthNm);
        expect(regionArea(mergePolygons([outline]))).toBeLessThan((widthNm + 75) * (lengthNm + 150));
      }
    }
  });

  it('fills a chamfer too short to show on the inner edge, and a right angle between diagonals', () => {
    const short = chamfered(path([0, 0], [9000, 0], [9000, 9000]), () => 100);
    for (const points of [short, path([0, 0], [9000, 9000], [18_000, 0])]) {
      const outline = mitredOutline(points, 2000, [0, 0], 50);
      expect(faults(outline, 2000, 2000, 50)).toEqual([]);
      expect(mergePolygons([outline]).map(({ holes }) => holes)).toEqual([[]]);
    }
  });

  it('makes a regular octagon of a square, and refuses chamfers that overlap', () => {
    const square = path([500, 0], [1000, 0], [1000, 1000], [0, 1000]);
    expect(chamfered(square, () => regularChamferNm(1000, 1))).toEqual(
      path([500, 0], [707, 0], [1000, 293], [1000, 707], [707, 1000], [0, 1000]),
    );
    expect(() => chamfered(square, () => 501)).toThrow(/longer than the side/);
    expect(() => mitredOutline(path([0, 0], [2, 1]), 2, [0, 0], 1)).toThrow(/45°/);
  });
});

import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { writeGds } from '../../src/gds/write.js';
import { mergePolygons } from '../../src/geometry/booleans.js';
import { isRectangle } from '../../src/geometry/polygons.js';
import { RegionIndex } from '../../src/geometry/region-index.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { spaceFindings, widthFindings } from '../../src/verify/drc/distances.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, runKlayout } from '../support/klayout.js';
import { scratchFile } from '../support/outside.js';

const STEP = 100;

/** A few rectangles on a coarse lattice, so that edges often line up. Some are turned by 45°. */
function randomPolygons(random) {
  const turnedShare = random() < 0.3 ? 0.5 : 0;
  return Array.from({ length: 2 + randomBelow(random, 5) }, () => {
    const [x0, y0, width, height] = [20, 20, 14, 14].map((most) => STEP * randomBelow(random, most));
    const corners = rectCorners({ x0, y0, x1: x0 + width + 3 * STEP, y1: y0 + height + 3 * STEP });
    return random() < turnedShare
      ? corners.map(({ x, y }) => ({ x: x - y + 15 * STEP, y: x + y - 15 * STEP }))
      : corners;
  });
}

describe('width and space', () => {
  it.skipIf(!hasKlayout).each([
    [300, 300],
    [200, 500],
    [500, 100],
  ])('of %i and %i get the verdicts of KLayout on random shapes', (width, space) => {
    const random = seededRandom(width);
    const cases = Array.from({ length: caseCount(500) }, () => randomPolygons(random));
    const cells = cases.map((polygons, index) => ({
      ...emptyCell(`case${index}`),
      polygons: polygons.map((points) => ({ layer: 1, datatype: 0, points })),
    }));
    const gds = scratchFile('cases.gds', writeGds(libraryOf('cases', cells)));
    const peer = JSON.parse(runKlayout('distances.rb', { gds, width, space }));
    const ours = cases.map((polygons) => {
      const region = mergePolygons(polygons);
      return {
        width: !widthFindings(region, width, 'metal').next().done,
        space: !spaceFindings(new RegionIndex(region), space, 'metal').next().done,
      };
    });
    // Where a slanted edge makes a slot, we may name a width beside the space that KLayout names alone.
    const summary = (verdict, polygons) =>
      polygons.every(isRectangle) || !verdict.space ? JSON.stringify(verdict) : 'space';
    const differing = ours
      .map((verdict, index) => ({ ours: verdict, klayout: peer[`case${index}`], polygons: cases[index] }))
      .filter((it) => summary(it.ours, it.polygons) !== summary(it.klayout, it.polygons));
    expect(differing.map((it) => JSON.stringify(it))).toEqual([]);
    for (const rule of ['width', 'space']) {
      expect(new Set(ours.map((verdict) => verdict[rule]))).toEqual(new Set([true, false]));
    }
  });
});

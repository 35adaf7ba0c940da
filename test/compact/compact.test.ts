import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { solveAxis } from '../../src/compact/axis-solver.js';
import { dieSizer } from '../../src/compact/die-sizer.js';
import { cheapestPositions } from '../../src/compact/min-cost-flow.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { rectArea, rectHeight, rectWidth } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { cellSource } from '../../src/place/part-cells.js';
import { hasSameLeads, replanFloor } from '../../src/pnr/floorplan.js';
import { planDie } from '../../src/pnr/plan.js';
import { faultsIn } from '../eco/edits.js';
import { example } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';

describe('the cheapest positions', () => {
  it('cost what the best of all positions does, and are refused only when none is allowed', () => {
    const random = seededRandom(1);
    const places = Array.from({ length: 19 }, (_, index) => index - 9);
    for (let trial = 0; trial < 60; trial++) {
      const spacings = Array.from({ length: 8 }, () => {
        const from = randomBelow(random, 4);
        const weight = random() < 0.3 ? Infinity : 1 + randomBelow(random, 9);
        return { from, to: (from + 1 + randomBelow(random, 3)) % 4, least: randomBelow(random, 7) - 3, weight };
      });
      const costOf = (at) =>
        spacings.reduce((sum, { from, to, least, weight }) => {
          const short = least - at[to] + at[from];
          return short > 0 ? sum + weight * short : sum;
        }, 0);
      const all = places.flatMap((a) => places.flatMap((b) => places.map((c) => costOf([0, a, b, c]))));
      const found = cheapestPositions([0, 0, 0, 0], spacings);
      expect(found ? costOf(found) : Infinity).toBe(Math.min(...all));
    }
  });

  it('keep mirror images exact and on the grid', () => {
    const ties = [
      { from: 1, to: 2, offsetNm: 0, isImage: true },
      { from: 2, to: 3, offsetNm: 5 },
    ];
    const spacings = [
      { from: 3, to: 1, least: 30, weight: Infinity },
      { from: 1, to: 2, least: 0, weight: 100 },
    ];
    expect(solveAxis([0, 100, -100, -95], ties, spacings, 5)).toEqual([0, 20, -20, -15]);
  });
});

describe('a compacted die', () => {
  const { design, pdk } = example('coupler');
  const plan = planDie(design, pdk, nominalTargets(design), SEARCH);
  const { parts } = plan.wired.placed;
  const source = cellSource(design, pdk, nominalTargets(design));

  it('stays clean and mirrored round coils of any other shape, in about the size that was foretold', () => {
    const random = seededRandom(2);
    const shapes = source
      .reshapes(design.components[0], parts[0].cell)
      .filter(({ cell }) => hasSameLeads(cell, parts[0].cell));
    const sizeOf = dieSizer(plan.context, plan.wired);
    for (let trial = 0; trial < caseCount(3); trial++) {
      const coil = source.draw(design.components[0], undefined, shapes[randomBelow(random, shapes.length)].cell, true);
      const cells = parts.map(({ cell }, index) => (index < 2 ? coil : cell));
      const { document } = replanFloor(plan.context, plan, cells);
      expect(faultsIn(document, design, pdk)).toEqual([]);
      const [north, south] = document.parts.map(({ placement }) => placement.origin);
      expect(south).toEqual({ x: north.x, y: document.die.y1 - north.y });
      const { x, y } = sizeOf(
        parts.map(({ cell, placement }, index) => {
          const [before, after] = [cell, cells[index]].map(({ bounds }) => placeRect(placement, bounds));
          return { x: rectWidth(after) - rectWidth(before), y: rectHeight(after) - rectHeight(before) };
        }),
      );
      expect(Math.abs(rectArea(document.die) / (x * y) - 1)).toBeLessThan(0.12);
    }
  });

  it('is refused where the cells cannot fit', () => {
    const die = { widthNm: plan.document.die.x1 / 2, heightNm: plan.document.die.y1 };
    const cells = parts.map(({ cell }) => cell);
    expect(replanFloor({ ...plan.context, die }, plan, cells)).toBeUndefined();
  });
});

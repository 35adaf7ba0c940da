import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { rectGap } from '../../src/geometry/shapes.js';
import { wireRects } from '../../src/layout/rects.js';
import { makeProblem } from '../../src/place/make-problem.js';
import { Moves } from '../../src/place/moves.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { PlacementCost } from '../../src/place/placement-cost.js';
import { searchPlacements } from '../../src/place/placement-search.js';
import { planDie } from '../../src/pnr/plan.js';
import { draft, faultsOf, wiringOf } from '../support/dies.js';
import { example } from '../support/fixtures.js';

const PORTS = 'ports: { P1: { net: n0, side: west }, P2: { net: n2, side: east } }';

/** Five parts of seeded values. A high-pass has its capacitors in series. */
function ladder(seed, isHighPass, rest = 'die: auto') {
  const random = seededRandom(seed);
  const coil = () => `type: inductor, value: ${(1.5 + 4 * random()).toFixed(2)}nH`;
  const plate = () => `type: capacitor, value: ${(0.6 + 2 * random()).toFixed(2)}pF`;
  const [shunt, series] = isHighPass ? [coil, plate] : [plate, coil];
  const parts = [0, 1, 2].flatMap((node) => [
    `  S${node}: { ${shunt()}, nets: [n${node}, gnd] }`,
    ...(node < 2 ? [`  T${node}: { ${series()}, nets: [n${node}, n${node + 1}] }`] : []),
  ]);
  return draft(`${rest}\n${PORTS}\ncomponents:\n${parts.join('\n')}`);
}

describe.each([1, 2, 3, 4])('a drafted ladder, as a reviewer sees it (seed %i)', (seed) => {
  const result = ladder(seed, seed % 2 === 0);
  const signals = result.layout.wiring.filter(({ net }) => net !== 'gnd');

  it('has no signal crossing another', () => {
    expect(faultsOf(result)).toEqual([]);
    const inParts = result.layout.parts.map((part) => part.placement.origin);
    const rects = signals.flatMap(({ net, conductors }) =>
      conductors.wires.flatMap(wireRects).map((rect) => ({ net, rect })),
    );
    // The two wires of a capacitor both run to its centre.
    const meetInPlate = (a, b) =>
      inParts.some(({ x, y }) => [a, b].every(({ rect }) => rectGap(rect, { x0: x, y0: y, x1: x, y1: y }) === 0));
    const crossings = rects.flatMap((a) =>
      rects.filter((b) => a.net < b.net && rectGap(a.rect, b.rect) === 0 && !meetInPlate(a, b)),
    );
    expect(crossings).toEqual([]);
  });

  it('has no short jog', () => {
    const jogs = signals.flatMap(({ conductors }) =>
      conductors.wires.filter(({ points: [from, to], extensionsNm }) => {
        const turnsAtBothEnds = extensionsNm.every((pastNm) => pastNm > 0);
        return turnsAtBothEnds && Math.abs(to.x - from.x) + Math.abs(to.y - from.y) <= 40_000;
      }),
    );
    expect(jogs).toEqual([]);
  });

  it('hangs no ground on a single cut', () => {
    const cutsOf = ({ cuts }) => cuts.filter(({ layer }) => layer === 'VIA2').length;
    expect(Math.min(...wiringOf(result, 'gnd').vias.map(cutsOf))).toBeGreaterThan(1);
  });
});

describe('the ground ring of an auto die', () => {
  const part =
    'components: { L1: { type: inductor, value: 1nH, nets: [n0, n2] }, C1: { type: capacitor, value: 1pF, nets: [n2, gnd] } }';

  it('leaves no notch beside pads of any size and pitch', () => {
    const random = seededRandom(5);
    for (let trial = 0; trial < 8; trial++) {
      const sizeUm = 70 + Math.round(50 * random());
      const pads = `{ style: ${trial % 2 ? 'bond' : 'probe'}, size: ${sizeUm}um, pitch: ${sizeUm + 25 + Math.round(100 * random())}um }`;
      expect([pads, faultsOf(draft(`die: auto\npads: ${pads}\n${PORTS}\n${part}`))]).toEqual([pads, []]);
    }
  });

  it('passes beside a bond pad, not under it', () => {
    const result = draft(`die: auto\npads: bond\n${PORTS}\n${part}`);
    expect(faultsOf(result)).toEqual([]);
    const below = wiringOf(result, 'gnd')
      .wires.filter(({ layer }) => layer === 'M1')
      .flatMap(wireRects);
    for (const { conductors } of result.layout.ports) {
      expect(Math.min(...below.map((rect) => rectGap(rect, conductors.plates[0].rect)))).toBeGreaterThan(0);
    }
  });
});

describe("the annealer's pricing of one move at a time", () => {
  it('never takes a move at zero temperature that a full count finds dearer', () => {
    const { design, pdk } = example('band-pass');
    const { context, wired } = planDie(design, pdk, nominalTargets(design), SEARCH);
    const sketches = wired.placed.parts.map(({ cell }) => [{ cell, extraCost: 0 }]);
    const problem = makeProblem(context, sketches);
    const [arrangement] = searchPlacements(problem, { seed: 1, starts: 2, kept: 2, movesPerInstance: 1000 });
    // Spread to twice its size, the placement is legal and has much to gain.
    const twice = (tracks) => 2 * tracks;
    const frame = Object.fromEntries(Object.entries(arrangement.frame).map(([edge, tracks]) => [edge, twice(tracks)]));
    const cost = new PlacementCost(problem, {
      ...arrangement,
      x: arrangement.x.map(twice),
      y: arrangement.y.map(twice),
      frame,
    });
    cost.penalty = 1e6;
    const moves = new Moves(cost, seededRandom(2), false);
    const totals = Array.from({ length: 5000 }, () => {
      moves.run(1, 0);
      return cost.arrangement().cost;
    });
    expect(totals.filter((total, step) => total > totals[step - 1] + 1e-6)).toEqual([]);
    expect(totals.at(-1)).toBeLessThan(totals[0]);
  });
});

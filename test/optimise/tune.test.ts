import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { refitFloor } from '../../src/document/resize.js';
import { stepInPlace } from '../../src/optimise/step.js';
import { extractRound, meetsGoals } from '../../src/optimise/trial.js';
import { tune } from '../../src/optimise/tune.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { planDie } from '../../src/pnr/plan.js';
import { largestDifference } from '../circuit/support.js';
import { designFrom, ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const design = designFrom(`
name: section
die: auto
frequencies: [3GHz]
ports: { P1: { net: in, side: west }, P2: { net: out, side: east } }
components:
  C1: { type: capacitor, value: 0.9pF, lock: true, nets: [in, gnd] }
  L1: { type: inductor, value: 2.6nH, nets: [in, out] }
  C2: { type: capacitor, value: 0.9pF, nets: [out, gnd] }
goals:
  - { parameter: S11, below: -30dB }
`);

describe('tuning a drawn die', () => {
  const targets = nominalTargets(design);
  const start = extractRound(design, pdk, planDie(design, pdk, targets), targets, true);

  it.each([1, 2])('predicts most of what a fresh extraction finds when part %i is 3 % smaller', (index) => {
    const { parts } = start.plan.layout;
    const { name, cell: like } = parts[index];
    const cell = drawCell(pdk, {
      type: like.type,
      value: 0.97 * like.achieved,
      frequencyHz: 3e9,
      dimensions: {},
      like,
    });
    const plan = refitFloor(start.plan, parts.map((part) => part.cell).with(index, cell));
    const [fresh] = extractRound(design, pdk, plan, start.targets, true).network.s;
    const [predicted] = start.surrogate.predict(new Map([[name, { value: cell.achieved, q: cell.seriesQ }]])).s;
    expect(largestDifference(predicted, fresh)).toBeLessThan(0.25 * largestDifference(start.network.s[0], fresh));
  });

  it('moves no part in a step in place', () => {
    const { plan, merit } = stepInPlace(design, pdk, start, 1.3);
    expect(merit).toBeLessThan(start.merit);
    expect(plan.layout.parts.map((part) => part.placement)).toEqual(
      start.plan.layout.parts.map((part) => part.placement),
    );
  });

  it('meets a goal that the stated values miss, and leaves a locked part as it was', () => {
    const best = tune(design, pdk, start, [1.3, 1.2, 1.1, 1.05, 1.03]);
    expect([start, best].map((round) => meetsGoals(design, round))).toEqual([false, true]);
    expect(best.plan.layout.parts[0].cell).toBe(start.plan.layout.parts[0].cell);
  });
});

import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { drawLayout } from '../../src/document/draw-layout.js';
import { resizeInPlace } from '../../src/document/resize.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { rectArea } from '../../src/geometry/shapes.js';
import { gain } from '../../src/optimise/score.js';
import { dieOf } from '../../src/optimise/search.js';
import { nextStep } from '../../src/optimise/step.js';
import { extractTrial, makeTask } from '../../src/optimise/trial.js';
import { nextRadius, tune } from '../../src/optimise/tune.js';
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
  const task = makeTask(design, pdk, SEARCH);
  const start = extractTrial(task, dieOf(planDie(design, pdk, nominalTargets(design), SEARCH)), 'coarse');

  it('starts from a document that is plain data', () => {
    expect(drawLayout(JSON.parse(JSON.stringify(start.document)), pdk)).toEqual(drawLayout(start.document, pdk));
  });

  it.each([1, 2])('predicts most of what a fresh extraction finds when part %i is 3 % smaller', (index) => {
    const { parts } = start.surrogate;
    const { name, cell: like } = parts[index];
    const request = { type: like.type, value: 0.97 * like.achieved, frequencyHz: 3e9, dimensions: {}, like };
    const cell = drawCell(pdk, request);
    const { document } = resizeInPlace(start.document, pdk, parts.map((part) => part.cell).with(index, cell));
    const [fresh] = extractTrial(task, { document }, 'coarse').network.s;
    const [predicted] = start.surrogate.predict(new Map([[name, { value: cell.achieved, q: cell.seriesQ }]])).s;
    expect(largestDifference(predicted, fresh)).toBeLessThan(0.25 * largestDifference(start.network.s[0], fresh));
  });

  it('moves no part in a step in place', () => {
    const { document, score } = nextStep(task, { ...start, plan: undefined }, 0.26, false);
    expect(score.goalMiss).toBeLessThan(start.score.goalMiss);
    expect(document.parts.map((part) => part.placement)).toEqual(start.document.parts.map((part) => part.placement));
  });

  it('limits the step of a part that would outgrow its room, unless there is a floorplan to make room in', () => {
    const components = design.components.map((part) => ({ ...part, value: { nominal: part.value.nominal } }));
    const goals = [{ ...design.goals[0], parameter: 'S21', to: 1, limitDb: -12 }];
    const hungry = makeTask({ ...design, components, goals }, pdk, SEARCH);
    const trial = extractTrial(hungry, start, 'coarse');
    const [inPlace, moved] = [undefined, trial.plan].map((plan) => nextStep(hungry, { ...trial, plan }, 0.9, false));
    expect(inPlace.document.die).toEqual(start.document.die);
    expect(rectArea(moved.document.die)).toBeGreaterThan(rectArea(start.document.die));
    expect(gain(trial.score, inPlace.score)).toBeGreaterThan(0);
    expect(gain(inPlace.score, moved.score)).toBeGreaterThan(0);
  });

  it('meets a goal that the stated values miss, and leaves a locked part as it was', () => {
    const best = tune(task, start);
    expect([start, best].map(({ score }) => score.goalMiss === 0)).toEqual([false, true]);
    expect(best.document.parts[0].dimensions).toEqual(start.document.parts[0].dimensions);
  });
});

describe('the trust region', () => {
  it.each([
    ['grows after a full step that gained what was foretold', 0.2, 0.9, 0.3],
    ['stays after a short step, which says nothing of its edge', 0.05, 0.9, 0.2],
    ['stays after a fair gain', 0.2, 0.5, 0.2],
    ['shrinks below a step that gained little', 0.1, 0.1, 0.05],
    ['shrinks after a loss', 0.2, -3, 0.1],
  ])('%s', (_, length, ratio, radius) => {
    expect(nextRadius(SEARCH.trust, 0.2, length, ratio)).toBeCloseTo(radius, 12);
  });
});

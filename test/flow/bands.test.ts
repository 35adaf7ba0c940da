import { describe, expect, it } from 'vitest';
import { goalReports } from '../../src/circuit/goals.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { finishTuned } from '../../src/flow/finish-tuned.js';
import { signOff } from '../../src/flow/sign-off.js';
import { objectiveAt } from '../../src/optimise/objective.js';
import { dieOf } from '../../src/optimise/search.js';
import { extractTrial, makeTask } from '../../src/optimise/trial.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { planDie } from '../../src/pnr/plan.js';
import { designFrom, ipd3 } from '../support/fixtures.js';

// The trap's notch lies inside a band that is to pass, and far from both of its edges.
// It is too deep for centring to mend by chance.
const design = designFrom(`frequencies: [2GHz]
die: 0.7x0.7mm
ports: { P1: a }
components:
  L1: { type: inductor, value: 2nH, lock: true, nets: [a, b] }
  C1: { type: capacitor, value: 0.6pF, nets: [b, c] }
  R1: { type: resistor, value: 46, nets: [c, gnd] }
goals: [{ parameter: S11, above: -11dB, band: [2GHz, 9GHz] }]`);

describe('a band that is met at its samples and missed between them', () => {
  it('is tuned on with its worst point, which is a point of the sweep', () => {
    const pdk = ipd3();
    const task = { ...makeTask(design, pdk, SEARCH), objective: objectiveAt(design, SEARCH, [2e9, 9e9]) };
    const start = extractTrial(task, dieOf(planDie(design, pdk, nominalTargets(design), SEARCH)), 'fine');
    expect(goalReports(design, start.network)[0].met).toBe(true);
    const said = [];
    const { report, networks } = finishTuned(task, pdk, { untuned: start, best: start }, (text) => said.push(text), {
      signOff: ({ document }, warnings) => signOff(design, pdk, document, warnings),
    });
    expect(said.join()).toMatch(/missed between its samples/);
    const [{ met, frequencyHz }] = report.goals;
    expect([met, frequencyHz > 3e9 && frequencyHz < 6e9]).toEqual([true, true]);
    expect(networks.layout.frequenciesHz).toEqual(expect.arrayContaining([2e9, frequencyHz, 9e9]));
  });
});

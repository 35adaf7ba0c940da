import { expect, it } from 'vitest';
import { drawLayout } from '../../src/document/draw-layout.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { centre } from '../../src/optimise/centre.js';
import { cornerReport } from '../../src/optimise/corners.js';
import { extractSurrogateAt } from '../../src/optimise/port-model.js';
import { dieOf } from '../../src/optimise/search.js';
import { extractTrial, makeTask } from '../../src/optimise/trial.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { planDie } from '../../src/pnr/plan.js';
import { decibels, parameterAt } from '../../src/rf/parameters.js';
import { designFrom, ipd3 } from '../support/fixtures.js';

it('centres a die in a window that it only just meets, and more random dies pass', () => {
  const pdk = ipd3();
  const designWith = (goals) =>
    designFrom(`
name: coupling
die: { width: 0.8mm, height: 0.6mm }
frequencies: [1GHz]
ports: { P1: { net: in, side: west }, P2: { net: out, side: east } }
components:
  C1: { type: capacitor, value: 0.3pF, nets: [in, out] }
goals: [${goals}]`);
  const open = designWith('{ parameter: S21, below: -1dB }');
  const die = dieOf(planDie(open, pdk, nominalTargets(open), SEARCH));
  const drawnDb = decibels(parameterAt(extractTrial(makeTask(open, pdk, SEARCH), die, 'fine').network, 1, 0, 1e9));
  // 3σ of capacitance is 5 %, or 0.42 dB, so a window of 0.9 dB holds 99 % of dies only about its middle.
  const [lowDb, highDb] = [drawnDb - 0.85, drawnDb + 0.05];
  const design = designWith(`{ parameter: S21, above: ${lowDb}dB }, { parameter: S21, below: ${highDb}dB }`);
  const task = makeTask(design, pdk, SEARCH);
  const yieldOf = ({ document }) =>
    cornerReport(design, pdk, extractSurrogateAt(design, pdk, drawLayout(document, pdk)), 1).monteCarlo.yield;

  const start = extractTrial(task, die, 'fine');
  expect(yieldOf(start)).toBeLessThan(0.7);
  expect(yieldOf(centre(task, start))).toBeGreaterThan(0.98);
});

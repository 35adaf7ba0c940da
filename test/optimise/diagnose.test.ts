import { describe, expect, it } from 'vitest';
import { goalReports } from '../../src/circuit/goals.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { diagnose } from '../../src/optimise/diagnose.js';
import { makeTask } from '../../src/optimise/trial.js';
import { adviceOn } from '../../src/report/advice.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { dieSurrogate } from './synthetic-die.js';

/** A pi section whose die is its schematic with coils of Q 40. */
function diagnosed(goals, { coil = '3.3nH', more = '' } = {}) {
  const design = designFrom(`frequencies: [2.4GHz]
die: 1x1mm
ports: { P1: in, P2: out }
components:
  C1: { type: capacitor, value: 1.3pF, lock: true, nets: [in, gnd] }
  L1: { type: inductor, value: ${coil}, nets: [in, out] }
  C2: { type: capacitor, value: 1.3pF, nets: [out, gnd] }
goals: [${goals}]
${more}`);
  const task = makeTask(design, ipd3(), SEARCH);
  const surrogate = dieSurrogate({ ...design, frequenciesHz: task.objective.frequenciesHz }, design);
  const results = goalReports(design, surrogate.predict());
  const diagnosis = diagnose(task, { surrogate, document: { frequencyHz: 2.4e9 } }, results);
  return { ...diagnosis, advice: adviceOn(diagnosis, { goals: results, components: design.components }).join(' ') };
}

const MATCH = '{ parameter: S11, below: -25dB }';

describe('the diagnosis of missed goals', () => {
  it('names the goals that fight, and leaves out the one that does not', () => {
    const found = diagnosed(
      `{ parameter: S21, below: -3dB, at: 9GHz }, ${MATCH}, { parameter: S21, below: -9dB, at: 3.2GHz }`,
    );
    expect(found).toMatchObject({ conflict: [1, 2], outOfReach: [] });
    expect(found.advice).toMatch(/S11 ≤ −25 \(2.4 GHz\) and S21 ≤ −9 \(3.2 GHz\) fight each other/);
  });

  it('names the bound that is in the way', () => {
    const found = diagnosed(MATCH, { coil: '2nH, max: 2nH' });
    expect(found.bounds).toMatchObject({
      cures: true,
      parts: expect.arrayContaining([expect.objectContaining({ part: 'L1', bound: 'max' })]),
    });
  });

  it("gives the coil's loss, which is 8.69 dB × X / (Q · 50 Ω) in a quarter-wave section", () => {
    const [{ allDb, coils }] = diagnosed('{ parameter: S21, above: -0.01dB }').coilLoss;
    expect(coils).toMatchObject([{ part: 'L1', q: 40 }]);
    expect(allDb).toBeCloseTo((8.686 * 49.8) / (40 * 50), 1.5);
  });

  it('gives values that would do, if there are any', () => {
    expect(diagnosed(MATCH, { coil: '2.4nH' }).advice).toMatch(/meets every goal with L1 = 3\.\d+ nH/);
  });
});

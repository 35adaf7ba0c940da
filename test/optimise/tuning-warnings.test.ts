import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/circuit/nodal.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { makeObjective } from '../../src/optimise/objective.js';
import { growthWarnings, tuningWarnings } from '../../src/optimise/tuning-warnings.js';
import { nominalValues } from '../circuit/support.js';
import { example } from '../support/fixtures.js';

function warningsFor(name, changes) {
  const { design } = example(name);
  const objective = makeObjective(design, SEARCH);
  const values = new Map([...nominalValues(design), ...Object.entries(changes)]);
  return tuningWarnings(design, objective, simulate(design, values, objective.frequenciesHz));
}

describe('warnings after tuning', () => {
  it('are none for the schematics themselves', () => {
    expect([...warningsFor('low-pass', {}), ...warningsFor('dual-band-wilkinson', {})]).toEqual([]);
  });

  it('name a part that grew past three times its value, and none that shrank', () => {
    const parts = [3.2, 2.9, 0.1].map((target, index) => ({ name: `C${index}`, nominal: 1, target }));
    expect(growthWarnings(parts)).toEqual([expect.stringContaining('C0 3.2 times as large')]);
  });

  it('name where a pass band was given up', () => {
    const warnings = warningsFor('low-pass', { C1: 2.2e-12, L2: 2e-9, L4: 2e-9, C5: 2.2e-12 });
    expect(warnings.join()).toMatch(/S11 is -\d\.\d dB at [\d.]+ [MG]Hz, well short of the schematic/);
  });

  it('say when the goals are met but the outputs differ', () => {
    expect(warningsFor('dual-band-wilkinson', { C5a: 1.36e-12 })).toEqual([
      expect.stringMatching(/mirrored ports differ/),
    ]);
  });
});

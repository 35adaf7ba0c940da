import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/circuit/nodal.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { makeObjective } from '../../src/optimise/objective.js';
import { tuningWarnings } from '../../src/optimise/tuning-warnings.js';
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

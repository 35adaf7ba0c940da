import { describe, expect, it } from 'vitest';
import { goalFrequencies } from '../../src/circuit/goals.js';
import { simulate } from '../../src/circuit/nodal.js';
import { withGuards } from '../../src/optimise/guards.js';
import { meritOf } from '../../src/optimise/objective.js';
import { tuningWarnings } from '../../src/optimise/tuning-warnings.js';
import { nominalValues } from '../circuit/support.js';
import { example } from '../support/fixtures.js';

function warningsFor(name, changes) {
  const design = withGuards(example(name).design);
  const network = simulate(
    design,
    new Map([...nominalValues(design), ...Object.entries(changes)]),
    goalFrequencies(design),
  );
  return tuningWarnings(design, { network, merit: meritOf(design, network) });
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

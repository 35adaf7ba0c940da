import { describe, expect, it } from 'vitest';
import { seriesImpedance } from '../../src/em/inductance.js';
import { ipd3 } from '../support/fixtures.js';
import { referenceWindings } from '../support/windings.js';
import { matrixErrors, withoutCapacitance } from './evidence.js';
import { fixtureText } from './references.js';

const { frequencyHz, structures } = JSON.parse(fixtureText('fasthenry-windings.json'));

describe.each([
  ['the sizing solver', seriesImpedance],
  ["the die's solver with square corners", withoutCapacitance({ squareCorners: true })],
])('%s against FastHenry', (_, solve) => {
  it.each(Object.entries(referenceWindings(ipd3())))('has L, M and R: %s', (name, { conductors, ports }) => {
    const ours = solve(ipd3(), conductors, ports, frequencyHz);
    const inductance = matrixErrors(ours.inductanceH, structures[name].inductanceH);
    const resistance = matrixErrors(ours.resistanceOhm, structures[name].resistanceOhm);
    expect(Math.max(Math.abs(inductance.self), Math.abs(inductance.mutual))).toBeLessThan(0.02);
    expect(Math.max(Math.abs(resistance.self), Math.abs(resistance.mutualOverSelf))).toBeLessThan(0.08);
  });
});

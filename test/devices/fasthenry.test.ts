import { expect, it } from 'vitest';
import { seriesImpedance } from '../../src/em/inductance.js';
import { matrixErrors } from '../em/evidence.js';
import { fixtureText } from '../em/references.js';
import { referenceDevices } from '../support/coil-shapes.js';
import { ipd3 } from '../support/fixtures.js';

const { frequencyHz, structures } = JSON.parse(fixtureText('fasthenry-devices.json'));

// The stored figures also hold what the devices draw from stored dimensions.
it.each(referenceDevices(ipd3()))("the $name has FastHenry's L, M and R", ({ name, conductors, ports }) => {
  const ours = seriesImpedance(ipd3(), conductors, ports, frequencyHz);
  const inductance = matrixErrors(ours.inductanceH, structures[name].inductanceH);
  const resistance = matrixErrors(ours.resistanceOhm, structures[name].resistanceOhm);
  expect(Math.max(Math.abs(inductance.self), Math.abs(inductance.mutual))).toBeLessThan(0.02);
  expect(Math.max(Math.abs(resistance.self), Math.abs(resistance.mutualOverSelf))).toBeLessThan(0.08);
});

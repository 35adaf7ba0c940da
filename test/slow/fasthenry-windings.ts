// Solves the windings with diagonals in FastHenry, and checks the stored figures that
// test/em/diagonals.test.ts and test/devices/fasthenry.test.ts hold ours to.
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { matrixErrors } from '../em/evidence.js';
import { fixtureText } from '../em/references.js';
import { fastHenryPath, runFastHenry } from '../em/run-fasthenry.js';
import { referenceDevices } from '../support/coil-shapes.js';
import { ipd3 } from '../support/fixtures.js';
import { referenceWindings } from '../support/windings.js';

const MOST_DRIFT = 0.002;
const [general, devices] = ['windings', 'devices'].map((name) => JSON.parse(fixtureText(`fasthenry-${name}.json`)));
const [{ frequencyHz }, structures] = [general, { ...general.structures, ...devices.structures }];
const windings = [...Object.entries(referenceWindings(ipd3())), ...referenceDevices(ipd3()).map((it) => [it.name, it])];

if (!fastHenryPath) console.log('Skipped: set FASTHENRY to its path.');
for (const [name, { conductors, ports }] of fastHenryPath ? windings : []) {
  const model = { title: name, conductors, ports: ports.map(({ plus, minus }) => ({ name, plus, minus: [minus] })) };
  const deck = fastHenryDeck(ipd3(), model, frequencyHz, ({ thicknessUm }) => [9, thicknessUm > 2 ? 7 : 2]);
  const solved = runFastHenry(deck, ['-m', 'direct', '-a', 'off']);
  for (const key of ['inductanceH', 'resistanceOhm']) {
    const { self, mutual } = matrixErrors(structures[name][key], solved[key]);
    const agrees = Math.max(Math.abs(self), Math.abs(mutual)) < MOST_DRIFT;
    console.log(`${name}, ${key}: ${JSON.stringify(solved[key])}${agrees ? '' : ', which is not what is stored'}`);
    if (!agrees) process.exitCode = 1;
  }
}

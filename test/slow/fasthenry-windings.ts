// Solves the windings with diagonals in FastHenry, and stores the figures that test/em/diagonals.test.ts holds ours to.
import { writeFileSync } from 'node:fs';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { fastHenryPath, runFastHenry } from '../em/run-fasthenry.js';
import { ipd3 } from '../support/fixtures.js';
import { referenceWindings } from '../support/windings.js';

const FREQUENCY_HZ = 2.4e9;
const SOURCE =
  'Solved by FastHenry 2 (Kamon, Tsuk and White, MIT) with -m direct, on the ipd3 stack: 9 x 7 graded filaments on M3, 9 x 2 on M1.';

if (fastHenryPath) {
  const structures = Object.entries(referenceWindings(ipd3())).map(([name, { conductors, ports }]) => {
    const model = { title: name, conductors, ports: ports.map(({ plus, minus }) => ({ name, plus, minus: [minus] })) };
    const deck = fastHenryDeck(ipd3(), model, FREQUENCY_HZ, ({ thicknessUm }) => [9, thicknessUm > 2 ? 7 : 2]);
    const { inductanceH, resistanceOhm } = runFastHenry(deck, ['-m', 'direct', '-a', 'off']);
    const rounded = (rows) => rows.map((row) => row.map((value) => Number(value.toPrecision(5))));
    return [name, { inductanceH: rounded(inductanceH), resistanceOhm: rounded(resistanceOhm) }];
  });
  const fixture = { source: SOURCE, frequencyHz: FREQUENCY_HZ, structures: Object.fromEntries(structures) };
  writeFileSync(new URL('../em/fixtures/fasthenry-windings.json', import.meta.url), JSON.stringify(fixture));
} else {
  console.log('Skipped: set FASTHENRY to its path.');
}

// Runs our exported decks through FastHenry, which is in no package registry and so cannot be part of CI.
import { centreFrequencyHz } from '../../src/design/design.js';
import { coilsModel, dieModel, fastHenryDeck } from '../../src/export/fasthenry.js';
import { build } from '../../src/flow/build.js';
import { fastHenryPath, runFastHenry } from '../em/run-fasthenry.js';
import { example } from '../support/fixtures.js';

const TOLERANCE = 0.02;

if (!fastHenryPath) console.log('Skipped: set FASTHENRY to its path.');
for (const name of fastHenryPath ? ['low-pass', 'dual-band-wilkinson'] : []) {
  const { design, pdk } = example(name);
  const { layout } = build(design, pdk, { stage: 'draft' });
  for (const coil of layout.parts.filter(({ cell }) => cell.seriesQ)) {
    const { inductanceH } = runFastHenry(fastHenryDeck(pdk, coilsModel(name, [coil]), centreFrequencyHz(design)));
    const evenH = inductanceH.flat().reduce((sum, term) => sum + term) / inductanceH.length;
    const error = evenH / (coil.cell.achieved.even ?? coil.cell.achieved) - 1;
    console.log(`${name}, ${coil.name}: FastHenry is ${(100 * error).toFixed(2)} % from the achieved value`);
    if (Math.abs(error) > TOLERANCE) process.exitCode = 1;
  }
  if (name !== 'low-pass') continue;
  const [[loopH]] = runFastHenry(fastHenryDeck(pdk, dieModel(layout), 1e8)).inductanceH;
  console.log(`${name}: FastHenry solves the whole die, with ${(1e9 * loopH).toFixed(3)} nH at its first port`);
  if (!(loopH > 1e-11 && loopH < 1e-9)) process.exitCode = 1;
}

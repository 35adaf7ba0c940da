// Synthesis over its whole range: each of 20 seeded band pairs is matched with ideal parts, and draws clean.
import { build } from '../../src/flow/build.js';
import { synthesiseDivider } from '../../src/synth/synthesise.js';
import { paperRows } from '../../src/synth/tables.js';
import { ipd3 } from '../support/fixtures.js';
import { seededBandPairs, worstIdealDb, writtenDesign } from '../synth/support.js';

function tryPair(bandsHz) {
  const divider = synthesiseDivider({ bandsHz }, ipd3());
  const design = writtenDesign(divider);
  const worstDb = worstIdealDb(design);
  const { report } = build(design, ipd3(), { stage: 'draft' });
  const { theta1, theta2 } = paperRows(divider)[1];
  const figures = `θ1 ${theta1.toFixed(0)}°, θ2 ${theta2.toFixed(0)}°, worst ${worstDb.toFixed(1)} dB, ${report.die.areaMm2.toFixed(2)} mm²`;
  return { met: worstDb < -30 && report.status === 'ok', text: `${figures}, ${report.status}` };
}

let misses = 0;
for (const bandsHz of seededBandPairs(20)) {
  const { met, text } = await Promise.resolve(bandsHz)
    .then(tryPair)
    .catch((error) => ({ met: false, text: error.message }));
  if (!met) misses++;
  console.log(`${bandsHz.map((bandHz) => (bandHz / 1e9).toFixed(3)).join(' / ')} GHz: ${text}`);
}
console.log(`${20 - misses} of 20 are matched to 30 dB and draw clean`);
process.exitCode = misses > 0 ? 1 : 0;

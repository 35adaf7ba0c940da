// From two frequencies to a tuned die. Other bands may be given as arguments, such as 3.5/4.9GHz.
import { build } from '../../src/flow/build.js';
import { parseFrequencies } from '../../src/input/quantity.js';
import { synthesiseDivider } from '../../src/synth/synthesise.js';
import { ipd3 } from '../support/fixtures.js';
import { writtenDesign } from '../synth/support.js';

for (const bands of process.argv.length > 2 ? process.argv.slice(2) : ['0.9/1.8GHz', '2.4/5.8GHz']) {
  const { report } = build(writtenDesign(synthesiseDivider({ bandsHz: parseFrequencies(bands) }, ipd3())), ipd3());
  console.log(`${bands}: ${report.status}, ${report.die.widthMm} × ${report.die.heightMm} mm`);
  for (const { parameter, frequencyHz, sense, limitDb, untunedDb, valueDb, met } of report.goals) {
    const levels = `untuned ${untunedDb?.toFixed(2)}, tuned ${valueDb.toFixed(2)} dB`;
    console.log(`  ${parameter} ${sense} ${limitDb} at ${frequencyHz / 1e9} GHz: ${levels}${met ? '' : ', MISSED'}`);
  }
  for (const { frequencyHz, amplitudeDb, phaseDeg } of report.balance) {
    console.log(`  imbalance at ${frequencyHz / 1e9} GHz: ${amplitudeDb.toFixed(3)} dB, ${phaseDeg.toFixed(2)}°`);
  }
  for (const warning of report.warnings) console.log(`  ${warning}`);
  if (report.status !== 'ok') process.exitCode = 1;
}

// Compares our verdict with KLayout's on many more damaged dies than `npm test` does.
import { build } from '../../src/flow/build.js';
import { judgeDamages } from '../support/damage.js';
import { example } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';

const { design, pdk } = example('dual-band-wilkinson');
const { gds } = build(design, pdk, { stage: 'draft' });
const seeds = Array.from({ length: caseCount(200) }, (_, seed) => seed);
const results = judgeDamages(gds, pdk, design, seeds);
const differing = results.filter(({ ours, klayout }) => JSON.stringify(ours) !== JSON.stringify(klayout));
const caught = results.filter(({ ours }) => ours.rules.length > 0 || !ours.match);
console.log(`${results.length} damages, ${caught.length} fail a check, ${differing.length} differ from KLayout`);
for (const { seed, kind, ours, klayout } of differing) console.log(seed, kind, ours, klayout);
if (differing.length > 0) process.exitCode = 1;

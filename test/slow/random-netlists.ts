// Every one of 200 seeded netlists of 3 to 40 parts must route, and pass our checks and KLayout's.
import { build } from '../../src/flow/build.js';
import { ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesign } from '../support/netlists.js';

const COUNT = 200;
const pdk = ipd3();
const built = [];
let failures = 0;
for (let seed = 0; seed < COUNT; seed++) {
  const design = randomDesign(seed);
  try {
    const { gds, report } = build(design, pdk, { stage: 'draft' });
    const [fault] = [...report.checks.violations, ...report.checks.lvs.mismatches];
    if (fault) throw new Error(fault.message);
    built.push({ gds, pdk, design });
  } catch (error) {
    failures++;
    console.log(`${design.name}: ${error.message}`);
  }
}
console.log(`${COUNT - failures} of ${COUNT} netlists route and pass DRC and LVS.`);
if (hasKlayout) {
  const agreed = klayoutVerdicts(built).filter(({ rules, match }) => rules.length === 0 && match).length;
  console.log(`KLayout passes ${agreed} of these ${built.length}.`);
  failures += built.length - agreed;
} else console.log('KLayout was not found, so its second opinion was skipped.');
process.exitCode = failures > 0 ? 1 : 0;

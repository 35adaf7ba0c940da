// Each of 40 seeded netlists on random pads must pass our checks and KLayout's, or be refused with a cause.
import { IpdError } from '../../src/base/errors.js';
import { build } from '../../src/flow/build.js';
import { faultsOf } from '../support/dies.js';
import { ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomPadDesign } from '../support/pad-maps.js';

const COUNT = 40;
const pdk = ipd3();
const built = [];
let [failures, refusals] = [0, 0];
for (let seed = 0; seed < COUNT; seed++) {
  try {
    const design = randomPadDesign(seed);
    const result = build(design, pdk, { stage: 'draft' });
    const [fault] = faultsOf(result);
    if (fault) throw new Error(fault);
    for (const warning of result.report.warnings.filter((it) => /^Net .* single via/.test(it)))
      console.log(`${seed}: ${warning}`);
    built.push({ gds: result.gds, pdk, design });
  } catch (error) {
    if (error instanceof IpdError) refusals++;
    else failures++;
    console.log(`${seed}: ${error instanceof IpdError ? 'refused' : 'FAILED'}: ${error.message}`);
  }
}
console.log(`${built.length} of ${COUNT} pad maps pass DRC and LVS, and ${refusals} are refused.`);
if (hasKlayout) {
  const wrong = klayoutVerdicts(built).flatMap((verdict, index) =>
    verdict.rules.length === 0 && verdict.match ? [] : [`${built[index].design.name}: ${JSON.stringify(verdict)}`],
  );
  console.log([...wrong, `KLayout passes ${built.length - wrong.length} of these ${built.length}.`].join('\n'));
  failures += wrong.length;
} else console.log('KLayout was not found, so its second opinion was skipped.');
process.exitCode = failures > 0 ? 1 : 0;

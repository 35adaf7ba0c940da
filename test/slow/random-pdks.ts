// Each of 120 seeded processes, of every shape of stack, must give a draft that passes our checks and KLayout's.
// `tsx test/slow/random-pdks.ts SEED…` runs only those.
import { build } from '../../src/flow/build.js';
import { faultsOf } from '../support/dies.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesignFor, randomPdk } from '../support/random-pdks.js';

const asked = process.argv.slice(2).map(Number);
const seeds = asked.length > 0 ? asked : Array.from({ length: 120 }, (_, seed) => seed);
const built = seeds.flatMap((seed) => {
  try {
    const pdk = randomPdk(seed);
    const design = randomDesignFor(pdk, seed);
    const result = build(design, pdk, { stage: 'draft' });
    const [fault] = faultsOf(result);
    if (fault) throw new Error(fault);
    console.log(`${seed}: ${design.components.length} parts in ${result.report.die.areaMm2.toFixed(2)} mm²`);
    return [{ gds: result.gds, pdk, design }];
  } catch (error) {
    console.log(`${seed}: FAILED: ${error.message}`);
    return [];
  }
});
console.log(`${built.length} of ${seeds.length} processes pass DRC and LVS.`);
let failures = seeds.length - built.length;
if (hasKlayout) {
  const wrong = klayoutVerdicts(built).flatMap((verdict, index) =>
    verdict.rules.length === 0 && verdict.match ? [] : [`${built[index].pdk.name}: ${JSON.stringify(verdict)}`],
  );
  console.log([...wrong, `KLayout passes ${built.length - wrong.length} of these ${built.length}.`].join('\n'));
  failures += wrong.length;
} else console.log('KLayout was not found, so its second opinion was skipped.');
process.exitCode = failures > 0 ? 1 : 0;

// IHP's main, density and maximal decks must find nothing in finished dies on sg13g2, with no rule waived.
// IHP_PDK is the root of IHP-Open-PDK v0.3.0. Its decks need KLayout 0.29.11 or later, with its Python module: on the
// PATH, or as Debian packages unpacked in KLAYOUT_ROOT. IHP_DIES, a regular expression, chooses dies by name.
import { loadPdk } from '../../src/apps/node/load.js';
import { build } from '../../src/flow/build.js';
import { faultsOf } from '../support/dies.js';
import { example } from '../support/fixtures.js';
import { ihpRunner, ihpViolations } from '../support/ihp-decks.js';
import { randomDesign } from '../support/netlists.js';

const RANDOM_DIES = 20;
const MOST_PARTS = 12;
const MOST_DIVIDER_MM2 = 1;

const pdk = loadPdk('sg13g2');
const dies = [
  { design: example('sg13g2-divider').design, stage: 'tuned' },
  ...[
    ...['dual-band-wilkinson', 'low-pass', 'transformer-balun'].map((name) => example(name).design),
    ...Array.from({ length: RANDOM_DIES }, (_, seed) => randomDesign(seed, MOST_PARTS)),
  ].map((design) => ({ design, stage: 'draft' })),
].filter(({ design }) => new RegExp(process.env.IHP_DIES ?? '').test(design.name));

function judge({ design, stage }) {
  const result = build(design, pdk, { stage });
  const { status, die } = result.report;
  const rules = ihpViolations(result.gds);
  const faults = [
    ...faultsOf(result).slice(0, 3),
    ...(status === 'missed-goals' ? ['it misses its goals'] : []),
    ...(stage === 'tuned' && die.areaMm2 > MOST_DIVIDER_MM2 ? [`it is larger than ${MOST_DIVIDER_MM2} mm²`] : []),
    ...[...new Set(rules)].map((rule) => `${rules.filter((it) => it === rule).length} × ${rule}`),
  ];
  return { size: `${die.widthMm} × ${die.heightMm} mm`, faults };
}

if (ihpRunner) {
  const failed = dies.filter((die) => {
    try {
      const { size, faults } = judge(die);
      console.log(`${die.design.name}, ${die.stage}, ${size}: ${faults.join('; ') || 'no violation'}`);
      return faults.length > 0;
    } catch (error) {
      console.log(`${die.design.name}: ${error.message}`);
      return true;
    }
  });
  console.log(`${dies.length - failed.length} of ${dies.length} dies pass our checks and IHP's three decks.`);
  process.exitCode = failed.length > 0 || dies.length === 0 ? 1 : 0;
} else console.log("SKIPPED: IHP_PDK is not set, so IHP's decks were not run.");

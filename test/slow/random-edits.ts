// Seeded edits of drafts must give a die that passes our checks and KLayout's with all else as it was, or be refused.
import { draftDocument, EDITS, gdsOf, tryEdit } from '../eco/edits.js';
import { example, ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesign } from '../support/netlists.js';
import { randomPadDesign } from '../support/pad-maps.js';

const EXAMPLES = ['band-pass', 'coupler', 'dual-band-wilkinson', 'low-pass', 'matching-network'];
const JUDGED_BY_KLAYOUT = 20;
const pdk = ipd3();
const designs = [
  ...EXAMPLES.map((name) => example(name).design),
  ...[11, 12, 13, 14].map((seed) => randomDesign(seed, 12)),
  ...[1, 3, 4, 7].map((seed) => randomPadDesign(seed, 7)),
];
const outcomes = designs.flatMap((design, index) => {
  const die = { design, document: draftDocument(design, pdk) };
  return Object.keys(EDITS).flatMap((kind, turn) =>
    Array.from({ length: caseCount(2) }, (_, count) => {
      const seed = 1000 * count + 20 * index + turn;
      const outcome = tryEdit(die, kind, seed, pdk);
      for (const fault of outcome.faults) console.log(`${design.name}, ${kind}, seed ${seed}: ${fault}`);
      return outcome;
    }),
  );
});
const made = outcomes.filter(({ document }) => document);
const feasible = outcomes.filter(({ looksFeasible }) => looksFeasible);
const refusedOf = (some) => some.filter(({ isRefused }) => isRefused).length;
let failures = outcomes.filter(({ faults }) => faults.length > 0).length;
console.log(
  `${made.length} edits of ${designs.length} dies were made and ${refusedOf(outcomes)} refused; ${failures} went wrong.`,
);
console.log(`Of ${feasible.length} that looked feasible, ${refusedOf(feasible)} were refused.`);
if (hasKlayout) {
  const some = made.filter((_, index) => index % Math.ceil(made.length / JUDGED_BY_KLAYOUT) === 0);
  const verdicts = klayoutVerdicts(some.map(({ document, design }) => ({ gds: gdsOf(document, pdk), pdk, design })));
  const agreed = verdicts.filter(({ rules, match }) => rules.length === 0 && match).length;
  console.log(`KLayout passes ${agreed} of ${some.length} of the edited dies.`);
  failures += some.length - agreed;
} else console.log('KLayout was not found, so its second opinion was skipped.');
process.exitCode = failures > 0 ? 1 : 0;

// `npm run bench:dies [-- --quick] [--jobs N] [--save] [NAME…]` tunes each circuit with each seed, and prints the dies
// beside the stored baseline. It exits 1 when they are worse. `--save` makes this run the baseline.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { projectRoot } from '../../support/outside.js';
import { CASES, SEEDS } from './cases.js';
import { regressions, tableOf } from './table.js';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, save: { type: 'boolean' }, jobs: { type: 'string', default: '1' } },
});
const unknown = names.filter((name) => !CASES.some((known) => known.name === name));
if (unknown.length > 0) throw new Error(`no such circuit: ${unknown.join(', ')}`);

const chosen = CASES.filter(({ name, quick }) => (names.length > 0 ? names.includes(name) : quick || !flags.quick));
const runs = chosen.flatMap((circuit) =>
  SEEDS.slice(0, flags.quick ? 1 : undefined).map((seed) => ({ ...circuit, seed })),
);
const dies = [];
const waiting = runs.entries();
await Promise.all(
  Array.from({ length: Number(flags.jobs) }, async () => {
    for (const [index, { name, file, seed, die }] of waiting) {
      const args = [beside('measure.mjs'), projectRoot, file, String(seed), die ?? []].flat();
      const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: projectRoot });
      dies[index] = { name, seed, ...JSON.parse(stdout) };
      console.error(`${name}, seed ${seed}: ${dies[index].status}`);
    }
  }),
);

const baseline = JSON.parse(readFileSync(beside('baseline.json'), 'utf8'));
console.log(tableOf(dies, baseline));
if (flags.save) {
  const kept = baseline.filter((old) => !dies.some(({ name, seed }) => name === old.name && seed === old.seed));
  writeFileSync(beside('baseline.json'), `[\n${[...kept, ...dies].map((die) => JSON.stringify(die)).join(',\n')}\n]\n`);
} else {
  for (const regression of regressions(dies, baseline)) {
    console.log(`Worse: ${regression}`);
    process.exitCode = 1;
  }
}

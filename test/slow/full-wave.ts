// Runs openEMS on a die at several mesh densities, and compares it with the Touchstone file of the build.
//   npx tsx test/slow/full-wave.ts [DESIGN] [--built DIR] [--densities 1,1.5,2] [--ports 1,2] [--threads N] [--keep DIR]
// With no design it takes one coil with pads. --built names a folder that already holds NAME.gds and NAME.sNp, and
// --keep one in which finished runs are kept for the next call.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadDesign } from '../../src/node/load.js';
import { hasPythonModule, python, runIpd, scratchFolder } from '../support/outside.js';

const MOST_TRANSMISSION_GAP_DB = 0.15;
const MOST_COMPLEX_GAP = 0.05;
/** Stronger paths are judged in dB, and all others as complex numbers. */
const TRANSMISSION_ABOVE_DB = -6;

const COIL = `
name: coil
die: auto
frequencies: [1.8GHz, 2.4GHz]
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  L1: { type: inductor, value: 2nH, trace: 10um, space: 10um, nets: [a, b] }
`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    built: { type: 'string' },
    densities: { type: 'string', default: '1,1.5,2' },
    ports: { type: 'string', default: '1' },
    threads: { type: 'string', default: '0' },
    keep: { type: 'string' },
  },
});

function ipd(...args) {
  const run = runIpd(args, process.cwd());
  if (run.status !== 0) throw new Error(run.stderr);
  return run.stdout;
}

/** S as [re, im] by port numbers from 0. The matrix is symmetric, so the order of a two-port's entries is no matter. */
function readTouchstone(path, ports) {
  const numbers = readFileSync(path, 'utf8')
    .replace(/[!#].*/g, '')
    .trim()
    .split(/\s+/)
    .map(Number);
  return (frequencyHz, to, from) => {
    let start = 0;
    while (Math.abs(numbers[start] / frequencyHz - 1) > 1e-9) start += 1 + 2 * ports ** 2;
    const at = start + 1 + 2 * (to * ports + from);
    return numbers.slice(at, at + 2);
  };
}

const decibels = (value) => 20 * Math.log10(Math.hypot(...value));
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const polar = (value) =>
  `${decibels(value).toFixed(3)} dB ${((Math.atan2(value[1], value[0]) * 180) / Math.PI).toFixed(1)}°`;

function solve(gds, designPath, stem, density) {
  const exported = ipd(
    'export',
    'openems',
    gds,
    '--design',
    designPath,
    '--density',
    density,
    '-o',
    `${stem}.py`,
    '--json',
  );
  const args = [`${stem}.py`, '--threads', flags.threads, '--ports', ...flags.ports.split(',')];
  if (spawnSync(python, args, { stdio: ['ignore', 'ignore', 'inherit'] }).status !== 0)
    throw new Error('openEMS failed');
  return { density, ...JSON.parse(exported), ...JSON.parse(readFileSync(`${stem}.json`, 'utf8')) };
}

/** Each S-parameter that the driven ports give, once. */
function entriesOf({ frequenciesHz, columns }) {
  const wanted = columns.filter(({ driven }) => flags.ports.split(',').includes(`${driven}`));
  return wanted.flatMap(({ driven, s }) =>
    s.flatMap((row, to) =>
      row.map((value, index) => ({ to, from: driven - 1, frequencyHz: frequenciesHz[index], value })),
    ),
  );
}

function main() {
  const folder = resolve(flags.keep ?? scratchFolder());
  mkdirSync(folder, { recursive: true });
  const designPath = positionals[0] ?? join(folder, 'coil.yaml');
  if (positionals.length === 0) writeFileSync(designPath, COIL);
  const { name, ports } = loadDesign(designPath).design;
  if (flags.built === undefined) ipd('build', designPath, '-o', folder);
  const built = join(flags.built ?? folder, name);
  const ours = readTouchstone(`${built}.s${ports.length}p`, ports.length);

  let before: ReturnType<typeof entriesOf> | undefined;
  let met = false;
  for (const density of flags.densities.split(',')) {
    const run = solve(`${built}.gds`, designPath, join(folder, `${name}-${density}`), density);
    const entries = entriesOf(run);
    console.log(`\nDensity ${density}: ${run.cells} cells, of ${run.cellUm} µm at edges`);
    for (const { driven, simulatedS, unsettled } of run.columns) {
      console.log(
        `  Port ${driven}: ${(simulatedS * 1e9).toFixed(2)} ns, ring-down settled to ${unsettled.toFixed(4)}`,
      );
    }
    met = true;
    for (const [index, { to, from, frequencyHz, value }] of entries.entries()) {
      const our = ours(frequencyHz, to, from);
      const inDb = to !== from && decibels(our) > TRANSMISSION_ABOVE_DB;
      const gapDb = decibels(value) - decibels(our);
      const agrees = inDb ? Math.abs(gapDb) <= MOST_TRANSMISSION_GAP_DB : distance(value, our) <= MOST_COMPLEX_GAP;
      met &&= agrees;
      console.log(
        `  S${to + 1}${from + 1} ${frequencyHz / 1e9} GHz: openEMS ${polar(value)}, ours ${polar(our)}, apart ${distance(value, our).toFixed(4)}` +
          (inDb ? ` and ${gapDb.toFixed(3)} dB` : '') +
          (before ? `; the mesh moved it by ${distance(value, before[index].value).toFixed(4)}` : '') +
          (agrees ? '' : ' MISSED'),
      );
    }
    before = entries;
  }
  console.log(
    `\nThe last mesh ${met ? 'agrees' : 'does not agree'} within ${MOST_TRANSMISSION_GAP_DB} dB and ${MOST_COMPLEX_GAP}.`,
  );
  process.exitCode = met ? 0 : 1;
}

if (hasPythonModule('openEMS')) main();
else console.log('Skipped: openEMS is not installed.');

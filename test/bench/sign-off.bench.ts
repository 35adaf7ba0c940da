import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../src/base/random.js';
import { drcDeck } from '../../src/export/klayout-drc.js';
import { build } from '../../src/flow/build.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { measureArea } from '../../src/verify/area.js';
import { checkGds } from '../../src/verify/check.js';
import { example, ipd3 } from '../support/fixtures.js';
import { hasKlayout, runKlayout } from '../support/klayout.js';
import { hasPythonModule, projectRoot, python, scratchFile } from '../support/outside.js';

const POLYGONS = 100_000;
const ROUNDS = 4;
const SPELL_SECONDS = 1;

/** Like ours, each peer is timed in process, writing a layout that it holds to a file and reading it back. */
const GDSPY_ROUND_TRIP = `
import gdspy, sys, time
library = gdspy.GdsLibrary(infile=sys.argv[1])
def round_trip():
    start = time.perf_counter()
    library.write_gds(sys.argv[1] + ".copy")
    gdspy.GdsLibrary(infile=sys.argv[1] + ".copy")
    return time.perf_counter() - start
print(sorted(round_trip() for _ in range(3))[1])
`;

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/**
 * Over a spell of runs in a row, so that the work pays for its own garbage. When single runs of two works alternate, the
 * full collections fall into step with them, and one work pays for all.
 */
function meanSeconds(work) {
  let [total, runs] = [0, 0];
  for (; total < SPELL_SECONDS; runs++) total += seconds(work);
  return total / runs;
}

const medianSeconds = (runs, work) =>
  Array.from({ length: runs }, () => seconds(work)).sort((a, b) => a - b)[runs >> 1];
const shown = (time) => `${Number(time.toPrecision(2))} s`;

function succeed(command, args) {
  const run = spawnSync(command, args, { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`${command} failed: ${run.stderr}`);
  return run.stdout;
}

/** Rectangles and L shapes on a square lattice, clean under the rules of ipd3. Every third overlaps its neighbour. */
function field(count) {
  const random = seededRandom(1);
  const columns = Math.ceil(Math.sqrt(count));
  const polygons = Array.from({ length: count }, (_, index) => {
    const [x0, y0] = [40_000 * (index % columns), 40_000 * Math.floor(index / columns)];
    const [x1, y1] = [x0 + (index % 3 === 0 ? 45_000 : 25_000), y0 + 20_000 + 50 * Math.floor(200 * random())];
    const points = rectCorners({ x0, y0, x1, y1 });
    if (index % 2 === 1)
      points.splice(2, 1, { x: x1, y: y1 - 8000 }, { x: x1 - 12_000, y: y1 - 8000 }, { x: x1 - 12_000, y: y1 });
    return { layer: 1, datatype: 0, points };
  });
  return libraryOf('field', [{ ...emptyCell('field'), polygons }]);
}

function dividerRows() {
  const { design, pdk } = example('dual-band-wilkinson');
  const { gds } = build(design, pdk, { stage: 'draft' });
  const path = scratchFile('divider.gds', gds);
  const inProcess = medianSeconds(5, () => checkGds(readGds(gds, path), pdk, design));
  const rows = [
    {
      what: 'read, DRC and LVS of the divider, in process',
      measured: shown(inProcess),
      target: '0.5 s',
      met: inProcess <= 0.5,
    },
  ];
  if (!hasKlayout) return rows;
  const designPath = join(projectRoot, 'examples', 'dual-band-wilkinson.yaml');
  const main = join(projectRoot, 'dist', 'cli', 'main.js');
  const ours = medianSeconds(5, () => succeed(process.execPath, [main, 'check', path, '--design', designPath]));
  const deck = scratchFile('rules.drc', drcDeck(pdk));
  const peer = medianSeconds(5, () => succeed('klayout', ['-b', '-r', deck, '-rd', `input=${path}`]));
  const measured = `${shown(ours)} against ${shown(peer)}: ${(peer / ours).toFixed(1)} times faster`;
  return [
    ...rows,
    {
      what: '`ipd check --design` against KLayout on the DRC deck alone',
      measured,
      target: 'faster',
      met: ours < peer,
    },
  ];
}

function roundTrip(library) {
  const path = scratchFile('field.gds', '');
  return () => {
    writeFileSync(path, writeGds(library));
    return readGds(readFileSync(path), path);
  };
}

function peerRows(library) {
  const ours = medianSeconds(7, roundTrip(library));
  const path = scratchFile('field.gds', writeGds(library));
  const row = (peer, time) => ({
    what: `write and read ${POLYGONS.toLocaleString('en')} polygons against ${peer}`,
    measured: `${shown(ours)} against ${shown(time)}: ${(time / ours).toPrecision(2)} times as fast`,
  });
  const rows = [];
  if (hasPythonModule('gdspy')) {
    const time = Number(succeed(python, ['-c', GDSPY_ROUND_TRIP, path]));
    rows.push({ ...row('gdspy', time), target: '3 times', met: time >= 3 * ours });
  }
  if (hasKlayout) rows.push(row('KLayout', Number(runKlayout('round-trip.rb', path))));
  return rows;
}

/** Ten small layouts are timed together and their results kept, so that neither side alone fits the processor's cache. */
function scalingRows(tenths, large) {
  const pdk = ipd3();
  return Object.entries({
    'write and read': roundTrip,
    area: (library) => () => measureArea(library),
    DRC: (library) => () => checkGds(library, pdk),
  }).map(([what, workOn]) => {
    const smallWorks = tenths.map(workOn);
    const largeWork = workOn(large);
    let [smallTime, largeTime] = [0, 0];
    for (let round = 0; round < ROUNDS; round++) {
      smallTime += meanSeconds(() => smallWorks.map((work) => work())) / tenths.length / ROUNDS;
      largeTime += meanSeconds(largeWork) / ROUNDS;
    }
    return {
      what: `${what}, ${POLYGONS.toLocaleString('en')} polygons against the mean of ten layouts with a tenth as many`,
      measured: `${shown(largeTime)} against ${shown(smallTime)}: ${(largeTime / smallTime).toFixed(1)} times the time`,
      target: '13 times',
      met: largeTime <= 13 * smallTime,
    };
  });
}

export async function run() {
  const large = field(POLYGONS);
  const tenths = Array.from({ length: 10 }, () => field(POLYGONS / 10));
  return [...dividerRows(), ...peerRows(large), ...scalingRows(tenths, large)];
}

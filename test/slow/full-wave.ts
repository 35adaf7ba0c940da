// Runs openEMS on a die at several mesh densities, and compares it with our extractor.
//   npx tsx test/slow/full-wave.ts [coil | divider | transformer | back-vias | DESIGN] [--densities 1,1.4] [--ports 1,2] [--ns 0.6,0.85]
// `coil`, the default, is one coil with pads. The next three are stored dies, whose openems.json --store rewrites.
// A design is built, unless --built names a folder that holds NAME.gds and NAME.sNp. --keep names a folder in which
// finished runs are kept for the next call, and --threads limits the cores.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadDesign } from '../../src/apps/node/load.js';
import {
  compared,
  decibels,
  distance,
  dividerFile,
  extractedDivider,
  solved,
  storedFile,
  transformerFigures,
} from '../em/full-wave.js';
import { row, table } from '../em/tables.js';
import { runBuiltIpd } from '../support/built.js';
import { hasPythonModule, projectRoot, python, scratchFolder } from '../support/outside.js';

const STORED_LAYOUTS = ['transformer', 'back-vias'];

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
    densities: { type: 'string', default: '1,1.4,2' },
    ports: { type: 'string', default: '1' },
    ns: { type: 'string' },
    threads: { type: 'string', default: '0' },
    keep: { type: 'string' },
    store: { type: 'boolean' },
  },
});

function ipd(...args) {
  const run = runBuiltIpd(args, process.cwd());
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

function dieOf(which, folder) {
  if (which === 'divider') {
    const designPath = join(projectRoot, 'examples', 'dual-band-wilkinson.yaml');
    const { design, pdk } = loadDesign(designPath);
    return {
      name: which,
      designPath,
      gds: dividerFile('die.gds.gz'),
      ours: extractedDivider(pdk, design.frequenciesHz),
    };
  }
  const stored = STORED_LAYOUTS.includes(which) ? storedFile(which, `${which}.layout.yaml`) : which;
  const designPath = which === 'coil' ? join(folder, 'coil.yaml') : stored;
  if (which === 'coil') writeFileSync(designPath, COIL);
  const { name, ports } = loadDesign(designPath).design;
  if (flags.built === undefined) ipd('build', designPath, '-o', folder);
  const built = join(flags.built ?? folder, name);
  return { name, designPath, gds: `${built}.gds`, ours: readTouchstone(`${built}.s${ports.length}p`, ports.length) };
}

function solve({ gds, designPath }, stem, density) {
  const script = `${stem}.py`;
  const { cells, cellUm } = JSON.parse(
    ipd('export', 'openems', gds, '--design', designPath, '--density', density, '-o', script, '--json'),
  );
  const args = [script, '--threads', flags.threads, '--ports', ...flags.ports.split(',')];
  if (flags.ns) args.push('--ns', ...flags.ns.split(','));
  if (spawnSync(python, args, { stdio: ['ignore', 'ignore', 'inherit'] }).status !== 0)
    throw new Error('openEMS failed');
  return { density: Number(density), cells, cellUm, ...JSON.parse(readFileSync(`${stem}.json`, 'utf8')) };
}

function printMesh({ cells, cellUm, columns }, entries, before) {
  const runs = columns.map(
    ({ driven, simulatedS, unsettled }) =>
      `port ${driven} for ${(simulatedS * 1e9).toFixed(2)} ns, settled to ${unsettled.toFixed(4)}`,
  );
  table(
    `${cells} cells of ${cellUm} µm: ${runs.join('; ')}`,
    '',
    'openEMS',
    'ours',
    'apart',
    'from the last mesh',
    'aim',
  );
  const polar = (value) =>
    `${decibels(value).toFixed(3)} dB, ${((Math.atan2(value[1], value[0]) * 180) / Math.PI).toFixed(1)}°`;
  for (const [index, { name, value, our, inDb, gap, aim }] of entries.entries()) {
    const apart = `${distance(value, our).toFixed(4)}${inDb ? ` and ${gap.toFixed(3)} dB` : ''}`;
    const moved = before ? distance(value, before[index].value).toFixed(4) : '';
    row(name, polar(value), polar(our), apart, moved, gap <= aim ? 'met' : 'MISSED');
  }
}

/** Where a least-squares line through the meshes, against a power of the cell, meets a cell of zero. */
function extrapolated(meshes, power) {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const sizes = meshes.map(({ cellUm }) => cellUm ** power);
  const offsets = sizes.map((size) => size - mean(sizes));
  const weights = offsets.map((offset) => 1 - (mean(sizes) * offset) / mean(offsets.map((each) => each ** 2)));
  const blend = (values) =>
    Array.isArray(values[0])
      ? values[0].map((_, index) => blend(values.map((value) => value[index])))
      : mean(values.map((value, mesh) => value * weights[mesh]));
  const columns = meshes[0].columns.map(({ driven }, index) => ({
    driven,
    s: blend(meshes.map((mesh) => mesh.columns[index].s)),
  }));
  return { frequenciesHz: meshes[0].frequenciesHz, columns };
}

function printLimits(meshes, ours) {
  table('From ours, at a cell of zero', '', 'if the error goes as the cell', 'as its square');
  const limits = [1, 2].map((power) => compared(extrapolated(meshes, power), ours));
  for (const [index, { name, inDb }] of limits[0].entries())
    row(name, ...limits.map((entries) => `${entries[index].gap.toFixed(3)}${inDb ? ' dB' : ''}`));
}

function printWindings(meshes, ours) {
  table('The windings, with their pads and wires', '', 'GHz', 'L1, nH', 'L2, nH', 'k');
  const solvers = [...meshes.map((mesh) => [`openEMS, ${mesh.cellUm} µm`, solved(mesh)]), ['ours', ours]];
  for (const frequencyHz of meshes[0].frequenciesHz) {
    for (const [name, s] of solvers) {
      const { primary, secondary, k } = transformerFigures(s, frequencyHz);
      row(name, frequencyHz / 1e9, ...[1e9 * primary, 1e9 * secondary, k].map((figure) => figure.toFixed(4)));
    }
  }
}

function store(which, meshes) {
  const method = `openEMS 0.0.35, by test/slow/full-wave.ts ${which} --densities ${flags.densities} --ports ${flags.ports}${flags.ns ? ` --ns ${flags.ns}` : ''}`;
  const rounded = (_, value) => (typeof value === 'number' && value % 1 ? Number(value.toPrecision(5)) : value);
  writeFileSync(storedFile(which, 'openems.json'), `${JSON.stringify({ method, meshes }, rounded)}\n`);
}

function main(which = 'coil') {
  const folder = resolve(flags.keep ?? scratchFolder());
  mkdirSync(folder, { recursive: true });
  const die = dieOf(which, folder);
  const meshes = [];
  for (const density of flags.densities.split(',')) {
    const before = meshes.at(-1);
    const mesh = solve(die, join(folder, `${die.name}-${density}`), density);
    printMesh(mesh, compared(mesh, die.ours), before && compared(before, die.ours));
    meshes.push(mesh);
  }
  if (meshes.length >= 3) printLimits(meshes, die.ours);
  if (which === 'transformer' && meshes[0].columns.length === 2) printWindings(meshes, die.ours);
  if (flags.store && ['divider', ...STORED_LAYOUTS].includes(which)) store(which, meshes);
  process.exitCode = compared(meshes.at(-1), die.ours).every(({ gap, aim }) => gap <= aim) ? 0 : 1;
}

if (hasPythonModule('openEMS')) main(positionals[0]);
else console.log('Skipped: openEMS is not installed.');

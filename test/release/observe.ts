// What scripts can see of a built package. `tsx test/release/observe.ts CHECKOUT` prints it for a release's record.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../support/outside.js';

const COMMANDS = ['init', 'build', 'cell', 'synth', 'sim', 'area', 'check', 'panel', 'view', 'pdk'];
const EXPORTS = ['klayout', 'fasthenry', 'openems'];
const DIE = 'dual_band_wilkinson.gds';

/** Each prints JSON, and ends with the exit status before it. */
export const JSON_RUNS = {
  check: [0, 'check', DIE, '--design', 'dual-band-wilkinson.yaml'],
  checkWithNetlist: [0, 'check', DIE, '--design', 'dual_band_wilkinson.cir', '--pdk', 'whole.pdk.yaml'],
  checkWithFaults: [1, 'check', DIE, '--design', 'low-pass.yaml', '--pdk', 'strict.pdk.yaml'],
  area: [0, 'area', DIE],
  inductor: [0, 'cell', 'inductor', '--value', '1nH'],
  capacitor: [0, 'cell', 'capacitor', '--value', '1pF'],
  sim: [0, 'sim', 'small.yaml'],
  synth: [0, 'synth', '--bands', '2.4GHz'],
};

/** A copy of the corpus that has the package at `root` as a dependency. */
export function corpusWith(root) {
  const folder = scratchFolder();
  cpSync(fileURLToPath(new URL('0.1.0', import.meta.url)), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules', 'ipd-layout'), 'junction');
  const main = join(root, 'dist', 'cli', 'main.js');

  const node = (args, wanted = 0) => {
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
    if (status !== wanted)
      throw new Error(`${args.join(' ')} ended with ${status}:\n${stderr}${stdout.slice(0, 3000)}`);
    return stdout;
  };
  const flagsOf = (command) =>
    [...node([main, ...command.split(' '), '--help']).matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( [<[])?/gm)].flatMap(
      ([, short, long, takes = '']) => [short, long].filter(Boolean).map((flag) => `${command} ${flag}${takes}`),
    );
  const routesOf = async (file, routes) => {
    const server = spawn(process.execPath, [main, 'view', file, '--port', '0', '--no-open'], { cwd: folder });
    try {
      const url = String((await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]))[0]).trim();
      const answers = [];
      for (const route of routes) {
        const { status, headers, body } = await fetch(new URL(route, url));
        await body.cancel();
        answers.push(`${file} ${route} ${status} ${headers.get('content-type').split(';')[0]}`);
      }
      return answers;
    } finally {
      server.kill();
    }
  };
  return {
    node,
    library: () => JSON.parse(node(['script.mjs'])),
    json: ([status, ...args]) => JSON.parse(node([main, ...args, '--json'], status)),
    flags: () => [...COMMANDS, ...EXPORTS.map((format) => `export ${format}`)].flatMap(flagsOf),
    routes: async () => [
      ...(await routesOf(DIE, ['/', '/events', '/served.js', '/file'])),
      ...(await routesOf('small.yaml', ['/', '/events', '/served.js', '/build-worker.js'])),
    ],
  };
}

/** Every field with its type, as `parts[].name: string`, but those that only say which way a search went. */
export function fieldsOf(value, path = '') {
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  const fields = Array.isArray(value)
    ? value.flatMap((item) => fieldsOf(item, `${path}[]`))
    : Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
  return [...new Set(fields)].filter(
    (field) => !/wiring\[]\.conductors\.(?!wires)|extensionsNm|warnings\[/.test(field),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const corpus = corpusWith(process.argv[2]);
  const { values, fields } = corpus.library();
  const json = Object.fromEntries(Object.entries(JSON_RUNS).map(([name, run]) => [name, fieldsOf(corpus.json(run))]));
  const record = { values, fields: fieldsOf(fields), json, flags: corpus.flags(), routes: await corpus.routes() };
  console.log(JSON.stringify(record));
}

// Runs IHP's own rule decks for SG13G2, which are not part of this project.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { scratchFolder } from './outside.js';

const { IHP_PDK, KLAYOUT_ROOT } = process.env;
const DECKS = ['main', 'density', 'sg13g2_maximal'];

export const ihpRunner = IHP_PDK && resolve(IHP_PDK, 'ihp-sg13g2/libs.tech/klayout/tech/drc/run_drc.py');

/** Packages unpacked in `KLAYOUT_ROOT` may be of a newer system than this one, so they start through their own loader. */
function pathWithTools(folder) {
  if (!KLAYOUT_ROOT) return process.env.PATH;
  const usr = resolve(KLAYOUT_ROOT, 'usr');
  const entry = (parent, pattern) => readdirSync(parent).find((name) => pattern.test(name));
  const lib = join(usr, 'lib', entry(join(usr, 'lib'), /-linux-gnu$/));
  const ruby = entry(join(usr, 'lib/ruby'), /^\d/);
  const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;
  const start = [
    `KLAYOUT_HOME=${folder}`,
    `PYTHONHOME=${usr}`,
    `PYTHONPATH=${usr}/lib/klayout/pymod`,
    `RUBYLIB=${usr}/lib/ruby/${ruby}:${lib}/ruby/${ruby}`,
    'RUBYOPT=--disable-gems',
    join(lib, entry(lib, /^ld-linux/)),
    '--library-path',
    `${usr}/lib/klayout:${lib}:${lib}/pulseaudio`,
  ];
  const programs = { klayout: 'lib/klayout/klayout', python3: `bin/${entry(join(usr, 'bin'), /^python3\.\d+$/)}` };
  for (const [name, program] of Object.entries(programs)) {
    const command = [...start, join(usr, program)].map(quoted).join(' ');
    writeFileSync(join(folder, name), `#!/bin/sh\nexec env ${command} "$@"\n`, { mode: 0o755 });
  }
  return folder + delimiter + process.env.PATH;
}

/** The rule of each violation. A deck that crashes leaves an empty report, so each must be seen to finish. */
export function ihpViolations(gds) {
  const folder = scratchFolder();
  const [path, out] = [join(folder, 'die.gds'), join(folder, 'out')];
  writeFileSync(path, gds);
  mkdirSync(out);
  const env = { ...process.env, PATH: pathWithTools(folder), LC_ALL: 'C.UTF-8', PYTHONDONTWRITEBYTECODE: '1' };
  const args = [ihpRunner, `--path=${path}`, `--run_dir=${out}`, '--density_thr=1'];
  const { status, stderr } = spawnSync('python3', args, { env, encoding: 'utf8', maxBuffer: 1 << 28 });
  const textOf = (ending) => {
    const name = readdirSync(out).find((it) => it.endsWith(ending));
    return name && existsSync(join(out, name)) ? readFileSync(join(out, name), 'utf8') : '';
  };
  const unfinished = DECKS.find((deck) => !/DRC run for .* completed in/.test(textOf(`_${deck}.log`)));
  if (unfinished) throw new Error(`the ${unfinished} deck did not finish: ${stderr?.trim().split('\n').at(-1)}`);
  const report = textOf('_full.lyrdb');
  const rules = [...report.matchAll(/<item>.*?<category>'?(.*?)'?<\/category>/gs)].map(([, rule]) => rule);
  if (rules.length === 0 && (status !== 0 || !report)) throw new Error(`no violation is listed, but the run failed`);
  return rules;
}

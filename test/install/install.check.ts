import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { ihpRunner, ihpViolations } from '../support/ihp-decks.js';
import { followPage, manualPage, WALK } from '../support/manual.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

// As in a user's shell, with nothing of the npm script that runs this test.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle)_|^npm_config_(local_prefix|loglevel)$/.test(name),
  ),
);

function run(cwd, command, ...args) {
  const shell = process.platform === 'win32' && /^np[mx]$/.test(command);
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, shell, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository of the work tree's files, with nothing built. */
function freshRepository() {
  const folder = scratchFolder();
  const files = run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && existsSync(join(projectRoot, name)))) {
    cpSync(join(projectRoot, file), join(folder, file));
  }
  run(folder, 'git', 'init', '--quiet');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return folder;
}

function packed() {
  const folder = scratchFolder();
  run(projectRoot, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

const SCRIPT = `
import { build, type Design, loadDesign } from 'ipd-layout';

const { design, pdk } = loadDesign('design.yaml');
const areaMm2: number = build(design satisfies Design, pdk, { stage: 'draft' }).report.die.areaMm2;
// @ts-expect-error The types are real: a design is not a PDK.
const wrong = () => build(design, design);
console.log(areaMm2);
`;

// The tarball takes the whole walk, and the git URL its steps up to the first die.
describe.each([
  ['npm pack', packed, true],
  ['a git URL', () => `git+${pathToFileURL(freshRepository())}`, false],
])('installed from %s in an empty folder', (_, source, isWholeWalk) => {
  const folder = scratchFolder();
  const installed = join(folder, 'node_modules', 'ipd-layout');
  const command = join(installed, 'dist', 'cli', 'main.js');

  beforeAll(() => {
    run(folder, 'npm', 'init', '-y');
    run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source());
    run(folder, 'npx', '--no', 'ipd', 'init');
    run(folder, 'npx', '--no', 'ipd', 'build', 'design.yaml', '--draft');
  });

  it('follows the guide', () => {
    const { path, blocks } = manualPage(WALK, installed);
    const steps = isWholeWalk
      ? blocks
      : blocks.slice(
          0,
          blocks.findIndex(({ code }) => code.includes('--retune')),
        );
    const ipd = (args, cwd) => spawnSync(process.execPath, [command, ...args], { cwd, env, encoding: 'utf8' });
    followPage({ path, blocks: steps }, folder, ipd);
    const outputs = ['gds', 'svg', 'html', 'lyp', 'report.json', 's2p', 'cir'].map((kind) => `filter.${kind}`);
    expect(readdirSync(join(folder, 'first'))).toEqual(expect.arrayContaining(outputs));
  });

  if (isWholeWalk)
    it.skipIf(!ihpRunner)("passes IHP's decks at the guide's end, if IHP_PDK is set", () => {
      expect(ihpViolations(readFileSync(join(folder, 'split', 'B', 'filter.gds')))).toEqual([]);
    });

  it('is imported with types', () => {
    writeFileSync(join(folder, 'script.mts'), SCRIPT);
    const tsc = join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc');
    run(folder, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'script.mts');
    const { die } = JSON.parse(readFileSync(join(folder, 'out', 'design.report.json'), 'utf8'));
    expect(Number(run(folder, process.execPath, 'script.mjs'))).toBe(die.areaMm2);
  });

  it('serves the viewer and its scripts', async () => {
    const server = spawn(process.execPath, [command, 'view', 'design.yaml', '--port', '0', '--no-open'], {
      cwd: folder,
    });
    try {
      const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
      const url = new URL(String(printed).trim());
      expect(url.hostname).toBe('127.0.0.1');
      const page = await (await fetch(url)).text();
      const assets = [...page.matchAll(/(?:src|href)="([\w./-]+\.(?:js|css))"/g)].map(([, path]) => path);
      expect(assets).not.toEqual([]);
      for (const asset of [...assets, 'build-worker.js'])
        expect((await fetch(new URL(`./${asset}`, url))).status, asset).toBe(200);
    } finally {
      server.kill();
    }
  });
});

// Builds the package into dist/: the command with its bytecode, the library and its types, and the web page.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const root = fileURLToPath(new URL('..', import.meta.url));

// To run a checkout's own command, `npx ipd` links the checkout into its cache, and npm prepares whatever it links.
const isOnlyRun = process.env.npm_command === 'exec' && process.env.npm_lifecycle_event === 'prepare';
if (isOnlyRun && existsSync(join(root, 'dist', 'types', 'index.d.ts'))) process.exit(0);

await import('./build-kernel.mjs');
await import('./bundle-web.mjs');
for (const old of ['chunks', 'types', 'compiled.bytecode'])
  rmSync(join(root, 'dist', old), { recursive: true, force: true });

const { build } = await import('esbuild');
// Dependencies are bundled because Node takes longer to find their hundreds of files than to run them.
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  alias: { fontkit: './scripts/no-fonts.mjs' },
  logLevel: 'warning',
};
// Node 20 has no quick optimiser, and its thorough one spends a whole core on code that a draft runs only briefly.
const V8_TUNING = {
  version: '11.3.',
  flags: '--interrupt-budget=270000 --semi-space-growth-factor=16',
};
const compiled = join(root, 'dist', 'compiled.js');
await Promise.all([
  build({
    ...common,
    entryPoints: { index: 'src/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    format: 'esm',
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  }),
  build({
    ...common,
    entryPoints: { 'cli/main': 'src/apps/cli/main.ts', worker: 'src/apps/node/worker-main.ts' },
    outdir: 'dist',
    format: 'esm',
    define: { V8_TUNING: JSON.stringify(V8_TUNING) },
  }),
  // One function, which src/apps/node/launch.ts calls.
  build({
    ...common,
    entryPoints: ['src/apps/cli/entries.ts'],
    outfile: compiled,
    format: 'iife',
    minifyWhitespace: true,
    lineLimit: 200,
    globalName: 'entries',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: '(function (require, bundleUrl) {' },
    footer: { js: 'return entries; })' },
  }),
]);
// Every function is compiled now, and not when first called. The code is stored under the command's own flags.
if (process.versions.v8.startsWith(V8_TUNING.version)) setFlagsFromString(V8_TUNING.flags);
setFlagsFromString('--no-lazy');
const script = new Script(readFileSync(compiled, 'utf8'), { filename: compiled });
setFlagsFromString('--lazy');
writeFileSync(join(root, 'dist', 'compiled.bytecode'), script.createCachedData());
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);

// Faults in types are for `npm run typecheck` to report.
const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', join('dist', 'types')];
execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });

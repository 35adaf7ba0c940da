// Builds the package into dist/: the command and the library as one split bundle, the library's types, and the web page.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// To run a checkout's own command, `npx ipd` links the checkout into its cache, and npm prepares whatever it links.
const isOnlyRun = process.env.npm_command === 'exec' && process.env.npm_lifecycle_event === 'prepare';
if (isOnlyRun && existsSync(join(root, 'dist', 'types', 'index.d.ts'))) process.exit(0);

await import('./build-kernel.mjs');
await import('./bundle-web.mjs');
for (const folder of ['chunks', 'types']) rmSync(join(root, 'dist', folder), { recursive: true, force: true });

const { build } = await import('esbuild');
// Dependencies are bundled because Node takes longer to find their hundreds of files than to run them.
await build({
  absWorkingDir: root,
  entryPoints: { 'cli/main': 'src/apps/cli/main.ts', index: 'src/index.ts', worker: 'src/apps/node/worker.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  alias: { fontkit: './scripts/no-fonts.mjs' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);

// Faults in types are for `npm run typecheck` to report.
const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', join('dist', 'types')];
execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });

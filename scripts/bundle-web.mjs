// Bundles the browser code into dist/web/: the shared page's script, the style sheet, and what `ipd view` serves.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'dist', 'web');

async function bundle(entry, define = {}) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [`src/apps/web/${entry}`],
    bundle: true,
    write: false,
    minify: true,
    format: 'iife',
    target: 'es2022',
    // Loaded only where there is no document.
    external: ['svgdom'],
    define,
    // Or zod tries eval, which the page's policy forbids and Firefox reports as an error.
    banner: entry.endsWith('.ts') ? { js: 'globalThis.__zod_globalConfig = { jitless: true };' } : undefined,
    logLevel: 'warning',
  });
  return outputFiles[0].text;
}

const define = { GDS_WORKER_SOURCE: JSON.stringify(await bundle('gds/gds-worker.ts')) };
const assets = {
  'page.css': bundle('styles/page.css'),
  'viewer.js': bundle('viewer-main.ts', define),
  'served.js': bundle('served-main.ts', define),
  'build-worker.js': bundle('workbench/build-worker.ts'),
};

mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries(assets)) {
  // Renamed into place, so that a running server or build never reads half a file.
  const partial = join(folder, `${name}.${process.pid}`);
  writeFileSync(partial, await text);
  renameSync(partial, join(folder, name));
}

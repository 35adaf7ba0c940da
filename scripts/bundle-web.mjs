// Bundles the browser code into dist/web/: the shared page's script, the style sheet, and what `ipd view` serves.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync } from 'node:zlib';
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

const packed = (text) => JSON.stringify(deflateSync(text).toString('base64'));
const pdkFile = (name) => join(root, 'pdk', name, 'pdk.yaml');
const pdkNames = readdirSync(join(root, 'pdk'))
  .filter((name) => existsSync(pdkFile(name)))
  .sort();
const pdks = Object.fromEntries(pdkNames.map((name) => [name, readFileSync(pdkFile(name), 'utf8')]));
const [painter, checker] = await Promise.all([
  bundle('gds/gds-worker.ts'),
  bundle('gds/job-worker.ts', { BUILT_IN_PDKS: JSON.stringify(pdks) }),
]);
const define = {
  GDS_WORKER_SOURCE: JSON.stringify(painter),
  // Deflated, since every NAME.html carries it.
  JOB_WORKER_PACKED: packed(checker),
  BUILT_IN_PDK_NAMES: JSON.stringify(pdkNames),
};
const viewer = await bundle('viewer-main.ts', define);
const unpacker = await bundle('unpack-main.ts', { VIEWER_PACKED: packed(viewer) });
const allowed = (script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`;
const assets = {
  'page.css': bundle('styles/page.css'),
  'viewer.js': unpacker,
  'viewer-policy.txt': `script-src ${allowed(unpacker)} ${allowed(viewer)}`,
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

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFirstDraft } from '../../../src/apps/node/first-draft.js';
import { serveView } from '../../../src/apps/node/view-server.js';
import { viewedFile } from '../../../src/apps/node/view-source.js';
import { projectRoot, scratchFile, scratchFolder } from '../../support/outside.js';

/** Built together with the page's scripts, and so from the same source. */
export const BUILT_CLI = join(projectRoot, 'dist', 'cli', 'main.js');

/** Runs `ipd build` on a design's text, and returns the folder of its outputs. */
export function buildWithCli(text, ...flags) {
  const folder = scratchFolder();
  const args = [BUILT_CLI, 'build', scratchFile('design.yaml', text), '-o', folder, ...flags];
  execFileSync(process.execPath, args, { stdio: 'pipe' });
  return folder;
}

export function exampleText(name) {
  return readFileSync(join(projectRoot, 'examples', `${name}.yaml`), 'utf8');
}

/** Writes a file and serves it on a free port. */
export async function serveFile(name, data, { drafted = false, pdk = undefined, ...companions } = {}) {
  const path = scratchFile(name, data);
  const file = drafted ? await withFirstDraft(viewedFile(path), 200_000) : viewedFile(path, pdk, companions);
  return { ...(await serveView(file, 0)), path };
}

/** Waits until the workbench has nothing left to do, and returns what it says of its last run. */
export async function settled(page) {
  return page.locator('.run-bar[aria-busy=false] .run-status').textContent();
}

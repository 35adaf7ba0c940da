import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveView } from '../../src/node/view-server.js';
import { viewedFile } from '../../src/node/view-source.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

export function exampleText(name) {
  return readFileSync(join(projectRoot, 'examples', `${name}.yaml`), 'utf8');
}

export function scratchFile(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

/** Writes a file and serves it on a free port. */
export async function serveFile(name, data) {
  const path = scratchFile(name, data);
  return { ...(await serveView(viewedFile(path), 0)), path };
}

/** Waits until the workbench has nothing left to do, and returns what it says of its last run. */
export async function settled(page) {
  return page.locator('.run-bar[aria-busy=false] .run-status').textContent();
}

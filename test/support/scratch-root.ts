import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the folder that holds all scratch folders, and returns what removes it. Vitest runs this as its global setup. */
export default function makeScratchRoot() {
  const root = mkdtempSync(join(tmpdir(), 'ipd-test-'));
  process.env.IPD_SCRATCH = root;
  return () => rmSync(root, { recursive: true, force: true });
}

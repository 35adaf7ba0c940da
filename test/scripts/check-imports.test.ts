import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFilesAtomically } from '../../src/apps/node/write-files.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

it('the import check finds an upward import, a cycle, and Node in the core', () => {
  const folder = scratchFolder();
  const files = {
    'base/a.ts': "import {\n  type B,\n} from '../devices/b.js';",
    'devices/b.ts': "export const c = await import('./c.js');",
    'devices/c.ts': "export * from './b.js';\nimport { readFileSync } from 'node:fs';",
    'apps/node/d.ts': "import { readFileSync } from 'node:fs';\nimport type { B } from '../../devices/b.js';",
  };
  writeFilesAtomically(Object.entries(files).map(([name, data]) => ({ path: join(folder, name), data })));
  const script = join(projectRoot, 'scripts', 'check-imports.mjs');
  const { status, stderr } = spawnSync(process.execPath, [script, folder], { encoding: 'utf8' });
  expect(status).toBe(1);
  expect(stderr.trim().split('\n').sort()).toEqual([
    'base/a.ts: base may not import devices/b.ts',
    'cycle: devices/b.ts -> devices/c.ts -> devices/b.ts',
    'devices/c.ts: node:fs is not in a browser',
  ]);
});

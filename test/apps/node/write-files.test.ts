import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFilesAtomically } from '../../../src/apps/node/write-files.js';
import { projectRoot, scratchFolder } from '../../support/outside.js';
import { refusal } from '../../support/refusal.js';

describe('writing files', () => {
  it('makes folders, and leaves nothing else behind', () => {
    const folder = join(scratchFolder(), 'a', 'b');
    writeFilesAtomically([
      { path: join(folder, 'x.txt'), data: 'µ' },
      { path: join(folder, 'y.gds'), data: Uint8Array.of(0, 6) },
    ]);
    expect(readdirSync(folder).map((name) => [...readFileSync(join(folder, name))])).toEqual([
      [0xc2, 0xb5],
      [0, 6],
    ]);
  });

  it('leaves earlier outputs as they were when one file cannot be written', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'x'), 'old');
    mkdirSync(join(folder, 'y'));
    const files = ['x', 'y'].map((name) => ({ path: join(folder, name), data: 'new' }));
    expect(refusal(() => writeFilesAtomically(files))).toMatch(/cannot write .*y: it is a folder/);
    expect([readdirSync(folder), readFileSync(join(folder, 'x'), 'utf8')]).toEqual([['x', 'y'], 'old']);
  });

  it.skipIf(process.platform === 'win32')('finishes the set when Ctrl-C comes midway, and heeds the next', () => {
    const folder = scratchFolder();
    const script = `
      import { writeFilesAtomically } from ${JSON.stringify(new URL('../../../src/apps/node/write-files.ts', import.meta.url))};
      const interrupt = () => process.kill(process.pid, 'SIGINT');
      const path = (name) => process.argv[1] + '/' + name;
      writeFilesAtomically([{ path: path('x'), data: 'new' }, { path: path('y'), get data() { interrupt(); return 'new'; } }]);
      interrupt();
      writeFilesAtomically([{ path: path('z'), data: 'too late' }]);`;
    const flags = ['--import', 'tsx', '--input-type=module', '--eval', script, folder];
    expect(spawnSync(process.execPath, flags, { cwd: projectRoot }).signal).toBe('SIGINT');
    expect(readdirSync(folder).map((name) => `${name} ${readFileSync(join(folder, name))}`)).toEqual([
      'x new',
      'y new',
    ]);
  });
});

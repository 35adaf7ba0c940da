import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { withFile } from './file-errors.js';

export interface OutputFile {
  path: string;
  data: string | Uint8Array;
}

const INTERRUPTIONS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Refuses a folder that could not be made or written in, before minutes are spent on what is to go there. */
export function requireWritableFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  withFile('write', folder, () => {
    if (!statSync(nearest).isDirectory()) throw new InputError(`cannot write in ${folder}: ${nearest} is a file`);
    accessSync(nearest, constants.W_OK);
  });
}

/**
 * Writes every file beside its place, then renames them all, so that a failure leaves earlier outputs as they were.
 * Folders are made as needed. Ctrl-C is held off for the few milliseconds that this takes.
 */
export function writeFilesAtomically(files: readonly OutputFile[]): void {
  const holdOff = (): void => {};
  const staged: { path: string; temporary: string; target: string }[] = [];
  for (const signal of INTERRUPTIONS) process.on(signal, holdOff);
  try {
    for (const { path, data } of files) {
      withFile('write', path, () => {
        mkdirSync(dirname(path), { recursive: true });
        const existing = statSync(path, { throwIfNoEntry: false });
        if (existing?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
        // A device or a pipe must be written to, not replaced.
        if (existing && !existing.isFile()) return writeFileSync(path, data);
        const target = existing ? realpathSync(path) : path;
        const temporary = join(dirname(target), `.ipd-${process.pid}-${staged.length}.tmp`);
        staged.push({ path, temporary, target });
        writeFileSync(temporary, data, { mode: existing?.mode });
      });
    }
    for (const { path, temporary, target } of staged) withFile('write', path, () => renameSync(temporary, target));
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    for (const signal of INTERRUPTIONS) process.off(signal, holdOff);
  }
}

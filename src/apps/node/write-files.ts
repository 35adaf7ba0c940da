import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { withFile } from './file-errors.js';
import { identityOf, inputAt } from './inputs.js';

export interface OutputFile {
  path: string;
  data: string | Uint8Array;
  /** Where the file that is there may be the user's own work: a copy of it is kept unless this says that it is ours. */
  isOurs?: (earlier: Buffer) => boolean;
  /** A new state of the file that is there, which may be an input. Unless that `isOurs`, a copy of it is kept. */
  isRevision?: boolean;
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

/** `filter.cir` and `drawn` give `filter.drawn.cir`. */
export function withTag(path: string, tag: string): string {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.${tag}${extension}`;
}

/**
 * Writes every file beside its place, then renames them all, so that a failure leaves earlier outputs as they were.
 * Folders are made as needed. Ctrl-C is held off for the few milliseconds that this takes.
 * Returns a note for the user on each copy that was kept.
 */
export function writeFilesAtomically(files: readonly OutputFile[]): string[] {
  refuseClashes(files);
  const holdOff = (): void => {};
  const notes: string[] = [];
  const staged: { path: string; temporary: string; target: string }[] = [];
  const stage = (path: string, target: string, data: OutputFile['data'], mode?: number): void => {
    const temporary = join(dirname(target), `.ipd-${process.pid}-${staged.length}.tmp`);
    staged.push({ path, temporary, target });
    writeFileSync(temporary, data, { mode });
  };
  for (const signal of INTERRUPTIONS) process.on(signal, holdOff);
  try {
    for (const { path, data, isOurs, isRevision } of files) {
      withFile('write', path, () => {
        mkdirSync(dirname(path), { recursive: true });
        const existing = statSync(path, { throwIfNoEntry: false });
        if (existing?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
        // A device or a pipe must be written to, not replaced.
        if (existing && !existing.isFile()) return writeFileSync(path, data);
        const earlier = existing?.size && isOurs && readFileSync(path);
        if (earlier && !isOurs(earlier) && !earlier.equals(Buffer.from(data))) {
          const copy = freeBackupPath(path);
          stage(copy, copy, earlier, existing.mode);
          const event = isRevision ? 'is replaced' : 'was edited, or not written by this command';
          notes.push(`${path} ${event}: a copy of it is kept as ${copy}`);
        }
        stage(path, existing ? realpathSync(path) : path, data, existing?.mode);
      });
    }
    for (const { path, temporary, target } of staged) withFile('write', path, () => renameSync(temporary, target));
  } finally {
    for (const { temporary } of staged) if (existsSync(temporary)) rmSync(temporary);
    for (const signal of INTERRUPTIONS) process.off(signal, holdOff);
  }
  return notes;
}

function refuseClashes(files: readonly OutputFile[]): void {
  const paths = files.map(({ path }) => path);
  const identities = paths.map((path) => identityOf(path) ?? (existsSync(path) ? undefined : resolve(path)));
  for (const [index, path] of paths.entries()) {
    const input = inputAt(path);
    if (input && !files[index].isRevision) {
      const alias = input === resolve(path) ? '' : ` (it is the same file as ${input})`;
      throw new InputError(`cannot write ${path}: it is one of this command's inputs${alias}; choose another name`);
    }
    const first = identities.indexOf(identities[index]);
    if (identities[index] && first < index) {
      throw new InputError(`cannot write both ${paths[first]} and ${path}: they are the same file`);
    }
  }
}

function freeBackupPath(path: string): string {
  for (let count = 1; ; count++) {
    const copy = withTag(path, `backup-${count}`);
    if (!lstatSync(copy, { throwIfNoEntry: false })) return copy;
  }
}

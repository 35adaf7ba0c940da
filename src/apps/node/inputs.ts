// Which files were read, so that no output replaces one and a viewer can watch them all.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';

const recordings = new Set<Set<string>>();
const commandInputs = new Set<string>();

/** Every reader calls this, also for a file that turns out to be missing. */
export function noteInput(path: string): void {
  for (const files of recordings) files.add(resolve(path));
}

/** Adds to `files` the absolute path of each file that `read` reads or looks for, even if it then throws. */
export function recordingInputs<Result>(files: Set<string>, read: () => Result): Result {
  recordings.add(files);
  try {
    return read();
  } finally {
    recordings.delete(files);
  }
}

/** For a process that runs one command: whatever it reads from here on is an input to all that it writes. */
export function protectAllInputs(): void {
  recordings.add(commandInputs);
}

/** The command's input, or the one of `others`, that is the same file as `path`. */
export function inputAt(path: string, others: Iterable<string> = []): string | undefined {
  const identity = identityOf(path);
  return identity && [...commandInputs, ...others].find((input) => identityOf(input) === identity);
}

/** A file system may ignore letter case, and a file may have links. A device, a pipe or a missing file has none. */
export function identityOf(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}

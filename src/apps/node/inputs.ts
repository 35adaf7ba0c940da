import { resolve } from 'node:path';

const recordings = new Set<Set<string>>();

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

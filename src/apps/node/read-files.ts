import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import type { GdsLibrary } from '../../gds/library.js';
import { readGds } from '../../gds/read.js';
import { refuseOversizedLayout } from '../../gds/unzip.js';
import { mostTextBytes } from '../../input/limits.js';
import { decodeText } from '../../input/text.js';
import { withFile } from './file-errors.js';
import { noteInput } from './inputs.js';

export function readLayout(path: string): GdsLibrary {
  return readGds(readBytes(path), path);
}

export function readBytes(path: string): Uint8Array {
  noteInput(path);
  refuseOversizedLayout(withFile('read', path, () => statSync(path)).size, path);
  const { buffer, byteOffset, length } = withFile('read', path, () => readFileSync(path));
  return new Uint8Array(buffer, byteOffset, length);
}

/** Reads no further than the size limit, so that a huge file or an endless pipe is refused at once. */
export function readText(path: string): string {
  noteInput(path);
  const bytes = new Uint8Array(mostTextBytes(path) + 1);
  let length = 0;
  withFile('read', path, () => {
    const descriptor = openSync(path, 'r');
    try {
      for (let count = 1; count > 0 && length < bytes.length; length += count) {
        count = readSync(descriptor, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(descriptor);
    }
  });
  return decodeText(bytes.subarray(0, length), path);
}

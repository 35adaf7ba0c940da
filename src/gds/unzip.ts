import { Inflate } from 'pako';
import { InputError } from '../base/errors.js';
import { MAX_FILE_BYTES } from './limits.js';

export function refuseOversizedLayout(size: number, file: string): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new InputError(`The layout is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, { file });
}

/** Gzip is told by its first bytes, not by the file's name. */
export function unzipped(bytes: Uint8Array, file: string): Uint8Array {
  refuseOversizedLayout(bytes.length, file);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;

  const inflater = new Inflate();
  let size = 0;
  inflater.onData = (chunk): void => {
    size += chunk.length;
    refuseOversizedLayout(size, file);
    inflater.chunks.push(chunk);
  };
  inflater.push(bytes, true);
  if (inflater.err || !inflater.ended) {
    const cause = inflater.msg || 'it ends early';
    throw new InputError(`The gzip data is damaged or truncated (${cause}) after byte ${size} of its content`, {
      file,
    });
  }
  return inflater.result;
}

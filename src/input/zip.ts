import { Inflate } from 'pako';
import { InputError } from '../base/errors.js';

const DIRECTORY_END = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const GZIP_HEADER = new Uint8Array([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/**
 * The files of a zip archive by path (PKWARE APPNOTE 4.3). Sizes are counted while unpacking, since those that an
 * archive states may be false, and checksums are checked.
 */
export function unzipParts(bytes: Uint8Array, file: string, mostBytes: number): Map<string, Uint8Array> {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const damaged = (): never => refuse('the file is damaged or cut short: save or copy it again');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => (at < 0 || at + 2 > bytes.length ? damaged() : view.getUint16(at, true));
  const long = (at: number): number => short(at) + short(at + 2) * 0x10000;
  let size = 0;
  const count = ({ length }: Uint8Array): void => {
    size += length;
    if (size > mostBytes) refuse(`the file unpacks to more than the limit of ${mostBytes / 1e6} MB`);
  };

  let end = bytes.length - 22;
  while (long(end) !== DIRECTORY_END) end--;
  const parts = new Map<string, Uint8Array>();
  for (let left = short(end + 10), entry = long(end + 16); left > 0; left--) {
    if (long(entry) !== DIRECTORY_ENTRY) damaged();
    const path = new TextDecoder().decode(bytes.subarray(entry + 46, entry + 46 + short(entry + 28)));
    const header = long(entry + 42);
    const start = header + 30 + short(header + 26) + short(header + 28);
    const packed = bytes.subarray(start, start + long(entry + 20));
    if (short(entry + 10) === 0) {
      count(packed);
      parts.set(path, packed);
    } else {
      // Framed as gzip, whose trailer is the same checksum and size, so that the inflater checks them.
      const framed = [
        GZIP_HEADER,
        packed,
        bytes.subarray(entry + 16, entry + 20),
        bytes.subarray(entry + 24, entry + 28),
      ];
      parts.set(path, inflate(framed, count) ?? damaged());
    }
    entry += 46 + short(entry + 28) + short(entry + 30) + short(entry + 32);
  }
  return parts;
}

function inflate(pieces: Uint8Array[], count: (chunk: Uint8Array) => void): Uint8Array | undefined {
  const inflater = new Inflate();
  inflater.onData = (chunk): void => {
    count(chunk);
    inflater.chunks.push(chunk);
  };
  for (const [index, piece] of pieces.entries()) inflater.push(piece, index === pieces.length - 1);
  return inflater.err || !inflater.ended ? undefined : inflater.result;
}

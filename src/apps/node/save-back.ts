// The one thing that the page of `ipd view` may write: new text for the file that it shows.
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { refuseOversizedText } from '../../input/limits.js';
import { withFile } from './file-errors.js';
import { readText } from './read-files.js';
import { lineEndOf } from './view-source.js';
import { writeFilesAtomically } from './write-files.js';

/** Both texts have plain line feeds. `base` is what the page takes the file to hold. */
export const saveRequestShape = z.object({ fileId: z.string(), base: z.string(), text: z.string() });
export type SaveRequest = z.infer<typeof saveRequestShape>;

const LINUX_SOCKETS = '/proc/net/tcp';

/** Whole or not at all, as UTF-8, with the line ends that the file has. */
export function saveBack(path: string, { base, text }: SaveRequest): void {
  if (readText(path) !== base) throw new InputError(`${basename(path)} has changed on disk since the page read it`);
  // A rename would replace a read-only file too.
  withFile('write', path, () => accessSync(path, constants.W_OK));
  const data = Buffer.from(text.replaceAll('\n', lineEndOf(path)));
  refuseOversizedText(data.length, path);
  writeFilesAtomically([{ path, data, isRevision: true }]);
}

/** Everyone on a shared machine can reach its loopback. Only Linux tells whose socket is at the other end. */
export function isOtherUsers(
  fromPort: number,
  toPort: number,
  sockets = existsSync(LINUX_SOCKETS) ? readFileSync(LINUX_SOCKETS, 'latin1') : '',
): boolean {
  const portOf = (address = ''): number => Number.parseInt(address.split(':')[1], 16);
  return sockets
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, remote]) => portOf(local) === fromPort && portOf(remote) === toPort)
    .some((columns) => ![0, process.getuid?.()].includes(Number(columns[7])));
}

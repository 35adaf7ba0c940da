import { constants } from 'node:os';
import { InputError } from '../../base/errors.js';

type Verb = 'read' | 'write' | 'remove';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk is full, as far as your quota goes',
  EFBIG: 'it is larger than this system lets a file be',
  ELOOP: 'its links lead in a circle',
  EIO: 'the disk or the network drive reports a fault',
  ENAMETOOLONG: 'its name is too long',
};

/** Runs a file operation, and turns the system's refusal into a message. */
export function withFile<Result>(verb: Verb, file: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    throw fileError(verb, file, error as NodeJS.ErrnoException);
  }
}

export function fileError(verb: Verb, file: string, { code = '', message }: NodeJS.ErrnoException): InputError {
  // Node has no name for EDQUOT, and gives only its number.
  const known = code === `Unknown system error -${constants.errno.EDQUOT}` ? 'EDQUOT' : code;
  return new InputError(`cannot ${verb} ${file}: ${CAUSES[known] ?? message}`);
}

// A file that carries its own checksum shows whether it was edited, with no record kept beside it.
import { createHash } from 'node:crypto';

const LABEL = 'Written by ipd, with checksum ';
const MARK = new RegExp(`${LABEL}[0-9a-f]{16}`);

/** `textWith` puts the mark where the file's format has room for a remark. */
export function withChecksum(textWith: (mark: string) => string): string {
  return textWith(LABEL + createHash('sha256').update(textWith(LABEL)).digest('hex').slice(0, 16));
}

export function checksumHolds(file: Buffer): boolean {
  const text = file.toString('utf8');
  return MARK.test(text) && text === withChecksum((mark) => text.replace(MARK, mark));
}

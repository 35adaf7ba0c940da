// NAME.layout.yaml is both an output and something that people edit, so writing it must lose nothing.
import { readFileSync, statSync } from 'node:fs';
import { IpdError } from '../../base/errors.js';
import type { Design } from '../../design/design.js';
import { withCommentsOf } from '../../document/file/keep-comments.js';
import { layoutText } from '../../document/file/write-layout.js';
import { isSaved, type SavedDesign } from '../../document/saved.js';
import { LIMITS } from '../../input/limits.js';
import { decodeText } from '../../input/text.js';
import { checksumHolds, withChecksum } from './checksum.js';
import { withFile } from './file-errors.js';
import { inputAt } from './inputs.js';
import { designIn } from './load.js';
import type { OutputFile } from './write-files.js';

export const LAYOUT_ENDING = 'layout.yaml';

interface LayoutOnDisk {
  bytes: Buffer;
  written: string;
  /** As we would write it: without its comments, and in our spelling. */
  respelt: string;
}

/**
 * Nothing, if the file that is there says the same. Only a die that its design gives again has a checksum, and so may be
 * replaced without a copy: one that was trimmed, retuned or edited is someone's work.
 */
export function layoutOutput(path: string, from: Design, saved: SavedDesign, inputs: string[]): OutputFile | undefined {
  const text = layoutText(saved);
  if (layoutAt(path)?.respelt === text) return undefined;
  const isInput = inputAt(path, inputs) !== undefined;
  const data = isSaved(from) ? revised(text, from) : withChecksum((mark) => `${text}# ${mark}\n`);
  return { path, data, isRevision: true, isOurs: (earlier) => !isInput && checksumHolds(earlier) };
}

function revised(text: string, { source }: Design): OutputFile['data'] {
  const earlier = source && layoutAt(source.file);
  if (!earlier) return text;
  return earlier.respelt === text ? earlier.bytes : withCommentsOf(earlier.written, earlier.respelt, text);
}

function layoutAt(path: string): LayoutOnDisk | undefined {
  const status = withFile('read', path, () => statSync(path, { throwIfNoEntry: false }));
  if (!status?.isFile() || status.size > LIMITS.textBytes) return undefined;
  const bytes = withFile('read', path, () => readFileSync(path));
  try {
    const written = decodeText(bytes, path);
    if (checksumHolds(bytes)) return { bytes, written, respelt: written.replace(/^# Written by .*\n$/m, '') };
    const { design } = designIn(written, path);
    return isSaved(design) ? { bytes, written, respelt: layoutText(design) } : undefined;
  } catch (error) {
    if (error instanceof IpdError) return undefined;
    throw error;
  }
}

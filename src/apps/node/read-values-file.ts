import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../../base/errors.js';
import { readWorkbook, type Workbook } from '../../design/values/workbook.js';
import { fileExtension } from '../../input/file-name.js';
import { LIMITS } from '../../input/limits.js';
import { decodeText, type TextFile } from '../../input/text.js';
import { isZip } from '../../input/zip.js';
import { withFile } from './file-errors.js';
import { readBytes, readText } from './read-files.js';

export function readValuesFile(file: string): TextFile | Workbook {
  const stats = withFile('read', file, () => statSync(file));
  if (stats.isDirectory() && fileExtension(file) === 'numbers') {
    throw new InputError('this is a Numbers file: save the sheet as .xlsx or CSV', { file });
  }
  // A pipe has no size to check first.
  if (!stats.isFile()) return { text: readText(file), file };
  if (stats.size > LIMITS.workbookBytes) {
    const limits = `${LIMITS.textBytes / 1e6} MB for a text input, or ${LIMITS.workbookBytes / 1e6} MB for a workbook`;
    throw new InputError(`the file is larger than the limit of ${limits}`, { file });
  }
  const bytes = readBytes(file);
  if (!isZip(bytes)) return { text: decodeText(bytes, file), file };
  // Required here, and so not bundled: other runs do not pay for loading it.
  return readWorkbook(bytes, file, createRequire(import.meta.url)('@e965/xlsx'));
}

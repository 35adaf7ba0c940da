import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { parseDie } from '../design/die-request.js';
import { DEFAULT_PDK, parseDesign } from '../design/parse-design.js';
import { within } from '../input/schema.js';
import { parsePdk } from '../pdk/parse-pdk.js';
import type { Pdk } from '../pdk/pdk.js';
import { packagePath } from './package-path.js';
import { readBytes, readText } from './read-files.js';

export { packagePath, readBytes, readText };

export interface LoadOptions {
  /** A built-in name or a path, in place of the design's own. */
  pdk?: string;
  /** The path of a CSV, TSV, JSON or YAML file of values. */
  values?: string;
  /** Such as `3x1.5mm` or `auto`. */
  die?: string;
}

/** A built-in PDK by its name, or a PDK file or folder by its path. */
export function loadPdk(nameOrPath: string = DEFAULT_PDK): Pdk {
  const { text, file } = readPdk(nameOrPath);
  return parsePdk(text, file, readPdk);
}

export function loadDesign(path: string, options: LoadOptions = {}): { design: Design; pdk: Pdk } {
  const { die } = options;
  const design = parseDesign(readText(path), path, {
    die: die === undefined ? undefined : within(undefined, '--die', () => parseDie(die)),
  });
  const { text, file } = options.pdk
    ? readPdk(options.pdk)
    : within(design.source, 'pdk', () => readPdk(design.pdk, path));
  return { design, pdk: parsePdk(text, file, readPdk) };
}

/** A path is relative to the file that gives it, or else to the working folder. */
function readPdk(nameOrPath: string, from?: string): { text: string; file: string } {
  const builtIn = readdirSync(packagePath('pdk'));
  const path = builtIn.includes(nameOrPath) ? packagePath('pdk', nameOrPath) : relativeTo(from, nameOrPath);
  if (!existsSync(path)) {
    throw new InputError(`"${nameOrPath}" is not a built-in PDK (${builtIn.join(', ')}), and there is no file ${path}`);
  }
  const file = statSync(path).isDirectory() ? join(path, 'pdk.yaml') : path;
  return { text: readText(file), file };
}

/** A file may have been written on Windows, so its paths may use either slash. */
function relativeTo(from: string | undefined, path: string): string {
  return from === undefined || isAbsolute(path) ? path : join(dirname(from), ...path.split(/[\\/]/));
}

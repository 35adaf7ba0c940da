import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../base/errors.js';
import { checkAgainstPdk } from '../../design/check-against-pdk.js';
import { type Design, inOrder } from '../../design/design.js';
import { parseDie } from '../../design/die-request.js';
import { DEFAULT_PDK, type DesignOverrides } from '../../design/parse-design.js';
import { isTouchstone, type TouchstoneFile } from '../../design/specification.js';
import { readDesignOrLayout } from '../../document/file/read-layout.js';
import { isSaved } from '../../document/saved.js';
import { parseFrequencies } from '../../input/quantity.js';
import { within } from '../../input/scalars.js';
import type { TextFile } from '../../input/text.js';
import { doubtsAbout } from '../../pdk/doubts.js';
import { parsePdk } from '../../pdk/parse-pdk.js';
import type { Pdk } from '../../pdk/pdk.js';
import { upgradedPdk } from '../../pdk/upgrade.js';
import { noteInput, recordingInputs } from './inputs.js';
import { packagePath } from './package-path.js';
import { readText } from './read-files.js';
import { readValuesFile } from './read-values-file.js';

/** In a folder that stands for a PDK. */
export const PDK_FILE = 'pdk.yaml';

/** Each replaces what the design says, as the flag of the same name does. */
export interface LoadOptions {
  /** A built-in name or a path. */
  pdk?: string;
  /** The path of a CSV, TSV, XLSX, JSON or YAML file, or names with quantities: `{ L1: '2.1nH', C1: 1.4e-12 }`. */
  values?: string | Record<string, string | number>;
  /** Such as `3x1.5mm` or `auto`. */
  die?: string;
  /** Such as `1.8GHz,2.4GHz`. */
  frequencies?: string;
}

export interface LoadedDesign {
  design: Design;
  pdk: Pdk;
  /** What was assumed or left out in reading, for the user to see. */
  notes: string[];
  /** The absolute path of every file that was read or looked for: includes, values, the PDK and what it extends. */
  files: string[];
}

/** By the design's `source.file`, which a copy of the design keeps. */
const filesOfDesign = new Map<string, Set<string>>();
/** A script may build any design with any PDK that it has loaded. */
const pdkFiles = new Set<string>();
const fileOfPdk = new WeakMap<Pdk, string>();

/** The files that a design, or the one that it was copied from, was read from, and those of loaded PDKs. */
export function filesBehind({ source }: Design): string[] {
  return [...(source ? [source.file, ...(filesOfDesign.get(source.file) ?? [])] : []), ...pdkFiles];
}

/** A built-in PDK by its name, or a PDK file or folder by its path. */
export function loadPdk(nameOrPath: string = DEFAULT_PDK): Pdk {
  return pdkFrom(() => readPdk(nameOrPath));
}

/** The text of a PDK, with all that it extends, in the latest version of the format. */
export function loadUpgradedPdk(nameOrPath: string = DEFAULT_PDK): string {
  return recordingInputs(pdkFiles, () => {
    const { text, file } = readPdk(nameOrPath);
    return upgradedPdk(text, file, readPdk);
  });
}

function pdkFrom(read: () => TextFile): Pdk {
  return recordingInputs(pdkFiles, () => {
    const { text, file } = read();
    const pdk = parsePdk(text, file, readPdk);
    fileOfPdk.set(pdk, resolve(file));
    return pdk;
  });
}

/** How a design saved in `folder` names a loaded PDK. Undefined for one that a script made or copied. */
export function pdkNameFrom(folder: string, pdk: Pdk): string | undefined {
  const file = fileOfPdk.get(pdk);
  if (file === undefined) return undefined;
  const builtIn = builtInPdks().find((name) => packagePath('pdk', name, PDK_FILE) === file);
  const path = relative(folder, file).split(sep).join('/');
  return builtIn ?? (path.includes('/') ? path : `./${path}`);
}

/** A design's ports as one saved in `folder` gives them, with the paths from there to their Touchstone files. */
export function portsNamedFrom(folder: string, { ports }: Design): Design['ports'] {
  const named = (data: TouchstoneFile): TouchstoneFile =>
    data.file === undefined ? data : { ...data, path: relative(folder, data.file).split(sep).join('/') };
  return ports.map(({ termination, block, ...port }) => ({
    ...port,
    termination: isTouchstone(termination) ? named(termination) : termination,
    block: block && named(block),
  }));
}

/** A design file, a SPICE subcircuit or a saved die, with its PDK. */
export function loadDesign(path: string, options: LoadOptions = {}): LoadedDesign {
  const files = new Set<string>();
  return recordingInputs(files, () => {
    const { design, notes } = designIn(readText(path), path, overridesOf(options));
    const pdk = pdkOfDesign(design, path, notes, options.pdk);
    filesOfDesign.set(path, new Set([...(filesOfDesign.get(path) ?? []), ...files]));
    return { design, pdk, notes: [...notes, ...doubtsAbout(pdk)], files: [...files] };
  });
}

/** The design in the text of the file at `path`, with the files that it names. */
export function designIn(text: string, path: string, overrides?: DesignOverrides): { design: Design; notes: string[] } {
  return readDesignOrLayout(text, path, overrides, readIncluded);
}

/** The PDK that the design at `path` names, or else the one chosen in its place. */
function pdkOfDesign(design: Design, path: string, notes: string[], chosen?: string): Pdk {
  const recorded = isSaved(design) && chosen === undefined ? design.layout.process : undefined;
  if (recorded && !(design.pdk && existsSync(pdkPath(design.pdk, path)))) {
    if (design.pdk) notes.push(`there is no PDK "${design.pdk}" here, so the process that ${path} records is used`);
    return recorded;
  }
  const pdk = pdkFrom(() =>
    chosen === undefined ? within(design.pdkSource, 'pdk', () => readPdk(design.pdk, path)) : readPdk(chosen),
  );
  checkAgainstPdk(design, pdk);
  return pdk;
}

/** The default is first. */
export function builtInPdks(): string[] {
  // A file manager may leave files of its own beside them.
  const names = readdirSync(packagePath('pdk')).filter((name) => existsSync(packagePath('pdk', name, PDK_FILE)));
  return [...new Set([DEFAULT_PDK, ...names.sort()])];
}

export function readFrequenciesFlag(text: string): number[] {
  return inOrder(within(undefined, '--frequencies', () => parseFrequencies(text)));
}

function overridesOf({ values, die, frequencies }: LoadOptions): DesignOverrides {
  const overrides: DesignOverrides = {};
  if (typeof values === 'string') overrides.valuesFile = readValuesFile(values);
  else if (values) overrides.values = Object.entries(values).map(([name, value]) => ({ name, text: String(value) }));
  if (die !== undefined) overrides.die = within(undefined, '--die', () => parseDie(die));
  if (frequencies !== undefined) overrides.frequenciesHz = readFrequenciesFlag(frequencies);
  return overrides;
}

/** A path is relative to the file that gives it, or else to the working folder. */
function readPdk(nameOrPath: string, from?: string): TextFile {
  const builtIn = builtInPdks();
  const path = pdkPath(nameOrPath, from);
  if (!existsSync(path)) {
    noteInput(path);
    throw new InputError(`"${nameOrPath}" is not a built-in PDK (${builtIn.join(', ')}), and there is no file ${path}`);
  }
  const file = statSync(path).isDirectory() ? join(path, PDK_FILE) : path;
  return { text: readText(file), file };
}

function pdkPath(nameOrPath: string, from?: string): string {
  return builtInPdks().includes(nameOrPath) ? packagePath('pdk', nameOrPath) : relativeTo(from, nameOrPath);
}

function readIncluded(path: string, from: string): TextFile | undefined {
  const file = relativeTo(from, path);
  noteInput(file);
  return existsSync(file) ? { text: readText(file), file } : undefined;
}

/** A file may have been written on Windows, so its paths may use either slash. */
function relativeTo(from: string | undefined, path: string): string {
  return from === undefined || isAbsolute(path) ? path : join(dirname(from), ...path.split(/[\\/]/));
}

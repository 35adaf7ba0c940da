import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { InputError, IpdError } from '../../base/errors.js';
import { DEFAULT_PDK } from '../../design/parse-design.js';
import type { ReadIncluded } from '../../design/spice/netlist.js';
import { isSpice } from '../../design/spice/statements.js';
import { readDesignOrLayout } from '../../document/file/read-layout.js';
import { readGds } from '../../gds/read.js';
import { MARKERS_NAME } from '../../input/limits.js';
import type { TextFile } from '../../input/text.js';
import type { Pdk } from '../../pdk/pdk.js';
import { readMarkerDatabase } from '../../verify/read-lyrdb.js';
import type { FirstDraft } from './first-draft.js';
import { noteInput, recordingInputs } from './inputs.js';
import { builtInPdks, loadDesign, loadPdk } from './load.js';
import { readBytes, readLayout, readText } from './read-files.js';

/** What the server tells the page, at first and after each change on disk. */
export type ViewSource = GdsSource | DesignSource | { kind: 'unreadable'; reason: string };

/** The page fetches the bytes. */
export interface GdsSource {
  kind: 'gds';
  file: string;
  pdk: Pdk;
  pdkIsChosen: boolean;
  design?: DesignSource;
  /** The names of the files at the routes of these names. */
  markers?: string;
  diff?: string;
}

/** The paths of what a GDSII file is checked with and compared to, by their flags. */
export interface Companions {
  design?: string;
  markers?: string;
  diff?: string;
}

export interface DesignSource {
  kind: 'design';
  file: string;
  text: string;
  /** `text` has plain line feeds, whatever the file has. */
  lineEnd: string;
  /** The built-in processes, and the one that the file on disk names, or why it cannot be loaded. The page gets no other. */
  pdks: [name: string, pdk: Pdk | string][];
  /** The reason in `pdks` names its own file and line. */
  isFaultInPdk?: boolean;
  /** The key in `pdks` of the process given on the command line, which replaces the design's. */
  chosenPdk?: string;
  /**
   * The netlists and Touchstone files that the design on disk names, by the path that it gives and the file that gives it:
   * the file, why it cannot be read, or nothing if it is missing.
   */
  included: { path: string; from: string; found?: TextFile | string }[];
  /** Of this very source, where the server has one. */
  draft?: FirstDraft;
}

/** A file that `ipd view` shows. */
export interface ViewedFile {
  path: string;
  kind: 'gds' | 'design';
  /** The paths of the files whose bytes the page fetches, by their routes. */
  fetched: Map<string, string>;
  /** Also returns every path that was read or looked for, since a change in any calls for another reading. */
  read: () => { source: ViewSource; paths: string[] };
  /** The SVG of the source's `draft`. */
  draftSvg?: string;
}

const CARRIAGE_RETURN = 13;
const SPICE_PDK_SETTING = /^[ \t]*\*+[ \t]*ipd[ \t]+pdk[ \t]*:(.*)$/im;

/** Refuses what cannot be shown at all. A design with a fault is shown, since the workbench is the place to mend it. */
export function viewedFile(path: string, chosenPdk?: string, companions: Companions = {}): ViewedFile {
  loadPdk(chosenPdk);
  const bytes = readBytes(path);
  const kind = looksBinary(path, bytes) ? 'gds' : 'design';
  if (kind === 'gds') readGds(bytes, path);
  else readText(path);
  checkCompanions(path, kind, companions, chosenPdk);
  const { design, markers, diff } = companions;
  const routes = Object.entries(kind === 'gds' ? { file: path, markers, diff } : {});
  const fetched = new Map(routes.filter((route): route is [string, string] => route[1] !== undefined));
  const readSource = (): ViewSource =>
    kind === 'design'
      ? readDesignSource(path, chosenPdk)
      : {
          kind,
          file: basename(path),
          pdk: loadPdk(chosenPdk),
          pdkIsChosen: chosenPdk !== undefined,
          design: design === undefined ? undefined : readDesignSource(design, chosenPdk),
          markers: markers && basename(markers),
          diff: diff && basename(diff),
        };
  const read: ViewedFile['read'] = () => {
    const paths = new Set([path, ...fetched.values()].map((named) => resolve(named)));
    const source = recordingInputs(paths, () => attempt(readSource));
    return { source: typeof source === 'string' ? { kind: 'unreadable', reason: source } : source, paths: [...paths] };
  };
  return { path, kind, fetched, read };
}

function checkCompanions(path: string, kind: ViewedFile['kind'], companions: Companions, pdk?: string): void {
  const { design, markers, diff } = companions;
  const flag = (['design', 'markers', 'diff'] as const).find((name) => companions[name] !== undefined);
  if (flag && kind !== 'gds') throw new InputError(`--${flag} is for a GDSII file, and ${path} is not one`);
  if (design !== undefined) loadDesign(design, { pdk });
  if (diff !== undefined) readLayout(diff);
  if (markers === undefined) return;
  if (!MARKERS_NAME.test(markers)) throw new InputError(`--markers: ${markers} should end in .lyrdb`);
  readMarkerDatabase(readBytes(markers), markers);
}

/** OASIS goes to the GDSII reader too, which names it. */
function looksBinary(path: string, bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 11)).toString('latin1');
  return (
    /\.(gds\w*|gz|oas\w*)$/i.test(path) ||
    ['\x00\x06\x00\x02', '\x1f\x8b', '%SEMI-OASIS'].some((mark) => start.startsWith(mark))
  );
}

function readDesignSource(path: string, chosenPdk?: string): DesignSource {
  const [text, file] = [readText(path), basename(path)];
  const beside = (written: string): string => resolve(dirname(path), written.replaceAll('\\', '/'));
  const included: DesignSource['included'] = [];
  const include: ReadIncluded = (written, from) => {
    const name = isAbsolute(written) ? written : join(dirname(from), written.replaceAll('\\', '/'));
    noteInput(beside(name));
    const found = existsSync(beside(name)) ? attempt(() => ({ text: readText(beside(name)), file: name })) : undefined;
    included.push({ path: written, from, found });
    return typeof found === 'string' ? undefined : found;
  };
  const named = pdkNamedIn(text, file, include);
  const name = chosenPdk ?? named;
  const builtIn = builtInPdks();
  const pdks: DesignSource['pdks'] = builtIn.map((known) => [known, loadPdk(known)]);
  let isFaultInPdk: boolean | undefined;
  if (!builtIn.includes(name)) {
    const pdkPath = chosenPdk ?? beside(name);
    const pdk = attempt(() => loadPdk(pdkPath));
    pdks.push([name, pdk]);
    isFaultInPdk = typeof pdk === 'string' && existsSync(pdkPath);
  }
  return { kind: 'design', file, text, lineEnd: lineEndOf(path), pdks, isFaultInPdk, chosenPdk, included };
}

export function lineEndOf(path: string): string {
  return readBytes(path).includes(CARRIAGE_RETURN) ? '\r\n' : '\n';
}

/** Lenient, so that a fault elsewhere in the design can be mended in the page, with its process at hand. */
function pdkNamedIn(text: string, file: string, include: ReadIncluded): string {
  const read = attempt(() => readDesignOrLayout(text, file, {}, include));
  if (typeof read !== 'string' && isSpice(text, file)) return read.design.pdk;
  const settings = isSpice(text, file) ? `pdk: ${SPICE_PDK_SETTING.exec(text)?.[1] ?? DEFAULT_PDK}` : text;
  const written = parseDocument(settings, { schema: 'failsafe' }).get('pdk');
  return typeof written === 'string' ? written.trim() : DEFAULT_PDK;
}

/** The result, or the message of a fault that the user can mend. */
export function attempt<Result>(read: () => Result): Result | string {
  try {
    return read();
  } catch (error) {
    if (error instanceof IpdError) return error.message;
    throw error;
  }
}

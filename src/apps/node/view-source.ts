import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { IpdError } from '../../base/errors.js';
import { DEFAULT_PDK } from '../../design/parse-design.js';
import type { ReadIncluded } from '../../design/spice/netlist.js';
import { parseSpice } from '../../design/spice/parse-spice.js';
import { isSpice } from '../../design/spice/statements.js';
import { readGds } from '../../gds/read.js';
import type { TextFile } from '../../input/text.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { FirstDraft } from './first-draft.js';
import { builtInPdks, loadPdk, PDK_FILE } from './load.js';
import { readBytes, readText } from './read-files.js';

/** What the server tells the page, at first and after each change on disk. */
export type ViewSource = GdsSource | DesignSource | { kind: 'unreadable'; reason: string };

/** The page fetches the bytes. */
export interface GdsSource {
  kind: 'gds';
  file: string;
  pdk: Pdk;
  pdkIsChosen: boolean;
}

export interface DesignSource {
  kind: 'design';
  file: string;
  text: string;
  /** `text` has plain line feeds, whatever the file has. */
  lineEnd: string;
  /** The built-in processes, and the one that the file on disk names, or why it cannot be loaded. The page gets no other. */
  pdks: [name: string, pdk: Pdk | string][];
  /** The key in `pdks` of the process given on the command line, which replaces the design's. */
  chosenPdk?: string;
  /** The files that a SPICE netlist on disk includes, by the path that it gives and the file that gives it. */
  included: { path: string; from: string; found: TextFile }[];
  /** Of this very source, where the server has one. */
  draft?: FirstDraft;
}

/** A file that `ipd view` shows. */
export interface ViewedFile {
  path: string;
  kind: 'gds' | 'design';
  /** Also returns the paths whose change calls for another reading. */
  read: () => { source: ViewSource; paths: string[] };
  /** The SVG of the source's `draft`. */
  draftSvg?: string;
}

const CARRIAGE_RETURN = 13;

/** Refuses what cannot be shown at all. A design with a fault is shown, since the workbench is the place to mend it. */
export function viewedFile(path: string, chosenPdk?: string): ViewedFile {
  const pdk = loadPdk(chosenPdk);
  const bytes = readBytes(path);
  if (looksBinary(path, bytes)) {
    readGds(bytes, path);
    const source: GdsSource = { kind: 'gds', file: basename(path), pdk, pdkIsChosen: chosenPdk !== undefined };
    return { path, kind: 'gds', read: () => ({ source, paths: [path] }) };
  }
  readText(path);
  const read: ViewedFile['read'] = () => {
    const result = attempt(() => readDesignSource(path, chosenPdk));
    return typeof result === 'string' ? { source: { kind: 'unreadable', reason: result }, paths: [path] } : result;
  };
  return { path, kind: 'design', read };
}

/** OASIS goes to the GDSII reader too, which names it. */
function looksBinary(path: string, bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 11)).toString('latin1');
  return (
    /\.(gds\w*|gz|oas\w*)$/i.test(path) ||
    ['\x00\x06\x00\x02', '\x1f\x8b', '%SEMI-OASIS'].some((mark) => start.startsWith(mark))
  );
}

function readDesignSource(path: string, chosenPdk?: string): { source: DesignSource; paths: string[] } {
  const [text, file] = [readText(path), basename(path)];
  const paths = [path];
  const beside = (written: string): string => resolve(dirname(path), written.replaceAll('\\', '/'));
  const included: DesignSource['included'] = [];
  const include: ReadIncluded = (written, from) => {
    const name = isAbsolute(written) ? written : join(dirname(from), written.replaceAll('\\', '/'));
    paths.push(beside(name));
    if (!existsSync(beside(name))) return undefined;
    const found = { text: readText(beside(name)), file: name };
    included.push({ path: written, from, found });
    return found;
  };
  const named = pdkNamedIn(text, file, include);
  const name = chosenPdk ?? named;
  const builtIn = builtInPdks();
  const pdks: DesignSource['pdks'] = builtIn.map((known) => [known, loadPdk(known)]);
  if (!builtIn.includes(name)) {
    const pdkPath = chosenPdk ?? beside(name);
    pdks.push([name, attempt(() => loadPdk(pdkPath))]);
    paths.push(pdkPath, join(pdkPath, PDK_FILE));
  }
  const lineEnd = readBytes(path).includes(CARRIAGE_RETURN) ? '\r\n' : '\n';
  return { source: { kind: 'design', file, text, lineEnd, pdks, chosenPdk, included }, paths };
}

/** Lenient, so that a fault elsewhere in the design can be mended in the page, with its process at hand. */
function pdkNamedIn(text: string, file: string, include: ReadIncluded): string {
  if (isSpice(text, file)) {
    const read = attempt(() => parseSpice(text, file, {}, include));
    return typeof read === 'string' ? DEFAULT_PDK : read.design.pdk;
  }
  const written = parseDocument(text, { schema: 'failsafe' }).get('pdk');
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

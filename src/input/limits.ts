import { InputError } from '../base/errors.js';

/** What a design, PDK, values or SPICE file may hold. Each is far beyond a real file, and keeps refusal quick. */
export const LIMITS = {
  textBytes: 1_000_000,
  /** An analyser's longest sweep of a two-port. */
  touchstoneBytes: 20_000_000,
  /** Some 150,000 markers of a rule deck. */
  markerBytes: 50_000_000,
  /** Packed, and also unpacked. */
  workbookBytes: 10_000_000,
  nesting: 32,
  aliases: 1000,
  /** Keys and list items, with aliases expanded; or the words and numbers of a table. */
  entries: 50_000,
  /** Rows of a table, or lines of a netlist with its subcircuits expanded. */
  rows: 10_000,
  includes: 32,
  extendedPdks: 8,
  parts: 500,
} as const;

export const TOUCHSTONE_NAME = /\.([syz](\d+|n)p|ts)$/i;

export const MARKERS_NAME = /\.lyrdb(\.gz)?$/i;

export function mostTextBytes(file: string): number {
  if (MARKERS_NAME.test(file)) return LIMITS.markerBytes;
  return TOUCHSTONE_NAME.test(file) ? LIMITS.touchstoneBytes : LIMITS.textBytes;
}

export function refuseOversizedText(size: number, file: string): void {
  if (size <= mostTextBytes(file)) return;
  throw new InputError(`the file is larger than the limit of ${mostTextBytes(file) / 1e6} MB for a text input`, {
    file,
  });
}

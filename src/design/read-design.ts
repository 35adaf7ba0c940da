import type { Design } from './design.js';
import { type DesignOverrides, parseDesign } from './parse-design.js';
import type { ReadIncluded } from './spice/netlist.js';
import { isSpice, parseSpice } from './spice/parse-spice.js';

/** A design from YAML, JSON or SPICE, with what was assumed or left out in reading it. */
export function readDesign(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  readIncluded?: ReadIncluded,
): { design: Design; notes: string[] } {
  if (isSpice(text, file)) return parseSpice(text, file, overrides, readIncluded);
  return { design: parseDesign(text, file, overrides), notes: [] };
}

import { DEVICES } from '../devices/registry.js';
import { type Design, GROUND_NET } from './design.js';
import { type DesignOverrides, parseDesign } from './parse-design.js';
import type { ReadIncluded } from './spice/netlist.js';
import { parseSpice } from './spice/parse-spice.js';
import { isSpice } from './spice/statements.js';

/** What other tools call ground. */
const LIKE_GROUND = /^\/?([ad]?gnd[ad\d]?|ground|earth|vss)!?$/i;

/** A design from YAML, JSON or SPICE, with what was assumed or left out in reading it. */
export function readDesign(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  readIncluded?: ReadIncluded,
): { design: Design; notes: string[] } {
  const { design, notes } = isSpice(text, file)
    ? parseSpice(text, file, overrides, readIncluded)
    : { design: parseDesign(text, file, overrides, DEVICES, readIncluded), notes: [] };
  return { design, notes: [...notes, ...groundNotes(design, file)] };
}

/** Shunt parts on such a net would be joined only to each other, in a die that passes every check. */
function groundNotes({ components }: Design, file: string): string[] {
  return [...new Set(components.flatMap(({ nets }) => nets))]
    .filter((net) => net !== GROUND_NET && LIKE_GROUND.test(net))
    .map((net) => `${file}: "${net}" is laid out as a signal net; if it is ground, call it ${GROUND_NET} or 0`);
}

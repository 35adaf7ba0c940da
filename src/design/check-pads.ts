import { InputError } from '../base/errors.js';
import { type Design, GROUND_NET, MOST_PADS, type PadSite, type Port } from './design.js';
import { pairOf, patternOf } from './pad-rows.js';

/** Refuses pads that are asked for in two ways at once. Whether they fit is for the floorplan to say. */
export function checkPads(design: Design): void {
  const { ports, pads, groundPads, biasPads = [] } = design;
  const refuse = (what: string, { name, source }: PadSite, fault: string | undefined): void => {
    if (fault) throw new InputError(`${what} ${name}: ${fault}`, source);
  };
  for (const port of ports) refuse('port', port, placeFault(port) ?? patternFault(design, port));
  if (biasPads.length > MOST_PADS) {
    throw new InputError(`the design has more than the limit of ${MOST_PADS} bias pads`, biasPads[MOST_PADS].source);
  }
  for (const pad of biasPads) refuse('bias pad', pad, biasFault(design, pad) ?? placeFault(pad));
  if (!pads.pattern) return;
  if (groundPads && pads.pattern !== 'S') throw new InputError(`pads: ${onlyGrounds(pads.pattern)}`, pads.source);
  if (ports.some((port) => patternOf(design, port) === pads.pattern)) return;
  const cause =
    pads.pattern === 'GSSG' && !design.differential?.length
      ? 'name a pair of ports in "differential"'
      : 'each has its own "pad" or "pattern"';
  throw new InputError(`pads: no port takes the pattern ${pads.pattern}; ${cause}`, pads.source);
}

function onlyGrounds(pattern: string): string {
  return `${pattern} brings ground pads of its own, but "groundPads" are the only ones; leave out one of the two`;
}

function placeFault({ side, atNm, pad }: PadSite): string | undefined {
  if (atNm === undefined) return undefined;
  if (pad) return '"pad" gives its centre, so leave out "at"';
  return side ? undefined : '"at" is a place along a side, so give "side" too';
}

function patternFault(design: Design, port: Port): string | undefined {
  const { pattern, pad } = port;
  const hasGrounds = pattern !== undefined && pattern !== 'S';
  if (hasGrounds && pad) return 'with "pad" it has that one pad, so leave out "pattern"';
  if (hasGrounds && design.groundPads) return onlyGrounds(pattern);
  if (patternOf(design, port) !== 'GSSG') return undefined;
  const other = pairOf(design, port)?.find((it) => it !== port);
  if (!other) return 'GSSG is for a pair of ports; name the pair in "differential"';
  const shared = `it shares a GSSG row with ${other.name}`;
  if (patternOf(design, other) !== 'GSSG' || (pattern ?? 'GSSG') !== 'GSSG')
    return `${shared}, so neither can have a "pad" or another "pattern"`;
  if (port.side && other.side && port.side !== other.side) return `${shared}, so both must be on one side`;
  return port.atNm !== undefined && other.atNm !== undefined ? `${shared}, so give "at" for one of the two` : undefined;
}

function biasFault({ ports, biasPads = [] }: Design, pad: PadSite): string | undefined {
  if (pad.net === GROUND_NET) return 'it is on ground; list ground pads in "groundPads"';
  if (pad.name.toLowerCase() === GROUND_NET) return 'that name is kept for the ground pads';
  const isTaken = [...ports, ...biasPads].some((other) => other !== pad && other.name === pad.name);
  return isTaken ? 'a port or another pad has that name' : undefined;
}

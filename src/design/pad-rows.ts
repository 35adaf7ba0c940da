import type { SourceLocation } from '../base/errors.js';
import type { Point, Side } from '../geometry/shapes.js';
import { type Design, GROUND_NET, type PadPattern, type PadSite, type Port } from './design.js';

export interface RowPad {
  net: string;
  /** Of the port or bias pad. A ground pad has none. */
  name?: string;
  /** In pitches from the row's anchor, left to right as seen from outside the die. */
  offset: number;
}

/** Pads that are placed as one: those that a probe lands on, or a single pad. What is absent is left to the placer. */
export interface PadRow {
  name: string;
  pads: RowPad[];
  side?: Side;
  /** The anchor's place along the side. */
  atNm?: number;
  /** The centre of a single pad. */
  pad?: Point;
  source?: SourceLocation;
}

/** The offsets of the ground pads beside one signal pad. */
const GROUNDS_OF_PATTERN: Readonly<Record<Exclude<PadPattern, 'GSSG'>, number[]>> = {
  GSG: [-1, 1],
  GS: [-1],
  SG: [1],
  S: [],
};

/** A die stands on its bumps, so it gets one for each side, and two for ground so that no one joint carries it all. */
const LEAST_BUMPS = { all: 4, ground: 2 };

/** Only a die whose every pad is in a GSG row, for probes or bonds, has a use for a ground ring. */
export function hasGroundRing(design: Design): boolean {
  const allGsg = design.ports.every((port) => patternOf(design, port) === 'GSG');
  return allGsg && design.pads.style !== 'bump' && !design.biasPads?.length;
}

export function patternOf(design: Design, port: Port): PadPattern {
  const { pads, groundPads } = design;
  if (port.pad) return 'S';
  const pair = pairOf(design, port);
  if (pair?.some(({ pattern }) => pattern === 'GSSG')) return 'GSSG';
  const usual = pads.pattern === 'GSSG' && !pair ? 'GSG' : pads.pattern;
  return port.pattern ?? usual ?? (pads.style === 'bump' || groundPads ? 'S' : 'GSG');
}

/** The differential pair that a port is in, positive first. */
export function pairOf({ differential, ports }: Design, port: Port): Port[] | undefined {
  return differential?.map((pair) => pair.map((index) => ports[index])).find((pair) => pair.includes(port));
}

/** Every pad of a design: the ports', then the bias pads, then the ground pads that belong to no port. */
export function padRows(design: Design): PadRow[] {
  const rows = [...design.ports.flatMap((port) => portRows(design, port)), ...(design.biasPads ?? []).map(singleRow)];
  const hasGround = rows.some(({ pads }) => pads.some(({ net }) => net === GROUND_NET));
  const wanted = design.pads.style === 'bump' ? Math.max(LEAST_BUMPS.ground, LEAST_BUMPS.all - rows.length) : 1;
  const grounds: NonNullable<Design['groundPads']> =
    design.groundPads ?? Array.from({ length: hasGround ? 0 : wanted }, () => ({}));
  return [
    ...rows,
    ...grounds.map(({ pad, source }, index) => ({ name: `ground pad ${index + 1}`, pads: [ground(0)], pad, source })),
  ];
}

/** The same pads with no place given. One that stands alone is bound to no side either. */
export function withoutPadPlaces(design: Design): Pick<Design, 'ports' | 'groundPads' | 'biasPads'> {
  const { ports, groundPads, biasPads } = design;
  return {
    ports: ports.map((port): Port => {
      const { atNm: _at, pad: _pad, side, ...rest } = port;
      return patternOf(design, port) === 'S' ? { ...rest, pattern: 'S' } : { ...rest, ...(side && { side }) };
    }),
    ...(groundPads && { groundPads: groundPads.map(() => ({})) }),
    ...(biasPads && { biasPads: biasPads.map(({ side: _side, atNm: _at, pad: _pad, ...rest }) => rest) }),
  };
}

function ground(offset: number): RowPad {
  return { net: GROUND_NET, offset };
}

function singleRow({ name, net, side, atNm, pad, source }: PadSite): PadRow {
  return { name, pads: [{ name, net, offset: 0 }], ...(pad ? { pad } : { side, atNm }), source };
}

function portRows(design: Design, port: Port): PadRow[] {
  const pattern = patternOf(design, port);
  const pair = design.symmetry.find((names) => names.includes(port.name));
  // The image of a pad that is given by its centre is on no side either.
  const isImage = design.ports.some(({ name, pad }) => pad && pair?.includes(name));
  const row = singleRow(isImage ? { ...port, side: port.atNm === undefined ? undefined : port.side } : port);
  if (pattern !== 'GSSG') return [{ ...row, pads: [...row.pads, ...GROUNDS_OF_PATTERN[pattern].map(ground)] }];
  const [plus, minus] = pairOf(design, port) as Port[];
  if (port === minus) return [];
  // The anchor is the pad that "at" places, or else the middle of the row.
  const first = plus.atNm !== undefined ? 0 : minus.atNm !== undefined ? -1 : -0.5;
  const signals = [plus, minus].map(({ name, net }, index) => ({ name, net, offset: first + index }));
  const pads = [...signals, ground(first - 1), ground(first + 2)];
  return [{ ...row, pads, side: plus.side ?? minus.side, atNm: plus.atNm ?? minus.atNm }];
}

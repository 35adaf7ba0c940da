import { UnmetError } from '../base/errors.js';
import { formatLength, formatPlace } from '../base/format.js';
import { type Design, type DieRequest, GROUND_NET } from '../design/design.js';
import { type PadRow, padRows } from '../design/pad-rows.js';
import { barredUnderPads, padGapNm } from '../devices/pads.js';
import { containsRect, grow, type Point, rectAround, rectGap, type Side, snap } from '../geometry/shapes.js';
import { orientSide } from '../geometry/transform.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Mirror } from './symmetry.js';

/** A row of pads with all that is settled before placement. */
export interface MappedRow extends PadRow {
  /** The sides that it may lie on; unused when it has a `pad`. */
  sides: Side[];
  /** The row, by number, that is placed as its mirror image. */
  image?: number;
  /** It is its own image, or serves both halves alike. */
  isOnAxis?: boolean;
  /** It is no pad, but the through-substrate via of these parts. */
  viaOf?: number[];
}

/** In the order in which bumps take them, so that the signal crosses the die. */
const ALL_SIDES: readonly Side[] = ['west', 'east', 'north', 'south'];
const SIDES_ON_AXIS: readonly Side[] = ['west', 'east'];

/** The pads of a die without a ground ring. Refuses those that are pinned where no pad can be. */
export function mapPads(design: Design, pdk: Pdk, die: DieRequest, mirror: Mirror, sizeNm: number): MappedRow[] {
  const onGrid = (lengthNm: number): number => snap(lengthNm, pdk.gridNm);
  const rows = padRows(design).map(
    (row): MappedRow => ({
      ...row,
      sides: row.side ? [row.side] : [...ALL_SIDES],
      atNm: row.atNm && onGrid(row.atNm),
      pad: row.pad && { x: onGrid(row.pad.x), y: onGrid(row.pad.y) },
    }),
  );
  if (design.symmetry.length > 0) mirrorRows(rows, mirror, die.heightNm, pdk.gridNm);
  if (design.pads.style === 'bump' && !rows.some(({ pad }) => pad)) spreadOverSides(rows);
  requireRoomForPads(rows, pdk, die, sizeNm);
  return rows;
}

export function mirrorSide(side: Side): Side {
  return orientSide({ mirrored: true, quarterTurns: 0 }, side);
}

function isPlaced({ pad, atNm }: PadRow): boolean {
  return pad !== undefined || atNm !== undefined;
}

function mirrorRows(rows: MappedRow[], mirror: Mirror, heightNm: number | undefined, gridNm: number): void {
  const grounds = rows.filter((row) => !isPlaced(row) && row.pads[0].net === GROUND_NET);
  const partnerOf = (row: MappedRow): MappedRow | undefined => {
    if (grounds.includes(row)) return grounds[grounds.indexOf(row) ^ 1];
    const name = mirror.partnerOf.get(row.name);
    return name === undefined ? undefined : rows.find(({ pads }) => pads.some((pad) => pad.name === name));
  };
  for (const row of rows) {
    const partner = partnerOf(row);
    const { net } = row.pads[0];
    if (partner === row || (!partner && mirror.netOf.get(net) === net)) {
      const sides = row.sides.filter((side) => SIDES_ON_AXIS.includes(side));
      if (sides.length > 0 && !isPlaced(row)) Object.assign(row, { sides, isOnAxis: true });
    }
    // A GSSG row has two ports, and is the image of another only if their first ports are.
    if (!partner || partner === row || partnerOf(partner) !== row) continue;
    if (isPlaced(row) && heightNm !== undefined) placeAsImage(partner, row, heightNm, gridNm);
    if (isPlaced(row) || isPlaced(partner)) continue;
    row.image = rows.indexOf(partner);
    row.sides = row.sides.filter((side) => partner.sides.includes(mirrorSide(side)));
  }
}

function placeAsImage(row: MappedRow, of: MappedRow, heightNm: number, gridNm: number): void {
  const side = of.side && mirrorSide(of.side);
  const pad = of.pad && { x: of.pad.x, y: heightNm - of.pad.y };
  const atNm = of.atNm !== undefined && side === of.side ? heightNm - of.atNm : of.atNm;
  const isNear = (a = -Infinity, b = Infinity): boolean => Math.abs(a - b) <= gridNm;
  const agrees = pad ? isNear(row.pad?.x, pad.x) && isNear(row.pad?.y, pad.y) : isNear(row.atNm, atNm);
  if (agrees) return;
  if (isPlaced(row) || (pad && row.pads.length > 1)) {
    const where = pad ? `a single pad at ${formatPlace(pad)}` : `at ${formatLength(atNm ?? 0)} along its side`;
    throw new UnmetError(`as the image of ${of.name} in the die's east-west axis, ${row.name} is ${where}`, row.source);
  }
  Object.assign(row, { pad, atNm, side, sides: side ? [side] : [] });
}

/** With a bump on every side the die cannot tip over as the solder melts. */
function spreadOverSides(rows: MappedRow[]): void {
  const used = new Set(rows.flatMap(({ sides }) => (sides.length === 1 ? sides : [])));
  for (const row of rows) {
    if (row.sides.length === 1) continue;
    const choices =
      row.image === undefined ? row.sides : row.sides.toSorted((a, b) => +(b === 'north') - +(a === 'north'));
    const side = choices.find((it) => !used.has(it));
    if (!side) continue;
    row.sides = [side];
    used.add(side);
    if (row.image === undefined) continue;
    rows[row.image].sides = [mirrorSide(side)];
    used.add(mirrorSide(side));
  }
}

function requireRoomForPads(rows: MappedRow[], pdk: Pdk, { widthNm, heightNm }: DieRequest, sizeNm: number): void {
  const room = grow({ x0: 0, y0: 0, x1: widthNm ?? Infinity, y1: heightNm ?? Infinity }, -pdk.dieEdgeNm);
  const pinned = rows.filter((row): row is MappedRow & { pad: Point } => row.pad !== undefined);
  for (const [index, { name, pad, source }] of pinned.entries()) {
    const barred = barredUnderPads(pdk);
    if (barred) {
      const cause = `${pdk.name} allows no ${barred} under a pad, so pads stand on leads at the die's edge`;
      throw new UnmetError(`${name} is given by its centre, but ${cause}: give it a "side" and "at"`, source);
    }
    const rect = rectAround(pad, sizeNm);
    const where = `${name} is at ${formatPlace(pad)}, but a pad of ${formatLength(sizeNm)} must be`;
    if (!containsRect(room, rect)) {
      const needNm = pdk.dieEdgeNm + sizeNm / 2;
      throw new UnmetError(`${where} centred at least ${formatLength(needNm)} inside the die's edges`, source);
    }
    const near = pinned.slice(0, index).find((other) => rectGap(rectAround(other.pad, sizeNm), rect) < padGapNm(pdk));
    if (near) {
      const needNm = sizeNm + padGapNm(pdk);
      throw new UnmetError(`${where} at least ${formatLength(needNm)} from ${near.name}, along x or y`, source);
    }
  }
}

import { formatLength, formatPlace } from '../base/format.js';
import { GROUND_NET } from '../design/design.js';
import { backViaLandingNm } from '../devices/back-via.js';
import { padLeadNm, padSeatNm } from '../devices/pads.js';
import type { DocumentPad, DocumentPort } from '../document/document.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { MappedRow } from '../floorplan/pad-map.js';
import type { DiePad, DieRow, PlacedDie } from '../floorplan/placed-die.js';
import {
  boundsOfRects,
  OUTWARD,
  type Point,
  type Rect,
  rectAround,
  SIDES,
  type Side,
  snapUp,
  stepToward,
} from '../geometry/shapes.js';
import { withFeeds } from './microstrip-feeds.js';
import type { PadFrame } from './pad-frame.js';
import { backViaAt, seatPad } from './pad-leads.js';

/**
 * The pads of a row on a side, a whole number of tracks in from its anchor on the frame. With no side, the one pad is
 * at the anchor.
 */
export function layRow(
  { pads, rules, rimNm, padInsetNm }: FloorplanContext,
  row: MappedRow,
  anchor: Point,
  side: Side | undefined,
  isReversed: boolean,
): DieRow {
  const out = side ? OUTWARD[side] : { x: 0, y: 0 };
  const insetNm = snapUp(padInsetNm - rimNm, rules.pitchNm);
  const stepNm = isReversed ? -pads.pitchNm : pads.pitchNm;
  return {
    side,
    ...(row.viaOf && { isVia: true }),
    pads: row.pads.map(({ offset, ...pad }) => ({
      ...pad,
      at: {
        x: anchor.x - out.x * insetNm - out.y * offset * stepNm,
        y: anchor.y - out.y * insetNm + out.x * offset * stepNm,
      },
    })),
  };
}

/** No wire runs between the pads of a row, where a probe could touch it, nor beside their leads. */
export function rowBounds({ pdk, pads, rules }: FloorplanContext, { pads: own, side, isVia }: DieRow): Rect {
  const sideNm = isVia ? backViaLandingNm(pdk, rules.topLayer) : padSeatNm(pdk, pads.sizeNm);
  const centres = own.flatMap(({ at }) => (side ? [at, stepToward(at, side, padLeadNm(pdk, pads.sizeNm))] : at));
  return boundsOfRects(centres.map((at) => rectAround(at, sideNm)));
}

/** Whether the wiring meets the row's pads on the line of a feed or a lead, rather than on their own plates. */
export function hasLeads({ pdk, pads, hasMicrostripFeeds }: FloorplanContext, { side }: DieRow): boolean {
  return side !== undefined && (hasMicrostripFeeds || padLeadNm(pdk, pads.sizeNm) > 0);
}

/** The sides by which a wire may leave a pad of the row. */
export function accessSides(context: FloorplanContext, row: DieRow): readonly Side[] {
  const { side, pads } = row;
  return side && (pads.length > 1 || hasLeads(context, row)) ? [SIDES[(SIDES.indexOf(side) + 2) % 4]] : SIDES;
}

/** A port is referred to the ground pads of its row. Without any, and on bumps, it is referred to all of them. */
export function drawPadMap(context: FloorplanContext, placed: PlacedDie): PadFrame {
  const { design, pads, pdk } = context;
  const { die } = placed;
  const fed = placed.rows.filter(({ isVia }) => !isVia).map((row) => withFeeds(context, die, row));
  const wires = fed.flatMap((each) => each.wires);
  const vias = placed.rows.filter(({ isVia }) => isVia).map(({ pads: [{ at }] }) => backViaAt(pdk, at, 'routed'));
  const rows = fed.map(({ row }) => ({
    ...row,
    pads: row.pads.map((pad) => {
      const seated = seatPad(pdk, { ...pad, padNm: pads.sizeNm }, row.side);
      wires.push(...seated.wires);
      vias.push(...seated.vias);
      return { ...pad, at: seated.at };
    }),
  }));
  const groundsOf = (some: DieRow[]): Point[] =>
    some.flatMap((row) => row.pads.filter(({ net }) => net === GROUND_NET).map(({ at }) => at));
  const find = (name: string): { row: DieRow; pad: DocumentPad } => {
    const row = rows.find((it) => it.pads.some((pad) => pad.name === name)) as DieRow;
    const { net, at } = row.pads.find((pad) => pad.name === name) as DiePad;
    return { row, pad: { name, net, padNm: pads.sizeNm, at } };
  };
  const ports = design.ports.map(({ name }): DocumentPort => {
    const { row, pad } = find(name);
    const hasOwn = row.pads.length > 1 && design.pads.style !== 'bump';
    return { ...pad, side: row.side ?? nearestSide(die, pad.at), grounds: groundsOf(hasOwn ? [row] : rows) };
  });
  const biasPads = (design.biasPads ?? []).map(({ name }) => find(name).pad);
  return {
    ports,
    biasPads,
    wires,
    vias,
    warnings: [...fed.flatMap(({ warnings }) => warnings), ...pitchWarnings(context, rows)],
  };
}

export function nearestSide({ x0, y0, x1, y1 }: Rect, { x, y }: Point): Side {
  const gapsNm = { east: x1 - x, west: x - x0, north: y1 - y, south: y - y0 };
  return (['west', 'east', 'south', 'north'] as const).toSorted((a, b) => gapsNm[a] - gapsNm[b])[0];
}

/** The masks allow pads closer than the assembly does. */
function pitchWarnings({ design, pads: { pitchNm } }: FloorplanContext, rows: DieRow[]): string[] {
  const pads = rows.flatMap((row) => row.pads);
  const nameOf = ({ name, at }: DiePad): string => name ?? `ground at ${formatPlace(at)}`;
  const [closest] = pads
    .flatMap((a, index) =>
      pads.slice(index + 1).map((b) => ({ a, b, nm: Math.sqrt((a.at.x - b.at.x) ** 2 + (a.at.y - b.at.y) ** 2) })),
    )
    .sort((p, q) => p.nm - q.nm);
  if (!closest || closest.nm >= pitchNm) return [];
  const apart = `${nameOf(closest.a)} and ${nameOf(closest.b)} are ${formatLength(Math.round(closest.nm / 100) * 100)} apart`;
  return [`The pads of ${apart}, closer than the ${design.pads.style} pitch of ${formatLength(pitchNm)}.`];
}

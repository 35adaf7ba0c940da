// Where ground is the back metal: the through-substrate vias that the placer is given, and the room that all need.
import { UnmetError } from '../base/errors.js';
import { formatLength, formatPlace } from '../base/format.js';
import { type Component, type Design, GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { backViaLandingNm, backViaPitchNm } from '../devices/back-via.js';
import { padGapNm } from '../devices/pads.js';
import { type Point, rectAround, rectGap } from '../geometry/shapes.js';
import { type PadStyle, type Pdk, wireMetal } from '../pdk/pdk.js';
import type { MappedRow } from './pad-map.js';
import { type Mirror, straddlesAxis } from './symmetry.js';

/**
 * A via for each shunt part, as rows that follow the `first` rows of pads. A tank's two parts share one. A plate on the
 * axis of symmetry has one to either side, since its signal takes the axis.
 */
export function backViaRows(design: Design, mirror: Mirror, parallels: [number, number][], first: number): MappedRow[] {
  const { components } = design;
  const rows: MappedRow[] = [];
  const add = (parts: number[], more?: Partial<MappedRow>): void => {
    const name = `the via of ${components[parts[0]].name}`;
    rows.push({ name, pads: [{ net: GROUND_NET, offset: 0 }], sides: [], viaOf: parts, ...more });
  };
  const hasVia = (index: number): boolean => rows.some(({ viaOf }) => viaOf?.includes(index));
  const partnerOf = (index: number): number =>
    components.findIndex(({ name }) => name === mirror.partnerOf.get(components[index].name));
  for (const [index, part] of components.entries()) {
    if (!part.nets.includes(GROUND_NET) || hasVia(index)) continue;
    const tank = parallels.find(([one, other]) => one === index && other !== partnerOf(index) && !hasVia(other));
    const parts = tank ?? [index];
    const isOnAxis = liesOnAxis(part, mirror);
    const hasPlate = parts.some((each) => deviceOf(design, components[each]).placement.bottomPlate !== undefined);
    const images =
      isOnAxis && hasPlate ? parts : parts.map(partnerOf).filter((each) => components[each]?.nets.includes(GROUND_NET));
    if (images.length === 0) add(parts, { isOnAxis });
    else {
      add(parts, { image: first + rows.length + 1 });
      add(images, { image: first + rows.length - 1 });
    }
  }
  return rows;
}

function liesOnAxis(part: Component, mirror: Mirror): boolean {
  const isOwnImage = part.nets.every((net) => mirror.netOf.get(net) === net);
  return straddlesAxis(part, mirror) || (isOwnImage && !mirror.partnerOf.has(part.name));
}

/** Refuses ground pads that lie too close for each to have its via. */
export function requireRoomForPadVias(design: Design, pdk: Pdk, pads: PadStyle, rows: MappedRow[]): void {
  const viaPitchNm = backViaPitchNm(pdk);
  const cause = 'each ground pad has a via to the back metal';
  const besideNm = (pads.sizeNm + backViaLandingNm(pdk, wireMetal(pdk))) / 2 + padGapNm(pdk);
  for (const row of rows.filter((each) => each.pads.length > 1)) {
    const [one, other = Infinity] = row.pads.filter(({ net }) => net === GROUND_NET).map(({ offset }) => offset);
    const leastNm = Math.max(besideNm, viaPitchNm / Math.abs(other - one));
    if (pads.pitchNm >= leastNm) continue;
    throw new UnmetError(
      `${cause}, so the pads of ${row.name} need a pitch of at least ${formatLength(Math.ceil(leastNm / 1000) * 1000)}`,
      design.pads.source,
    );
  }
  const pinned = rows.filter((row): row is MappedRow & { pad: Point } => !!row.pad && row.pads[0].net === GROUND_NET);
  for (const [index, { name, pad, source }] of pinned.entries()) {
    const near = pinned
      .slice(0, index)
      .find((other) => rectGap(rectAround(other.pad, 0), rectAround(pad, 0)) < viaPitchNm);
    if (!near) continue;
    const remedy = `it must be at least ${formatLength(viaPitchNm)} from ${near.name}, along x or y`;
    throw new UnmetError(`${name} is at ${formatPlace(pad)}, but ${cause}, so ${remedy}`, source);
  }
}

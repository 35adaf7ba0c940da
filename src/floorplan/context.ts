import { InputError, UnmetError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { type Design, type DieRequest, GROUND_NET, type HandWire } from '../design/design.js';
import { hasGroundRing, padRows } from '../design/pad-rows.js';
import { backViaLandingNm, backViaPitchNm } from '../devices/back-via.js';
import { padGapNm, padLeadNm, padSeatNm, padStyle } from '../devices/pads.js';
import { narrowWiring, type WiringRules, wiringRules } from '../devices/wiring-rules.js';
import { type Point, samePoint, snap, snapDown, snapUp } from '../geometry/shapes.js';
import type { Wire } from '../layout/conductors.js';
import type { PartValue } from '../layout/layout.js';
import { hasBackGround, keepsUnderPadsClear, metalNamed, type PadStyle, type Pdk } from '../pdk/pdk.js';
import { backViaRows, requireRoomForPadVias } from './back-vias.js';
import { type MappedRow, mapPads } from './pad-map.js';
import type { SearchConfig } from './search-config.js';
import type { Sensitivities } from './sensitivities.js';
import type { Style } from './style.js';
import { findMirror, type Mirror } from './symmetry.js';

/** What a part is to be sized for. A part that its dimensions define has no value. */
export interface Target {
  value?: PartValue;
  skewH?: number;
  /** The outline that a coil should come near. If absent, the style and the goals say what its area is worth. */
  areaNm2?: number;
}

export type Targets = ReadonlyMap<string, Target>;

export interface FloorplanRequest {
  design: Design;
  pdk: Pdk;
  targets: Targets;
  style: Style;
  weights: Sensitivities;
  config: SearchConfig;
}

/** All that stays the same while one floorplan is sought. */
export interface FloorplanContext extends FloorplanRequest {
  die: DieRequest;
  rules: WiringRules;
  pads: PadStyle;
  padGapNm: number;
  /** The pads of a die that has no ground ring, then its through-substrate vias. */
  padMap?: MappedRow[];
  /** The least gap between two of those rows. */
  rowGapNm: number;
  /** From the die's edge to where the wiring meets a pad on that side. */
  padInsetNm: number;
  /** Whether rows of pads keep to the parts, with microstrip from there out to the edge of a fixed die. */
  hasMicrostripFeeds: boolean;
  keepsUnderPadsClear: boolean;
  /** From the die's edge to the frame: the centres of a ring's pads, or else the outermost track. */
  rimNm: number;
  /** Of the ground ring at its ports, and of its rails between them. Both share their outer edge. */
  ringWidthNm: number;
  railWidthNm: number;
  /** How far a bridge is set in from the ring, to pass beside a bond pad: bonding can crack the layers under one. */
  bridgeInsetNm: number;
  bridgeWidthNm: number;
  /** The length of wire that a bend or a via is worth. */
  bendTracks: number;
  /** Pairs of parts, by number, that share both of their nets and pass a current round between them. */
  parallels: [number, number][];
  mirror: Mirror;
  /** Ground first. */
  nets: string[];
  handWires: { net: string; wire: Wire }[];
  /** Where node (0, 0) lies in the die. Known beforehand only when something is pinned. */
  originNm?: Point;
  /** In a design that is spread out for routing: where each pinned part will stand after compaction. */
  finalPlaces?: (Point | undefined)[];
}

const BEND_PER_PITCH = 2.5;

export function floorplanContext(request: FloorplanRequest, die: DieRequest): FloorplanContext {
  const { design, pdk, style } = request;
  const fullRules = wiringRules(pdk);
  const rules = style.isTight ? narrowWiring(fullRules) : fullRules;
  const pads = padStyle(pdk, design.pads);
  const onGrid = (lengthNm?: number): number | undefined => lengthNm && snap(lengthNm, pdk.gridNm);
  const outline = { ...die, widthNm: onGrid(die.widthNm), heightNm: onGrid(die.heightNm) };
  const mirror = findMirror(design, outline.heightNm);
  const parallels = parallelParts(design);
  const seatNm = padSeatNm(pdk, pads.sizeNm);
  const isOverGround = hasBackGround(pdk);
  const padMap = hasGroundRing(design) && !isOverGround ? undefined : mapPads(design, pdk, outline, mirror, seatNm);
  if (padMap && isOverGround) {
    requireRoomForPadVias(design, pdk, pads, padMap);
    padMap.push(...backViaRows(design, mirror, parallels, padMap.length));
  }
  const padInsetNm = pdk.dieEdgeNm + padLeadNm(pdk, pads.sizeNm) + seatNm / 2;
  const ringWidthNm = padMap ? 0 : Math.min(pads.sizeNm, snap(rules.widestNm, rules.stepNm));
  const keepsOut = keepsUnderPadsClear(pdk);
  const bridgeRoomNm = keepsOut && !padMap ? roomBetweenPadsNm(design, rules, pads) : Infinity;
  const bridgeWidthNm = Math.min(2 * fullRules.wireNm, ringWidthNm, bridgeRoomNm);
  // A pinned part or wire may be where the bridge would go.
  const bridgeMoves =
    (design.pads.style === 'bond' && design.wires.length === 0 && !design.components.some((part) => part.at)) ||
    keepsOut;
  const context: FloorplanContext = {
    ...request,
    die: outline,
    rules,
    pads,
    padGapNm: padGapNm(pdk),
    padMap,
    rowGapNm: Math.max(
      pads.pitchNm - pads.sizeNm,
      isOverGround ? backViaPitchNm(pdk) - backViaLandingNm(pdk, rules.topLayer) : 0,
    ),
    padInsetNm,
    hasMicrostripFeeds: isOverGround && (die.widthNm ?? die.heightNm) !== undefined && !padMap?.some(({ pad }) => pad),
    keepsUnderPadsClear: keepsOut || padMap !== undefined,
    rimNm: snapUp(padMap ? pdk.dieEdgeNm + overhangNm(rules) : padInsetNm, pdk.gridNm),
    ringWidthNm,
    railWidthNm: style.isTight && !padMap ? narrowRailNm(rules, pads, ringWidthNm) : ringWidthNm,
    bridgeInsetNm: bridgeMoves ? snapUp((pads.sizeNm + bridgeWidthNm) / 2 + rules.spaceNm, rules.stepNm) : 0,
    bridgeWidthNm,
    bendTracks: (BEND_PER_PITCH * fullRules.pitchNm) / rules.pitchNm,
    parallels,
    mirror,
    nets: [
      ...new Set([
        GROUND_NET,
        ...design.ports.map((port) => port.net),
        ...design.components.flatMap((part) => part.nets),
      ]),
    ],
    handWires: design.wires.map((hand) => ({ net: hand.net, wire: handWire(pdk, fullRules, hand) })),
  };
  if (!hasPins(design)) return context;
  return { ...context, originNm: pinnedOrigin(context) };
}

/** In a symmetric die the tracks along x follow from its height, and may yet suit the ports while that is open. */
export function hasPortOffTrack({ design, die, rules, originNm }: FloorplanContext): boolean {
  return design.ports.some(({ side, atNm }) => {
    const along = side === 'west' || side === 'east' ? 'y' : 'x';
    const isOpen = along === 'y' && design.symmetry.length > 0 && die.heightNm === undefined;
    return atNm !== undefined && originNm && !isOpen && (atNm - originNm[along]) % rules.pitchNm !== 0;
  });
}

/** For the end of a bridge: from the ring's opening for the signal to the ground pad. */
function roomBetweenPadsNm(design: Design, { spaceNm, landingNm, stepNm }: WiringRules, pads: PadStyle): number {
  const gapNm = pads.pitchNm - pads.sizeNm;
  const roomNm = snapDown(Math.min(gapNm / 2, gapNm - spaceNm), stepNm);
  if (roomNm >= landingNm) return roomNm;
  const leastNm = pads.sizeNm + landingNm + Math.max(landingNm, spaceNm);
  throw new UnmetError(
    `the process allows no metal under a pad, so the ground ring's bridge needs a pitch of at least ${formatLength(leastNm)}`,
    design.pads.source,
  );
}

/** How far a wire on a track, or a part that blocks no node beyond it, may reach past that track. */
function overhangNm({ laneNm, spaceNm, pitchNm }: WiringRules): number {
  return Math.max(laneNm / 2, pitchNm - laneNm / 2 - spaceNm);
}

/** From the frame to the first track inside it that a wire may use. */
export function ringTracks({ rules, pads, padMap, ringWidthNm, railWidthNm }: FloorplanContext): number {
  if (padMap) return 0;
  return firstFreeTrack(rules, railWidthNm < ringWidthNm ? railWidthNm - ringWidthNm / 2 : pads.sizeNm / 2);
}

/** The same, beside a port's pads and bridge. */
export function padTracks({ rules, pads, bridgeInsetNm, bridgeWidthNm }: FloorplanContext): number {
  return firstFreeTrack(rules, Math.max(pads.sizeNm / 2, bridgeInsetNm + bridgeWidthNm / 2));
}

function firstFreeTrack({ spaceNm, wireNm, pitchNm }: WiringRules, metalNm: number): number {
  return Math.ceil((metalNm + spaceNm + wireNm / 2) / pitchNm);
}

/** Half the ring's width. */
function narrowRailNm(rules: WiringRules, pads: PadStyle, ringWidthNm: number): number {
  const widthNm = snapUp(Math.max(ringWidthNm / 2, rules.laneNm), 2 * rules.stepNm);
  const onGrid = (ringWidthNm - widthNm) % rules.stepNm === 0;
  return onGrid && widthNm < ringWidthNm && ringWidthNm === pads.sizeNm ? widthNm : ringWidthNm;
}

/** Shunt parts count only as a tank: between two of one kind no current circles. */
function parallelParts({ components }: Design): [number, number][] {
  return components.flatMap(({ nets, type }, first): [number, number][] => {
    const second = components.findIndex(
      (other, index) =>
        index > first &&
        other.nets.length === 2 &&
        other.nets.every((net) => nets.includes(net)) &&
        (other.type !== type || !nets.includes(GROUND_NET)),
    );
    return nets.length === 2 && second >= 0 ? [[first, second]] : [];
  });
}

/** Whether anything is given in die coordinates. */
export function hasPins(design: Design): boolean {
  const hasPinnedPad = padRows(design).some(({ pad, atNm }) => pad || atNm !== undefined);
  return hasPinnedPad || design.components.some((part) => part.at) || design.wires.length > 0;
}

export function snapPoint({ gridNm }: Pdk, { x, y }: Point): Point {
  return { x: snap(x, gridNm), y: snap(y, gridNm) };
}

/** Tracks run through the first pinned thing, which then needs no jog, and along the axis of a symmetric die. */
function pinnedOrigin({ design, pdk, die, handWires }: FloorplanContext): Point {
  const rows = padRows(design);
  const portAt = (sides: string[]): number | undefined =>
    rows.find((row) => row.atNm !== undefined && sides.includes(row.side ?? ''))?.atNm;
  const first =
    design.components.find((part) => part.at)?.at ?? handWires[0]?.wire.points[0] ?? rows.find(({ pad }) => pad)?.pad;
  const middle = { x: (die.widthNm ?? 0) / 2, y: (die.heightNm ?? 0) / 2 };
  return snapPoint(pdk, {
    x: first?.x ?? portAt(['north', 'south']) ?? middle.x,
    y: design.symmetry.length > 0 ? middle.y : (first?.y ?? portAt(['west', 'east']) ?? middle.y),
  });
}

function handWire(
  pdk: Pdk,
  rules: WiringRules,
  { points, layer = rules.topLayer, widthNm = rules.wireNm, source }: HandWire,
): Wire {
  if (layer !== rules.topLayer && layer !== rules.lowLayer) {
    throw new InputError(`a wire runs on ${rules.topLayer} or ${rules.lowLayer}, not on ${layer}`, source);
  }
  const leastNm = metalNamed(pdk, layer).minWidthNm;
  if (widthNm < leastNm) throw new UnmetError(`a wire on ${layer} is at least ${formatLength(leastNm)} wide`, source);
  const snapped = points
    .map((point) => snapPoint(pdk, point))
    .filter((point, index, all) => index === 0 || !samePoint(point, all[index - 1]));
  const slanted = snapped.some(
    (point, index) => index > 0 && point.x !== snapped[index - 1].x && point.y !== snapped[index - 1].y,
  );
  if (snapped.length < 2 || slanted)
    throw new InputError('a wire needs two or more points, each in line with the last along x or y', source);
  return { layer, widthNm: snapUp(widthNm, rules.stepNm), points: snapped };
}

import type { Design, DieRequest } from '../design/design.js';
import { padRows, withoutPadPlaces } from '../design/pad-rows.js';
import { type FloorplanContext, snapPoint } from '../floorplan/context.js';
import type { Point } from '../geometry/shapes.js';
import { rectHeight, rectWidth, samePoint, snap, snapUp } from '../geometry/shapes.js';
import type { CellSource } from '../place/part-cells.js';
import type { Floorplan } from './floorplan.js';

export function withoutPartPins(design: Design): Design {
  return { ...design, components: design.components.map((part) => ({ ...part, at: undefined })) };
}

export function withoutPins(design: Design): Design {
  return { ...withoutPartPins(design), ...withoutPadPlaces(design), wires: [] };
}

/** A floorplan of the design without its pins, as one of `context`, if everything that is pinned stands there already. */
export function keptAsPinned(context: FloorplanContext, free: Floorplan): Floorplan | undefined {
  const { design, pdk } = context;
  const { parts, ports } = free.document;
  const agrees =
    design.components.every(({ at }, index) => !at || samePoint(snapPoint(pdk, at), parts[index].placement.origin)) &&
    design.ports.every(
      ({ atNm, side }, index) =>
        atNm === undefined || atNm === ports[index].at[side === 'west' || side === 'east' ? 'y' : 'x'],
    );
  return agrees ? { ...free, context } : undefined;
}

/** A design whose die and pins are all further from the origin, which leaves the routing grid room between its parts. */
export function spreadOut(
  { design, die, rules }: FloorplanContext,
  times: number,
): { design: Design; die: DieRequest } {
  // On tracks, so that what is in line needs no jog.
  const far = (lengthNm?: number): number | undefined => lengthNm && snap(times * lengthNm, 2 * rules.pitchNm);
  const farPoint = <At extends Point | undefined>(at: At): At => at && { ...at, x: far(at.x), y: far(at.y) };
  const farPad = <Pad extends { pad?: Point; atNm?: number }>(pad: Pad): Pad => ({
    ...pad,
    pad: farPoint(pad.pad),
    atNm: far(pad.atNm),
  });
  return {
    die: { ...die, widthNm: far(die.widthNm), heightNm: far(die.heightNm) },
    design: {
      ...design,
      components: design.components.map((part) => ({ ...part, at: farPoint(part.at) })),
      ports: design.ports.map(farPad),
      biasPads: design.biasPads?.map(farPad),
      groundPads: design.groundPads?.map(farPad),
    },
  };
}

/** A part that has no partner and is pinned within this share of the height from the axis is taken to be on it. */
const NEAR_AXIS = 0.15;
const GROWTHS = [1, 1.1, 1.3, 1.6, 2.1];

/**
 * Heights for a symmetric die of free size, to be tried in turn. Its axis is at half the height, so the pins settle
 * that, or put a bound on it. `freeNm` gives the height that the die has without pins.
 */
export function heightsAroundPins(
  { design, mirror, rules, rimNm, railWidthNm, ringWidthNm, pads }: FloorplanContext,
  source: CellSource,
  freeNm: () => number,
): number[] {
  const rows = padRows(design).map(({ name, pad, side, atNm }) => ({
    name,
    y: pad?.y ?? (side === 'west' || side === 'east' ? atNm : undefined),
    reachNm: (pad ? 0 : pads.pitchNm) + (pads.sizeNm - ringWidthNm) / 2,
  }));
  const pins = [...design.components.map(({ name, at }) => ({ name, y: at?.y })), ...rows];
  const pinned = new Map(pins.flatMap(({ name, y }) => (y === undefined ? [] : [[name, y]])));
  const pair = design.symmetry.find((names) => names.every((name) => pinned.has(name)));
  if (pair) return [pair.reduce((sum, name) => sum + (pinned.get(name) as number), 0)];

  const laneNm = rules.laneNm + 2 * rules.spaceNm;
  const topsNm = [
    ...design.components.flatMap((part) => {
      if (!part.at) return [];
      const { bounds } = source.draw(part);
      return (
        part.at.y + Math.min(rectWidth(bounds), rectHeight(bounds)) / 2 + rules.spaceNm + railWidthNm - ringWidthNm / 2
      );
    }),
    ...rows.flatMap(({ y, reachNm }) => (y === undefined ? [] : y + reachNm)),
    ...design.wires.flatMap(({ points }) => points.map(({ y }) => y + laneNm + ringWidthNm / 2)),
  ];
  const neededNm = rimNm + Math.max(0, ...topsNm);
  const leastNm = Math.max(freeNm(), neededNm);
  const [onAxisNm] = [...pinned]
    .filter(
      ([name, y]) =>
        !mirror.partnerOf.has(name) && 2 * y >= neededNm && Math.abs(y - leastNm / 2) <= NEAR_AXIS * leastNm,
    )
    .map(([, y]) => 2 * y)
    .sort((a, b) => Math.abs(a - leastNm) - Math.abs(b - leastNm));
  // A whole number of tracks from the axis, a pinned part needs no jogs.
  const [firstNm = 0] = pinned.values();
  const onTrack = (heightNm: number): number => 2 * (firstNm + snapUp(heightNm / 2 - firstNm, rules.pitchNm));
  const grown = GROWTHS.map((times) => onTrack(times * leastNm));
  return [...new Set([...(onAxisNm === undefined ? [] : [onAxisNm]), ...grown])];
}

import { unlessUnmet } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { type Component, type Design, GROUND_NET, nominalValue } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { snapPoint } from '../floorplan/context.js';
import { STYLES } from '../floorplan/style.js';
import { findMirror } from '../floorplan/symmetry.js';
import { groupBy } from '../geometry/groups.js';
import {
  boundsOfRects,
  containsRect,
  grow,
  manhattan,
  type Point,
  type Rect,
  rectArea,
  rectGap,
  rectHeight,
  rectWidth,
  snap,
  stepToward,
} from '../geometry/shapes.js';
import { mirrorOrientation, ORIENTATIONS, type Placement, placeRect, translation } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import { nominalTargets } from '../place/nominal.js';
import { cellSource } from '../place/part-cells.js';
import { roomForMetal } from './clearance.js';
import { pathCosts } from './connect.js';
import type { Draft, DraftPart } from './draft.js';
import { EditError } from './edit-error.js';
import { netOrders } from './match-design.js';
import { distanceBetween, type Metal, metalOf, pointRect } from './metal.js';
import { type Footprint, footprintOf, type Site } from './site.js';

interface Spot {
  part: DraftPart;
  estimateNm: number;
}

/** So many of the most promising spots are routed in earnest. */
const SPOTS_TRIED = 8;
/** Pads in line that span more than this many of their sides are no probe's row. */
const LONGEST_ROW_PADS = 7;
/** The gap that a coil would like to other coils, as a share of its size. */
const COIL_GAP_SHARE = 0.2;

/**
 * Groups of places for a part that the die lacks, the better group first: the image of its partner, a coil of good
 * Q before a smaller one, and free space before places from which routed wires would have to give way.
 */
export function* spotsFor(component: Component, design: Design, draft: Draft, site: Site): Generator<DraftPart[]> {
  const { pdk } = site;
  const nominal = nominalValue(component);
  const styles = deviceOf(design, component).placement.strayField ? [STYLES[2], STYLES[4], STYLES[5]] : [undefined];
  const cellsOf = (style: (typeof styles)[number]): Cell[] => {
    const source = cellSource(design, pdk, nominalTargets(design), style);
    const cell = source.draw(component);
    const exits = source.sketch(component, false).flatMap(({ exit }) => exit ?? []);
    return [...new Set([cell, ...exits.flatMap((exit) => unlessUnmet(() => source.draw(component, exit)) ?? [])])];
  };
  const partsOf = (cell: Cell): DraftPart[] =>
    ordersFor(design, component).flatMap((nets) =>
      (component.orientation ? [component.orientation] : ORIENTATIONS).map((orientation) => ({
        name: component.name,
        type: cell.type,
        ...(cell.options && { options: cell.options }),
        dimensions: cell.dimensions,
        ...(component.cell !== undefined && { generated: cell }),
        placement: { ...orientation, origin: { x: 0, y: 0 } },
        nets,
        nominal,
        target: nominal,
        isNew: true,
      })),
    );
  const partner = draft.parts.find(({ name }) => name === findMirror(design).partnerOf.get(component.name));
  if (partner && !component.at && JSON.stringify(partner.nominal) === JSON.stringify(nominal)) {
    const { origin } = partner.placement;
    const placement = { ...mirrorOrientation(partner.placement), origin: { x: origin.x, y: draft.die.y1 - origin.y } };
    yield netOrders(design, component).map((nets) => ({
      ...partner,
      name: component.name,
      placement,
      nets,
      item: undefined,
      isNew: true,
    }));
  }
  const metal = [...site.pins, ...site.pads, ...metalOf(pdk, draft)];
  for (const displaces of [false, true]) {
    for (const style of styles) {
      const footprints = distinct(
        cellsOf(style).flatMap((cell) => partsOf(cell).map((part) => footprintOf(part, cell, pdk))),
      );
      const spots = footprints.flatMap((footprint) => spotsOf(site, footprint, metal, component.at, displaces));
      yield spread(spots, site.rules.pitchNm);
    }
  }
}

export function noRoomFor(component: Component, design: Design, site: Site): EditError {
  const { bounds } = cellSource(design, site.pdk, nominalTargets(design), STYLES[5]).draw(component);
  const size = `${rectWidth(bounds) / 1000} × ${formatLength(rectHeight(bounds))}`;
  return new EditError(
    `the die has no free place from which the new part ${component.name}, of ${size}, can be wired: ` +
      'move other parts to make one, or build the design afresh',
    [],
  );
}

/** A grounded plate keeps its large bottom plate on ground, where the substrate cannot load the signal. */
function ordersFor(design: Design, component: Component): string[][] {
  const orders = netOrders(design, component);
  const bottom = deviceOf(design, component).placement.bottomPlate ?? -1;
  const grounded = orders.filter((nets) => nets[bottom] === GROUND_NET);
  return grounded.length > 0 ? grounded : orders;
}

function distinct(footprints: Footprint[]): Footprint[] {
  const keyOf = ({ bounds, pins }: Footprint): string =>
    JSON.stringify([bounds, pins.map(({ net, at, layers }) => JSON.stringify([net, at, layers])).sort()]);
  return [...new Map(footprints.toReversed().map((footprint) => [keyOf(footprint), footprint])).values()].reverse();
}

/** `footprint` stands at the origin. It is tried against each obstacle, and in line with each end of its nets. */
function spotsOf(
  site: Site,
  footprint: Footprint,
  metal: Metal[],
  pinned: Point | undefined,
  displaces: boolean,
): Spot[] {
  const { rules, pdk } = site;
  const { part, bounds, pins } = footprint;
  const at = (origin: Point): DraftPart => ({ ...part, placement: { ...part.placement, origin } as Placement });
  const ofNet = pins.map(({ net }) => metal.filter((other) => other.net === net));
  const laneNm = rules.wireNm / 2 + rules.spaceNm;
  const escapes = pins.map((pin) => (pin.sides.length === 1 ? stepToward(pin.at, pin.sides[0], laneNm) : pin.at));
  const { bendNm } = pathCosts(site, GROUND_NET);
  const wiringNm = (origin: Point): number =>
    escapes.reduce((sum, { x, y }, slot) => {
      const from = pointRect({ x: origin.x + x, y: origin.y + y });
      const costsNm = ofNet[slot].map(({ core }) => {
        const distanceNm = distanceBetween(from, core);
        return distanceNm + (distanceNm > rectGap(from, core) && distanceNm > 0 ? bendNm : 0);
      });
      return sum + (costsNm.length > 0 ? Math.min(...costsNm) : 0);
    }, 0);
  if (pinned) return [{ part: at(snapPoint(pdk, pinned)), estimateNm: wiringNm(pinned) }];

  const own = boundsOfRects([bounds, ...escapes.map((end) => grow(pointRect(end), rules.landingNm / 2))]);
  const routed = metal.filter(({ role }) => role === 'routed');
  const obstacles = [
    ...site.footprints.map((other) => grow(other.bounds, displaces ? rules.spaceNm : rules.spaceNm + rules.landingNm)),
    ...metal
      .filter(({ kind, role }) => kind !== 'pin' && !(displaces && role === 'routed'))
      .map(({ rect }) => grow(rect, rules.spaceNm)),
    ...probeRows(site).map((rect) => grow(rect, rules.spaceNm)),
  ];
  const rails = metal.filter(
    (other) => other.kind === 'segment' && other.role === 'frame' && other.owner.points.length > 2,
  );
  const room = rails.length > 0 ? boundsOfRects(rails.map(({ core }) => core)) : roomForMetal(site);
  const lines = (axis: 'x' | 'y'): number[] => {
    const [low, high] = [`${axis}0`, `${axis}1`] as const;
    const beside = obstacles.flatMap((rect) => [rect[low] - own[high], rect[high] - own[low]]);
    const inLine = pins.flatMap((pin, slot) =>
      ofNet[slot].flatMap(({ core }) => (core[low] === core[high] ? core[low] - pin.at[axis] : [])),
    );
    return [
      ...new Set(
        [room[low] - own[low], room[high] - own[high], ...beside, ...inLine].map((line) => snap(line, pdk.gridNm)),
      ),
    ];
  };
  const coils = site.footprints.filter((other) =>
    [part, other.part].every((it) => site.devices.of(it).placement.strayField),
  );
  const coilGapNm = COIL_GAP_SHARE * Math.sqrt(rectArea(bounds));
  const ys = lines('y');
  return lines('x').flatMap((x) => {
    const inColumn = obstacles.filter((rect) => rect.x0 < x + own.x1 && rect.x1 > x + own.x0);
    return ys.flatMap((y): Spot[] => {
      if (inColumn.some((rect) => rect.y0 < y + own.y1 && rect.y1 > y + own.y0)) return [];
      const taken: Rect = placeRect(translation({ x, y }), own);
      if (!containsRect(room, taken)) return [];
      const crowdingNm = coils.reduce((sum, other) => sum + Math.max(0, coilGapNm - rectGap(other.bounds, taken)), 0);
      const displaced = displaces ? routed.filter(({ rect }) => rectGap(rect, taken) < rules.spaceNm).length : 0;
      return [{ part: at({ x, y }), estimateNm: wiringNm({ x, y }) + 4 * crowdingNm + 2 * bendNm * displaced }];
    });
  });
}

/** No part goes between the pads of a row, where a probe could touch it. */
function probeRows({ pads }: Site): Rect[] {
  return [...groupBy(pads, ({ owner }) => owner).values()]
    .filter(
      (own) =>
        own.length <= 3 && (['x', 'y'] as const).some((axis) => own.every(({ at }) => at[axis] === own[0].at[axis])),
    )
    .map((own) => boundsOfRects(own.map(({ rect }) => rect)))
    .filter(
      (row) =>
        Math.max(rectWidth(row), rectHeight(row)) <= LONGEST_ROW_PADS * Math.min(rectWidth(row), rectHeight(row)),
    );
}

/** The best few, of which no two are nearly the same. */
function spread(spots: Spot[], apartNm: number): DraftPart[] {
  const chosen: DraftPart[] = [];
  for (const { part } of spots.sort((a, b) => a.estimateNm - b.estimateNm)) {
    const near = chosen.filter(({ placement }) => manhattan(placement.origin, part.placement.origin) < apartNm);
    const isAlike = ({ placement }: DraftPart): boolean =>
      placement.mirrored === part.placement.mirrored && placement.quarterTurns === part.placement.quarterTurns;
    if (near.length < 3 && !near.some(isAlike) && chosen.push(part) === SPOTS_TRIED) break;
  }
  return chosen;
}

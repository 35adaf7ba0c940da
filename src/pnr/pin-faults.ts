import { UnmetError } from '../base/errors.js';
import { formatLength, formatPlace } from '../base/format.js';
import { type FloorplanContext, snapPoint } from '../floorplan/context.js';
import {
  containsRect,
  grow,
  type Point,
  type Rect,
  rectAround,
  rectGap,
  rectHeight,
  rectWidth,
  samePoint,
} from '../geometry/shapes.js';
import { wireRects } from '../layout/rects.js';
import type { CellSource } from '../place/part-cells.js';
import type { Floorplan } from './floorplan.js';

/** Refuses pins that no placement could honour. `source` should draw the smallest cells. */
export function requireRoomForPins(
  { design, die, rimNm, ringWidthNm, railWidthNm, rules, pads, padMap, handWires }: FloorplanContext,
  source: CellSource,
): void {
  const pinned = design.components.flatMap((part) => {
    if (!part.at) return [];
    const { bounds } = source.draw(part);
    return [{ part, rect: rectAround(part.at, Math.min(rectWidth(bounds), rectHeight(bounds))) }];
  });
  const padUnder = (rect: Rect): string | undefined =>
    padMap?.find(({ pad }) => pad && rectGap(rectAround(pad, pads.sizeNm), rect) < rules.spaceNm)?.name;
  for (const [index, { net, wire }] of handWires.entries()) {
    const pad = wireRects(wire).map(padUnder).find(Boolean);
    if (!pad) continue;
    const remedy = `end it ${formatLength(3 * rules.laneNm + 3 * rules.spaceNm)} short, and the router joins it to its net`;
    throw new UnmetError(`the wire on ${net} runs into the pad of ${pad}: ${remedy}`, design.wires[index].source);
  }
  const marginNm = rimNm + railWidthNm - ringWidthNm / 2 + rules.spaceNm;
  const room = grow({ x0: 0, y0: 0, x1: die.widthNm ?? Infinity, y1: die.heightNm ?? Infinity }, -marginNm);
  pinned.forEach(({ part, rect }, index) => {
    const where = `${part.name} is pinned at ${formatPlace(part.at as Point)}`;
    if (!containsRect(room, rect)) {
      const needNm = marginNm + rectWidth(rect) / 2;
      throw new UnmetError(
        `${where}, but must be at least ${formatLength(needNm)} inside the die's edges${ringWidthNm > 0 ? ' to clear the ground ring' : ''}`,
        part.source,
      );
    }
    const covered = padUnder(rect);
    if (covered) throw new UnmetError(`${where}, where it overlaps the pad of ${covered}`, part.source);
    const other = pinned.slice(0, index).find((earlier) => rectGap(earlier.rect, rect) < rules.spaceNm);
    if (other) throw new UnmetError(`${where}, where it overlaps ${other.part.name}`, part.source);
  });
}

/** Symmetry decides where the second of a pair goes. A pin that says otherwise must not be dropped unseen. */
export function requirePinsHonoured({ context: { design, pdk, mirror }, document }: Floorplan): void {
  design.components.forEach(({ name, at, orientation, source }, index) => {
    const { origin, mirrored, quarterTurns } = document.parts[index].placement;
    const partner = mirror.partnerOf.get(name);
    if (at && !samePoint(origin, snapPoint(pdk, at))) {
      throw new UnmetError(
        `${name} is pinned at ${formatPlace(at)}, but as the image of ${partner} it lies at ${formatPlace(origin)}`,
        source,
      );
    }
    if (orientation && (orientation.mirrored !== mirrored || orientation.quarterTurns !== quarterTurns)) {
      throw new UnmetError(
        `as the image of ${partner}, ${name} has rotate: ${90 * quarterTurns} and mirror: ${mirrored}; fix one of the two only`,
        source,
      );
    }
  });
  design.ports.forEach(({ name, atNm, source }, index) => {
    const { side, at } = document.ports[index];
    const alongNm = side === 'west' || side === 'east' ? at.y : at.x;
    if (atNm !== undefined && Math.abs(alongNm - atNm) > pdk.gridNm) {
      throw new UnmetError(
        `as the image of ${mirror.partnerOf.get(name)}, ${name} lies at ${formatPlace(at)}; pin one of the two only`,
        source,
      );
    }
  });
}

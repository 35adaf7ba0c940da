import { formatLength, formatPlace } from '../base/format.js';
import { containsRect, type Point, rectCentre } from '../geometry/shapes.js';
import { type Clash, firstOf, metalClash, partClash, partsClash, roomForMetal } from './clearance.js';
import type { Connectivity } from './connectivity.js';
import type { Draft } from './draft.js';
import { EditError } from './edit-error.js';
import { describe, isBackVia, type Metal } from './metal.js';
import type { Footprint, Site } from './site.js';

/** Before anything is worked out from the wires. */
export function requireDrawableWires({ wires }: Draft): void {
  for (const { points, net, item } of wires) {
    const slanted = points.findIndex(
      (point, index) => index > 0 && point.x !== points[index - 1].x && point.y !== points[index - 1].y,
    );
    if (slanted < 0) continue;
    const [from, to] = [points[slanted - 1], points[slanted]].map(formatPlace);
    throw new EditError(`a wire on net ${net} runs from ${from} to ${to}, which is not along x or y`, [item]);
  }
}

/** Refuses what no rerouting can mend: a conflict among parts, pads, the frame and hand wires. */
export function requireNoConflict(site: Site, graph: Connectivity): void {
  // Of two parts, one that has lost a wire is the one that was moved.
  const isLoose = ({ pins }: Footprint): boolean => pins.some((pin) => graph.neighboursOf(pin).length === 0);
  const footprints = site.footprints.toSorted((a, b) => Number(isLoose(b)) - Number(isLoose(a)));
  const fixed = graph.metal
    .filter(({ kind, role }) => kind !== 'pin' && role !== 'routed')
    .sort((a, b) => suspicion(graph, b) - suspicion(graph, a));
  for (const [index, footprint] of footprints.entries()) {
    const { part, bounds } = footprint;
    const subject = `${part.name} at ${formatPlace(part.placement.origin)}`;
    if (!containsRect(isLoose(footprint) ? roomForMetal(site) : site.die, bounds))
      throw new EditError(`${subject} ${outsideDie(site)}`, [part.item]);
    if (isLoose(footprint) && !isOnGrid(site, part.placement.origin))
      throw new EditError(`${subject} is off the grid of ${formatLength(site.pdk.gridNm)}`, [part.item]);
    for (const other of footprints.slice(index + 1)) {
      const clash = partsClash(site, footprint, other);
      if (clash)
        throw new EditError(`${part.name} ${told(clash, 'overlaps', other.part.name)}`, [part.item, other.part.item]);
    }
    for (const metal of fixed) {
      const clash = partClash(site, footprint, metal);
      if (!clash) continue;
      throw isLoose(footprint) && metal.role !== 'hand' && !metal.owner.isNew
        ? new EditError(`${part.name} ${told(clash, 'overlaps', describe(metal))}`, [part.item, metal.owner.item])
        : new EditError(
            `${describe(metal)} ${told(clash, metal.role === 'hand' ? 'crosses' : 'overlaps', part.name)}`,
            [metal.owner.item, part.item],
          );
    }
  }
  for (const [index, metal] of fixed.entries()) {
    const isEdited = suspicion(graph, metal) > 0;
    if (!containsRect(isEdited ? roomForMetal(site) : site.die, metal.rect))
      throw new EditError(`${describe(metal)} at ${formatPlace(rectCentre(metal.rect))} ${outsideDie(site)}`, [
        metal.owner.item,
      ]);
    for (const other of fixed.slice(index + 1)) {
      // A notch that a hand wire leaves in its own net is the user's to judge, with DRC's help.
      if (other.net === metal.net && !metal.owner.isNew && !mustKeepApart(metal, other)) continue;
      const clash = metalClash(site, metal, other, graph.metal);
      if (clash)
        throw new EditError(
          `${describe(metal)} ${told(clash, other.net === metal.net ? 'overlaps' : 'shorts to', describe(other))}`,
          [metal.owner.item, other.owner.item],
        );
    }
  }
}

function mustKeepApart(a: Metal, b: Metal): boolean {
  return (a.kind === 'pad' && b.kind === 'pad') || (isBackVia(a) && isBackVia(b));
}

/** How likely it is that this is what was edited. */
function suspicion(graph: Connectivity, metal: Metal): number {
  if (metal.owner.isNew) return metal.kind === 'pad' ? 4 : 3;
  return metal.role === 'hand' ? 2 : Number(metal.kind === 'pad' && graph.neighboursOf(metal).length === 0);
}

function isOnGrid({ pdk }: Site, { x, y }: Point): boolean {
  return x % pdk.gridNm === 0 && y % pdk.gridNm === 0;
}

function outsideDie({ die, pdk }: Site): string {
  const size = `${die.x1 / 1000} × ${formatLength(die.y1)}`;
  return `does not lie within the die of ${size}, whose metal stays ${formatLength(pdk.dieEdgeNm)} inside its edges`;
}

function told({ place, spaceNm }: Clash, verb: string, other: string): string {
  return `${spaceNm === undefined ? verb : `is nearer than ${formatLength(spaceNm)} to`} ${other} at ${formatPlace(rectCentre(place))}`;
}

/** The routed metal that is in the way of something, each piece with what it is in the way of. */
export function collisions(site: Site, { metal }: Connectivity): Map<Metal, Footprint | Metal> {
  const found = new Map<Metal, Footprint | Metal>();
  for (const piece of metal.filter(({ role }) => role === 'routed')) {
    const yieldsTo = (other: Metal): boolean =>
      other !== piece &&
      !found.has(other) &&
      (other.role !== 'routed' || piece.owner.isNew === true || !other.owner.isNew);
    // The spans of a stretched wire lay as they do before it was stretched.
    const isJudged = (other: Metal): boolean => other.owner !== piece.owner && yieldsTo(other);
    const obstacle =
      site.footprints.find((footprint) => partClash(site, footprint, piece)) ??
      firstOf(metal, (other) => (isJudged(other) && metalClash(site, piece, other, metal) ? other : undefined));
    if (obstacle) found.set(piece, obstacle);
    else if (!containsRect(site.die, piece.rect)) found.set(piece, piece);
  }
  return found;
}

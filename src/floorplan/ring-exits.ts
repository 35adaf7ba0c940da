import { grow, OUTWARD, type Point, type Rect, rectAround, SIDES, type Side } from '../geometry/shapes.js';
import type { FieldPainter } from './field-painter.js';
import { launchOf, railRectNm, ringRectNm } from './ground-ring.js';
import type { Exit } from './routing-field.js';
import { EDGE_OF, type SitedPort } from './site.js';
import { LOW, TOP } from './tracks.js';

/** The nodes that a port's pads and bridge take. They reach into the field past a narrow rail, or with the bridge set in. */
export function launchBox(painter: FieldPainter, port: SitedPort): Rect {
  const { pads, rules, bridgeWidthNm } = painter.brief;
  const lengthNm = 2 * pads.pitchNm + pads.sizeNm;
  const depthNm = Math.max(pads.sizeNm, 2 * launchOf(painter.brief, port).insetNm + bridgeWidthNm);
  const [widthNm, heightNm] = OUTWARD[port.side].x === 0 ? [lengthNm, depthNm] : [depthNm, lengthNm];
  return painter.boxOf(rectAround(port.onRing, widthNm, heightNm), rules.wireNm);
}

/** From a place on one side of the ring into the field, through a box that lies on that side. */
export function inwardExit(painter: FieldPainter, at: Point, layer: number, side: Side, box: Rect): Exit {
  return painter.exit(at, layer, box, SIDES[(SIDES.indexOf(side) + 2) % 4]);
}

/** On every track, the ways onto the ring: from above, by a via from below, or onto a port's bridge. */
export function ringExits(painter: FieldPainter): Exit[] {
  return SIDES.flatMap((side) => {
    const { range } = painter.field;
    const [first, last] = OUTWARD[side].x === 0 ? [range.x0, range.x1] : [range.y0, range.y1];
    return Array.from({ length: last - first + 1 }, (_, step) => exitsOnTrack(painter, side, first + step)).flat();
  });
}

function exitsOnTrack(painter: FieldPainter, side: Side, track: number): Exit[] {
  const { brief, site, field } = painter;
  const { pads, rules } = brief;
  const along = OUTWARD[side].x === 0 ? 'x' : 'y';
  const alongNm = site.originNm[along] + track * rules.pitchNm;
  const distanceNm = (port: SitedPort): number => Math.abs(port.onRing[along] - alongNm);
  const [port] = site.ports.filter((other) => other.side === side).sort((a, b) => distanceNm(a) - distanceNm(b));
  const toPortNm = port ? distanceNm(port) : Infinity;
  const clearNm = rules.wireNm / 2 + rules.spaceNm;
  const pastLaunch = toPortNm >= pads.pitchNm + pads.sizeNm / 2 + clearNm;
  const edge = grow(field.range, 1)[EDGE_OF[side]];
  const box = pastLaunch ? { x0: edge, x1: edge, y0: edge, y1: edge } : launchBox(painter, port);
  const exitFrom = (line: Rect, layer: number): Exit => {
    const acrossNm = line[EDGE_OF[side]];
    const at = along === 'x' ? { x: alongNm, y: acrossNm } : { x: acrossNm, y: alongNm };
    return inwardExit(painter, at, layer, side, box);
  };
  const [ring, rail] = [ringRectNm(brief, site), railRectNm(brief, site)];
  const underRail = (): Exit => {
    const exit = exitFrom(rail, LOW);
    return { ...exit, length: exit.length + 1, underRing: true };
  };
  if (pastLaunch) return [exitFrom(rail, TOP), underRail()];

  const { openingNm, viaNm, railNm, insetNm } = launchOf(brief, port);
  const hasRail = brief.railWidthNm < brief.ringWidthNm;
  // A strap either stays clear of the bridge's via landing, or runs into it.
  const meetsBridge =
    toPortNm <= Math.max(0, openingNm - rules.spaceNm - rules.laneNm / 2) ||
    (toPortNm >= openingNm && toPortNm <= viaNm);
  if (meetsBridge) {
    const exit = exitFrom(grow(ring, -insetNm), LOW);
    // Under the signal a strap is the signal's own return; beside it, it is lopsided.
    return [toPortNm === 0 ? exit : { ...exit, length: exit.length + 3 * brief.bendTracks }];
  }
  const onGround = toPortNm >= pads.pitchNm - pads.sizeNm / 2 && toPortNm >= openingNm + rules.landingNm + clearNm;
  // Beside a pad that stands out from the rail, a strap would leave a notch.
  if (!onGround || (hasRail && toPortNm > pads.pitchNm + pads.sizeNm / 2 - rules.laneNm / 2)) return [];
  // Vias stay out from under the pads, where a probe would press on them.
  const mayTakeVia = port.feedNm > 0 && !hasRail && toPortNm >= pads.pitchNm - pads.sizeNm / 2 + clearNm;
  return [exitFrom(toPortNm < railNm ? ring : rail, TOP), ...(mayTakeVia ? [underRail()] : [])];
}

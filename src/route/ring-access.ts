import { type DiePort, EDGE_OF } from '../floorplan/placed-die.js';
import { LOW, TOP } from '../floorplan/tracks.js';
import { grow, OUTWARD, type Point, type Rect, rectAround, SIDES, type Side } from '../geometry/shapes.js';
import { launchOf, railRectNm } from '../padframe/ground-ring.js';
import type { GridPainter } from './grid-painter.js';
import type { AccessPoint } from './routing-grid.js';

/** The nodes that a port's pads and bridge take. They reach into the grid past a narrow rail, or with the bridge set in. */
export function launchBox(painter: GridPainter, port: DiePort): Rect {
  const { pads, rules, bridgeWidthNm } = painter.context;
  const lengthNm = 2 * pads.pitchNm + pads.sizeNm;
  const depthNm = Math.max(pads.sizeNm, 2 * launchOf(painter.context, port).insetNm + bridgeWidthNm);
  const [widthNm, heightNm] = OUTWARD[port.side].x === 0 ? [lengthNm, depthNm] : [depthNm, lengthNm];
  return painter.boxOf(rectAround(port.onRing, widthNm, heightNm), rules.wireNm);
}

/** From a place on one side of the ring into the grid, through a box that lies on that side. */
export function inwardExit(painter: GridPainter, at: Point, layer: number, side: Side, box: Rect): AccessPoint {
  return painter.exit(at, layer, box, SIDES[(SIDES.indexOf(side) + 2) % 4]);
}

/** On every track, the ways onto the ring: from above, by a via from below, or onto a port's bridge. */
export function ringAccess(painter: GridPainter): AccessPoint[] {
  return SIDES.flatMap((side) => {
    const { range } = painter.grid;
    const [first, last] = OUTWARD[side].x === 0 ? [range.x0, range.x1] : [range.y0, range.y1];
    return Array.from({ length: last - first + 1 }, (_, step) => exitsOnTrack(painter, side, first + step)).flat();
  });
}

function exitsOnTrack(painter: GridPainter, side: Side, track: number): AccessPoint[] {
  const { context, placed, grid } = painter;
  const { pads, rules } = context;
  const along = OUTWARD[side].x === 0 ? 'x' : 'y';
  const alongNm = placed.originNm[along] + track * rules.pitchNm;
  const distanceNm = (port: DiePort): number => Math.abs(port.onRing[along] - alongNm);
  const [port] = placed.ports.filter((other) => other.side === side).sort((a, b) => distanceNm(a) - distanceNm(b));
  const toPortNm = port ? distanceNm(port) : Infinity;
  const clearNm = rules.wireNm / 2 + rules.spaceNm;
  const pastLaunch = toPortNm >= pads.pitchNm + pads.sizeNm / 2 + clearNm;
  const edge = grow(grid.range, 1)[EDGE_OF[side]];
  const box = pastLaunch ? { x0: edge, x1: edge, y0: edge, y1: edge } : launchBox(painter, port);
  const exitFrom = (line: Rect, layer: number): AccessPoint => {
    const acrossNm = line[EDGE_OF[side]];
    const at = along === 'x' ? { x: alongNm, y: acrossNm } : { x: acrossNm, y: alongNm };
    return inwardExit(painter, at, layer, side, box);
  };
  const [ring, rail] = [placed.frameNm, railRectNm(context, placed)];
  const underRail = (): AccessPoint => {
    const exit = exitFrom(rail, LOW);
    return { ...exit, length: exit.length + 1, underRing: true };
  };
  if (pastLaunch) return [exitFrom(rail, TOP), underRail()];

  const { openingNm, viaNm, railNm, insetNm } = launchOf(context, port);
  const hasRail = context.railWidthNm < context.ringWidthNm;
  // A strap either stays clear of the bridge's via landing, or runs into it.
  const meetsBridge =
    toPortNm <= Math.max(0, openingNm - rules.spaceNm - rules.laneNm / 2) ||
    (toPortNm >= openingNm && toPortNm <= viaNm);
  if (meetsBridge) {
    const exit = exitFrom(grow(ring, -insetNm), LOW);
    // Under the signal a strap is the signal's own return; beside it, it is lopsided.
    return [toPortNm === 0 ? exit : { ...exit, length: exit.length + 3 * context.bendTracks }];
  }
  const onGround = toPortNm >= pads.pitchNm - pads.sizeNm / 2 && toPortNm >= openingNm + rules.landingNm + clearNm;
  // Beside a pad that stands out from the rail, a strap would leave a notch.
  if (!onGround || (hasRail && toPortNm > pads.pitchNm + pads.sizeNm / 2 - rules.laneNm / 2)) return [];
  // Vias stay out from under the pads, where a probe would press on them.
  const mayTakeVia = port.feedNm > 0 && !hasRail && toPortNm >= pads.pitchNm - pads.sizeNm / 2 + clearNm;
  return [exitFrom(toPortNm < railNm ? ring : rail, TOP), ...(mayTakeVia ? [underRail()] : [])];
}

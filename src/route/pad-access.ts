import { GROUND_NET } from '../design/design.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { DieRow, PlacedDie } from '../floorplan/placed-die.js';
import { LOW, TOP } from '../floorplan/tracks.js';
import { OUTWARD, type Point, type Rect, type Side, samePoint } from '../geometry/shapes.js';
import { backViaAt } from '../padframe/pad-leads.js';
import { accessSides, hasLeads, rowBounds } from '../padframe/pad-map.js';
import { hasBackGround, metalsBetween } from '../pdk/pdk.js';
import type { GridPainter } from './grid-painter.js';
import type { NetTree } from './net-tree.js';
import type { AccessPoint, Pin } from './routing-grid.js';

/** Blocks both layers at each pad, as bonding and soldering can crack what lies under one, and returns their pins. */
export function padPins(painter: GridPainter): Pin[] {
  const { context, placed, grid } = painter;
  return placed.rows.flatMap((row) => {
    const box = painter.boxOf(rowBounds(context, row), context.rules.laneNm);
    painter.paint(grid.blocked, box, [LOW, TOP], 1);
    // A ground pad's via goes with it to the far end of a feed.
    const pads = row.pads.filter(({ net }) => net !== GROUND_NET || !row.side || !context.hasMicrostripFeeds);
    const exitsOf = (at: Point, net: string, side: Side): AccessPoint[] => [
      ...(row.isVia || hasLeads(context, row)
        ? [painter.exit(at, TOP, box, side)]
        : exitsToward(painter, at, box, side)),
      ...(net === GROUND_NET && landsOnCrossing(context, row) ? [painter.exit(at, LOW, box, side)] : []),
    ];
    return pads.map(({ name = GROUND_NET, net, at }) => ({
      net,
      owner: name,
      at,
      layer: TOP,
      exits: accessSides(context, row).flatMap((side) => exitsOf(at, net, side)),
      near: painter.nearest(at),
    }));
  });
}

/** Whether the row's through-substrate vias can be reached on the metal of crossings as well. */
function landsOnCrossing({ pdk, rules }: FloorplanContext, { pads, isVia }: DieRow): boolean {
  if (!hasBackGround(pdk)) return false;
  const { bottom, top } = backViaAt(pdk, pads[0].at, 'frame', !isVia);
  return metalsBetween(pdk, bottom, top).includes(rules.lowLayer);
}

/** The die without the through-substrate vias that no wire took, as another was nearer. */
export function withoutUnusedVias(placed: PlacedDie, trees: NetTree[]): PlacedDie {
  const starts = trees.flatMap(({ exits }) => [...exits].map(({ points }) => points[0]));
  const rows = placed.rows.filter(({ isVia, pads }) => !isVia || starts.some((at) => samePoint(at, pads[0].at)));
  return { ...placed, rows };
}

/** A pad is wider than a wire, so one between tracks needs no jog: a wire leaves it on any track that crosses it. */
function exitsToward(painter: GridPainter, centre: Point, box: Rect, side: Side): AccessPoint[] {
  const { pads, rules } = painter.context;
  const across = OUTWARD[side].x === 0 ? 'x' : 'y';
  const originNm = painter.placed.originNm[across];
  const reachNm = (pads.sizeNm - rules.laneNm) / 2;
  const exits: AccessPoint[] = [];
  const firstNm = originNm + Math.ceil((centre[across] - reachNm - originNm) / rules.pitchNm) * rules.pitchNm;
  for (let trackNm = firstNm; trackNm <= centre[across] + reachNm; trackNm += rules.pitchNm) {
    const exit = painter.exit({ ...centre, [across]: trackNm }, TOP, box, side);
    exits.push({
      ...exit,
      length: exit.length + (painter.grid.config.offCentre * Math.abs(trackNm - centre[across])) / rules.pitchNm,
    });
  }
  return exits.length > 0 ? exits : [painter.exit(centre, TOP, box, side)];
}

import { GROUND_NET } from '../design/design.js';
import { LOW, TOP } from '../floorplan/tracks.js';
import { OUTWARD, type Point, type Rect, type Side } from '../geometry/shapes.js';
import { accessSides, rowBounds } from '../padframe/pad-map.js';
import type { GridPainter } from './grid-painter.js';
import type { AccessPoint, Pin } from './routing-grid.js';

/** In tracks of wire for each track off a pad's middle, where a wire can be widened less. */
const OFF_CENTRE_COST = 1.5;

/** Blocks both layers at each pad, as bonding and soldering can crack what lies under one, and returns their pins. */
export function padPins(painter: GridPainter): Pin[] {
  const { context, placed, grid } = painter;
  return placed.rows.flatMap((row) => {
    const box = painter.boxOf(rowBounds(context, row), context.rules.laneNm);
    painter.paint(grid.blocked, box, [LOW, TOP], 1);
    return row.pads.map(({ name = GROUND_NET, net, at }) => ({
      net,
      owner: name,
      at,
      layer: TOP,
      exits: accessSides(row).flatMap((side) => exitsToward(painter, at, box, side)),
      near: painter.nearest(at),
    }));
  });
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
      length: exit.length + (OFF_CENTRE_COST * Math.abs(trackNm - centre[across])) / rules.pitchNm,
    });
  }
  return exits.length > 0 ? exits : [painter.exit(centre, TOP, box, side)];
}
